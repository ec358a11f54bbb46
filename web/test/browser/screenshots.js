// Makes the pictures in docs/images from a simulated session.

import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { chromium, expect } from "@playwright/test";
import { launchOptions } from "./chromium.js";
import { Lab, startSession } from "./lab.js";
import { HOME, PYTHON } from "./processes.js";

/** A palette makes the file a third of its size. */
const SHRINK = `import sys
from PIL import Image
Image.open(sys.argv[1]).quantize(method=Image.Quantize.MAXCOVERAGE).save(sys.argv[1], optimize=True)`;

const folder = join(HOME, "docs", "images");
const browser = await chromium.launch(launchOptions);
const lab = new Lab(browser);
try {
  mkdirSync(folder, { recursive: true });
  await lab.server.start(["--simulate", "--headless"]);
  const page = await lab.newPage(1440, 860);
  page.setDefaultTimeout(90_000);
  await page.goto(lab.server.address);
  await startSession(page, "demo.yaml", "P07");
  const wellIntoDecoding = /decoding.* [23]\d of 40/s;
  await expect(page.locator(".where")).toContainText(wellIntoDecoding, { timeout: 300_000 });
  const file = join(folder, "console.png");
  await page.screenshot({ path: file });
  execFileSync(PYTHON, ["-c", SHRINK, file]);
} finally {
  await lab.close();
  await browser.close();
}
