import assert from "node:assert/strict";
import test from "node:test";
import { ApiError, credentials, NOT_FOUND, UNAVAILABLE } from "../../src/api/grpc-web.js";
import { Pairing } from "../../src/api/pairing.js";
import { control } from "../../src/api/services.js";

test("a code outlives a lost call, and is replaced only when the server turns it down", async (t) => {
  const stored = new Map();
  globalThis.localStorage = {
    getItem: (key) => stored.get(key),
    setItem: (key, value) => stored.set(key, value),
  };
  const failures = [UNAVAILABLE, NOT_FOUND, UNAVAILABLE];
  const checks = [];
  let requestCount = 0;
  t.mock.method(control, "call", async (method, request) => {
    if (method === "requestPairing") return { pairingId: `${++requestCount}` };
    checks.push(request);
    if (failures.length > 0) throw new ApiError(failures.shift(), "It failed.");
    return { approved: true };
  });

  const pairing = new Pairing("ROLE_RENDERER", "A page", () => {});
  await pairing.begin();

  assert.deepEqual(
    checks.map((check) => check.pairingId),
    ["1", "1", "2", "2"],
  );
  assert.deepEqual(
    [credentials.token, ...stored.values(), pairing.code],
    [checks[3].token, checks[3].token, ""],
  );
});
