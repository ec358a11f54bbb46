package org.onsetry.streams.xdf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.onsetry.streams.file.FileCursor;
import org.onsetry.streams.file.RecordingSink;
import org.onsetry.streams.file.StreamSink;
import org.onsetry.streams.file.Streams;
import org.onsetry.streams.sample.ChannelFormat;
import org.onsetry.streams.sample.StreamHeader;
import org.onsetry.streams.sample.StreamInfo;
import org.onsetry.streams.timing.Timeline;

/** Reads XDF in two passes: first the clock offsets, and then the samples, mapped as they go by. */
public final class XdfReader {
  private final FileCursor in;
  private final RecordingSink sink;
  private final ListMultimap<Integer, ClockTable.Offset> offsets = ArrayListMultimap.create();
  private final Map<Integer, Long> sampleCounts = new HashMap<>();
  private final Map<Integer, Stream> streams = new LinkedHashMap<>();
  private boolean damaged;

  private XdfReader(FileCursor in, RecordingSink sink) {
    this.in = in;
    this.sink = sink;
  }

  public static boolean recognises(byte[] start) {
    return new String(start, ISO_8859_1).startsWith(Xdf.MAGIC);
  }

  public static void read(Path file, RecordingSink sink) throws IOException {
    try (FileCursor in = new FileCursor(file)) {
      new XdfReader(in, sink).read();
    }
  }

  private void read() throws IOException {
    if (!ChunkScanner.skim(in, new OffsetPass())) {
      offsets.clear();
      sampleCounts.clear();
      ChunkScanner.scan(in, new OffsetPass());
    }
    ChunkScanner.scan(in, new SamplePass());
    streams.values().forEach(Stream::finish);
    warnOfUnmappedStreams();
    if (!damaged && streams.values().stream().anyMatch(stream -> !stream.hasFooter)) {
      sink.warn(
          "The file has no footer: it was cut off, or is still being written. All in it is kept.");
    }
  }

  /** A file with no offsets at all was written on one clock. */
  private void warnOfUnmappedStreams() {
    streams.forEach(
        (id, stream) -> {
          if (!offsets.isEmpty() && !offsets.containsKey(id) && sampleCounts.containsKey(id)) {
            sink.warn(
                "\""
                    + stream.info.name()
                    + "\" has no clock offsets. If it came from another machine, its times do not"
                    + " match the other streams'.");
          }
        });
  }

  private final class OffsetPass implements ChunkScanner.Visitor {
    @Override
    public void samples(int streamId, long count) {
      sampleCounts.merge(streamId, count, Long::sum);
    }

    @Override
    public void offset(int streamId, double remoteSeconds, double offsetSeconds) {
      offsets.put(streamId, new ClockTable.Offset(remoteSeconds, offsetSeconds, in.position()));
    }
  }

  private final class SamplePass implements ChunkScanner.Visitor {
    @Override
    public void header(int streamId, StreamHeader header) {
      Stream stream = new Stream(header, new ClockTable(offsets.get(streamId)));
      stream.out.expect(sampleCounts.getOrDefault(streamId, 0L));
      streams.put(streamId, stream);
    }

    @Override
    public void samples(int streamId, long count) throws IOException {
      Objects.requireNonNull(streams.get(streamId)).read(count);
    }

    @Override
    public void footer(int streamId) {
      Objects.requireNonNull(streams.get(streamId)).hasFooter = true;
    }

    @Override
    public void damage(String warning) {
      damaged = true;
      sink.warn(warning);
      streams.values().forEach(stream -> stream.stamp = Double.NaN);
    }
  }

  private final class Stream {
    private final StreamInfo info;
    private final StreamSink out;
    private final ClockTable clock;
    private final @Nullable Timeline timeline;
    private final double period;
    private final ValueBlock block;

    /** Of the last sample. After damage it is NaN, since the next cannot be counted on from it. */
    private double stamp;

    private long untimedCount;
    private boolean hasFooter;

    Stream(StreamHeader header, ClockTable clock) {
      this.clock = clock;
      info = header.info();
      out = sink.add(info);
      period = info.nominalRateHz() > 0 ? 1 / info.nominalRateHz() : 0;
      boolean even = period > 0 && !info.isMarkers() && !header.canDropSamples() && out.dejitters();
      timeline = even ? new Timeline(info.nominalRateHz()) : null;
      block = new ValueBlock(info, out);
    }

    void read(long count) throws IOException {
      for (long i = 0; i < count; i++) {
        stamp = in.take(1).get() == 0 ? stamp + period : in.take(Double.BYTES).getDouble();
        boolean timed = !Double.isNaN(stamp);
        if (timed) {
          addTime();
        } else {
          untimedCount++;
        }
        if (info.format() == ChannelFormat.STRING) {
          String label = readTexts();
          if (timed) {
            out.text(label, 0);
          }
        } else {
          ByteBuffer values = in.take(block.sampleBytes());
          if (timed) {
            block.add(values);
          }
        }
      }
      block.flush();
    }

    private void addTime() {
      int segment = clock.segment();
      double seconds = clock.map(stamp, in.position());
      if (timeline == null) {
        out.times(1, seconds, 0);
        return;
      }
      if (clock.segment() != segment) {
        timeline.interrupt();
      }
      timeline.add(seconds);
    }

    /** Returns the first channel's, which is the marker's label. */
    private String readTexts() throws IOException {
      String label = new String(in.bytes((int) ChunkScanner.length(in)), UTF_8);
      for (int channel = 1; channel < info.channelCount(); channel++) {
        long length = ChunkScanner.length(in);
        in.seek(in.position() + length);
      }
      return label;
    }

    void finish() {
      if (clock.segment() > 0) {
        sink.warn("The clock of \"" + info.name() + "\" was reset. Each part is mapped by itself.");
      }
      if (untimedCount > 0) {
        sink.warn(
            untimedCount
                + " samples of \""
                + info.name()
                + "\" lost their times in the damage, and were skipped.");
      }
      if (timeline != null) {
        Streams.addTimes(sink, out, info.name(), timeline);
      }
    }
  }
}
