import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { startSession, test } from "./lab.js";
import { ScreenPlayer } from "./players.js";

/** @import { Page } from "@playwright/test" */

test("films, panoramas and placed sounds come out as recorded", async ({ lab }) => {
  await lab.serve();
  const page = await lab.openConsole();
  const player = await ScreenPlayer.join(lab);
  await player.paintEvery(1);
  let fetchCount = 0;
  player.page.on("request", (request) => {
    fetchCount += Number(request.url().endsWith("/GetAsset"));
  });
  await withholdFirstPicture(player.page);
  const seen = await watchFlatFilms(player.page);
  const showings = () => seen.jsonValue();
  await startSession(page, "films", "P01");

  // A pause stops the film, and its trial starts again.
  await expect.poll(async () => (await showings())[0]?.length).toBeGreaterThan(3);
  await page.keyboard.press("F8");
  await expect.poll(async () => (await player.look()).kinds).not.toContain("film");
  await expect(page.locator(".reason")).toHaveText("Paused by the experimenter.");
  await page.keyboard.press("F8");
  await expect.poll(async () => (await showings())[1]?.length).toBeGreaterThan(3);
  await player.page.keyboard.press("ArrowLeft");

  // Its last picture, 59, has the stripes 110111. The third lies left of ahead, and the fourth right.
  await expect
    .poll(() => coloursAt(player.page, [0.3, 0.3], [0.7, 0.3], [0.5, 0.8]))
    .toEqual([0, 255, 128].map((level) => Array(3).fill(expect.closeTo(level, -1))));
  await player.page.keyboard.press("ArrowRight");

  // The picture's top left quarter is red. Turned by 90°, that quarter's middle is straight ahead.
  await expect
    .poll(() => coloursAt(player.page, [0.3, 0.1], [0.7, 0.1], [0.5, 0.9]))
    .toEqual([
      [255, 0, 0],
      [255, 0, 0],
      [0, 0, 255],
    ]);
  await player.press();
  await expect(page.getByRole("status")).toHaveText("Finished");

  const rows = lab.table("film-frames.tsv").filter((row) => row.block === "flat");
  const [cutOff, whole] = await showings();
  expect([cutOff[0], whole[0]]).toEqual([0, 0]);
  expect(rows.map((row) => [Number(row.frame), row.valid])).toEqual([
    ...cutOff.map((picture) => [picture, "false"]),
    ...whole.map((picture) => [picture, "true"]),
  ]);
  const stimulus = lab.events().find((row) => row.event === "stimulus" && row.valid === "true");
  expect(Number(stimulus?.onset)).toBeCloseTo(Number(rows[cutOff.length].onset), 3);
  expect(fetchCount).toBe(3);
  await checkPlacedSounds(player.page);

  await startSession(page, "unplayable", "P02");
  await expect(page.getByText(/old-codec.mp4: this browser cannot play it/).first()).toBeVisible();
  const folder = join(lab.sessionFolder, "../sub-P02_ses-1_task-unplayable");
  expect(["session.json", "recording.xdf"].map((file) => existsSync(join(folder, file)))).toEqual([
    true,
    false,
  ]);
});

/**
 * As Chromium does now and then, just after it has said that a film is loaded.
 * @param {Page} page
 */
function withholdFirstPicture(page) {
  return page.evaluate(() => {
    const real = VideoFrame;
    window.VideoFrame = new Proxy(real, {
      construct() {
        window.VideoFrame = real;
        throw new DOMException("Invalid source state", "InvalidStateError");
      },
    });
  });
}

/**
 * For each showing of a flat film, the numbers that its pictures bear, read from every frame.
 * @param {Page} page
 */
function watchFlatFilms(page) {
  return page.evaluateHandle(async (main) => {
    /** @type {typeof import("../../src/renderer/main.js")} */
    const { view } = await import(main);
    const pen = new OffscreenCanvas(480, 300).getContext("2d", { willReadFrequently: true });
    if (!view || !pen) throw new Error("The renderer has not started.");
    /** @type {number[][]} */
    const showings = [];
    const known = new Set();
    const draw = view.draw.bind(view);
    view.draw = (world, hovered) => {
      draw(world, hovered);
      const flat = [...world.things.values()].find(({ thing }) => thing.film?.widthMetres);
      if (!flat) return;
      if (!known.has(flat)) showings.push([]);
      known.add(flat);
      pen.drawImage(view.canvas, 0, 0, 480, 300);
      // At 2 m, a stripe of 0.5 m is 53.6 pixels wide.
      const bits = [0, 1, 2, 3, 4, 5].map(
        (bit) => Number(pen.getImageData(240 + 53.6 * (bit - 2.5), 110, 1, 1).data[0] > 128) << bit,
      );
      const number = bits.reduce((sum, bit) => sum + bit);
      if (showings.at(-1)?.at(-1) !== number) showings.at(-1)?.push(number);
    };
    return showings;
  }, "/renderer/main.js");
}

/**
 * @param {Page} page
 * @param {number[][]} spots in shares of the screen, from its top left
 */
function coloursAt(page, ...spots) {
  return page.evaluate(
    async ({ main, spots }) => {
      /** @type {typeof import("../../src/renderer/main.js")} */
      const { participant, view } = await import(main);
      const pen = new OffscreenCanvas(100, 100).getContext("2d");
      if (!participant || !view || !pen) return [];
      view.draw(participant.world);
      pen.drawImage(view.canvas, 0, 0, 100, 100);
      return spots.map(([x, y]) => [...pen.getImageData(100 * x, 100 * y, 1, 1).data.slice(0, 3)]);
    },
    { main: "/renderer/main.js", spots },
  );
}

/**
 * Renders a tone of 50 ms whose frame is displayed at 0.05 s on the audio clock.
 * @param {Page} page
 */
async function checkPlacedSounds(page) {
  /** @type {(place: import("../../src/api/types.js").Sound, how?: string) => Promise<{levels: number[], middle: number, heard: number}>} */
  const render = (place, how = "") =>
    page.evaluate(
      async ({ place, how, paths }) => {
        const [{ Sounds }, { placeOf }] = await Promise.all(paths.map((path) => import(path)));
        const context = Object.assign(new OfflineAudioContext(2, 9600, 48_000), {
          baseLatency: 0,
          getOutputTimestamp: () => ({ contextTime: 0, performanceTime: 1000 }),
        });
        const head = placeOf({ rotation: how === "turned round" ? { y: 1 } : {} });
        const sounds = new Sounds({ sound() {} }, { head }, context);
        await sounds.ready;
        const sound = { tone: { frequencyHz: 2000, durationSeconds: 0.05 }, gain: 0.5, ...place };
        sounds.expect(new Map([[sound, 1.05]]));
        // By its own frame, the output has gone past the sound's start.
        context.suspend(0.08).then(() => {
          if (how !== "withdrawn") sounds.play(sound, 1.05);
          context.resume();
        });
        if (how === "withdrawn") sounds.expect(new Map());
        const output = await context.startRendering();
        const powers = [0, 1].map((ear) => output.getChannelData(ear).map((each) => each ** 2));
        const levels = powers.map((power) => power.reduce((sum, each) => sum + each));
        const middle = powers[0].reduce((sum, each, index) => sum + each * index, 0) / levels[0];
        return { levels, middle: middle / 48_000, heard: sounds.heardSeconds([{ play: sound }]) };
      },
      { place, how, paths: ["/renderer/sounds.js", "/stage/space.js"] },
    );
  /** @type {(rendered: {levels: number[]}) => number} left over right, in dB */
  const balance = ({ levels: [left, right] }) => 10 * Math.log10(left / right);
  const position = { x: -2 };
  expect(balance(await render({ position }))).toBeGreaterThan(3);
  expect(balance(await render({ position: { x: 2 } }))).toBeLessThan(-3);
  expect(balance(await render({ position }, "turned round"))).toBeLessThan(-3);
  expect(balance(await render({ position, frame: "FRAME_HEAD" }, "turned round"))).toBeGreaterThan(
    3,
  );
  expect(balance(await render({}))).toBe(0);
  expect((await render({ position }, "withdrawn")).levels).toEqual([0, 0]);
  for (const place of [{}, { position: { z: 2 } }]) {
    expect(await render(place)).toMatchObject({
      middle: expect.closeTo(0.075, 2.7),
      heard: expect.closeTo(1.05, 6),
    });
  }
}
