package org.onsetry.streams.xdf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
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
  private static final int BLOCK_VALUES = 8192;

  private final FileCursor in;
  private final RecordingSink sink;
  private final ListMultimap<Integer, ClockTable.Offset> offsets = ArrayListMultimap.create();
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
    new ChunkScanner(in, new OffsetPass()).scan();
    new ChunkScanner(in, new SamplePass()).scan();
    streams.values().forEach(Stream::finish);
    if (!damaged && streams.values().stream().anyMatch(stream -> !stream.hasFooter)) {
      sink.warn(
          "The file has no footer: it was cut off, or is still being written. All in it is kept.");
    }
  }

  private final class OffsetPass implements ChunkScanner.Visitor {
    @Override
    public void offset(int streamId, double remoteSeconds, double offsetSeconds) {
      offsets.put(streamId, new ClockTable.Offset(remoteSeconds, offsetSeconds, in.position()));
    }
  }

  private final class SamplePass implements ChunkScanner.Visitor {
    @Override
    public void header(int streamId, StreamHeader header) {
      streams.put(streamId, new Stream(header, new ClockTable(offsets.get(streamId))));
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
    private final int blockSamples;
    private final double[] block;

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
      blockSamples = Math.max(1, BLOCK_VALUES / info.channelCount());
      block = new double[blockSamples * info.channelCount()];
    }

    void read(long count) throws IOException {
      int filled = 0;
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
          readNumbers(filled * info.channelCount());
          if (timed && ++filled == blockSamples) {
            out.values(block, filled);
            filled = 0;
          }
        }
      }
      if (filled > 0) {
        out.values(block, filled);
      }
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

    private void readNumbers(int from) throws IOException {
      ChannelFormat format = info.format();
      int to = from + info.channelCount();
      ByteBuffer bytes = in.take(info.channelCount() * format.bytes());
      for (int i = from; i < to; i++) {
        block[i] =
            switch (format) {
              case FLOAT32 -> bytes.getFloat();
              case INT8 -> bytes.get();
              case INT16 -> bytes.getShort();
              case INT32 -> bytes.getInt();
              case INT64 -> (double) bytes.getLong();
              default -> bytes.getDouble();
            };
      }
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
