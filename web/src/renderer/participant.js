import { actionsOf } from "../stage/cue-progress.js";
import { Films } from "../stage/films.js";
import { FrameClock } from "../stage/frame-clock.js";
import { Link } from "../stage/link.js";
import { Outbox } from "../stage/outbox.js";
import { displayOf, Scheduler } from "../stage/scheduler.js";
import { clientSeconds } from "../stage/server-clock.js";
import { poseOf } from "../stage/space.js";
import { World } from "../stage/world.js";
import { CAPABILITIES, kindOf } from "../things/kind.js";
import { Sounds } from "./sounds.js";

/** @import * as api from "../api/types.js" */
/** @import { Assets } from "../scene/assets.js" */
/** @import { View } from "../scene/view.js" */
/** @import { Hand } from "../stage/hand.js" */
/** @import { ServerClock } from "../stage/server-clock.js" */

/**
 * How the participant looks and acts: at a screen, or in a headset.
 * @typedef {object} Body
 * @property {string} device
 * @property {string[]} capabilities beyond those of every browser
 * @property {Record<string, string>} buttonNames
 * @property {import("../stage/triggers.js").Act[]} acts since they were last taken out
 * @property {Hand["hovered"]} hovered
 * @property {string} absence why the participant cannot see the scene or answer; empty if they can
 * @property {() => void} awaitPress called on each frame on which a button is awaited
 * @property {(frame?: XRFrame) => void} track updates the world's head and hands
 * @property {() => void} recenter
 */

const SOFTWARE = "web 0.2.0";
const OTHER_CAPABILITIES = [
  "sounds",
  "spatial-sounds",
  "surveys",
  "buttons",
  "patch",
  "head",
  "joins",
  "properties",
  "sliders",
  "surfaces",
  "choosing",
  "flicker",
];

/** See BLANK_CAUSE_SILENCE. */
const SILENCE_SECONDS = 3;
const TRACKING_BATCH_SECONDS = 0.1;

/** The things of waiting cues are prepared, one a frame. Beyond this many, at their onset. */
const PREPARED_AHEAD = 32;

/** The renderer that holds the stage: it follows cues, draws them and reports. */
export class Participant {
  world = new World((action, seconds) => this.#applyToDevices(action, seconds));
  /** What the display says in place of a scene; empty while there is a scene. */
  notice = "";
  #view;
  #assets;
  #clock;
  #sounds;
  #films = new Films((film) => this.#assets.film(film.assetSha256 ?? "")?.play(film));
  #body;
  #frames = new FrameClock();
  #outbox = new Outbox();
  #scheduler;
  /** @type {Link | undefined} none until the refresh rate is known */
  #link;
  #cued = false;
  #heardSeconds = 0;
  #reportedAbsence = "";
  #noticeWorld = new World();
  /** @type {api.TrackingSample[]} */
  #samples = [];
  /** @type {api.Thing[]} */
  #toPrepare = [];

  /**
   * @param {View} view
   * @param {Assets} assets
   * @param {ServerClock} clock
   * @param {(world: World) => Body} embody
   */
  constructor(view, assets, clock, embody) {
    this.#view = view;
    this.#assets = assets;
    this.#clock = clock;
    this.#sounds = new Sounds(assets, this.world);
    this.#body = embody(this.world);
    this.#scheduler = this.#newScheduler();
  }

  /**
   * @param {number} milliseconds the frame's start
   * @param {XRFrame} [frame]
   */
  makeFrame(milliseconds, frame) {
    this.#clock.watchForSleep();
    this.#body.track(frame);
    const predicted = frame?.predictedDisplayTime;
    const refresh = this.#frames.tick(milliseconds / 1000, predicted && predicted / 1000);
    // Nothing is drawn while the refresh rate is measured, lest a slow GPU halve it.
    if (!this.#frames.periodSeconds) return;
    this.#link ??= this.#join();
    if (!this.#cued && this.#frames.isOutrun) this.#link.rejoin();
    if (refresh) {
      this.#scheduler.blanking.silent = clientSeconds() - this.#heardSeconds > SILENCE_SECONDS;
      this.#scheduler.makeFrame(refresh, this.#clock.time, this.#body.acts.splice(0), {
        tracked: false,
      });
      this.#sounds.expect(this.#scheduler.comingSounds(this.#clock.time));
      for (const report of this.#films.advance(this.world, displayOf(refresh)))
        this.#report(report);
      this.#sample(frame ? refresh.clientSeconds : milliseconds / 1000);
    }
    if (this.#scheduler.awaitsPress) this.#body.awaitPress();
    this.checkPresence();
    this.#updateNotice(this.#link);
    this.#view.draw(this.notice ? this.#noticeWorld : this.world, this.#body.hovered);
    const upcoming = this.#toPrepare.shift();
    if (upcoming) setTimeout(() => kindOf(upcoming).prepare?.(upcoming, this.#assets));
  }

  /** Tells the server if the participant has stopped, or begun again, to see the scene. */
  checkPresence() {
    if (this.#reportedAbsence !== this.#absence) this.#reportPresence();
  }

  get #absence() {
    // Frames go on after a GPU reset, so cues would be reported that nobody saw.
    const blank = this.#view.renderer.getContext().isContextLost();
    return blank ? "The browser has lost its graphics." : this.#body.absence;
  }

  #reportPresence() {
    this.#clock.watchForSleep();
    const reason = this.#absence;
    this.#reportedAbsence = reason;
    this.#frames.interrupt();
    this.#films.hold(Boolean(reason));
    this.#outbox.add({
      presence: { present: !reason, reason, clientSeconds: clientSeconds() },
    });
  }

  #newScheduler() {
    return new Scheduler(this.world, this.#assets, (report, started) => {
      if (report.onset)
        report.onset.soundClientSeconds = this.#sounds.heardSeconds(started?.actions);
      this.#report(report);
    });
  }

  /** @param {api.Report} report */
  #report(report) {
    if (this.#link?.joined) this.#outbox.add(report);
  }

  #join() {
    const { device, capabilities, buttonNames } = this.#body;
    const id = crypto.randomUUID();
    const link = new Link(
      () => ({
        id,
        clockId: this.#clock.id,
        software: SOFTWARE,
        device,
        capabilities: [...CAPABILITIES, ...OTHER_CAPABILITIES, ...capabilities],
        buttonNames,
        refreshHz: this.#frames.reviseRate(),
      }),
      { clock: this.#clock, outbox: this.#outbox, absence: () => this.#absence },
    );
    const { signal } = new AbortController();
    this.#view.warmUp();
    this.#frames.interrupt();
    link.run(signal, {
      // A server that has restarted takes the participant to be there, and to see the scene.
      joined: () => {
        if (this.#reportedAbsence) this.#reportPresence();
        if (this.world.blank) this.#outbox.add({ blanked: this.world.blank });
      },
      directed: (direction) => {
        this.#heardSeconds = clientSeconds();
        this.#scheduler.blanking.follow(direction);
        this.#receive(direction);
      },
      left: () => {
        this.#scheduler = this.#newScheduler();
        this.world.apply([{ clear: {} }, { setPatch: {} }], 0);
        this.#cued = false;
      },
    });
    return link;
  }

  /** @param {api.FollowCuesResponse} direction */
  async #receive({ cue, cancel, preload }) {
    if (cue) {
      this.#cued = true;
      this.#scheduler.schedule(cue);
      for (const { show } of actionsOf(cue)) {
        if (show && kindOf(show).prepare && this.#toPrepare.length < PREPARED_AHEAD)
          this.#toPrepare.push(show);
      }
    }
    if (cancel) this.#scheduler.cancel(cancel);
    if (preload) {
      const failures = await this.#assets.load(preload, (loading) => this.#report({ loading }));
      this.#outbox.add({ loaded: { preloadId: preload.id, failures } });
    }
  }

  /**
   * @param {api.Action} action
   * @param {number} seconds
   */
  #applyToDevices({ play, setProperty, hide, clear, recenter, setRoom }, seconds) {
    if (play) this.#sounds.play(play, seconds);
    if (setProperty) this.#sounds.set(setProperty, seconds);
    if (hide) this.#sounds.fadeOut(hide, seconds);
    if (clear) this.#sounds.stop();
    if (recenter) this.#body.recenter();
    // At a screen the head is always at the room's viewer, from this very frame.
    if (setRoom) this.#body.track();
  }

  /** @param {number} seconds */
  #sample(seconds) {
    const { head, hands } = this.world;
    this.#samples.push({
      clientSeconds: seconds,
      head: poseOf(head),
      leftHand: hands.left && poseOf(hands.left),
      rightHand: hands.right && poseOf(hands.right),
    });
    if (seconds - (this.#samples[0].clientSeconds ?? 0) < TRACKING_BATCH_SECONDS) return;
    const samples = this.#samples.splice(0);
    this.#report({ tracking: { samples } });
  }

  /**
   * A scene is never covered: cues that came before a broken connection are still shown.
   * @param {Link} link
   */
  #updateNotice({ problem }) {
    const text =
      this.#cued || this.world.blank
        ? ""
        : problem || "Ready. The experimenter starts the session.";
    this.#noticeWorld.head = this.world.head;
    if (text === this.notice) return;
    this.notice = text;
    const color = { red: 0.56, green: 0.63, blue: 0.71 };
    const message = { text, color, lineHeightMetres: 0.1, widthMetres: 2 };
    this.#noticeWorld.apply(
      [{ show: { frame: "FRAME_HEAD", pose: { position: { z: 2 } }, text: message } }],
      0,
    );
  }
}
