import { keepTrying, patience, sleep } from "./following.js";
import { credentials, NOT_FOUND } from "./grpc-web.js";
import { control } from "./services.js";

/** @import * as api from "./types.js" */

/** Gets this page let in to a server on another machine, and keeps its token in the browser. */
export class Pairing {
  /** What to show while the experimenter decides; otherwise empty. */
  code = "";
  #role;
  #device;
  #changed;
  #storageKey;
  #underWay = false;

  /**
   * @param {api.Role} role
   * @param {string} device
   * @param {() => void} changed called when the code changes
   */
  constructor(role, device, changed) {
    this.#role = role;
    this.#device = device;
    this.#changed = changed;
    this.#storageKey = `onsetry.1.token.${role}`;
    credentials.token = localStorage.getItem(this.#storageKey) ?? "";
  }

  /** Asks until it is approved. Call it whenever a call fails as unauthenticated. */
  async begin() {
    if (this.#underWay) return;
    this.#underWay = true;
    const approved = new AbortController();
    // Outlives a lost call, or the experimenter would approve a code that the page has dropped.
    /** @type {{pairingId?: string, token: string} | undefined} */
    let check;
    await keepTrying(
      approved.signal,
      async () => {
        check ??= await this.#request();
        while (!(await control.call("checkPairing", check, patience())).approved) await sleep(1);
        credentials.token = check.token;
        localStorage.setItem(this.#storageKey, check.token);
        approved.abort();
        this.#show("");
      },
      (error) => {
        if (error.code === NOT_FOUND) check = undefined;
      },
    );
    this.#underWay = false;
  }

  async #request() {
    const token = hex(crypto.getRandomValues(new Uint8Array(32)));
    const tokenSha256 = hex(await sha256(token));
    const { pairingId, certificateSha256 } = await control.call(
      "requestPairing",
      { device: this.#device, role: this.#role, tokenSha256 },
      patience(),
    );
    const digest = await sha256(`${certificateSha256}:${pairingId}:${token}`);
    this.#show(String(new DataView(digest.buffer).getUint32(0) % 1e6).padStart(6, "0"));
    return { pairingId, token };
  }

  /** @param {string} code */
  #show(code) {
    this.code = code;
    this.#changed();
  }
}

/** @param {string} text */
async function sha256(text) {
  return new Uint8Array(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text)));
}

/** @param {Uint8Array} bytes */
function hex(bytes) {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
