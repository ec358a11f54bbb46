// Makes the pictures in docs/images from a simulated session.

import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { chromium, expect } from "@playwright/test";
import { launchOptions } from "./chromium.js";
import { Lab, startSession } from "./lab.js";
import { HOME } from "./processes.js";

const folder = join(HOME, "docs", "images");
const browser = await chromium.launch(launchOptions);
const lab = new Lab(browser);
try {
  mkdirSync(folder, { recursive: true });
  await lab.server.start(["--simulate", "--headless"]);
  const page = await lab.newPage(1440, 860);
  await page.goto(lab.server.address);
  await startSession(page, "demo.yaml", "P07");
  await expect(page.locator(".decoder")).toContainText("decoded", { timeout: 300_000 });
  await page.screenshot({ path: join(folder, "console.png") });
} finally {
  await lab.close();
  await browser.close();
}
