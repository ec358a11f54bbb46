import assert from "node:assert/strict";
import test from "node:test";
import { FrameClock } from "../../src/stage/frame-clock.js";

const PERIOD = 1 / 90;

/** A clock that has measured a 90 Hz display, on which every fifth frame was missed. */
function measured() {
  const clock = new FrameClock();
  let seconds = 100;
  for (let frame = 0; !clock.periodSeconds; frame++) {
    seconds += frame % 5 === 0 ? 2 * PERIOD : PERIOD;
    assert.equal(clock.tick(seconds), undefined);
  }
  return { clock, seconds };
}

test("missed frames do not lower the measured rate", () => {
  assert.equal((1 / (measured().clock.periodSeconds ?? 0)).toFixed(3), "90.000");
});

test("a rate that was measured on a busy page is revised upwards, and never down", () => {
  const clock = new FrameClock();
  let seconds = 100;
  const rateAfter = (/** @type {number} */ hertz) => {
    for (let frame = 0; frame < 50; frame++) {
      seconds += 1 / hertz;
      clock.tick(seconds);
    }
    return Math.round(clock.reviseRate());
  };
  assert.deepEqual([9, 45, 30, 90, 45].map(rateAfter), [9, 45, 45, 90, 90]);
  assert.equal(clock.tick(seconds + PERIOD)?.dropped, 0);
});

test("a rate that was too low adds nothing to the time at which a frame is seen", () => {
  const clock = new FrameClock();
  let seconds = 100;
  const delaysAt = (/** @type {number[]} */ ...intervals) =>
    Array.from({ length: 100 }, (_, frame) => {
      seconds += intervals[frame % intervals.length];
      return clock.tick(seconds)?.clientSeconds - seconds;
    }).filter(Number.isFinite);

  assert.equal(
    delaysAt(1 / 30)
      .at(-1)
      .toFixed(4),
    "0.0667",
  );
  delaysAt(0.01, 1 / 15 - 0.01);
  assert.equal(clock.isOutrun, false);
  assert.equal(
    delaysAt(1 / 60)
      .at(-1)
      .toFixed(4),
    "0.0333",
  );
  assert.equal(clock.isOutrun, true);
  clock.reviseRate();
  assert.equal(clock.isOutrun, false);
});

test("dropped frames are counted, but not those of a hidden tab", () => {
  const { clock, seconds } = measured();
  assert.equal(clock.tick(seconds + PERIOD)?.dropped, 0);
  const late = clock.tick(seconds + 4 * PERIOD);
  assert.deepEqual([late?.frame, late?.dropped], [4, 2]);
  clock.interrupt();
  const back = clock.tick(seconds + 904 * PERIOD);
  assert.deepEqual([back?.frame, back?.dropped], [904, 0]);
});

test("a predicted display time is used unless it is nonsense", () => {
  const { clock, seconds } = measured();
  const good = clock.tick(seconds + PERIOD, seconds + 0.04);
  assert.deepEqual(
    [good?.source, good?.clientSeconds],
    ["TIME_SOURCE_PREDICTED_DISPLAY", seconds + 0.04],
  );
  const bad = clock.tick(seconds + 2 * PERIOD, 0);
  assert.equal(bad?.source, "TIME_SOURCE_FRAME_ESTIMATE");
  assert.ok(Math.abs((bad?.clientSeconds ?? 0) - seconds - 4 * PERIOD) < 1e-6);
});

for (const hz of [60, 144]) {
  test(`a second still counts as one after a move to a ${hz} Hz display`, () => {
    const { clock, seconds } = measured();
    let frame = 0;
    for (let tick = 1; tick <= hz; tick++) frame = clock.tick(seconds + tick / hz)?.frame ?? frame;
    assert.ok(Math.abs(frame - 90) <= 1, `counted ${frame} periods`);
  });
}

test("a small error in the period invents no dropped frames", () => {
  const { clock, seconds } = measured();
  for (let tick = 1; tick <= 10_000; tick++) {
    assert.equal(clock.tick(seconds + tick * PERIOD * 1.005)?.frame, tick);
  }
});
