package org.onsetry.training.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.onsetry.core.input.BadInputException;
import org.onsetry.core.input.TextFiles;

class RecipeTest {
  private static final Path FOLDER = Path.of("models/recipes");
  private static final Path ODDBALL = FOLDER.resolve("oddball.yaml");

  @Test
  void everyShippedRecipeReadsFitsTheSchemaAndSurvivesABundle() throws IOException {
    Schema schema =
        SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
            .getSchema(TextFiles.read(FOLDER.resolve("recipe.schema.json")));
    try (Stream<Path> files = Files.walk(FOLDER)) {
      assertThat(files.filter(file -> file.toString().endsWith(".yaml")))
          .hasSizeGreaterThan(10)
          .allSatisfy(
              file -> {
                assertThat(schema.validate(TextFiles.read(file), InputFormat.YAML))
                    .as("%s", file)
                    .isEmpty();
                Recipe recipe = Recipe.read(file);
                Recipe stored = Recipe.parse(recipe.toJson().toString(), Path.of("bundle"));
                assertThat(stored.toJson()).isEqualTo(recipe.toJson());
                assertThat(stored.window()).isEqualTo(recipe.window());
              });
    }
    String mistyped = TextFiles.read(ODDBALL).replace("low-pass", "lowpass");
    assertThat(schema.validate(mistyped, InputFormat.YAML)).isNotEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          low-pass: 30 Hz     | lowpass: 30       | :9:5: inputs.eeg.lowpass | Did you mean "low-pass"?
          low-pass: 30 Hz     | low-pass: 0.5     | inputs.eeg.low-pass      | set it above high-pass
          low-pass: 30 Hz     | filter: iir       | inputs.eeg.filter        | Did you mean "fir"?
          to: 800 ms          | to: 800           | window.to                | a time with its unit
          to: 800 ms          | to: -1 s          | window.to                | must end
          target: [2, S 2]    | target: [1]       | classes                  | both standard and target
          waveform:           | wavform:          | features.wavform         | Did you mean "waveform"?
          {bins: 24}          | {subtract: rest}  | waveform.subtract        | calibration
          kind: lda           | kind: ridge       | model.kind               | does not predict classes
          0.1, 0.3, 0.6       | 10                | model.shrinkage[2]       | from 0 to 1
          """)
  void namesThePlaceAndTheFix(String good, String bad, String place, String fix) {
    assertThatThrownBy(() -> Recipe.parse(TextFiles.read(ODDBALL).replace(good, bad), ODDBALL))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("oddball.yaml:", place, fix);
  }

  @Test
  void choosesAFirFilterWhoseDelayIsBounded() {
    Recipe fir = Recipe.read(ODDBALL, List.of("inputs.eeg.filter=fir", "inputs.eeg.order="));
    assertThat(fir.inputs().get(0).filter().fir()).isTrue();
    assertThatThrownBy(() -> fir.with(List.of("inputs.eeg.high-pass=0.1")))
        .hasMessageContaining("1 Hz or more");
  }

  @Test
  void extendsAShippedRecipeAndTakesChanges(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("mine.yaml"),
            "kind: recipe\nversion: 1\nextends: oddball.yaml\nclasses: [a, b, c]\nmodel: {kind: svm}");
    Recipe recipe =
        Recipe.read(file, List.of("inputs.eeg.low-pass=20", "features.erp-covariance=false"));
    assertThat(recipe.name()).isEqualTo("mine");
    assertThat(recipe.window().spec().events()).containsExactly("a", "b", "c");
    assertThat(recipe.inputs().get(0).filter().highPassHz()).isEqualTo(1);
    assertThat(recipe.inputs().get(0).filter().lowPassHz()).isEqualTo(20);
    assertThat(recipe.features()).hasSize(1);

    Files.writeString(file, "kind: recipe\nversion: 1\nextends: mine.yaml");
    assertThatThrownBy(() -> Recipe.read(file)).hasMessageContaining("without end");
  }
}
