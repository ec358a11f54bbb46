/** @import * as api from "../api/types.js" */
/** @import { Assets } from "../scene/assets.js" */

const RAMP_SECONDS = 0.005;

/** Plays sounds at the display time of their frame, as far as the output's latency allows. */
export class Sounds {
  #context = new AudioContext({ latencyHint: "interactive" });
  /** @type {Set<AudioScheduledSourceNode>} */
  #playing = new Set();
  #assets;

  /**
   * Make it in answer to a click, or the browser keeps it silent.
   * @param {Assets} assets
   */
  constructor(assets) {
    this.#assets = assets;
  }

  /**
   * @param {api.Sound} sound
   * @param {number} clientSeconds
   */
  play({ assetSha256 = "", tone, gain = 0 }, clientSeconds) {
    const context = this.#context;
    const { contextTime = 0, performanceTime } = context.getOutputTimestamp();
    const wanted = performanceTime ? contextTime + clientSeconds - performanceTime / 1000 : 0;
    const start = Math.max(context.currentTime, wanted);
    // Mixed down to one channel, so that both ears hear the same.
    const volume = new GainNode(context, { gain, channelCount: 1, channelCountMode: "explicit" });
    const source = tone
      ? new OscillatorNode(context, { frequency: tone.frequencyHz ?? 0 })
      : new AudioBufferSourceNode(context, { buffer: this.#assets.sound(assetSha256) });
    source.connect(volume).connect(context.destination);
    source.start(start);
    if (tone) {
      const end = start + Math.max(2 * RAMP_SECONDS, tone.durationSeconds ?? 0);
      volume.gain
        .setValueAtTime(0, start)
        .linearRampToValueAtTime(gain, start + RAMP_SECONDS)
        .setValueAtTime(gain, end - RAMP_SECONDS)
        .linearRampToValueAtTime(0, end);
      source.stop(end);
    }
    this.#playing.add(source);
    source.addEventListener("ended", () => this.#playing.delete(source));
  }

  stop() {
    for (const source of this.#playing) source.stop();
  }
}
