import { keepTrying, patience, sleep } from "../api/following.js";
import { clock } from "../api/services.js";

/** @import * as api from "../api/types.js" */

/** The renderer's own clock, which also stamps frames and input events. */
export function clientSeconds() {
  return performance.now() / 1000;
}

/** Probes the server's clock for as long as the page lives. The server fits the mapping. */
export class ServerClock {
  id = crypto.randomUUID();
  /** @type {import("./scheduler.js").ServerTime | undefined} */
  time;
  /** Why a renderer cannot join yet; empty once it can. */
  problem = "Connecting…";
  /** @type {api.RoundTrip | undefined} */
  #previous;

  /**
   * @param {AbortSignal} signal
   * @param {(error: import("../api/grpc-web.js").ApiError) => void} failed
   */
  run(signal, failed) {
    const probeSteadily = async () => {
      while (!signal.aborted) await sleep(await this.#probe());
    };
    return keepTrying(signal, probeSteadily, (error) => {
      this.problem = error.message;
      failed(error);
    });
  }

  async #probe() {
    const request = { clockId: this.id, previous: this.#previous };
    const timeout = patience();
    this.#previous = undefined;
    const clientSentSeconds = clientSeconds();
    // Timed when the message comes, since the trailers after it would lengthen only the way back.
    let waitSeconds = 0;
    for await (const response of clock.stream("probe", request, timeout)) {
      const epochId = response.epoch?.id ?? "";
      this.#previous = {
        clientReceivedSeconds: clientSeconds(),
        clientSentSeconds,
        serverReceivedSeconds: response.receivedSeconds,
        serverSentSeconds: response.sentSeconds,
        epochId,
      };
      this.time = response.mapping && { epochId, mapping: response.mapping };
      // The first answer after a break still has the mapping from before it, and a sleep stops the clock.
      this.problem =
        this.time && request.previous
          ? ""
          : "Synchronising clocks. This takes a few seconds, or half a minute on a slow network.";
      waitSeconds = response.nextProbeSeconds ?? 0;
    }
    return waitSeconds;
  }
}
