import { bytesOf } from "../../api/grpc-web.js";

/** @import * as api from "../../api/types.js" */

const NO_SAMPLE = -32768;

/** The last seconds of a stream's traces. Bins are numbered from the zero of the server's clock. */
export class TraceBuffer {
  binSeconds = 1;
  /** One past the newest bin. */
  endBin = 0;
  /** @type {api.TraceMarker[]} */
  markers = [];
  /** @type {api.Spectrum | undefined} */
  spectrum;
  /** @type {Map<string, Float32Array>} rings of low and high in turn, NaN where there is no sample */
  #rings = new Map();
  #capacity = 1;
  #keptSeconds;

  /** @param {number} keptSeconds */
  constructor(keptSeconds) {
    this.#keptSeconds = keptSeconds;
  }

  clear() {
    this.#rings.clear();
    this.markers = [];
    this.spectrum = undefined;
  }

  /** @param {api.FollowTracesResponse} response */
  add({ startSeconds = 0, binSeconds = 1, traces = [], markers = [], spectrum }) {
    if (traces.length > 0)
      this.#addTraces(Math.round(startSeconds / binSeconds), binSeconds, traces);
    const oldest = this.endBin * this.binSeconds - this.#keptSeconds;
    this.markers = [...this.markers, ...markers]
      .filter(({ onsetSeconds = 0 }) => onsetSeconds > oldest)
      .sort((a, b) => (a.onsetSeconds ?? 0) - (b.onsetSeconds ?? 0));
    this.spectrum = spectrum ?? this.spectrum;
  }

  /**
   * @param {string} label
   * @param {number} bin
   * @param {0 | 1} side 0 for the bin's lowest value, 1 for its highest
   */
  extreme(label, bin, side) {
    const kept = bin < this.endBin && bin >= this.endBin - this.#capacity;
    return (kept ? this.#rings.get(label)?.[this.#slot(bin) + side] : undefined) ?? Number.NaN;
  }

  /** @param {string} label */
  middle(label, bin = this.endBin - 1) {
    return (this.extreme(label, bin, 0) + this.extreme(label, bin, 1)) / 2;
  }

  /**
   * @param {number} firstBin
   * @param {number} binSeconds
   * @param {NonNullable<api.FollowTracesResponse["traces"]>} traces
   */
  #addTraces(firstBin, binSeconds, traces) {
    const follows = firstBin >= this.endBin && firstBin - this.endBin < this.#capacity;
    const same = traces.every(({ label = "" }) => this.#rings.has(label));
    if (!follows || !same || binSeconds !== this.binSeconds) {
      this.#rings.clear();
      this.binSeconds = binSeconds;
      this.#capacity = Math.ceil(this.#keptSeconds / binSeconds);
      this.endBin = firstBin;
    }
    let count = 0;
    for (const { label = "", step = 0, extremes } of traces) {
      const ring = this.#rings.get(label) ?? new Float32Array(2 * this.#capacity).fill(Number.NaN);
      this.#rings.set(label, ring);
      for (let missed = this.endBin; missed < firstBin; missed++) {
        ring.fill(Number.NaN, this.#slot(missed), this.#slot(missed) + 2);
      }
      const counts = new DataView(bytesOf(extremes).buffer);
      count = counts.byteLength / 4;
      for (let index = 0; index < 2 * count; index++) {
        const value = counts.getInt16(2 * index, true);
        ring[this.#slot(firstBin + (index >> 1)) + (index & 1)] =
          value === NO_SAMPLE ? Number.NaN : value * step;
      }
    }
    this.endBin = firstBin + count;
  }

  /** @param {number} bin */
  #slot(bin) {
    return 2 * (((bin % this.#capacity) + this.#capacity) % this.#capacity);
  }
}
