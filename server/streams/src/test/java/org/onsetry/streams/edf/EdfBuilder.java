package org.onsetry.streams.edf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;

/**
 * A small EDF+D or BDF+D file, in records of a second: Cz (mV) and Status at 4 Hz, Resp at 1 Hz. Cz
 * counts from -4 µV up.
 */
public final class EdfBuilder {
  private static final int ANNOTATION_VALUES = 30;

  private EdfBuilder() {}

  /** Each text is one record's annotation lists. */
  public static byte[] build(boolean bdf, String... annotations) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    fields(out, 184, bdf ? "\377BIOSEMI" : "0");
    fields(out, 8, "1280");
    fields(out, 44, bdf ? "BDF+D" : "EDF+D");
    fields(out, 8, "" + annotations.length, "1");
    fields(out, 4, "4");
    fields(out, 16, "Resp", "EEG Cz", "Status", bdf ? "BDF Annotations" : "EDF Annotations");
    fields(out, 80, "", "", "", "");
    fields(out, 8, "%", "mV", "", "");
    fields(out, 8, "0", "-1", "-100", "-1");
    fields(out, 8, "100", "1", "100", "1");
    fields(out, 8, "-100", "-1000", "-100", "-32768");
    fields(out, 8, "100", "1000", "100", "32767");
    fields(out, 80, "", "", "", "");
    fields(out, 8, "1", "4", "4", "" + ANNOTATION_VALUES);
    fields(out, 32, "", "", "", "");
    int width = bdf ? 3 : 2;
    for (int record = 0; record < annotations.length; record++) {
      int cz = 4 * record - 4;
      int state = bdf ? 0x980000 : 0;
      for (int value :
          new int[] {0, cz, cz + 1, cz + 2, cz + 3, state, state + 7, state + 7, state}) {
        for (int shift = 0; shift < 8 * width; shift += 8) {
          out.write(value >> shift);
        }
      }
      out.writeBytes(Arrays.copyOf(annotations[record].getBytes(UTF_8), ANNOTATION_VALUES * width));
    }
    return out.toByteArray();
  }

  private static void fields(ByteArrayOutputStream out, int width, String... texts) {
    for (String text : texts) {
      out.writeBytes((text + " ".repeat(width - text.length())).getBytes(ISO_8859_1));
    }
  }
}
