// Participants who see the renderer's scene, and act only through real input events.

import { fileURLToPath } from "node:url";
import { expect } from "@playwright/test";

/** @import { Page } from "@playwright/test" */
/** @import { Lab } from "./lab.js" */

/**
 * @typedef {object} Target
 * @property {{x: number, y: number} | undefined} spot on the screen, in pixels
 * @property {number[]} offset from the room's viewer, in metres
 */

const IWER = fileURLToPath(new URL("../../node_modules/iwer/build/iwer.js", import.meta.url));

const FRAMES_PER_PAINT = 15;

/** The choice that a player picks in every question, from 0. */
export const CHOICE = 2;

/**
 * What there is to act on.
 * @param {Page} page
 */
function look(page) {
  return page.evaluate(async (choice) => {
    const load = (/** @type {string} */ path) => import(path);
    /** @type {typeof import("../../src/renderer/main.js")} */
    const { participant, view } = await load("/renderer/main.js");
    /** @type {typeof import("../../src/things/question.js")} */
    const { question } = await load("/things/question.js");
    if (!participant || !view) throw new Error("The renderer has not started.");
    const { world } = participant;
    const things = [...world.things.values()];
    /** @type {(placed: (typeof things)[0] | undefined) => Target | undefined} */
    const target = (placed) => {
      if (!placed) return undefined;
      const { x, y } = placed.thing.question
        ? question.choices(placed.thing)[choice]
        : { x: 0, y: 0 };
      const point = world.placeOf(placed).position.clone().add({ x, y, z: 0 });
      const spot = view.project(point);
      return {
        spot: spot && { x: spot.x * innerWidth, y: spot.y * innerHeight },
        offset: [...point.sub(world.viewer.position)],
      };
    };
    return {
      text:
        participant.notice +
        things.map(({ thing }) => thing.text?.text ?? thing.question?.prompt ?? "").join(""),
      kinds: things.flatMap(({ thing }) => Object.keys(thing)),
      sphere: target(things.find(({ thing }) => thing.grabbable)),
      buckets: things.filter(({ thing }) => thing.zone).flatMap((placed) => target(placed) ?? []),
      answer: target(things.find(({ thing }) => thing.question?.choices)),
    };
  }, CHOICE);
}

class Player {
  /** @param {Page} page */
  constructor(page) {
    this.page = page;
  }

  look() {
    return look(this.page);
  }

  /**
   * Frames go on at the display's rate, but only one in so many is put on the canvas, since doing
   * that in software takes most of a core. What a test draws for itself is always put there.
   * @param {number} count
   */
  paintEvery(count) {
    return this.page.evaluate(
      async ({ main, count }) => {
        const { participant, view } = await import(main);
        const { makeFrame } = Object.getPrototypeOf(participant);
        const { render } = view.renderer;
        let frameCount = 0;
        participant.makeFrame = (/** @type {unknown[]} */ ...frame) => {
          if (frameCount++ % count) view.renderer.render = () => {};
          makeFrame.apply(participant, frame);
          view.renderer.render = render;
        };
      },
      { main: "/renderer/main.js", count },
    );
  }

  /**
   * A point 2 m ahead of the room's viewer.
   * @param {number} x metres to the right
   * @param {number} y metres up
   * @returns {Promise<Target>}
   */
  ahead(x, y) {
    return this.page.evaluate(
      async ({ main, x, y }) => {
        const { participant, view } = await import(main);
        const spot = view.project(participant.world.viewer.position.add({ x, y, z: 2 }));
        return {
          spot: spot && { x: spot.x * innerWidth, y: spot.y * innerHeight },
          offset: [x, y, 2],
        };
      },
      { main: "/renderer/main.js", x, y },
    );
  }
}

/** With mouse and keyboard. It drops every sphere into the bucket on the right of the screen. */
export class ScreenPlayer extends Player {
  /**
   * @param {Lab} lab
   * @param {string} [address]
   */
  static async join(lab, address = lab.server.address, width = 480, height = 300) {
    const page = await lab.newPage(width, height);
    await page.goto(`${address}/renderer`);
    const player = new ScreenPlayer(page);
    await player.begin();
    return player;
  }

  async begin() {
    await this.page.getByRole("button", { name: "Use this screen" }).click();
    await this.paintEvery(FRAMES_PER_PAINT);
  }

  press() {
    return this.page.keyboard.press("Space");
  }

  pushRight() {
    return this.page.keyboard.press("ArrowRight");
  }

  /** @param {Target} target */
  async choose({ spot }) {
    if (spot) await this.page.mouse.click(spot.x, spot.y);
  }

  /**
   * @param {Target} sphere
   * @param {Target[]} buckets
   */
  async sort({ spot }, buckets) {
    const right = buckets.find((bucket) => (bucket.spot?.x ?? 0) > (spot?.x ?? 0))?.spot;
    if (!spot || !right) return;
    await this.page.mouse.move(spot.x, spot.y);
    await this.page.mouse.down();
    await this.page.mouse.move(right.x, right.y, { steps: 3 });
    await this.page.mouse.up();
  }

  /** Waits until the renderer has handled what was done so far. */
  async settle() {
    await this.page.evaluate(async () => {
      for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    });
  }

  /**
   * Headless Chromium never hides a tab, so this says that it has.
   * @param {boolean} away
   */
  beAway(away) {
    return this.page.evaluate((value) => {
      Object.defineProperty(document, "hidden", { value, configurable: true });
      document.dispatchEvent(new Event("visibilitychange"));
    }, away);
  }
}

/**
 * In an emulated Quest, with its right controller. It stands off the middle of its room and faces
 * the left wall, so that it finds nothing unless the scene is recentred on it.
 */
export class HeadsetPlayer extends Player {
  /** @param {Lab} lab */
  static async join(lab) {
    const page = await lab.newPage(480, 300);
    await page.addInitScript({ path: IWER });
    await page.addInitScript(() => {
      /** @type {typeof import("iwer")} */
      const { XRDevice, metaQuest3 } = Reflect.get(window, "IWER");
      const quest = new XRDevice(metaQuest3, { stereoEnabled: true });
      quest.installRuntime({ forceInstall: true });
      quest.position.set(1, 1.5, 2);
      quest.quaternion.set(0, Math.SQRT1_2, 0, Math.SQRT1_2);
      Object.assign(window, { quest });
    });
    await page.goto(`${lab.server.address}/renderer`);
    await page.getByRole("button", { name: "Enter VR" }).click();
    await expect(page.getByRole("button", { name: "Enter VR" })).toBeHidden();
    const player = new HeadsetPlayer(page);
    await player.paintEvery(FRAMES_PER_PAINT);
    return player;
  }

  async press() {
    await this.#hand([0.2, -0.3, 0.3], "a-button", 1);
    await this.#hand([0.2, -0.3, 0.3], "a-button", 0);
  }

  pushRight() {
    return this.page.evaluate(async () => {
      /** @type {import("iwer").XRDevice} */
      const quest = Reflect.get(window, "quest");
      for (const lean of [1, 1, 0, 0]) {
        quest.controllers.right?.updateAxes("thumbstick", lean, 0);
        await new Promise((resolve) => quest.activeSession?.requestAnimationFrame(resolve));
      }
    });
  }

  /** @param {Target} target */
  async choose({ offset: [x, y] }) {
    await this.#hand([x, y, 0.3], "trigger", 1);
    await this.#hand([x, y, 0.3], "trigger", 0);
  }

  /**
   * @param {Target} sphere
   * @param {Target[]} buckets
   */
  async sort(sphere, buckets) {
    const right = buckets.find(({ offset }) => offset[0] > 0);
    await this.#hand(sphere.offset, "squeeze", 1);
    await this.#hand((right ?? sphere).offset, "squeeze", 0);
  }

  /** @param {boolean} away */
  beAway(away) {
    return this.page.evaluate(
      (state) => Reflect.get(window, "quest").updateVisibilityState(state),
      away ? "visible-blurred" : "visible",
    );
  }

  /**
   * Moves the controller, pointing ahead, and then sets a button.
   * @param {number[]} offset from the head: right, up and ahead
   * @param {string} button
   * @param {number} value
   */
  #hand(offset, button, value) {
    return this.page.evaluate(
      async ({ offset: [right, up, ahead], button, value }) => {
        /** @type {import("iwer").XRDevice} */
        const quest = Reflect.get(window, "quest");
        const frame = () =>
          new Promise((resolve) => quest.activeSession?.requestAnimationFrame(resolve));
        const { x, y, z } = quest.position;
        quest.controllers.right?.position.set(x - ahead, y + up, z - right);
        quest.controllers.right?.quaternion.copy(quest.quaternion);
        await frame();
        quest.controllers.right?.updateButtonValue(button, value);
        await frame();
        await frame();
      },
      { offset, button, value },
    );
  }
}

/**
 * Does whatever the scene asks for, until the condition holds.
 * @param {ScreenPlayer | HeadsetPlayer} player
 * @param {(scene: Awaited<ReturnType<typeof look>>) => boolean | Promise<boolean>} done
 */
export async function playUntil(player, done) {
  for (let scene = await player.look(); !(await done(scene)); scene = await player.look()) {
    if (scene.text.includes(" to go on.")) await player.press();
    else if (scene.sphere) await player.sort(scene.sphere, scene.buckets);
    else if (scene.answer) await player.choose(scene.answer);
    await player.page.waitForTimeout(150);
  }
}
