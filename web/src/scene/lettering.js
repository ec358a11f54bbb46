import { layOut } from "../stage/question-layout.js";
import { cssOf } from "./paint.js";

/** @import * as api from "../api/types.js" */
/** @import { Area } from "../stage/question-layout.js" */

/** @typedef {{canvas: OffscreenCanvas, width: number, height: number}} Sheet its size in metres */
/** @typedef {OffscreenCanvasRenderingContext2D} Pen */

const LINE_PIXELS = 96;
const MAX_PIXELS = 2048;
const LETTER_SHARE_OF_LINE = 0.8;
const PANEL_PIXELS = 1536;
const INK = { panel: "#1b2632", choice: "#33465a", text: "#f0f4f8", quiet: "#b9c7d6" };

const ruler = penFor(1, 1);

/**
 * @param {api.Text} text
 * @returns {Sheet}
 */
export function textSheet({ text = "", lineHeightMetres, widthMetres, color, background }) {
  const metresPerPixel = (lineHeightMetres || 0.1) / LINE_PIXELS;
  ruler.font = fontFor(LINE_PIXELS);
  const lines = wrap(ruler, text, widthMetres ? widthMetres / metresPerPixel : Infinity);
  const margin = background ? LINE_PIXELS : LINE_PIXELS / 4;
  const width = Math.max(...lines.map((line) => ruler.measureText(line).width)) + 1.5 * margin;
  const height = lines.length * LINE_PIXELS + margin;
  const scale = Math.min(1, MAX_PIXELS / Math.max(width, height));
  const pen = penFor(width * scale, height * scale);
  pen.scale(scale, scale);
  if (background) fillPanel(pen, cssOf(background), 0, 0, width, height, margin / 4);
  pen.fillStyle = cssOf(color);
  pen.font = ruler.font;
  writeLines(pen, lines, width / 2, height / 2, LINE_PIXELS);
  return { canvas: pen.canvas, width: width * metresPerPixel, height: height * metresPerPixel };
}

/**
 * @param {api.Question} question
 * @returns {Sheet}
 */
export function questionSheet(question) {
  const { prompt = "", choices = [], lowLabel = "", highLabel = "" } = question;
  const layout = layOut(question);
  const scale = PANEL_PIXELS / layout.width;
  const pen = penFor(PANEL_PIXELS, layout.height * scale);
  const { width, height } = pen.canvas;
  /** @type {(area: Area) => Area} */
  const inPixels = (area) => ({
    x: width / 2 + area.x * scale,
    y: height / 2 - area.y * scale,
    width: area.width * scale,
    height: area.height * scale,
  });
  fillPanel(pen, INK.panel, 0, 0, width, height, 32);
  const cells = layout.choices.map(inPixels);
  for (const cell of cells) {
    const [wide, high] = [cell.width - Math.min(12, cell.width / 8), cell.height];
    fillPanel(pen, INK.choice, cell.x - wide / 2, cell.y - high / 2, wide, high, 12);
  }
  pen.fillStyle = INK.text;
  writeToFit(pen, [prompt], [inPixels(layout.prompt)], 76);
  writeToFit(
    pen,
    choices,
    cells.map((cell) => ({ ...cell, width: 0.85 * cell.width })),
    56,
  );
  const ends = inPixels(layout.ends);
  pen.fillStyle = INK.quiet;
  pen.font = fontFor(54);
  pen.textAlign = "left";
  pen.fillText(lowLabel, ends.x - ends.width / 2 + 6, ends.y, 0.48 * ends.width);
  pen.textAlign = "right";
  pen.fillText(highLabel, ends.x + ends.width / 2 - 6, ends.y, 0.48 * ends.width);
  return { canvas: pen.canvas, width: layout.width, height: layout.height };
}

/**
 * @param {number} width
 * @param {number} height
 */
function penFor(width, height) {
  const canvas = new OffscreenCanvas(Math.ceil(width), Math.ceil(height));
  // Drawn by the processor, so that lettering never competes with the scene for the GPU.
  const pen = /** @type {Pen} */ (canvas.getContext("2d", { willReadFrequently: true }));
  return Object.assign(pen, { textAlign: "center", textBaseline: "middle" });
}

/** @param {number} linePixels */
function fontFor(linePixels) {
  return `${LETTER_SHARE_OF_LINE * linePixels}px Inter, system-ui, sans-serif`;
}

/**
 * @param {Pen} pen
 * @param {string} style
 * @param {[x: number, y: number, width: number, height: number, radius: number]} outline
 */
function fillPanel(pen, style, ...outline) {
  pen.fillStyle = style;
  pen.beginPath();
  pen.roundRect(...outline);
  pen.fill();
}

/**
 * Breaks lines between words, also in scripts that put no spaces there.
 * @param {Pen} pen
 * @param {string} text
 * @param {number} width
 */
function wrap(pen, text, width) {
  return text
    .trimEnd()
    .split(/\r?\n/)
    .flatMap((paragraph) => {
      const lines = [""];
      for (const word of paragraph.split(
        /(?<=\s)|(?=[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])/u,
      )) {
        const line = lines[lines.length - 1];
        if (line && pen.measureText((line + word).trimEnd()).width > width) lines.push(word);
        else lines[lines.length - 1] += word;
      }
      return lines.map((line) => line.trimEnd());
    });
}

/**
 * @param {Pen} pen
 * @param {string[]} lines
 * @param {number} x
 * @param {number} y of their middle
 * @param {number} linePixels
 */
function writeLines(pen, lines, x, y, linePixels) {
  for (const [index, line] of lines.entries()) {
    pen.fillText(line, x, y + (index - (lines.length - 1) / 2) * linePixels);
  }
}

/**
 * Writes each text in its area, all in the largest letters with which every one fits.
 * @param {Pen} pen
 * @param {string[]} texts
 * @param {Area[]} areas in pixels
 * @param {number} linePixels at most
 */
function writeToFit(pen, texts, areas, linePixels) {
  pen.font = fontFor(linePixels);
  const wrapped = texts.map((text, index) => wrap(pen, text, areas[index].width));
  const fits = wrapped.every(
    (lines, index) =>
      lines.length * linePixels <= areas[index].height &&
      lines.every((line) => pen.measureText(line).width <= areas[index].width),
  );
  if (!fits && linePixels > 12) {
    writeToFit(pen, texts, areas, 0.9 * linePixels);
    return;
  }
  for (const [index, { x, y }] of areas.entries())
    writeLines(pen, wrapped[index], x, y, linePixels);
}
