package org.onsetry.benchmarks.regard;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.onsetry.decoding.regard.DisplacementDecoder.Layer;

/** Linear layers with ReLUs between them, fitted to squared error by Adam. */
final class Perceptron {
  private static final float BETA_1 = 0.9f;
  private static final float BETA_2 = 0.999f;

  /** Some parameters, the gradient that has been summed for them, and Adam's two averages. */
  private record Row(float[] values, float[] gradient, float[] mean, float[] square) {
    Row(int size) {
      this(new float[size], new float[size], new float[size], new float[size]);
    }
  }

  /** By layer: a row of weights for each output, and then the row of biases. */
  private final List<Row[]> rows = new ArrayList<>();

  private int stepCount;

  /** The sizes run from the input to the output. */
  Perceptron(List<Integer> sizes, Random random) {
    for (int layer = 1; layer < sizes.size(); layer++) {
      int inputs = sizes.get(layer - 1);
      int outputs = sizes.get(layer);
      Row[] own = new Row[outputs + 1];
      Arrays.setAll(own, output -> new Row(output < outputs ? inputs : outputs));
      for (int output = 0; output < outputs; output++) {
        for (int i = 0; i < inputs; i++) {
          own[output].values[i] = (float) (random.nextGaussian() / Math.sqrt(inputs));
        }
      }
      rows.add(own);
    }
  }

  /** They share its arrays. */
  List<Layer> layers() {
    return rows.stream()
        .map(
            own ->
                new Layer(
                    Arrays.stream(own, 0, own.length - 1).map(Row::values).toArray(float[][]::new),
                    own[own.length - 1].values))
        .toList();
  }

  /** Adds one example's gradient. */
  void learn(float[] input, float[] target) {
    float[] unused = learn(0, input, target);
  }

  /** Moves along the gradients that were added, and forgets them. */
  void step(double learningRate) {
    stepCount++;
    double bias = Math.sqrt(1 - Math.pow(BETA_2, stepCount)) / (1 - Math.pow(BETA_1, stepCount));
    float rate = (float) (learningRate * bias);
    for (Row[] own : rows) {
      for (Row row : own) {
        for (int i = 0; i < row.values.length; i++) {
          // The small term keeps the averages of a silent unit from going denormal, which is slow.
          float gradient = row.gradient[i] + 1e-15f;
          row.mean[i] = BETA_1 * row.mean[i] + (1 - BETA_1) * gradient;
          row.square[i] = BETA_2 * row.square[i] + (1 - BETA_2) * gradient * gradient;
          row.values[i] -= rate * row.mean[i] / ((float) Math.sqrt(row.square[i]) + 1e-8f);
          row.gradient[i] = 0;
        }
      }
    }
  }

  /** Returns the gradient at this layer's input. */
  private float[] learn(int layer, float[] input, float[] target) {
    float[] back = new float[input.length];
    if (layer == rows.size()) {
      for (int i = 0; i < back.length; i++) {
        back[i] = input[i] - target[i];
      }
      return back;
    }
    Row[] own = rows.get(layer);
    Row biases = own[own.length - 1];
    boolean hidden = layer < rows.size() - 1;
    float[] output = biases.values.clone();
    for (int unit = 0; unit < output.length; unit++) {
      float sum = output[unit];
      for (int i = 0; i < input.length; i++) {
        sum += own[unit].values[i] * input[i];
      }
      output[unit] = hidden ? Math.max(0, sum) : sum;
    }
    float[] error = learn(layer + 1, output, target);
    for (int unit = 0; unit < output.length; unit++) {
      if (!hidden || output[unit] > 0) {
        biases.gradient[unit] += error[unit];
        add(own[unit].gradient, error[unit], input);
        add(back, error[unit], own[unit].values);
      }
    }
    return back;
  }

  private static void add(float[] sum, float factor, float[] values) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * values[i];
    }
  }
}
