package org.onsetry.decoding.window;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.onsetry.core.input.BadInputException;
import org.onsetry.streams.channel.ChannelNames;
import org.onsetry.streams.sample.StreamInfo;

/**
 * What a decoder reads from the stream that has one role.
 *
 * @param channels by name, in the order in which windows hold them
 * @param units of those channels; empty where unknown
 * @param streamRateHz the rate that the stream must have. 0 accepts any, or none: such a stream is
 *     interpolated by timestamp and is not filtered, which suits an eye tracker.
 * @param rateHz of the windows
 * @param lagSeconds how much earlier this input's window lies, so that a stream that arrives late
 *     does not hold up the prediction
 * @param flatSeconds a channel that repeats one value for this long is flat
 */
public record InputSpec(
    String role,
    List<String> channels,
    List<String> units,
    double streamRateHz,
    double rateHz,
    FilterSpec filter,
    double lagSeconds,
    double flatSeconds) {
  /** Files state a measured rate and outlets a nominal one, so the two never match exactly. */
  private static final double RATE_TOLERANCE = 0.02;

  public InputSpec {
    checkArgument(!channels.isEmpty() && channels.size() == units.size(), "a unit per channel");
    checkArgument(rateHz > 0, "a window's rate must be above 0, not %s", rateHz);
    channels = List.copyOf(channels);
    units = List.copyOf(units);
  }

  /** How many samples of each channel a window holds. */
  public int sampleCount(WindowSpec window) {
    return Math.max(1, (int) Math.round(window.seconds() * rateHz));
  }

  /** The same input with only its first {@code count} channels. */
  public InputSpec first(int count) {
    return new InputSpec(
        role,
        channels.subList(0, count),
        units.subList(0, count),
        streamRateHz,
        rateHz,
        filter,
        lagSeconds,
        flatSeconds);
  }

  /**
   * Where each channel lies in a stream. Refuses a stream that does not fit.
   *
   * @param reader who reads it, for the message, such as {@code the decoder "oddball"}
   */
  public int[] locateIn(StreamInfo stream, String reader) {
    String subject = "the " + role + " stream \"" + stream.name() + "\"";
    int[] columns = new int[channels.size()];
    List<String> missing = new ArrayList<>();
    for (int i = 0; i < columns.length; i++) {
      columns[i] = ChannelNames.indexOf(stream.labels(), channels.get(i)).orElse(-1);
      if (columns[i] < 0) {
        missing.add(channels.get(i));
      }
    }
    if (!missing.isEmpty()) {
      throw new BadInputException(
          String.format(
              "%s needs the channels %s, which %s does not have. It has %s. Name its channels in a"
                  + " rig file, or train on this montage.",
              reader, String.join(", ", missing), subject, String.join(", ", stream.labels())));
    }
    if (streamRateHz > 0 && Math.abs(stream.nominalRateHz() / streamRateHz - 1) > RATE_TOLERANCE) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "%s needs %.0f Hz, but %s has %.0f Hz. Set the device to %2$.0f Hz, or train at this"
                  + " rate.",
              reader,
              streamRateHz,
              subject,
              stream.nominalRateHz()));
    }
    for (int i = 0; i < columns.length; i++) {
      String unit = stream.channels().get(columns[i]).unit();
      if (!unit.isEmpty() && !units.get(i).isEmpty() && !unit.equalsIgnoreCase(units.get(i))) {
        throw new BadInputException(
            String.format(
                "%s needs %s in %s, but %s has it in %s. Correct the unit in a rig file, or train"
                    + " on this stream.",
                reader, channels.get(i), units.get(i), subject, unit));
      }
    }
    return columns;
  }
}
