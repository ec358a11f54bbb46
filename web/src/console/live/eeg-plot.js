import { html, nothing } from "lit-html";
import { refresh, remembered } from "../page.js";
import { CANVAS_FONT, themeColor } from "../wording.js";
import { faultOf } from "./head-map.js";
import { eeg, serverSeconds, WINDOW_SECONDS } from "./traces.js";

/** @import * as api from "../../api/types.js" */

const ROWS = 16;
const ROW_MICROVOLTS = [20, 50, 100, 200, 500, 1000];
const LABELS_WIDTH = 52;
const MARKERS_HEIGHT = 22;
const AXIS_HEIGHT = 20;

/** The right edge trails the clock, so that samples are there by the time they scroll in. */
const LAG_SECONDS = 0.3;

const chosen = remembered("eeg", { firstRow: 0, scale: 2 });
const canvas = document.createElement("canvas");
canvas.role = "img";
canvas.ariaLabel = "Scrolling EEG with markers";

export function eegPanel() {
  const { stream, channels = [] } = eeg.status ?? {};
  if (chosen.firstRow >= channels.length && channels.length > 0) chosen.firstRow = 0;
  const lastRow = Math.min(chosen.firstRow + ROWS, channels.length);
  const tools = html`<span class="stepper">
      ${stepButton("Earlier channels", "‹", "firstRow", -ROWS, channels.length)}
      ${chosen.firstRow + 1}–${lastRow} of ${channels.length}
      ${stepButton("Later channels", "›", "firstRow", ROWS, channels.length)}
    </span>
    <span class="stepper">
      ${stepButton("Smaller traces", "−", "scale", 1, ROW_MICROVOLTS.length)}
      ${ROW_MICROVOLTS[chosen.scale]} µV a row
      ${stepButton("Larger traces", "+", "scale", -1, ROW_MICROVOLTS.length)}
    </span>`;
  return html`<section class="panel eeg">
    <header><h2>EEG <span class="source">${stream?.name}</span></h2>${stream ? tools : nothing}</header>
    ${stream ? html`<div class="plot">${canvas}</div>` : html`<p class="empty">No EEG stream has been found.</p>`}
  </section>`;
}

export function drawEeg() {
  const { clientWidth: width, clientHeight: height } = canvas;
  const pen = canvas.getContext("2d");
  if (!pen || width === 0) return;
  const [pixelsWide, pixelsHigh] = [width, height].map((size) =>
    Math.round(size * devicePixelRatio),
  );
  if (canvas.width !== pixelsWide || canvas.height !== pixelsHigh) {
    Object.assign(canvas, { width: pixelsWide, height: pixelsHigh });
  }
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  pen.font = CANVAS_FONT;
  pen.textBaseline = "middle";

  const end = serverSeconds() - LAG_SECONDS;
  const xOf = (/** @type {number} */ seconds) =>
    width - ((end - seconds) / WINDOW_SECONDS) * (width - LABELS_WIDTH);
  drawAxis(pen, (ago) => xOf(end - ago), height - AXIS_HEIGHT);
  drawMarkers(pen, xOf, height - AXIS_HEIGHT);
  const rows = eeg.status?.channels?.slice(chosen.firstRow, chosen.firstRow + ROWS) ?? [];
  const rowHeight = (height - MARKERS_HEIGHT - AXIS_HEIGHT) / rows.length;
  for (const [row, channel] of rows.entries()) {
    drawChannel(pen, channel, end, xOf, MARKERS_HEIGHT + (row + 0.5) * rowHeight, rowHeight);
  }
}

/**
 * @param {string} name
 * @param {string} symbol
 * @param {keyof typeof chosen} key
 * @param {number} step
 * @param {number} limit
 */
function stepButton(name, symbol, key, step, limit) {
  const next = chosen[key] + step;
  const take = () => {
    chosen[key] = next;
    refresh();
  };
  return html`<button aria-label=${name} ?disabled=${next < 0 || next >= limit} @click=${take}>${symbol}</button>`;
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {(secondsAgo: number) => number} xOf
 * @param {number} bottom
 */
function drawAxis(pen, xOf, bottom) {
  pen.textAlign = "center";
  for (let ago = 1; ago <= WINDOW_SECONDS; ago++) {
    pen.fillStyle = themeColor("raised");
    pen.fillRect(Math.round(xOf(ago)), MARKERS_HEIGHT, 1, bottom - MARKERS_HEIGHT);
    pen.fillStyle = themeColor("quiet");
    pen.fillText(`−${ago} s`, xOf(ago), bottom + AXIS_HEIGHT / 2 + 3);
  }
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {(seconds: number) => number} xOf
 * @param {number} bottom
 */
function drawMarkers(pen, xOf, bottom) {
  pen.textAlign = "left";
  pen.fillStyle = themeColor("violet");
  let free = LABELS_WIDTH;
  for (const { onsetSeconds = 0, label = "" } of eeg.markers) {
    const x = Math.round(xOf(onsetSeconds));
    if (x < LABELS_WIDTH) continue;
    const named = x >= free;
    const top = named ? 2 : MARKERS_HEIGHT;
    pen.globalAlpha = 0.4;
    pen.fillRect(x, top, 1, bottom - top);
    pen.globalAlpha = 1;
    if (named) {
      pen.fillText(label, x + 4, 9);
      free = x + pen.measureText(label).width + 8;
    }
  }
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {api.ChannelStatus} channel
 * @param {number} end the time at the right edge
 * @param {(seconds: number) => number} xOf
 * @param {number} middle the row's, in pixels
 * @param {number} rowHeight
 */
function drawChannel(pen, channel, end, xOf, middle, rowHeight) {
  const { label = "" } = channel;
  const fault = faultOf(channel);
  const pixelsPerUnit = rowHeight / ROW_MICROVOLTS[chosen.scale];
  // One wild channel must not scribble over the rest.
  const yOf = (/** @type {number} */ value) =>
    middle - Math.max(-1.5 * rowHeight, Math.min(1.5 * rowHeight, value * pixelsPerUnit));
  pen.beginPath();
  let before = Number.NaN;
  const firstBin = Math.ceil((end - WINDOW_SECONDS) / eeg.binSeconds);
  for (let bin = firstBin; bin < Math.min(eeg.endBin, end / eeg.binSeconds); bin++) {
    const low = eeg.extreme(label, bin, 0);
    const high = eeg.extreme(label, bin, 1);
    const rising = before < (low + high) / 2;
    if (!Number.isNaN(low)) {
      if (Number.isNaN(before)) pen.moveTo(xOf(bin * eeg.binSeconds), yOf(high));
      pen.lineTo(xOf((bin + 0.25) * eeg.binSeconds), yOf(rising ? low : high));
      pen.lineTo(xOf((bin + 0.75) * eeg.binSeconds), yOf(rising ? high : low));
    }
    before = rising ? high : low;
  }
  pen.lineJoin = "bevel";
  pen.strokeStyle = themeColor(fault?.tone ?? "accent");
  pen.stroke();
  pen.fillStyle = themeColor(fault?.tone ?? "text");
  pen.textAlign = "right";
  pen.fillText(label, LABELS_WIDTH - 8, middle, LABELS_WIDTH - 8);
  if (fault) {
    pen.textAlign = "left";
    pen.clearRect(LABELS_WIDTH, middle - 9, pen.measureText(fault.word).width + 10, 18);
    pen.fillText(fault.word, LABELS_WIDTH + 3, middle);
  }
}
