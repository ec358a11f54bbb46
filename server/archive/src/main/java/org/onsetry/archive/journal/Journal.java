package org.onsetry.archive.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.google.common.collect.Maps;
import com.google.protobuf.Message;
import com.google.protobuf.util.JsonFormat;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.onsetry.core.input.BadInputException;
import org.onsetry.core.json.Json;
import org.onsetry.core.json.StoredJson;
import org.onsetry.v1.Cue;
import org.onsetry.v1.Decoder;
import org.onsetry.v1.Renderer;
import org.onsetry.v1.Report;
import org.onsetry.v1.RoundTrip;

/**
 * The append-only file of all that happens in a session. Each line reaches the operating system at
 * once, so it survives the process, and the disk at the next {@link #sync}. What cannot be written
 * waits in memory for another try. Thread-safe.
 */
public final class Journal implements Closeable {
  public static final int FORMAT_VERSION = 3;

  /** The study is paused while lines wait, so few do. Past this, new probes are dropped. */
  private static final int MAX_WAITING_LINES = 10_000;

  private static final Pattern TYPE = Pattern.compile("\\{\"type\":\"(\\w+)");

  /** Where the bytes go. */
  public interface Disk extends Closeable {
    /** Writes at a position. After a failure, any part of it may have been written. */
    void write(long position, byte[] bytes) throws IOException;

    void sync() throws IOException;
  }

  private final Disk disk;
  private final Queue<byte[]> waiting = new ArrayDeque<>();
  private long length;
  private volatile @Nullable String problem;

  /** Opens a file to append to. {@code throughDisk} lets a test put a failing disk under it. */
  public Journal(Path file, UnaryOperator<Disk> throughDisk) throws IOException {
    disk = throughDisk.apply(diskOf(file));
    length = Files.size(file);
  }

  /**
   * The file as a disk. Unlike a channel, it is not closed when a writing thread is interrupted.
   */
  private static Disk diskOf(Path path) throws IOException {
    RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw");
    // A line that a crash cut short is ended, never removed, and readers skip it.
    if (file.length() > 0) {
      file.seek(file.length() - 1);
      if (file.read() != '\n') {
        file.write('\n');
      }
    }
    return new Disk() {
      @Override
      public void write(long position, byte[] bytes) throws IOException {
        file.seek(position);
        file.write(bytes);
      }

      @Override
      public void sync() throws IOException {
        file.getFD().sync();
      }

      @Override
      public void close() throws IOException {
        file.close();
      }
    };
  }

  /**
   * Hands over each whole line. Those that a crash left unfinished are skipped: they come last, or
   * just before a resume. Damage anywhere else is skipped too, and reported.
   *
   * @param damage gets the number of the first line of each run of damaged lines
   */
  public static void read(Path file, Consumer<Line> reader, IntConsumer damage) {
    scan(
        file,
        text -> {
          try {
            reader.accept(Line.parse(text, file));
            return true;
          } catch (IOException unfinished) {
            return false;
          }
        },
        damage);
  }

  /** Hands over only the entries of some types, which is far quicker. Damage is passed over. */
  public static void readTypes(
      Path file, Predicate<Class<? extends Entry>> wanted, Consumer<Entry> reader) {
    scan(
        file,
        text -> {
          Matcher name = TYPE.matcher(text);
          Class<?> type = name.lookingAt() ? Line.TYPES.get(name.group(1)) : null;
          try {
            if (type != null && wanted.test(type.asSubclass(Entry.class))) {
              reader.accept(Line.parse(text, file).entry());
            }
            return true;
          } catch (IOException damaged) {
            return false;
          }
        },
        line -> {});
  }

  /** As {@link #read}, for a reader that parses each line itself, and says whether it was whole. */
  public static void scan(Path file, Predicate<String> reader, IntConsumer damage) {
    try (BufferedReader lines = open(file)) {
      int number = 0;
      int damaged = 0;
      for (String text = lines.readLine(); text != null; text = lines.readLine()) {
        number++;
        if (!reader.test(text)) {
          damaged = damaged == 0 ? number : damaged;
          continue;
        }
        if (damaged > 0 && !text.startsWith("{\"type\":\"Opened\"")) {
          damage.accept(damaged);
        }
        damaged = 0;
      }
    } catch (IOException e) {
      throw BadInputException.unreadable(file, e);
    }
  }

  /**
   * Whether the file is readable up to its last line, and has no such entry. Stops at the first.
   */
  public static boolean surelyLacks(Path file, Predicate<Entry> wanted) {
    try (BufferedReader lines = open(file)) {
      String text = lines.readLine();
      while (text != null) {
        String next = lines.readLine();
        boolean cut = next == null && !text.endsWith("}");
        if (!cut && wanted.test(Line.parse(text, file).entry())) {
          return false;
        }
        text = next;
      }
      return true;
    } catch (IOException damaged) {
      return false;
    }
  }

  /** Unlike {@link Files#newBufferedReader}, it reads past bytes that are not UTF-8. */
  private static BufferedReader open(Path file) throws IOException {
    return new BufferedReader(new InputStreamReader(Files.newInputStream(file), UTF_8));
  }

  public synchronized void append(Line line) {
    if (waiting.size() < MAX_WAITING_LINES || !(line.entry() instanceof Entry.Probed)) {
      try {
        waiting.add((line.toJson() + "\n").getBytes(UTF_8));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    writeWaiting();
  }

  /** Tries again what is waiting, and forces it all to the disk. Appending goes on meanwhile. */
  public void sync() {
    writeWaiting();
    try {
      disk.sync();
      synchronized (this) {
        if (waiting.isEmpty()) {
          problem = null;
        }
      }
    } catch (IOException e) {
      problem = String.valueOf(e.getMessage());
    }
  }

  /** Why lines are not reaching the disk, if they are not. */
  public Optional<String> problem() {
    return Optional.ofNullable(problem);
  }

  @Override
  public void close() throws IOException {
    sync();
    disk.close();
    if (problem != null) {
      throw new IOException("the journal's last lines could not be written (" + problem + ")");
    }
  }

  private synchronized void writeWaiting() {
    try {
      for (byte[] line = waiting.peek(); line != null; line = waiting.peek()) {
        disk.write(length, line);
        length += line.length;
        waiting.remove();
      }
    } catch (IOException e) {
      problem = String.valueOf(e.getMessage());
    }
  }

  /**
   * An entry with its time, as one line of JSON. Messages of the API are in protobuf's own JSON.
   *
   * @param seconds when it was written, on the clock of {@code epoch}
   */
  public record Line(String epoch, double seconds, Entry entry) {
    private static final ObjectMapper MAPPER = mapper();
    private static final Map<String, Class<?>> TYPES =
        Maps.uniqueIndex(Arrays.asList(Entry.class.getPermittedSubclasses()), Class::getSimpleName);

    private String toJson() throws IOException {
      String fields = MAPPER.writeValueAsString(entry);
      return "{\"type\":\""
          + entry.getClass().getSimpleName()
          + "\",\"epoch\":"
          + MAPPER.writeValueAsString(epoch)
          + ",\"seconds\":"
          + seconds
          + (fields.equals("{}") ? "" : ",")
          + fields.substring(1);
    }

    /** Refuses a newer format, in the name of {@code file}. */
    private static Line parse(String text, Path file) throws IOException {
      JsonNode json = MAPPER.readTree(text);
      StoredJson.requireReadable(file, json.path(StoredJson.VERSION).asInt(), FORMAT_VERSION);
      Class<?> type = TYPES.get(json.path("type").asText());
      if (type == null || !json.path("seconds").isNumber()) {
        throw new IOException("it is not an entry");
      }
      return new Line(
          json.path("epoch").asText(),
          json.path("seconds").asDouble(),
          (Entry) StoredJson.bind(MAPPER, json, type));
    }

    private static ObjectMapper mapper() {
      JsonFormat.Printer printer = JsonFormat.printer().omittingInsignificantWhitespace();
      SimpleModule messages = new SimpleModule();
      messages.addSerializer(
          Message.class,
          new JsonSerializer<Message>() {
            @Override
            public void serialize(Message message, JsonGenerator out, SerializerProvider unused)
                throws IOException {
              out.writeRawValue(printer.print(message));
            }
          });
      addReader(messages, Cue.class, Cue.getDefaultInstance());
      addReader(messages, Decoder.class, Decoder.getDefaultInstance());
      addReader(messages, Renderer.class, Renderer.getDefaultInstance());
      addReader(messages, Report.class, Report.getDefaultInstance());
      addReader(messages, RoundTrip.class, RoundTrip.getDefaultInstance());
      return Json.MAPPER
          .copy()
          .setDefaultPropertyInclusion(JsonInclude.Include.NON_NULL)
          .registerModule(messages);
    }

    private static <T extends Message> void addReader(SimpleModule module, Class<T> type, T empty) {
      JsonFormat.Parser parser = JsonFormat.parser().ignoringUnknownFields();
      module.addDeserializer(
          type,
          new JsonDeserializer<T>() {
            @Override
            public T deserialize(JsonParser in, DeserializationContext context) throws IOException {
              Message.Builder message = empty.newBuilderForType();
              parser.merge(context.readTree(in).toString(), message);
              return type.cast(message.build());
            }
          });
    }
  }
}
