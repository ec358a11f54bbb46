package org.onsetry.app.station;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.onsetry.core.agent.Agent;
import org.onsetry.streams.acquisition.Acquisition;
import org.onsetry.streams.acquisition.Feed;
import org.onsetry.streams.network.Advert;
import org.onsetry.streams.rig.Rig;

/**
 * Takes up streams that are welcome but not needed, once they appear. Asking for their feeds
 * outright would report them as missing in every lab that has none. Thread-safe.
 */
final class Scout implements Agent {
  private static final double PERIOD_SECONDS = 0.1;

  private record Wish(String role, Consumer<Feed> whenFound) {}

  private final Acquisition acquisition;

  private final List<Wish> wishes = new CopyOnWriteArrayList<>();

  Scout(Acquisition acquisition) {
    this.acquisition = acquisition;
  }

  void welcome(String role, Consumer<Feed> whenFound) {
    wishes.add(new Wish(role, whenFound));
  }

  /** Whether the rig names a stream for the role, or another program offers one now. */
  boolean isOnOffer(String role) {
    Rig rig = acquisition.rig();
    return rig.streams().containsKey(role)
        || !rig.setup(role)
            .candidates(acquisition.visible().stream().map(Advert::info).toList())
            .isEmpty();
  }

  @Override
  public double step() {
    List<Wish> granted = wishes.stream().filter(wish -> isOnOffer(wish.role)).toList();
    wishes.removeAll(granted);
    granted.forEach(wish -> wish.whenFound.accept(acquisition.feed(wish.role)));
    return PERIOD_SECONDS;
  }
}
