/** @import * as api from "../api/types.js" */

/** @typedef {{x: number, y: number, width: number, height: number}} Area metres; x and y are its middle */

const DEFAULT_WIDTH_METRES = 1.6;

/**
 * Where the parts of a question are on its panel, with y up from the panel's middle.
 * @param {api.Question} question
 */
export function layOut({ widthMetres, choices = [] }) {
  const width = widthMetres || DEFAULT_WIDTH_METRES;
  const inner = 0.92 * width;
  const pitch = inner / choices.length;
  /** @type {(y: number, height: number) => Area} */
  const row = (y, height) => ({ x: 0, y: y * width, width: inner, height: height * width });
  return {
    width,
    height: 0.42 * width,
    prompt: row(0.09, 0.18),
    choices: choices.map((_, index) => ({
      ...row(-0.075, 0.1),
      x: (index + 0.5) * pitch - inner / 2,
      width: pitch,
    })),
    ends: row(-0.162, 0.05),
  };
}
