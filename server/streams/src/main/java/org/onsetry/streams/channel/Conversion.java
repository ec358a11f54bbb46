package org.onsetry.streams.channel;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.onsetry.streams.sample.Channel;
import org.onsetry.streams.sample.StreamInfo;

/**
 * Turns a stream as it was sent into the form that all other code sees, live and from a file: each
 * channel has a label of its own and a type, and voltages are in microvolts.
 *
 * @param gains by which each channel's values are multiplied
 */
public record Conversion(StreamInfo info, double[] gains) {
  public static Conversion of(StreamInfo sent) {
    Multiset<String> all = HashMultiset.create(sent.labels());
    Multiset<String> seen = HashMultiset.create();
    List<Channel> channels = new ArrayList<>();
    double[] gains = new double[sent.channelCount()];
    for (int i = 0; i < gains.length; i++) {
      Channel channel = sent.channels().get(i);
      String label = channel.label();
      if (label.isEmpty()) {
        label = "Ch" + (i + 1);
      } else if (all.count(label) > 1) {
        label += "-" + seen.add(label, 1); // Numbered from 0, as MNE does.
      }
      OptionalDouble microvolts = Voltage.microvoltsIn(unitOf(channel));
      gains[i] = microvolts.orElse(1);
      channels.add(
          new Channel(
              label,
              ChannelTypes.of(channel, sent.type()),
              microvolts.isPresent() ? Channel.MICROVOLTS : channel.unit(),
              channel.position()));
    }
    return new Conversion(sent.withChannels(channels), gains);
  }

  /** MNE-LSL gives a power of ten, which is 0 for volts and for a trigger alike. */
  private static String unitOf(Channel channel) {
    return channel.unit().equals("0") && channel.type().matches("(?i)e[eocm]g")
        ? "V"
        : channel.unit();
  }
}
