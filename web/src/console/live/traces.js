import { follow, keepTrying } from "../../api/following.js";
import { control } from "../../api/services.js";
import { changes, page } from "../page.js";
import { TraceBuffer } from "./trace-buffer.js";

/** How much of a signal is on show. */
export const WINDOW_SECONDS = 8;

/** The server's clock less this page's, from the last status. Good enough to draw by. */
let offsetSeconds = 0;
let timedStatus = page.status;

changes.addEventListener("change", () => {
  if (page.status === timedStatus) return;
  timedStatus = page.status;
  const measured = (page.status.nowSeconds ?? 0) - performance.now() / 1000;
  // A status is only ever late, and following each one would make the traces judder.
  const jumped = measured > offsetSeconds || offsetSeconds - measured > 5;
  offsetSeconds = jumped ? measured : offsetSeconds - 0.001;
});

export function serverSeconds() {
  return performance.now() / 1000 + offsetSeconds;
}

/** The traces of the stream that has a role. */
class RoleTraces extends TraceBuffer {
  /** @param {string} role */
  constructor(role) {
    super(WINDOW_SECONDS + 2);
    this.role = role;
  }

  get status() {
    return page.status.streams?.find(({ role }) => role === this.role);
  }

  /** @param {AbortSignal} signal */
  follow(signal) {
    const request = { role: this.role, historySeconds: WINDOW_SECONDS };
    keepTrying(signal, async () => {
      if (!this.status?.flowing) return;
      this.clear();
      await follow(
        signal,
        (call) => control.stream("followTraces", request, call),
        (response) => this.add(response),
      );
    });
  }
}

export const eeg = new RoleTraces("eeg");
export const gaze = new RoleTraces("gaze");
