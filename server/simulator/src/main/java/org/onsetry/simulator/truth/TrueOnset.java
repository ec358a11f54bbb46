package org.onsetry.simulator.truth;

/**
 * When a cue's first frame really lit up, display lag included.
 *
 * @param seconds on the simulator's LSL clock, which on one machine is the server's
 */
public record TrueOnset(String cueId, double seconds) {}
