package org.onsetry.streams.channel;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.onsetry.streams.sample.Channel;

/** Tells what a channel measures, where its stream does not say. */
public final class ChannelTypes {
  public static final String EEG = "EEG";
  public static final String STIM = "Stim";
  public static final String MISC = "Misc";

  private record Clue(String type, Pattern label) {
    Clue(String type, String label) {
      this(type, Pattern.compile(label));
    }
  }

  private static final List<Clue> CLUES =
      List.of(
          new Clue("EOG", "eog"),
          new Clue("ECG", "e[ck]g"),
          new Clue("EMG", "emg"),
          new Clue(STIM, "^(status|trig(ger)?s?|stim?|markers?|events?)([ _-]?\\d+)?$"),
          new Clue(MISC, "aux|^(acc|gyr|exg|gsr|eda|ppg|resp|temp|photo|batt|counter)"));

  /** What else tables and amplifiers' programs put beside the EEG, often with no unit. */
  private static final Pattern BESIDE_EEG =
      Pattern.compile("gaze|pupil|^(sample|index|epoch|time)");

  private ChannelTypes() {}

  /** The channel's own type, else a guess from its label, its unit and its stream's type. */
  public static String of(Channel channel, String streamType) {
    if (!channel.type().isEmpty()) {
      return List.of(EEG, "EOG", "ECG", "EMG", STIM, MISC).stream()
          .filter(channel.type()::equalsIgnoreCase)
          .findFirst()
          .orElse(channel.type());
    }
    String label = channel.label().toLowerCase(Locale.ROOT);
    for (Clue clue : CLUES) {
      if (clue.label.matcher(label).find()) {
        return clue.type;
      }
    }
    boolean couldBeEeg =
        channel.unit().isEmpty() || Voltage.microvoltsIn(channel.unit()).isPresent();
    if (streamType.equalsIgnoreCase(EEG)) {
      return couldBeEeg && !BESIDE_EEG.matcher(label).find() ? EEG : MISC;
    }
    if (!streamType.isEmpty()) {
      return streamType;
    }
    return couldBeEeg && (label.startsWith("eeg") || Electrodes.position(label).isPresent())
        ? EEG
        : MISC;
  }
}
