package org.onsetry.training.npy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.base.Splitter;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.onsetry.core.input.BadInputException;

/**
 * What a NumPy {@code .npy} array begins with. Only arrays of numbers are read: one of objects is a
 * pickle.
 *
 * @param type NumPy's code, such as {@code <f4}
 * @param fortranOrder the first index runs fastest
 */
public record NpyHeader(String type, boolean fortranOrder, List<Integer> shape) {
  private static final String MAGIC = "\u0093NUMPY";
  private static final int LONGEST = 65_535;
  private static final int ALIGNMENT = 64;

  /**
   * Leaves the stream at the first value.
   *
   * @param source for messages
   */
  public static NpyHeader read(DataInputStream in, String source) throws IOException {
    if (!new String(in.readNBytes(MAGIC.length()), ISO_8859_1).equals(MAGIC)) {
      throw new BadInputException(
          source + ": this is not a NumPy array. Save it with numpy.savez.");
    }
    boolean first = in.readUnsignedShort() >> 8 == 1;
    int length =
        first ? Short.reverseBytes(in.readShort()) & 0xffff : Integer.reverseBytes(in.readInt());
    String text = new String(in.readNBytes(Math.max(0, Math.min(length, LONGEST))), ISO_8859_1);
    Matcher type = Pattern.compile("'descr': *'([<>](f[48]|i[48]))'").matcher(text);
    Matcher shape = Pattern.compile("'shape': *\\(((\\d{1,9},? *){0,8})\\)").matcher(text);
    if (!type.find() || !shape.find()) {
      throw new BadInputException(
          source + ": this is not an array of 32-bit or 64-bit numbers. Save it as float32.");
    }
    return new NpyHeader(
        type.group(1),
        Pattern.compile("'fortran_order': *True").matcher(text).find(),
        Splitter.onPattern("[, ]+")
            .omitEmptyStrings()
            .splitToStream(shape.group(1))
            .map(Integer::valueOf)
            .toList());
  }

  /** As the format's first version has it. */
  public byte[] toBytes() {
    String sizes = String.join("", shape.stream().map(size -> size + ", ").toList());
    String text =
        "{'descr': '%s', 'fortran_order': %s, 'shape': (%s)}"
            .formatted(type, fortranOrder ? "True" : "False", sizes);
    int before = MAGIC.length() + 4;
    text += " ".repeat(Math.floorMod(-(before + text.length() + 1), ALIGNMENT)) + "\n";
    return ByteBuffer.allocate(before + text.length())
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(MAGIC.getBytes(ISO_8859_1))
        .put(new byte[] {1, 0})
        .putShort((short) text.length())
        .put(text.getBytes(ISO_8859_1))
        .array();
  }

  public int valueBytes() {
    return type.charAt(2) - '0';
  }

  /** The next so many values. The buffer grows only as the stream really gives bytes. */
  public double[] readValues(DataInputStream in, int count) throws IOException {
    int size = Math.multiplyExact(count, valueBytes());
    ByteBuffer bytes = ByteBuffer.wrap(in.readNBytes(size));
    if (bytes.remaining() < size) {
      throw new IOException("it ends early");
    }
    bytes.order(type.startsWith("<") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    boolean floating = type.charAt(1) == 'f';
    double[] values = new double[count];
    for (int i = 0; i < count; i++) {
      if (valueBytes() == Float.BYTES) {
        values[i] = floating ? bytes.getFloat() : (double) bytes.getInt();
      } else {
        values[i] = floating ? bytes.getDouble() : (double) bytes.getLong();
      }
    }
    return values;
  }
}
