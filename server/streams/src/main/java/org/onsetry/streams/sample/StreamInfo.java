package org.onsetry.streams.sample;

import java.util.List;

/**
 * What a stream says about itself. Text that is unknown is empty.
 *
 * @param type such as "EEG", "Gaze" or "Markers"
 * @param nominalRateHz 0 if irregular. It is never the true rate: place things by timestamp.
 */
public record StreamInfo(
    String name,
    String type,
    String sourceId,
    String host,
    double nominalRateHz,
    ChannelFormat format,
    List<Channel> channels) {
  public StreamInfo {
    channels = List.copyOf(channels);
  }

  public int channelCount() {
    return channels.size();
  }

  public List<String> labels() {
    return channels.stream().map(Channel::label).toList();
  }
}
