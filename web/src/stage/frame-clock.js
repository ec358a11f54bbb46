/** Intervals between frames from which the refresh rate is taken. */
const MEASURED_INTERVALS = 40;

/** Intervals within this share of each other are taken for the same number of refreshes. */
const ALIKE_SHARE = 0.25;

/** A browser shows a frame about this many refresh periods after it began it. */
const ASSUMED_LATENCY_FRAMES = 2;

/** Runtimes can predict nonsense. A real display time is within this of the frame's start. */
const PLAUSIBLE_SECONDS = 0.1;

/** How much of a step's rounding is carried into the next. The loss absorbs error in the period. */
const CARRIED_SHARE = 0.95;

/** Numbers the display's refreshes, and says when each is seen. */
export class FrameClock {
  /** @type {number | undefined} unknown for the first frames */
  periodSeconds;
  /** @type {number[]} */
  #intervals = [];
  /** @type {number | undefined} */
  #lastSeconds;
  #frame = 0;
  #carriedFrames = 0;
  #interrupted = false;

  /** The frames until the next are missed because nobody is watching, and are not dropped ones. */
  interrupt() {
    this.#interrupted = true;
  }

  /** Whether most of the latest frames came clearly faster than the rate, which jitter cannot cause. */
  get isOutrun() {
    const limit = (1 - ALIKE_SHARE) * (this.periodSeconds ?? 0);
    return this.#intervals.filter((each) => each < limit).length > 0.75 * MEASURED_INTERVALS;
  }

  /**
   * Takes the latest frames' rate if it is clearly higher, since a page may have been too busy for
   * its display at first. Call it only while no cue is scheduled.
   * @returns {number} Hz
   */
  reviseRate() {
    const latest = this.#latestPeriod();
    if (!this.periodSeconds || this.isOutrun || latest < (1 - ALIKE_SHARE) * this.periodSeconds) {
      this.periodSeconds = latest;
    }
    return 1 / this.periodSeconds;
  }

  /**
   * @param {number} startSeconds the frame's start
   * @param {number} [predictedSeconds] its display time, if the XR runtime gives one
   * @returns {import("./scheduler.js").Refresh | undefined} nothing while the rate is measured, or
   *   if no whole period has passed
   */
  tick(startSeconds, predictedSeconds = Number.NaN) {
    const predicted = Math.abs(predictedSeconds - startSeconds) < PLAUSIBLE_SECONDS;
    const interval = startSeconds - (this.#lastSeconds ?? startSeconds);
    this.#lastSeconds = startSeconds;
    if (interval > 0 && this.#intervals.push(interval) > MEASURED_INTERVALS)
      this.#intervals.shift();
    const { periodSeconds } = this;
    if (!periodSeconds) {
      if (this.#intervals.length === MEASURED_INTERVALS) this.reviseRate();
      return undefined;
    }
    // With the carry, durations stay true if the window moves to a display of another rate.
    const frames = interval / periodSeconds + this.#carriedFrames;
    const step = Math.max(0, Math.round(frames));
    this.#carriedFrames = (frames - step) * (step === 0 ? 1 : CARRIED_SHARE);
    if (step === 0) return undefined;
    this.#frame += step;
    const dropped = this.#interrupted ? 0 : step - 1;
    this.#interrupted = false;
    return {
      frame: this.#frame,
      clientSeconds: predicted ? predictedSeconds : startSeconds + this.#delay(periodSeconds),
      source: predicted ? "TIME_SOURCE_PREDICTED_DISPLAY" : "TIME_SOURCE_FRAME_ESTIMATE",
      periodSeconds,
      dropped,
    };
  }

  /**
   * The rate stands while there are cues, but the delay follows the display's own refreshes.
   * @param {number} periodSeconds
   * @returns {number} seconds from a frame's start until it is seen
   */
  #delay(periodSeconds) {
    return ASSUMED_LATENCY_FRAMES * (this.isOutrun ? this.#latestPeriod() : periodSeconds);
  }

  #latestPeriod() {
    // A busy machine misses refreshes, so the short intervals are the single periods.
    const sorted = this.#intervals.toSorted((a, b) => a - b);
    const typical = sorted[Math.floor(sorted.length / 4)];
    const single = sorted.filter((each) => Math.abs(each / typical - 1) < ALIKE_SHARE);
    return single.reduce((sum, each) => sum + each) / single.length;
  }
}
