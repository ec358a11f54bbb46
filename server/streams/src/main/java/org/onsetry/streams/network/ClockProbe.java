package org.onsetry.streams.network;

/**
 * One measurement of a sender's clock.
 *
 * @param remoteSeconds when it was made, on the sender's clock
 * @param offsetSeconds our clock minus the sender's, right to within half of the round trip
 */
public record ClockProbe(double remoteSeconds, double offsetSeconds, double roundTripSeconds) {}
