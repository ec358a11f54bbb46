import assert from "node:assert/strict";
import test from "node:test";
import { TraceBuffer } from "../../src/console/live/trace-buffer.js";

/**
 * @param {number} startSeconds
 * @param {number[]} counts
 */
function response(startSeconds, counts, label = "Cz") {
  const extremes = Buffer.from(new Int16Array(counts).buffer).toString("base64");
  return { startSeconds, binSeconds: 0.1, traces: [{ label, step: 0.5, extremes }] };
}

test("bins that were missed or are empty hold no value, even where the ring had an old one", () => {
  const buffer = new TraceBuffer(0.4);
  buffer.add(response(10, [1, 1, 2, 2, 3, 3, -8, 4]));
  buffer.add(response(10.5, [-32768, -32768, 6, 10]));
  assert.deepEqual(
    [102, 103, 104, 105, 106, 107].map((bin) => buffer.middle("Cz", bin)),
    [Number.NaN, -1, Number.NaN, Number.NaN, 4, Number.NaN],
  );
});

test("a restarted clock or another montage starts afresh", () => {
  const buffer = new TraceBuffer(1);
  buffer.add(response(10, [2, 2]));
  buffer.add(response(0.5, [4, 4]));
  assert.deepEqual([buffer.endBin, buffer.middle("Cz")], [6, 2]);
  buffer.add(response(0.6, [6, 6], "Pz"));
  assert.deepEqual([buffer.middle("Cz", 5), buffer.middle("Pz")], [Number.NaN, 3]);
});
