package org.onsetry.app.decoder;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.onsetry.training.recipe.Recipe;
import picocli.CommandLine.Option;

/** Changes to a recipe from the command line. */
final class RecipeOptions {
  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Change one setting of the recipe, such as window.length=8s. May be repeated.")
  private List<String> changes = new ArrayList<>();

  Recipe read(Path file) {
    return Recipe.read(file, changes);
  }

  boolean isEmpty() {
    return changes.isEmpty();
  }
}
