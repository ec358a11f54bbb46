package org.onsetry.protocol.plan;

import com.google.common.collect.Sets;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.onsetry.core.Release;
import org.onsetry.protocol.language.TypedTime;
import org.onsetry.protocol.scene.Flickers;
import org.onsetry.study.paradigm.Columns;
import org.onsetry.study.scene.ApplicationScene;
import org.onsetry.v1.Renderer;

/**
 * What a session needs of a renderer.
 *
 * @param shortest the time that its frames must not be longer than
 * @param unseen why nobody may see it, so that only a headless renderer will do
 */
public record RendererRequirements(
    Set<String> capabilities,
    Optional<TypedTime> shortest,
    Flickers flickers,
    Optional<String> unseen) {
  public static final RendererRequirements NONE =
      new RendererRequirements(Set.of(), Optional.empty(), Flickers.NONE);

  /** People write a frame of 16.7 ms as 16 ms. */
  private static final double SLACK_SECONDS = 0.001;

  public RendererRequirements(
      Set<String> capabilities, Optional<TypedTime> shortest, Flickers flickers) {
    this(capabilities, shortest, flickers, Optional.empty());
  }

  /** Whether it is the simulator's, which draws nothing. */
  public static boolean isHeadless(Renderer renderer) {
    return renderer.getSoftware().equals(Release.HEADLESS_SOFTWARE);
  }

  public RendererRequirements withUnseen(Optional<String> why) {
    return new RendererRequirements(capabilities, shortest, flickers, why);
  }

  /** Why this renderer will not do, in words. */
  public Optional<String> misfit(Renderer renderer) {
    if (unseen.isPresent() && !isHeadless(renderer)) {
      return unseen;
    }
    Set<String> missing =
        new TreeSet<>(Sets.difference(capabilities, Set.copyOf(renderer.getCapabilitiesList())));
    if (missing.isEmpty()) {
      return tooSlow(renderer).or(() -> flickers.misfit(renderer));
    }
    return ApplicationScene.misfit(renderer, missing)
        .or(
            () ->
                Optional.of(
                    "The renderer (%s) lacks what the protocol needs: %s. %s"
                        .formatted(
                            renderer.getDevice(), String.join(", ", missing), remedy(renderer))));
  }

  private static String remedy(Renderer renderer) {
    return renderer.getSoftware().startsWith("unity")
        ? "In Unity, update the Onsetry package, add what Window > Onsetry Set-up offers, and build again."
        : "Use one that has it.";
  }

  private Optional<String> tooSlow(Renderer renderer) {
    double hertz = renderer.getRefreshHz();
    return shortest
        .filter(time -> hertz > 0 && time.seconds() + SLACK_SECONDS < 1 / hertz)
        .map(
            time ->
                time.place()
                    .error(
                        String.format(
                            Locale.ROOT,
                            "%s ms is less than a frame of the renderer (%s), which has %.1f ms at"
                                + " %.0f Hz. Use a faster display, or start anew with a frame or more.",
                            Columns.format(1000 * time.seconds()),
                            renderer.getDevice(),
                            1000 / hertz,
                            hertz))
                    .getMessage());
  }
}
