package org.onsetry.streams.acquisition;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.onsetry.streams.Fixtures;
import org.onsetry.streams.sample.Channel;
import org.onsetry.streams.sample.ChannelFormat;
import org.onsetry.streams.sample.StreamInfo;

class StreamChoiceTest {
  @ParameterizedTest
  @ValueSource(strings = {"name: ours", "type: ExG", "source: serial-1", "host: room-1"})
  void anyOneFieldKeepsTheNextRoomOut(String match, @TempDir Path folder) {
    VirtualLab lab =
        new VirtualLab(Fixtures.rig(folder, "streams: {eeg: {match: {" + match + "}}}"));
    lab.start(stream("theirs", "EEG", "serial-2", "room-2"));
    Feed feed = lab.acquisition.feed("eeg");
    lab.runner.runFor(3);
    assertThat(feed.info()).isEmpty();

    lab.start(stream("ours", match.startsWith("type") ? "ExG" : "EEG", "serial-1", "room-1"));
    lab.runner.runFor(3);
    assertThat(feed.info().orElseThrow().name()).isEqualTo("ours");
  }

  private static StreamInfo stream(String name, String type, String source, String host) {
    List<Channel> channels = List.of(new Channel("Cz", "EEG", Channel.MICROVOLTS));
    return new StreamInfo(name, type, source, host, 100, ChannelFormat.FLOAT32, channels);
  }
}
