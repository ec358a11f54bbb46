import { Euler, MathUtils, Quaternion } from "three";
import { Hand } from "../stage/hand.js";
import { placeOf, within } from "../stage/space.js";

/** @import { View } from "../scene/view.js" */
/** @import { Act } from "../stage/triggers.js" */
/** @import { World } from "../stage/world.js" */
/** @import { Body } from "./participant.js" */

const BUTTONS = new Map([
  ["ArrowLeft", "left"],
  ["ArrowRight", "right"],
  [" ", "primary"],
  ["Backspace", "secondary"],
]);

/** For a drag from the top of the screen to its bottom: the scene then about follows the mouse. */
const DRAG_RADIANS = 1.3;

/** Well inside the lower half of the field of view. */
const SEEN_BELOW_RADIANS = 0.42;

/**
 * A participant at a screen. The keys are buttons; the mouse answers, carries things, and turns
 * the head when it drags the background.
 * @implements {Body}
 */
export class Desktop {
  device = "Browser on a screen";
  /** @type {string[]} */
  capabilities = [];
  /** @type {Act[]} */
  acts = [];
  #view;
  #world;
  #hand;
  /** @type {{x: number, y: number} | undefined} */
  #spot;
  #turning = false;
  /** Radians down, and to the right. */
  #turn = { x: 0, y: 0 };

  /**
   * @param {View} view
   * @param {World} world
   */
  constructor(view, world) {
    this.#view = view;
    this.#world = world;
    this.#hand = new Hand(world);
    addEventListener("keydown", (event) => this.#press(event));
    view.canvas.addEventListener("pointermove", (event) => this.#point(event));
    view.canvas.addEventListener("pointerdown", (event) => this.#take(event));
    view.canvas.addEventListener("pointerup", (event) => this.#letGo(event));
    view.canvas.addEventListener("pointercancel", (event) => this.#letGo(event));
    view.canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  }

  get hovered() {
    return this.#hand.hovered;
  }

  get absence() {
    return document.hidden ? "The renderer's tab is hidden." : "";
  }

  recenter() {
    this.#turn = { x: 0, y: 0 };
    this.track();
  }

  track() {
    const turn = new Euler(this.#turn.x + this.#tilt(), this.#turn.y, 0, "YXZ");
    const turned = { ...placeOf(), rotation: new Quaternion().setFromEuler(turn) };
    this.#world.head = within(this.#world.viewer, turned);
    this.#view.fit(innerWidth, innerHeight);
    this.#view.lookFrom(this.#world.head);
    this.#hand.aim(this.#spot && this.#view.unproject(this.#spot));
  }

  /** Buckets within arm's reach are below a screen's edge, so the head looks down just enough. */
  #tilt() {
    const eyes = this.#world.viewer.position;
    let lowest = 0;
    for (const placed of this.#world.things.values()) {
      if (!placed.thing.zone?.color || placed.thing.frame === "FRAME_HEAD") continue;
      const { x, z } = placed.place.position;
      const below = eyes.y - this.#world.boundsOf(placed).min.y;
      lowest = Math.max(lowest, Math.atan2(below, Math.hypot(x - eyes.x, z - eyes.z)));
    }
    return Math.max(0, lowest - SEEN_BELOW_RADIANS);
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const button = BUTTONS.get(event.key);
    if (!button) return;
    event.preventDefault();
    if (!event.repeat) this.acts.push({ kind: "press", button, seconds: event.timeStamp / 1000 });
  }

  /** @param {PointerEvent} event */
  #point({ clientX, clientY }) {
    const spot = { x: clientX / innerWidth, y: clientY / innerHeight };
    if (this.#turning && this.#spot) {
      this.#turn.y -= ((spot.x - this.#spot.x) * DRAG_RADIANS * innerWidth) / innerHeight;
      this.#turn.x = MathUtils.clamp(
        this.#turn.x - (spot.y - this.#spot.y) * DRAG_RADIANS,
        -1.5,
        1.5,
      );
    }
    this.#spot = spot;
    this.#hand.aim(this.#view.unproject(spot));
  }

  /** @param {PointerEvent} event */
  #take(event) {
    this.#view.canvas.setPointerCapture(event.pointerId);
    this.#point(event);
    const seconds = event.timeStamp / 1000;
    const act = this.#hand.answer(seconds) ?? this.#hand.close(seconds);
    if (act) this.acts.push(act);
    this.#turning = !act;
  }

  /** @param {PointerEvent} event */
  #letGo(event) {
    const act = this.#hand.open(event.timeStamp / 1000);
    if (act) this.acts.push(act);
    this.#turning = false;
  }
}
