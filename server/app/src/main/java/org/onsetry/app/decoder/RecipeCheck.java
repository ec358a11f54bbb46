package org.onsetry.app.decoder;

import com.google.auto.service.AutoService;
import java.nio.file.Path;
import org.onsetry.app.check.FileCheck;
import org.onsetry.training.recipe.Recipe;

/** Checks recipes. */
@AutoService(FileCheck.class)
public final class RecipeCheck implements FileCheck {
  @Override
  public String kind() {
    return "recipe";
  }

  @Override
  public String check(Path file) {
    Recipe recipe = Recipe.read(file);
    return String.format(
        "%s from %s, in %s windows of %d ms",
        String.join(", ", recipe.labels().names()),
        String.join(" and ", recipe.roles()),
        recipe.window().spec().slides() ? "sliding" : "event-locked",
        Math.round(1000 * recipe.window().spec().seconds()));
  }
}
