package org.onsetry.app.decoder;

import com.google.auto.service.AutoService;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.onsetry.app.cli.Subcommand;
import org.onsetry.app.cli.Terminal;
import org.onsetry.core.input.BadInputException;
import org.onsetry.decoding.bundle.Bundle;
import org.onsetry.training.evaluation.BundleEvaluator;
import org.onsetry.training.evaluation.Evaluation;
import org.onsetry.training.evaluation.EvaluationJson;
import org.onsetry.training.evaluation.Evaluator;
import org.onsetry.training.split.SplitKind;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code onsetry evaluate}. */
@AutoService(Subcommand.class)
@Command(
    name = "evaluate",
    description = "Score a recipe on held-out data, or a bundle on new data.")
public final class EvaluateCommand extends DataCommand {
  private static final int MOST_PERMUTATIONS = 10_000;

  @Parameters(index = "0", paramLabel = "RECIPE", description = "A recipe, or a trained bundle.")
  private Path file = Path.of("");

  @Mixin private RecipeOptions changes = new RecipeOptions();

  @Option(
      names = "--split",
      paramLabel = "KIND",
      description =
          "What to hold out: ${COMPLETION-CANDIDATES}. By default, the first that the data allows.")
  private @Nullable SplitKind split;

  @Option(
      names = "--permutations",
      paramLabel = "N",
      description = "For the chance level. By default 20 to 200, by the size of the data.")
  private @Nullable Integer permutations;

  @Option(
      names = "--quick",
      description = "Leave out the permutations, the shuffled split and the eye channels.")
  private boolean quick;

  @Option(names = "--json", description = "Print one JSON document.")
  private boolean json;

  @Option(names = "--predictions", description = "Print JSON that lists every window's prediction.")
  private boolean predictions;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Also write an HTML report, with plots.")
  private @Nullable Path reportFile;

  @Override
  public int run(Terminal terminal) throws IOException {
    EvaluationReport report = reportFile == null ? null : EvaluationReport.at(reportFile);
    Evaluation evaluation = Bundle.isAt(file) ? evaluateBundle() : evaluateRecipe(terminal);
    if (json || predictions) {
      terminal.printJson(EvaluationJson.of(evaluation, predictions));
    } else {
      EvaluationText.print(evaluation, terminal);
    }
    if (report != null) {
      report.write(evaluation);
      terminal.progress("Wrote %s.", reportFile);
    }
    return 0;
  }

  private Evaluation evaluateBundle() {
    if (split != null || permutations != null || !changes.isEmpty()) {
      throw new BadInputException(
          file + ": this is a trained bundle. Leave out --split, --permutations and --set.");
    }
    return BundleEvaluator.evaluate(Bundle.read(file), takes());
  }

  private Evaluation evaluateRecipe(Terminal terminal) {
    OptionalInt count = quick ? OptionalInt.of(0) : OptionalInt.empty();
    if (permutations != null) {
      if (permutations < 0 || permutations > MOST_PERMUTATIONS) {
        throw new BadInputException(
            "--permutations "
                + permutations
                + ": give a number from 0 to "
                + MOST_PERMUTATIONS
                + ".");
      }
      count = OptionalInt.of(permutations);
    }
    return Evaluator.evaluate(
        changes.read(file),
        takes(),
        new Evaluator.Options(Optional.ofNullable(split), count, !quick),
        line -> terminal.progress("%s", line));
  }
}
