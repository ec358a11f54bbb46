/** @import * as api from "../api/types.js" */

const BATCH = 200;

/** About a minute's worth. The oldest tracking goes first, and no other report is ever dropped. */
const MAX_TRACKING_REPORTS = 600;

/** Reports, kept until the server has acknowledged them. */
export class Outbox {
  /** @type {api.Report[]} */
  #reports = [];
  #lastSequence = 0;
  #wake = () => {};

  /** @param {api.Report} report */
  add(report) {
    this.#reports.push({ ...report, sequence: ++this.#lastSequence });
    if (report.tracking && this.#reports.length > MAX_TRACKING_REPORTS) {
      const tracking = this.#reports.filter((each) => each.tracking);
      if (tracking.length > MAX_TRACKING_REPORTS) {
        this.#reports.splice(this.#reports.indexOf(tracking[0]), 1);
      }
    }
    this.#wake();
  }

  /**
   * The oldest reports, as soon as there are any, or none after this long.
   * @param {number} seconds
   */
  async next(seconds) {
    if (this.#reports.length === 0) {
      await new Promise((resolve) => {
        this.#wake = () => resolve(undefined);
        setTimeout(resolve, seconds * 1000);
      });
    }
    return this.#reports.slice(0, BATCH);
  }

  /** @param {number} sequence */
  acknowledge(sequence) {
    this.#reports = this.#reports.filter((report) => (report.sequence ?? 0) > sequence);
  }
}
