package org.onsetry.streams.file;

import org.onsetry.streams.sample.StreamInfo;

/** Takes a file's contents from its reader, piece by piece, so that it need not fit in memory. */
public interface RecordingSink {
  /** Begins a stream, described as the file describes it. */
  StreamSink add(StreamInfo info);

  /** Notes what was damaged, skipped or doubtful, as a sentence. */
  void warn(String warning);
}
