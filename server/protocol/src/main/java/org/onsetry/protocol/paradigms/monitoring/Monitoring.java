package org.onsetry.protocol.paradigms.monitoring;

import com.google.auto.service.AutoService;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.onsetry.protocol.paradigms.AbstractParadigm;
import org.onsetry.protocol.paradigms.crowd.Street;
import org.onsetry.protocol.paradigms.crowd.Walks;
import org.onsetry.protocol.paradigms.gaze.Dots;
import org.onsetry.protocol.paradigms.gaze.Fixation;
import org.onsetry.protocol.paradigms.gaze.GazePresenter;
import org.onsetry.study.paradigm.Columns;
import org.onsetry.study.paradigm.Design;
import org.onsetry.study.paradigm.Jitter;
import org.onsetry.study.paradigm.Paradigm;
import org.onsetry.study.paradigm.Presenter;
import org.onsetry.study.paradigm.Result;
import org.onsetry.study.paradigm.Run;
import org.onsetry.study.paradigm.Script;
import org.onsetry.study.paradigm.Setting;
import org.onsetry.study.paradigm.Settings;
import org.onsetry.study.paradigm.Step;
import org.onsetry.study.paradigm.Trial;
import org.onsetry.study.scene.Colors;
import org.onsetry.v1.Attention;
import org.onsetry.v1.Figure;
import org.onsetry.v1.Task;
import org.onsetry.v1.Thing;
import org.onsetry.v1.Walker;

/**
 * Visual monitoring, as in Long 2024: now and then a gorilla walks past, and the participant
 * follows it with the eyes. A trial is a wait and one gorilla. A restart sends that gorilla again.
 */
@AutoService(Paradigm.class)
public final class Monitoring extends AbstractParadigm {
  private static final String GORILLA = "gorilla";

  /** A gorilla that the block's end would cut off sooner than this is not sent. */
  private static final double MIN_WALK_SECONDS = 3;

  private static final Setting<Double> DURATION =
      Setting.seconds("duration", "The block's length.");
  private static final Setting<Jitter> GAP =
      Setting.jitter("gap", "The wait before each gorilla.").withDefault("2 to 8 s");
  private static final Setting<Double> SPEED =
      Setting.number("gorilla-speed", 0.5, 10, "How fast the gorilla walks, in m/s.")
          .withDefault("1.4");
  private static final Setting<Double> WITHIN =
      Dots.angle(
              "within",
              "The margin beyond half the gorilla's height within which the eyes count as on it.")
          .withDefault("3 deg");
  private static final Setting<Double> HEAD_WITHIN =
      Dots.angle(
              "head-within",
              "The margin for the head's direction, which counts where there is no eye tracker.")
          .withDefault("10 deg");

  private record Passage(double gapSeconds, Walker gorilla, double walkSeconds) {}

  public Monitoring() {
    super(
        "monitoring",
        "Sends a gorilla past now and then, to be followed with the eyes.",
        DURATION,
        GAP,
        SPEED,
        WITHIN,
        HEAD_WITHIN);
  }

  @Override
  public Design plan(Settings settings, Random random) {
    Street street = Street.in(settings.scene());
    List<Passage> passages = new ArrayList<>();
    double left = settings.get(DURATION);
    // By the longest gap, so that a protocol that is checked suits every participant.
    if (left - settings.get(GAP).longestSeconds() < MIN_WALK_SECONDS) {
      throw settings.error(
          DURATION, "no gorilla might come. Write at least 3 s more than the longest gap.");
    }
    double gap = settings.get(GAP).drawSeconds(random);
    while (left - gap >= MIN_WALK_SECONDS) {
      Walker gorilla =
          street
              .walker(settings.get(SPEED), 0.3, random)
              .setFigure(Figure.FIGURE_GORILLA)
              .setHeightMetres(1.7f)
              .setColor(Colors.rgb(0x2a2624))
              .build();
      double walk = Math.min(left - gap, Walks.seconds(gorilla));
      passages.add(new Passage(gap, gorilla, walk));
      left -= gap + walk;
      gap = settings.get(GAP).drawSeconds(random);
    }
    return new MonitoringDesign(
        passages, Math.max(0, left), new Tracking(settings.get(WITHIN), settings.get(HEAD_WITHIN)));
  }

  private record MonitoringDesign(List<Passage> passages, double tailSeconds, Tracking tracking)
      implements Design {
    @Override
    public List<Trial> trials() {
      List<Trial> trials = new ArrayList<>();
      for (Passage passage : passages) {
        double seconds = passage.gapSeconds + passage.walkSeconds + tail(trials.size());
        trials.add(new Trial(GORILLA, seconds, Columns.NONE));
      }
      return trials;
    }

    @Override
    public Set<String> capabilities() {
      return Set.of("walkers", "head");
    }

    @Override
    public Set<String> measureNames() {
      return Sets.union(Result.PERFORMANCE, Set.of(Tracking.SHARE));
    }

    @Override
    public Map<String, Double> measure(List<Result> results) {
      Map<String, Double> measures = new LinkedHashMap<>(Result.performance(results));
      Fixation.numbers(results, Tracking.SHARE)
          .average()
          .ifPresent(mean -> measures.put(Tracking.SHARE, mean));
      return measures;
    }

    @Override
    public Presenter present(Run run) {
      return new GazePresenter() {
        @Override
        public void present(int trial, Script script) {
          Passage passage = passages.get(trial);
          Task.Builder watching = Task.newBuilder().setAttention(Attention.ATTENTION_EXTERNAL);
          script.then().lasting(passage.gapSeconds).task(watching);
          Step walk =
              script
                  .then()
                  .show(Thing.newBuilder().setId(GORILLA).setWalker(passage.gorilla).build())
                  .lasting(passage.walkSeconds)
                  .task(watching.clone().setLookAt(GORILLA))
                  .stimulus(GORILLA);
          script.blank(tail(trial));
          script.score(
              () ->
                  tracking.score(
                      passage.gorilla, walk.onsetSeconds().orElse(0), takeLooksDuring(walk, 0)));
        }
      };
    }

    private double tail(int trial) {
      return trial == passages.size() - 1 ? tailSeconds : 0;
    }
  }
}
