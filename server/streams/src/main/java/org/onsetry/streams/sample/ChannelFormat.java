package org.onsetry.streams.sample;

import java.util.Locale;

/** How a stream's values are sent and stored. */
public enum ChannelFormat {
  FLOAT32(4),
  DOUBLE64(8),
  STRING(0),
  INT32(4),
  INT16(2),
  INT8(1),
  INT64(8);

  private final int bytes;

  ChannelFormat(int bytes) {
    this.bytes = bytes;
  }

  /** The size of one value; 0 for text, which has no fixed size. */
  public int bytes() {
    return bytes;
  }

  /** As LSL and XDF spell it. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
