import { html, nothing } from "lit-html";
import uPlot from "uplot";
import { CANVAS_FONT, themeColor } from "../wording.js";
import { eeg, gaze, WINDOW_SECONDS } from "./traces.js";

/** A line chart that fills its element. */
class Chart {
  element = Object.assign(document.createElement("div"), { className: "plot" });
  /** @type {uPlot | undefined} */
  #plot;
  /** @type {unknown} */
  #shown;
  #xUnit;
  #leastSpan;

  /**
   * @param {string} xUnit
   * @param {number} leastSpan of the vertical axis, so that noise is not blown up to fill it
   */
  constructor(xUnit, leastSpan) {
    this.#xUnit = xUnit;
    this.#leastSpan = leastSpan;
  }

  /**
   * @param {unknown} version differs whenever the points do
   * @param {() => uPlot.AlignedData} points
   */
  update(version, points) {
    const { clientWidth: width, clientHeight: height } = this.element;
    if (width === 0) return;
    this.#plot ??= this.#create(width, height);
    if (this.#plot.width !== width || this.#plot.height !== height) {
      this.#plot.setSize({ width, height });
    }
    if (version !== this.#shown) this.#plot.setData(points());
    this.#shown = version;
  }

  /**
   * @param {number} width
   * @param {number} height
   */
  #create(width, height) {
    const axis = {
      font: CANVAS_FONT,
      stroke: themeColor("quiet"),
      grid: { stroke: themeColor("raised"), width: 1 },
      ticks: { show: false },
    };
    /** @type {uPlot.Range.Function} */
    const range = (_, low, high) => {
      const margin = Math.max(0.1 * (high - low), (this.#leastSpan - (high - low)) / 2);
      return [low - margin, high + margin];
    };
    /** @type {uPlot.Options} */
    const options = {
      width,
      height,
      padding: [6, 18, 0, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: { x: { time: false }, y: { range } },
      axes: [
        {
          ...axis,
          size: 20,
          space: 55,
          values: (_, ticks) => ticks.map((x) => `${x} ${this.#xUnit}`),
        },
        { ...axis, size: 32, space: 22 },
      ],
      series: [{}, { stroke: themeColor("accent"), width: 1.5, points: { show: false } }],
    };
    return new uPlot(options, [[], []], this.element);
  }
}

const spectrumChart = new Chart("Hz", 20);
const pupilChart = new Chart("s", 0.5);

export function spectrumPanel() {
  return html`<section class="panel chart">
    <header><h2>Spectrum</h2><span class="quiet">median, dB µV²/Hz</span></header>
    ${eeg.spectrum ? spectrumChart.element : html`<p class="empty">No EEG yet.</p>`}
  </section>`;
}

export function pupilPanel() {
  const channels = pupilChannels();
  const size = pupilAt(gaze.endBin - 1);
  const reading = size === null ? "no reading" : `${size.toFixed(1)} ${channels[0].unit ?? ""}`;
  return html`<section class="panel chart">
    <header><h2>Pupil</h2>${channels.length > 0 ? reading : nothing}</header>
    ${channels.length > 0 ? pupilChart.element : html`<p class="empty">No eye tracker gives a pupil size.</p>`}
  </section>`;
}

export function updateCharts() {
  spectrumChart.update(eeg.spectrum, () => {
    const { stepHz = 1, decibels = [] } = eeg.spectrum ?? {};
    // 0 Hz holds what is left of the electrodes' offset, which says nothing.
    return [decibels.map((_, index) => index * stepHz), [null, ...decibels.slice(1)]];
  });
  pupilChart.update(gaze.endBin, () => {
    const count = Math.round(WINDOW_SECONDS / gaze.binSeconds);
    const bins = Array.from({ length: count + 1 }, (_, index) => index - count);
    return [
      bins.map((bin) => bin * gaze.binSeconds),
      bins.map((bin) => pupilAt(gaze.endBin - 1 + bin)),
    ];
  });
}

let pupilsOf = gaze.status;
/** @type {import("../../api/types.js").ChannelStatus[]} */
let pupils = [];

function pupilChannels() {
  if (pupilsOf !== gaze.status) {
    pupilsOf = gaze.status;
    pupils = (pupilsOf?.channels ?? []).filter(({ label, type }) =>
      /pupil|diameter/i.test(`${label} ${type}`),
    );
  }
  return pupils;
}

/**
 * The mean over the eyes that were open, or null.
 * @param {number} bin
 */
function pupilAt(bin) {
  const sizes = pupilChannels()
    .map(({ label = "" }) => gaze.middle(label, bin))
    .filter((size) => size > 0);
  return sizes.length > 0 ? sizes.reduce((sum, size) => sum + size) / sizes.length : null;
}
