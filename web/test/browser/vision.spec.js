import { expect } from "@playwright/test";
import { test } from "./lab.js";
import { ScreenPlayer } from "./players.js";

/** @import { Page } from "@playwright/test" */
/** @import * as api from "../../src/api/types.js" */

const MAIN = "/renderer/main.js";

/** The side of the picture that gratings are read from. The renderer's view is 70 degrees high. */
const PIXELS = 600;
const PIXELS_PER_DEGREE = ((PIXELS / 2 / Math.tan((35 * Math.PI) / 180)) * Math.PI) / 180;
const GREY = linear(128);

test("gratings and flicker are drawn true, and either side can blank them", async ({ lab }) => {
  await lab.serve();
  const screen = await lab.newPage(240, 150);
  await screen.goto(`${lab.server.address}/renderer`);
  await new ScreenPlayer(screen).begin();
  // On a busy machine the clocks take up to 600 probes, and the console would slow each of them.
  const notice = () =>
    screen.evaluate(async (main) => (await import(main)).participant.notice, MAIN);
  await expect.poll(notice, { timeout: 300_000 }).toContain("Ready");
  const page = await lab.openConsole();
  const sees = () => screen.evaluate(look, MAIN);

  await test.step("no session starts until this person's screening is ticked", async () => {
    await page.getByRole("radio", { name: "vision" }).check();
    await page.getByLabel("Participant ID").fill("P0");
    await page.getByLabel("Screened").check();
    await page.getByLabel("Participant ID").fill("P01");
    await expect(page.locator(".checklist")).toContainText("can cause seizures. Screen P01");
    await expect(page.getByRole("button", { name: "Start session" })).toBeDisabled();
    await page.getByLabel("Screened").check();
    await page.getByRole("button", { name: "Start session" }).click();
  });

  /** @type {api.Thing | undefined} */
  let gabor;
  await expect
    .poll(async () => {
      gabor = (await sees()).gabor;
      return gabor;
    })
    .toBeDefined();

  await test.step("the participant blanks it with the network down", async () => {
    await screen.context().setOffline(true);
    await screen.keyboard.press("Escape");
    await expect.poll(sees).toMatchObject({ cause: "BLANK_CAUSE_PARTICIPANT", brightest: 0 });
    await screen.context().setOffline(false);
    await expect(page.locator(".reason")).toContainText("The participant blanked");
    await page.getByRole("button", { name: "Continue" }).click();
    await expect.poll(sees).toMatchObject({ cause: undefined, gabor });
  });

  await test.step("the experimenter blanks it", async () => {
    await page.keyboard.press("Escape");
    await expect.poll(sees).toMatchObject({ cause: "BLANK_CAUSE_EXPERIMENTER", brightest: 0 });
    await page.close();
  });
  await screen.evaluate(
    async (main) => (await import(main)).view.renderer.setAnimationLoop(null),
    MAIN,
  );
  lab.errors = lab.errors.filter((error) => !error.includes("net::ERR_"));

  await test.step("a grating has the protocol's frequency, contrast and window", async () => {
    expect(gabor?.grating?.contrast).toBeCloseTo(0.4, 6);
    for (const contrast of [0.4, 1, 0.005]) {
      const fit = await fitGabor(screen, { ...gabor, grating: { ...gabor?.grating, contrast } });
      expect(Math.abs(fit.cyclesPerDegree / 0.8 - 1)).toBeLessThan(0.02);
      // The last is less than a third of one step of the display, and comes from dither alone.
      expect(Math.abs(fit.contrast / contrast - 1)).toBeLessThan(contrast < 0.01 ? 0.05 : 0.01);
      expect(Math.abs(fit.mean / GREY - 1)).toBeLessThan(0.001);
    }
    const none = await fitGabor(screen, { ...gabor, grating: { ...gabor?.grating, contrast: 0 } });
    expect(none.levels).toEqual([128]);
  });

  await test.step("flicker peaks at its rate, and keeps its phase over a dropped frame", async () => {
    for (const refreshHz of [72, 90, 120]) {
      for (const waveform of /** @type {const} */ (["WAVEFORM_SQUARE", "WAVEFORM_SINE"])) {
        const flicker = { rateHz: 15, waveform };
        const frames = await screen.evaluate(record, { main: MAIN, refreshHz, flicker });
        const levels = frames.map((value) => (linear(value) - GREY) / (1 - GREY));
        const amplitudes = Array.from({ length: refreshHz / 2 }, (_, hz) =>
          hz === 0 ? 0 : Math.hypot(...component(levels, hz / refreshHz)),
        );
        expect(amplitudes.indexOf(Math.max(...amplitudes))).toBe(15);
        // Frame 10 was dropped, so it repeats frame 9. All that follow are as if it had not been.
        const errors = levels.map((level, frame) => {
          const cycles = (15 * (frame === 10 ? 9 : frame)) / refreshHz;
          const sine = 0.5 + 0.5 * Math.sin(2 * Math.PI * cycles);
          const square = (cycles + 15 / refreshHz / 4) % 1 < 0.5 ? 1 : 0;
          return Math.abs(level - (waveform === "WAVEFORM_SINE" ? sine : square));
        });
        // About one step of the display, near white.
        expect(Math.max(...errors), `${waveform} at ${refreshHz} Hz`).toBeLessThan(0.012);
      }
    }
  });
});

/**
 * The sRGB standard's decoding.
 * @param {number} byte
 */
function linear(byte) {
  const encoded = byte / 255;
  return encoded <= 0.04045 ? encoded / 12.92 : ((encoded + 0.055) / 1.055) ** 2.4;
}

/**
 * The cosine and sine sums at one frequency.
 * @param {number[]} values
 * @param {number} cyclesPerSample
 */
function component(values, cyclesPerSample) {
  return [Math.cos, Math.sin].map((wave) =>
    values.reduce((sum, value, at) => sum + value * wave(2 * Math.PI * cyclesPerSample * at), 0),
  );
}

/**
 * Fits upright bars, in a Gaussian whose standard deviation is a sixth of 24 degrees, to the pixels.
 * @param {Page} page
 * @param {api.Thing} thing
 */
async function fitGabor(page, thing) {
  const side = 160;
  const bytes = await page.evaluate(
    async ({ main, thing, pixels, side }) => {
      const { view, participant } = await import(main);
      const world = new participant.world.constructor();
      world.apply([{ setRoom: participant.world.room }, { show: thing }], 0);
      view.fit(pixels / devicePixelRatio, pixels / devicePixelRatio);
      view.draw(world);
      const gl = view.renderer.getContext();
      const rgba = new Uint8Array(4 * side * side);
      const corner = (pixels - side) / 2;
      gl.readPixels(corner, corner, side, side, gl.RGBA, gl.UNSIGNED_BYTE, rgba);
      return String.fromCharCode(...rgba.filter((_, index) => index % 4 === 1));
    },
    { main: MAIN, thing, pixels: PIXELS, side },
  );
  const values = [...bytes].map((byte) => byte.charCodeAt(0));
  const deviation = ((Math.tan((12 * Math.PI) / 180) * 180) / Math.PI / 3) * PIXELS_PER_DEGREE;
  const offsets = Array.from({ length: side }, (_, at) => at + 0.5 - side / 2);
  const gauss = offsets.map((offset) => Math.exp(-0.5 * (offset / deviation) ** 2));
  const columns = gauss.map((across, x) =>
    gauss.reduce((sum, up, y) => sum + across * up * (linear(values[y * side + x]) / GREY - 1), 0),
  );
  const energy = gauss.reduce((sum, each) => sum + each ** 2, 0) ** 2 / 2;
  const [best] = Array.from({ length: 1000 }, (_, step) => 0.3 + step / 1000)
    .map((cyclesPerDegree) => ({
      cyclesPerDegree,
      contrast: Math.hypot(...component(columns, cyclesPerDegree / PIXELS_PER_DEGREE)) / energy,
    }))
    .sort((a, b) => b.contrast - a.contrast);
  const mean = values.reduce((sum, value) => sum + linear(value), 0) / values.length;
  return { ...best, mean, levels: [...new Set(values)] };
}

/**
 * In the page: what the participant's renderer shows now.
 * @param {string} main
 */
async function look(main) {
  const { view, participant } = await import(main);
  const { world } = participant;
  view.draw(world);
  const gl = view.renderer.getContext();
  const { width, height } = view.canvas;
  const rgba = new Uint8Array(4 * width * height);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, rgba);
  return {
    gabor: world.things.get("gabor")?.thing,
    cause: world.blank?.cause,
    brightest: rgba.reduce((most, value, index) => (index % 4 < 3 ? Math.max(most, value) : most)),
  };
}

/**
 * In the page: the middle pixel of each refresh in one second of a white square's flicker, on a
 * display of this rate that drops frame 10.
 * @param {{main: string, refreshHz: number, flicker: api.Flicker}} asked
 */
async function record({ main, refreshHz, flicker }) {
  const { view, participant } = await import(main);
  const { Scheduler } = await import(main.replace("renderer/main", "stage/scheduler"));
  const world = new participant.world.constructor();
  const scheduler = new Scheduler(world, new Set(), () => {});
  const color = { red: 1, green: 1, blue: 1 };
  const shape = { form: "FORM_SQUARE", size: { x: 2, y: 2 }, color };
  const show = { pose: { position: { y: 1.6, z: 2 } }, shape, flicker };
  scheduler.schedule({ actions: [{ setRoom: participant.world.room }, { show }] });
  view.fit(16, 16);
  const gl = view.renderer.getContext();
  const rgba = new Uint8Array(4);
  return Array.from({ length: refreshHz }, (_, frame) => {
    if (frame === 10) return rgba[1];
    const refresh = { frame, clientSeconds: 500 + frame / refreshHz, periodSeconds: 1 / refreshHz };
    scheduler.makeFrame({ ...refresh, dropped: frame === 11 ? 1 : 0 }, undefined, [], {});
    view.draw(world);
    gl.readPixels(
      view.canvas.width / 2,
      view.canvas.height / 2,
      1,
      1,
      gl.RGBA,
      gl.UNSIGNED_BYTE,
      rgba,
    );
    return rgba[1];
  });
}
