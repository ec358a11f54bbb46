package org.onsetry.streams.sample;

/** How a stream's values are sent and stored. */
public enum ChannelFormat {
  FLOAT32,
  DOUBLE64,
  STRING,
  INT32,
  INT16,
  INT8,
  INT64
}
