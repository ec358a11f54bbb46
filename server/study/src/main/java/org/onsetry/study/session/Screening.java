package org.onsetry.study.session;

import java.util.Optional;
import org.onsetry.archive.history.History;
import org.onsetry.core.input.BadInputException;
import org.onsetry.protocol.plan.Plan;
import org.onsetry.protocol.plan.RendererRequirements;
import org.onsetry.protocol.scene.Flickers;
import org.onsetry.study.stage.Stage;

/** Keeps flicker from a person who has not been screened for photosensitive epilepsy. */
public final class Screening {
  private Screening() {}

  /**
   * Whether the plan shows a person flicker that can cause seizures.
   *
   * @param headless nobody can see what is drawn
   */
  public static boolean isNeeded(Plan plan, boolean headless) {
    return riskyFlickers(plan, headless).isPresent();
  }

  private static Optional<Flickers> riskyFlickers(Plan plan, boolean headless) {
    return plan.setup().simulated() && headless
        ? Optional.empty()
        : Optional.of(Flickers.of(plan.blocks())).filter(Flickers::isRisky);
  }

  /** Whether the renderer that has joined draws nothing. */
  public static boolean isHeadless(Stage stage) {
    return stage.activeRenderer().filter(RendererRequirements::isHeadless).isPresent();
  }

  /** What a session needs of its renderer. */
  static RendererRequirements needs(Plan plan, boolean screened) {
    return plan.needs().withUnseen(problem(plan, screened, false));
  }

  static boolean isOnRecord(History history) {
    return !history.remarks(History.SCREENING).isEmpty();
  }

  /** Why the plan may not run, if it may not. */
  public static Optional<String> problem(Plan plan, boolean screened, boolean headless) {
    String viewer =
        plan.setup().simulated() ? "whoever will watch it" : plan.setup().participantId();
    String advice =
        "This protocol shows %s. Screen %s for photosensitive epilepsy first. If they may take"
            + " part, record that with --screened, or with the box in the console.";
    return screened
        ? Optional.empty()
        : riskyFlickers(plan, headless).map(risky -> advice.formatted(risky.describe(), viewer));
  }

  /** Refuses a plan that may not run with any renderer. The stage judges the one that joins. */
  public static void require(Plan plan, boolean screened) {
    Optional<String> problem = problem(plan, screened, true);
    if (problem.isPresent()) {
      throw new BadInputException(problem.get());
    }
  }
}
