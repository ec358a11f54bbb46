import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { test as base, expect } from "@playwright/test";
import { Amplifier, Server } from "./processes.js";

/** @import { Browser, Page } from "@playwright/test" */

const PROTOCOLS = fileURLToPath(new URL("protocols", import.meta.url));
const DESCRIBE_MS = 10_000;

/** A real server and amplifier, and the pages that are open on them. */
export class Lab {
  server = new Server();
  /** @type {string[]} what any page has logged as an error */
  errors = [];
  #browser;
  #pixelRatio;
  /** @type {{close(): Promise<unknown>}[]} */
  #opened = [];

  /**
   * @param {Browser} browser
   * @param {number} pixelRatio device pixels to a CSS pixel
   */
  constructor(browser, pixelRatio = 1) {
    this.#browser = browser;
    this.#pixelRatio = pixelRatio;
  }

  /** @param {string[]} options */
  serve(...options) {
    return this.serveWatched("--no-restart", ...options);
  }

  /** @param {string[]} options */
  serveWatched(...options) {
    return this.server.start(["--protocols", PROTOCOLS, ...options]);
  }

  plugIn(name = "Amplifier", channelCount = 8, rateHz = 250) {
    const amplifier = new Amplifier(name, channelCount, rateHz);
    this.#opened.push(amplifier);
    return amplifier;
  }

  /**
   * A page in a browser profile of its own, as on another machine.
   * @param {number} width
   * @param {number} height
   */
  async newPage(width, height) {
    const context = await this.#browser.newContext({
      viewport: { width, height },
      deviceScaleFactor: this.#pixelRatio,
      ignoreHTTPSErrors: true,
      // The console then draws twice a second, which leaves the processor to the renderer.
      reducedMotion: "reduce",
    });
    this.#opened.push(context);
    context.on("weberror", (error) => this.errors.push(String(error.error().stack)));
    context.on("console", (message) => {
      if (message.type() === "error") this.errors.push(message.text());
    });
    return context.newPage();
  }

  async openConsole() {
    const page = await this.newPage(1120, 700);
    await page.goto(this.server.address);
    return page;
  }

  /** The folder of the only session. */
  get sessionFolder() {
    const [manifest] = readdirSync(this.server.data, { recursive: true, encoding: "utf8" }).filter(
      (file) => file.endsWith("session.json"),
    );
    return join(this.server.data, manifest, "..");
  }

  events(folder = this.sessionFolder) {
    return this.table("events.tsv", folder);
  }

  /**
   * @param {string} file
   * @returns {Record<string, string>[]}
   */
  table(file, folder = this.sessionFolder) {
    const [names, ...rows] = readFileSync(join(folder, file), "utf8")
      .trimEnd()
      .split("\n")
      .map((line) => line.split("\t"));
    return rows.map((row) => Object.fromEntries(names.map((name, index) => [name, row[index]])));
  }

  /** What the server and each page last said, since a wait that fails does not tell why. */
  async describe() {
    const pages = this.#browser.contexts().flatMap((context) => context.pages());
    const texts = pages.map(async (page) => {
      const text = page.url().endsWith("/renderer")
        ? page.evaluate(async (main) => {
            const { participant, clock } = await import(main);
            const things = [...(participant?.world.things.keys() ?? [])];
            return JSON.stringify({ notice: participant?.notice, things, clock: clock.time });
          }, "/renderer/main.js")
        : page.locator("body").innerText();
      const late = sleep(DESCRIBE_MS, "It does not answer.");
      return `${page.url()}: ${await Promise.race([text.catch(String), late])}`;
    });
    return [this.server.log, ...(await Promise.all(texts)), ...this.errors].join("\n");
  }

  async close() {
    for (const each of this.#opened.toReversed()) await each.close();
    await this.server.close();
  }
}

/** @type {import("@playwright/test").Fixtures<{lab: Lab}, object, object, {browser: Browser}>} */
const fixtures = {
  lab: async ({ browser }, use, testInfo) => {
    // Pages are drawn in software, so a quarter of the pixels saves much of the suite's time.
    const lab = new Lab(browser, 0.5);
    await use(lab);
    // The list of failures is the last thing in a long log, so it goes there.
    if (testInfo.errors.length > 0) testInfo.errors.push({ message: await lab.describe() });
    await lab.close();
    expect(lab.errors).toEqual([]);
  },
};

export const test = base.extend(fixtures);

/**
 * @param {Page} page the console
 * @param {string} protocol
 * @param {string} participantId
 */
export async function startSession(page, protocol, participantId) {
  await page.getByRole("link", { name: "New session" }).click();
  await page.getByRole("radio", { name: protocol }).check();
  await page.getByLabel("Participant ID").fill(participantId);
  await page.getByRole("button", { name: "Start session" }).click();
  await page.locator(".who", { hasText: participantId }).waitFor();
}
