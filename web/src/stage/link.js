import { follow, keepTrying, patience } from "../api/following.js";
import { NOT_FOUND } from "../api/grpc-web.js";
import { stage } from "../api/services.js";

/** @import * as api from "../api/types.js" */
/** @import { ApiError } from "../api/grpc-web.js" */
/** @import { Outbox } from "./outbox.js" */

/**
 * @typedef {object} Listener
 * @property {() => void} joined every earlier direction is void, and the scene is empty
 * @property {(direction: api.FollowCuesResponse) => void} directed
 * @property {() => void} [left] the server no longer knows this renderer
 */

const HEARTBEAT_SECONDS = 0.2;
const JOIN_TIMEOUT_SECONDS = 20;

/** Joins the stage, follows its directions and reports, through broken connections and restarts. */
export class Link {
  joined = false;
  /** Why no directions are coming; empty while they are. */
  problem = "Connecting…";
  #describe;
  #reporter;
  #leave = () => {};

  /**
   * @param {() => api.Renderer} describe the renderer as it is now, for each attempt to join
   * @param {{clock: {problem: string}, outbox: Outbox, absence?: () => string}} [reporter] none to watch only
   */
  constructor(describe, reporter) {
    this.#describe = describe;
    this.#reporter = reporter;
  }

  /**
   * @param {AbortSignal} signal
   * @param {Listener} listener
   */
  run(signal, listener) {
    const attend = async () => {
      // A page that nobody sees must not take the stage from the one in use.
      const obstacle = this.#reporter?.clock.problem || this.#reporter?.absence?.();
      if (obstacle) {
        this.problem = obstacle;
        return;
      }
      const renderer = this.#describe();
      const request = { renderer, watchOnly: !this.#reporter };
      const timeout = AbortSignal.timeout(JOIN_TIMEOUT_SECONDS * 1000);
      const { afterSequence } = await stage.call("join", request, timeout);
      this.joined = true;
      listener.joined();
      if (!signal.aborted) await this.#stay(signal, renderer.id, afterSequence ?? 0, listener);
    };
    return keepTrying(signal, attend, ({ message }) => {
      this.problem = message;
    });
  }

  /** Joins anew, to say something else of the renderer. Call it only while no cue is scheduled. */
  rejoin() {
    this.#leave();
  }

  /**
   * Lasts until `rejoin`, or until either call finds that the server has forgotten this renderer.
   * @param {AbortSignal} signal
   * @param {string | undefined} rendererId
   * @param {number} afterSequence
   * @param {Listener} listener
   */
  async #stay(signal, rendererId, afterSequence, { directed, left }) {
    const stay = new AbortController();
    const leave = () => stay.abort();
    this.#leave = leave;
    const failed = (/** @type {ApiError} */ { code }) => {
      if (code !== NOT_FOUND) return;
      leave();
      this.joined = false;
      left?.();
    };
    const followCues = () =>
      follow(
        stay.signal,
        (call) => stage.stream("followCues", { rendererId, afterSequence }, call),
        (direction) => {
          this.problem = "";
          afterSequence = direction.sequence ?? afterSequence;
          directed(direction);
        },
      );
    const outbox = this.#reporter?.outbox;
    signal.addEventListener("abort", leave);
    await Promise.all([
      keepTrying(stay.signal, followCues, (error) => {
        this.problem = error.message;
        failed(error);
      }),
      outbox &&
        keepTrying(stay.signal, () => this.#report(stay.signal, rendererId, outbox), failed),
    ]);
    signal.removeEventListener("abort", leave);
  }

  /**
   * @param {AbortSignal} signal
   * @param {string | undefined} rendererId
   * @param {Outbox} outbox
   */
  async #report(signal, rendererId, outbox) {
    while (!signal.aborted) {
      const reports = await outbox.next(HEARTBEAT_SECONDS);
      if (this.#reporter?.clock.problem) return;
      const request = { rendererId, reports };
      const timeout = patience();
      const receipt = await stage.call("sendReports", request, timeout);
      outbox.acknowledge(receipt.acknowledgedSequence ?? 0);
    }
  }
}
