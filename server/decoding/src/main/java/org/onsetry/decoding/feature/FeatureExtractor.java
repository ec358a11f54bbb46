package org.onsetry.decoding.feature;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.onsetry.decoding.window.Epoch;
import org.onsetry.decoding.window.InputSpec;
import org.onsetry.decoding.window.Window;
import org.onsetry.decoding.window.WindowSpec;

/** Runs a {@link FrontEnd}. Not thread-safe. */
public final class FeatureExtractor {
  private final FrontEnd frontEnd;
  private final Map<String, InputSpec> inputs;
  private final List<Function<double[][], double[]>> extractors = new ArrayList<>();
  private final List<String> names = new ArrayList<>();

  public FeatureExtractor(FrontEnd frontEnd, List<InputSpec> inputs, WindowSpec window) {
    this.frontEnd = frontEnd;
    this.inputs = Maps.uniqueIndex(inputs, InputSpec::role);
    for (Feature feature : frontEnd.features()) {
      InputSpec input = requireNonNull(this.inputs.get(feature.role()), feature.role());
      extractors.add(feature.extractor(input, window));
      names.addAll(feature.names(input, window));
    }
  }

  public int size() {
    return names.size();
  }

  public Reading read(Window window) {
    if (!window.isWhole()) {
      return Reading.poor(window.problem());
    }
    Map<String, double[][]> cleaned = new HashMap<>();
    for (Cleaning cleaning : frontEnd.cleanings()) {
      Epoch epoch = requireNonNull(window.epochs().get(cleaning.role()));
      double[][] values = cleaning.apply(epoch);
      String problem = cleaning.problem(epoch, values, requireNonNull(inputs.get(cleaning.role())));
      if (!problem.isEmpty()) {
        return Reading.poor(problem);
      }
      cleaned.put(cleaning.role(), values);
    }
    double[][] parts = new double[extractors.size()][];
    Arrays.setAll(
        parts,
        i ->
            extractors
                .get(i)
                .apply(requireNonNull(cleaned.get(frontEnd.features().get(i).role()))));
    return Reading.of(parts, frontEnd.restingMeans(), names);
  }
}
