package org.onsetry.streams.rig;

/**
 * How late a device is: from an event to its timestamp, or from a reported onset to light or sound.
 *
 * @param jitterSeconds its standard deviation; 0 if that is not known
 */
public record Latency(double seconds, double jitterSeconds, Basis basis) {
  public static final Latency UNKNOWN = new Latency(0, 0, Basis.UNKNOWN);

  /** How the lab knows. */
  public enum Basis {
    MEASURED,
    DECLARED,
    /** What is left of a photodiode's sum, where the amplifier's own share is not known. */
    PHOTODIODE,
    UNKNOWN
  }
}
