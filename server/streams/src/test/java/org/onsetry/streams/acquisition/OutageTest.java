package org.onsetry.streams.acquisition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.onsetry.streams.acquisition.VirtualLab.AMP;

import org.junit.jupiter.api.Test;
import org.onsetry.streams.acquisition.VirtualLab.Amplifier;
import org.onsetry.streams.acquisition.VirtualLab.Log;
import org.onsetry.streams.network.Outlet;
import org.onsetry.streams.rig.Rig;
import org.onsetry.streams.sample.Marker;
import org.onsetry.streams.sample.StreamHeader;
import org.onsetry.streams.sample.StreamInfo;

/** The cable to a sender is pulled and put back. Nothing tells the reader of a dead connection. */
class OutageTest {
  private final VirtualLab lab = new VirtualLab(Rig.NONE);
  private final Cable cable = new Cable(lab.network);
  private final Acquisition acquisition = new Acquisition(lab.runner, cable, Rig.NONE);
  private final Log log = new Log();

  @Test
  void aStreamWhoseSenderGaveUpIsOpenedAgain() {
    lab.start(AMP);
    Feed feed = follow("eeg");
    outage(true);
    assertThat(feed.problem()).isEmpty();
    assertThat(log.events).containsExactly(AMP.labels(), "gone", AMP.labels());
  }

  @Test
  void soAreMarkersWhoseSilenceIsNoSign() {
    Outlet outlet = lab.network.publish(StreamHeader.of(StreamInfo.markers("game", "game"), false));
    follow("markers");
    outage(true);
    outlet.push(lab.clock.nowSeconds(), "after");
    lab.runner.runFor(1);
    assertThat(log.events).last().isInstanceOf(Marker.class);
  }

  @Test
  void aConnectionThatLivesIsKeptWithItsBacklog() {
    Amplifier amplifier = lab.start(AMP);
    follow("eeg");
    int missed = amplifier.sentCount - log.sampleCount;
    outage(false);
    assertThat(log.events).containsExactly(AMP.labels());
    assertThat(amplifier.sentCount - log.sampleCount).isEqualTo(missed);
  }

  private Feed follow(String role) {
    Feed feed = acquisition.feed(role);
    feed.listen(log);
    lab.runner.runFor(3);
    return feed;
  }

  private void outage(boolean senderGivesUp) {
    cable.pulled = true;
    cable.newest.carries = false;
    lab.runner.runFor(30);
    cable.pulled = false;
    lab.runner.runFor(3);
    cable.newest.carries = !senderGivesUp;
    lab.runner.runFor(7);
  }
}
