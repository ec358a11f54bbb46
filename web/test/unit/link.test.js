import assert from "node:assert/strict";
import { once } from "node:events";
import test from "node:test";
import { sleep } from "../../src/api/following.js";
import { ApiError, NOT_FOUND } from "../../src/api/grpc-web.js";
import { stage } from "../../src/api/services.js";
import { Link } from "../../src/stage/link.js";
import { Outbox } from "../../src/stage/outbox.js";

test("a renderer joins once its clock is ready, and again when its reports are refused", async (t) => {
  /** @type {string[]} */
  const story = [];
  t.mock.method(stage, "call", async (/** @type {string} */ method) => {
    story.push(method);
    if (method === "sendReports") throw new ApiError(NOT_FOUND, "The clock has jumped.");
    return {};
  });
  t.mock.method(stage, "stream", async function* (/** @type {unknown[]} */ ...[, , signal]) {
    yield {};
    await once(/** @type {AbortSignal} */ (signal), "abort");
  });
  const clock = { problem: "Synchronising clocks." };
  const link = new Link(() => ({ id: "a" }), { clock, outbox: new Outbox() });
  const page = new AbortController();
  const running = link.run(page.signal, {
    joined: () => story.includes("left") && page.abort(),
    directed() {},
    left: () => story.push("left"),
  });

  await sleep(0.05);
  assert.deepEqual([link.problem, story], [clock.problem, []]);
  clock.problem = "";
  await running;
  assert.deepEqual(story, ["join", "sendReports", "left", "join"]);
});

test("reports wait while the clock's mapping may be from before a sleep", async (t) => {
  const clock = { problem: "" };
  const page = new AbortController();
  const problemsAtSending = [];
  t.mock.method(stage, "call", async (method) => {
    if (method === "sendReports") {
      problemsAtSending.push(clock.problem);
      page.abort();
    }
    return {};
  });
  t.mock.method(stage, "stream", async function* (...[, , signal]) {
    yield {};
    await once(signal, "abort");
  });
  const outbox = new Outbox();
  outbox.add({ input: {} });

  await new Link(() => ({ id: "a" }), { clock, outbox }).run(page.signal, {
    joined() {
      clock.problem = "Synchronising clocks.";
      setTimeout(() => Object.assign(clock, { problem: "" }), 50);
    },
    directed() {},
  });
  assert.deepEqual(problemsAtSending, [""]);
});

test("a page that nobody sees does not ask for the stage", async (t) => {
  let absence = "The renderer's tab is hidden.";
  const absencesAtJoining = [];
  t.mock.method(stage, "call", async () => absencesAtJoining.push(absence));
  const reporter = { clock: { problem: "" }, outbox: new Outbox(), absence: () => absence };
  const page = new AbortController();
  const running = new Link(() => ({ id: "a" }), reporter).run(page.signal, {
    joined: () => page.abort(),
    directed() {},
  });
  absence = "";
  await running;
  assert.deepEqual(absencesAtJoining, [""]);
});

test("a renderer that was refused tells its rate anew at the next attempt", async (t) => {
  const told = [];
  t.mock.method(stage, "call", async (_, { renderer }) => {
    told.push(renderer);
    if (renderer.refreshHz < 10) throw new ApiError(9, "100 ms is less than a frame.");
    return {};
  });
  const rates = [8, 72];
  const page = new AbortController();
  await new Link(() => ({ id: "a", refreshHz: rates.shift() })).run(page.signal, {
    joined: () => page.abort(),
    directed() {},
  });
  assert.deepEqual(told, [
    { id: "a", refreshHz: 8 },
    { id: "a", refreshHz: 72 },
  ]);
});

test("a renderer that has joined can join anew, with another rate", async (t) => {
  const told = [];
  t.mock.method(stage, "call", async (_, { renderer }) => told.push(renderer.refreshHz));
  t.mock.method(stage, "stream", async function* (...[, , signal]) {
    yield {};
    if (!signal.aborted) await once(signal, "abort");
  });
  const rates = [30, 60];
  const page = new AbortController();
  const link = new Link(() => ({ id: "a", refreshHz: rates.shift() }));
  await link.run(page.signal, {
    joined: () => rates.length === 0 && page.abort(),
    directed: () => link.rejoin(),
  });
  assert.deepEqual(told, [30, 60]);
});
