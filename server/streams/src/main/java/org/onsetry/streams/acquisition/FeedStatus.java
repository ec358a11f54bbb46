package org.onsetry.streams.acquisition;

/**
 * How a feed is doing.
 *
 * @param flowing it is connected, and if it has a fixed rate, samples are arriving
 * @param measuredRateHz from its timestamps; 0 until that is known
 * @param gapCount jumps in its timestamps, and returns after a loss
 * @param skippedCount samples that were recorded, but that the listeners were too slow to be given
 */
public record FeedStatus(
    boolean flowing,
    double measuredRateHz,
    double clockUncertaintySeconds,
    int gapCount,
    long sampleCount,
    long skippedCount) {}
