import { follow, keepTrying } from "../api/following.js";
import { NOT_FOUND } from "../api/grpc-web.js";
import { stage } from "../api/services.js";

/** @import * as api from "../api/types.js" */

/** Joins the stage and follows its directions, through broken connections and restarts. */
export class Link {
  joined = false;
  /** Why no directions are coming; empty while they are. */
  problem = "Connecting…";
  #renderer;
  #watchOnly;
  #afterSequence = 0;

  /**
   * @param {api.Renderer} renderer
   * @param {boolean} watchOnly
   */
  constructor(renderer, watchOnly) {
    this.#renderer = renderer;
    this.#watchOnly = watchOnly;
  }

  /**
   * @param {AbortSignal} signal
   * @param {object} listener
   * @param {() => void} listener.joined every earlier direction is void, and the scene is empty
   * @param {(direction: api.FollowCuesResponse) => void} listener.directed
   * @param {() => void} [listener.left] the server no longer knows this renderer
   */
  run(signal, { joined, directed, left }) {
    const attend = async () => {
      if (!this.joined) {
        const request = { renderer: this.#renderer, watchOnly: this.#watchOnly };
        this.#afterSequence = (await stage.call("join", request, signal)).afterSequence ?? 0;
        this.joined = true;
        joined();
      }
      const request = { rendererId: this.#renderer.id, afterSequence: this.#afterSequence };
      await follow(
        signal,
        (call) => stage.stream("followCues", request, call),
        (direction) => {
          this.problem = "";
          this.#afterSequence = direction.sequence ?? this.#afterSequence;
          directed(direction);
        },
      );
    };
    return keepTrying(signal, attend, ({ code, message }) => {
      // The server's words for this are meant for developers, and every new page meets them.
      const settling = message.includes("no mapping yet");
      this.problem = settling ? "Synchronising clocks. This takes a few seconds." : message;
      if (code === NOT_FOUND) {
        this.joined = false;
        left?.();
      }
    });
  }
}
