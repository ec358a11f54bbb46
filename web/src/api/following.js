import { ApiError } from "./grpc-web.js";

const RETRY_SECONDS = 0.5;

/** A cut cable closes nothing, so a call that is silent for this long is given up. */
const SILENCE_SECONDS = 5;

/** The signal that gives up a call with one answer. */
export function patience() {
  return AbortSignal.timeout(SILENCE_SECONDS * 1000);
}

/** @param {number} seconds */
export function sleep(seconds) {
  return new Promise((resolve) => setTimeout(resolve, seconds * 1000));
}

/**
 * Does the work again whenever it ends or a call in it fails, until the signal aborts.
 * @param {AbortSignal} signal
 * @param {() => Promise<unknown>} work
 * @param {(error: ApiError) => void} [failed]
 */
export async function keepTrying(signal, work, failed) {
  while (!signal.aborted) {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof ApiError)) reportError(error);
      else if (!signal.aborted) failed?.(error);
    }
    await sleep(RETRY_SECONDS);
  }
}

/**
 * Reads a stream that should never fall silent, and fails if it does.
 * @template T
 * @param {AbortSignal} signal
 * @param {(signal: AbortSignal) => AsyncIterable<T>} open
 * @param {(message: T) => void} receive
 */
export async function follow(signal, open, receive) {
  const call = new AbortController();
  const abort = () => call.abort();
  signal.addEventListener("abort", abort);
  let watchdog = setTimeout(abort, SILENCE_SECONDS * 1000);
  try {
    for await (const message of open(call.signal)) {
      if (signal.aborted) return;
      clearTimeout(watchdog);
      watchdog = setTimeout(abort, SILENCE_SECONDS * 1000);
      receive(message);
    }
  } finally {
    clearTimeout(watchdog);
    signal.removeEventListener("abort", abort);
  }
}
