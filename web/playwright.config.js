import { defineConfig } from "@playwright/test";
import { launchOptions } from "./test/browser/chromium.js";

// The limits are only there to end a hang: every wait is on a condition.
export default defineConfig({
  testDir: "test/browser",
  workers: 1,
  timeout: 600_000,
  expect: { timeout: 90_000, toPass: { timeout: 90_000 } },
  reporter: "list",
  use: { launchOptions, actionTimeout: 90_000 },
});
