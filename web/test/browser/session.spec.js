import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { startSession, test } from "./lab.js";
import { CHOICE, HeadsetPlayer, playUntil, ScreenPlayer } from "./players.js";
import { checkDrawing, checkFadedPicture, checkGlide } from "./properties.js";
import { checkSurfaces } from "./surfaces.js";

const WAYS = [
  {
    name: "at a screen",
    Player: ScreenPlayer,
    source: "TIME_SOURCE_FRAME_ESTIMATE",
    away: "tab is hidden",
    prompt: "Press the space bar to go on.",
  },
  {
    name: "in a headset",
    Player: HeadsetPlayer,
    source: "TIME_SOURCE_PREDICTED_DISPLAY",
    away: "headset is off",
    prompt: "Press a trigger to go on.",
  },
];

for (const { name, Player, source, away, prompt } of WAYS) {
  test(`a participant ${name} plays every paradigm, through pauses and a redo`, async ({ lab }) => {
    lab.plugIn();
    await lab.serve();
    const page = await lab.openConsole();
    const player = await Player.join(lab);
    const state = page.getByRole("status");
    await startSession(page, "every-paradigm", "P01");

    await playUntil(player, ({ sphere }) => sphere !== undefined);
    await page.keyboard.press("F8");
    await expect(page.locator(".reason")).toHaveText("Paused by the experimenter.");
    await expect.poll(async () => (await player.look()).sphere).toBeUndefined();
    await page.keyboard.type("Sneezed in the cubes");
    await page.keyboard.press("Enter");
    await expect(page.locator(".notes li")).toContainText("Sneezed in the cubes");
    await page.keyboard.press("F8");
    await expect(state).toHaveText("Running");

    await player.beAway(true);
    await expect(page.locator(".reason")).toContainText("cannot see the scene");
    await expect(page.getByRole("alert")).toContainText("The participant cannot see the scene");
    await player.beAway(false);
    await expect(state).toHaveText("Running");

    await page.keyboard.press("F7");
    await page.getByRole("combobox", { name: "Block" }).selectOption("1");
    await page.getByLabel("Reason").fill("sneeze");
    await page.keyboard.press("Enter");
    await expect(page.getByRole("dialog")).toBeHidden();
    const seen = new Set();
    await playUntil(player, async ({ kinds, text }) => {
      for (const kind of kinds) seen.add(kind);
      await chooseOrSlide(player, text);
      return (await state.innerText()).includes("Finished");
    });
    expect([...seen]).toEqual(expect.arrayContaining(["shape", "zone", "walker", "question"]));

    const events = lab.events();
    /** @type {(block: string, event: string, valid?: string) => typeof events} */
    const rows = (block, event, valid = "true") =>
      events.filter(
        (row) => row.block.startsWith(block) && row.event === event && row.valid === valid,
      );
    expect(
      rows("cubes", "stimulus")
        .map((row) => row.trial_type)
        .sort(),
    ).toEqual(["L1", "L1", "L2", "L2"]);
    expect(rows("cubes", "stimulus").map((row) => row.attempt)).toEqual(["2", "2", "2", "2"]);
    expect(rows("cubes", "stimulus", "false").length).toBeGreaterThanOrEqual(4);
    expect(rows("spheres", "stimulus").map((row) => row.answer)).toEqual([
      "match",
      "match",
      "match",
    ]);
    expect(rows("spheres", "stimulus").map((row) => row.in_view)).toEqual(Array(3).fill("true"));
    expect(rows("gorilla", "stimulus")[0].tracked_by).toBe("head");
    expect(rows("held", "stimulus")[0].tracked_by).toBe("head");
    expect(rows("chosen", "stimulus")).toMatchObject([{ response: "that", correct: "true" }]);
    // A busy machine may hold the push for long enough to repeat it.
    expect(
      rows("slid", "stimulus")
        .map((row) => row.response)
        .join(),
    ).toMatch(/^0.25,(0.75|1)$/);
    expect(rows("dots", "stimulus").map((row) => row.screen_x)).toEqual(["400", "650"]);
    expect(rows("mood", "question").map((row) => Number(row.rating))).toEqual([
      CHOICE + 1,
      CHOICE + 1,
    ]);
    for (const row of events.filter(
      ({ event, valid }) => event === "stimulus" && valid === "true",
    )) {
      expect(Number(row.onset)).toBeGreaterThan(0);
    }
    for (const row of rows("spheres", "stimulus")) {
      expect(Number(row.response_time)).toBeGreaterThan(Number(row.grab_time));
    }
    const remarks = (/** @type {string} */ event) =>
      JSON.stringify(events.filter((row) => row.event === event));
    expect(remarks("pause")).toContain("Paused by the experimenter.");
    expect(remarks("unpause")).toContain("All is well again.");
    expect(remarks("note")).toContain("Sneezed in the cubes");
    expect(remarks("redo")).toContain("sneeze");
    const journal = readFileSync(join(lab.sessionFolder, "journal.jsonl"), "utf8");
    expect(journal).toContain(source);
    expect(journal).toContain(away);
    expect(journal).toContain(prompt);
    if (player instanceof ScreenPlayer) {
      await test.step("properties that are set are drawn", () => checkDrawing(player.page));
      await test.step("a tone glides", () => checkGlide(player.page));
    }
  });
}

/**
 * @param {ScreenPlayer | HeadsetPlayer} player
 * @param {string} text all that the scene says
 */
async function chooseOrSlide(player, text) {
  if (text === "ThisThat") {
    await player.choose(await player.ahead(0, 0));
    await player.choose(await player.ahead(0.65, 0.05));
  } else if (text === "Point") {
    // The track is 1.23 m long and 8 cm below the eyes, and its button is 23 cm below.
    await player.choose(await player.ahead(-0.35, -0.08));
    await player.choose(await player.ahead(0, -0.23));
  } else if (text === "Push") {
    await player.pushRight();
    await player.press();
  } else {
    return;
  }
  if (player instanceof ScreenPlayer) await player.settle();
}

test("pictures, colours and sounds come out as sent, also after a GPU reset and a crash", async ({
  lab,
}) => {
  lab.plugIn();
  await lab.serveWatched();
  const page = await lab.openConsole();
  const player = await ScreenPlayer.join(lab);
  await startSession(page, "pictures", "P02");
  const pictureShown = async () => (await player.look()).kinds.includes("picture");
  const colours = () =>
    player.page.evaluate(async (main) => {
      /** @type {typeof import("../../src/renderer/main.js")} */
      const { participant, view } = await import(main);
      const pen = new OffscreenCanvas(480, 300).getContext("2d");
      if (!participant || !view || !pen) return [];
      view.draw(participant.world);
      pen.drawImage(view.canvas, 0, 0, 480, 300);
      // The picture's top left, top right and bottom left quarters, and the disc.
      return [
        [120, 132],
        [190, 132],
        [120, 168],
        [326, 150],
      ].map(([x, y]) => pen.getImageData(x, y, 1, 1).data.slice(0, 3).join());
    }, "/renderer/main.js");
  const sent = ["255,0,0", "0,0,255", "0,0,255", "51,153,204"];
  // Drawing for each look would slow the probes of a renderer that has yet to join.
  await expect.poll(pictureShown).toBe(true);
  // A stall of the machine pauses the session, which takes the picture away until it goes on.
  await expect(async () => {
    expect(await colours()).toEqual(sent);
    await checkFadedPicture(player.page, [120, 132]);
    await checkSurfaces(player.page);
  }).toPass();

  const graphics = await player.page.evaluateHandle(() =>
    document.querySelector("canvas")?.getContext("webgl2")?.getExtension("WEBGL_lose_context"),
  );
  await graphics.evaluate((extension) => extension?.loseContext());
  await expect(page.locator(".reason")).toContainText("cannot see the scene");
  await graphics.evaluate((extension) => extension?.restoreContext());
  await expect.poll(colours).toEqual(sent);
  expect(lab.errors).toEqual([]);

  await page.keyboard.press("F8");
  await expect(page.locator(".reason")).toHaveText("Paused by the experimenter.");
  lab.server.kill();
  await expect(page.getByRole("alert")).toContainText("The server does not answer");
  await expect(page.locator(".who")).toContainText("Resumed after a crash");
  await expect(page.locator(".reason")).toHaveText("Paused by the experimenter.");
  await expect(page.getByRole("alert")).not.toContainText("The server does not answer");
  // The browser logs each connection that the dead server refused.
  lab.errors = lab.errors.filter((error) => !error.includes("net::ERR_"));
  await page.keyboard.press("F8");
  await expect.poll(pictureShown).toBe(true);
  await expect.poll(colours).toEqual(sent);
  await playUntil(player, async () => {
    if (await pictureShown()) await player.page.keyboard.press("ArrowRight");
    return (await page.getByRole("status").innerText()).includes("Finished");
  });
  const answered = lab.events().filter((row) => row.event === "stimulus" && row.valid === "true");
  expect(answered.map((row) => row.response)).toEqual(["right", "right"]);
});
