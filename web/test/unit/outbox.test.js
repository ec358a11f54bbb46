import assert from "node:assert/strict";
import test from "node:test";
import { Outbox } from "../../src/stage/outbox.js";

test("reports are offered again until they are acknowledged", async () => {
  const outbox = new Outbox();
  const waiting = outbox.next(0.01);
  outbox.add({ onset: { cueId: "a" } });
  outbox.add({ end: { cueId: "a" } });
  assert.deepEqual(await waiting, await outbox.next(0));
  outbox.acknowledge(1);
  assert.deepEqual(await outbox.next(0), [{ end: { cueId: "a" }, sequence: 2 }]);
});

test("a long outage costs the oldest tracking, and no onset", async () => {
  const outbox = new Outbox();
  for (let index = 0; index < 1000; index++) {
    outbox.add({ tracking: { samples: [{ clientSeconds: index }] } });
    outbox.add({ onset: { cueId: `${index}` } });
  }
  const sent = [];
  for (let batch = await outbox.next(0); batch.length > 0; batch = await outbox.next(0)) {
    sent.push(...batch);
    outbox.acknowledge(batch[batch.length - 1].sequence ?? 0);
  }
  assert.equal(sent.filter((report) => report.onset).length, 1000);
  assert.equal(sent.find((report) => report.tracking)?.tracking?.samples?.[0].clientSeconds, 400);
});
