package org.onsetry.decoding.regard;

import java.util.Arrays;
import java.util.List;
import org.joml.Vector3f;
import org.joml.Vector3fc;
import org.onsetry.decoding.regard.DisplacementDecoder.Layer;

/**
 * Runs a decoder for one query at a time, forwards and backwards. For so little work plain loops
 * beat a call into ONNX Runtime. It allocates nothing, and is not thread-safe.
 */
public final class DisplacementField {
  private final List<Layer> layers;

  /** By layer, input and output. Adding whole rows vectorises, and skips what a ReLU silenced. */
  private final float[][][] forward;

  /** By layer: what it read, and then the gradient there. The last is the displacement. */
  private final float[][] values;

  private final float[][] gradients;

  public DisplacementField(DisplacementDecoder decoder) {
    layers = decoder.layers();
    forward = layers.stream().map(layer -> transposed(layer.weights())).toArray(float[][][]::new);
    values = new float[layers.size() + 1][];
    Arrays.setAll(values, i -> new float[i < layers.size() ? forward[i].length : 3]);
    gradients = Arrays.stream(values).map(float[]::clone).toArray(float[][]::new);
  }

  /** Puts the displacement at a point into {@code into}. */
  public void at(float[] context, Vector3fc point, Vector3f into) {
    PositionCode.write(point, values[0]);
    apply(0);
    finish(context, into);
  }

  /** What a point adds to the first layer, for one that is asked about again and again. */
  float[] share(Vector3fc point) {
    PositionCode.write(point, values[0]);
    apply(0);
    return values[1].clone();
  }

  /** As {@link #at}, for the point that has this {@link #share}. */
  void atShare(float[] context, float[] share, Vector3f into) {
    System.arraycopy(share, 0, values[1], 0, share.length);
    finish(context, into);
  }

  /** The gradient of the displacement's length with respect to the point. */
  void gradient(float[] context, Vector3fc point, Vector3f into) {
    at(context, point, into);
    float length = Math.max(into.length(), Float.MIN_NORMAL);
    int last = layers.size();
    for (int axis = 0; axis < 3; axis++) {
      gradients[last][axis] = into.get(axis) / length;
    }
    for (int layer = last - 1; layer >= 0; layer--) {
      float[] gradient = gradients[layer];
      Arrays.fill(gradient, 0);
      addRows(gradients[layer + 1], layers.get(layer).weights(), gradient);
      for (int i = 0; layer > 0 && i < gradient.length; i++) {
        gradient[i] *= Math.signum(values[layer][i]);
      }
    }
    PositionCode.pullBack(values[0], gradients[0], into);
  }

  private void finish(float[] context, Vector3f into) {
    float[] first = values[1];
    for (int i = 0; i < first.length; i++) {
      first[i] += context[i];
    }
    for (int layer = 1; layer < layers.size(); layer++) {
      float[] input = values[layer];
      for (int i = 0; i < input.length; i++) {
        input[i] = Math.max(0, input[i]);
      }
      apply(layer);
    }
    into.set(values[layers.size()]);
  }

  private void apply(int layer) {
    float[] biases = layers.get(layer).biases();
    System.arraycopy(biases, 0, values[layer + 1], 0, biases.length);
    addRows(values[layer], forward[layer], values[layer + 1]);
  }

  private static void addRows(float[] factors, float[][] rows, float[] sum) {
    for (int r = 0; r < rows.length; r++) {
      float factor = factors[r];
      if (factor != 0) {
        float[] row = rows[r];
        for (int i = 0; i < sum.length; i++) {
          sum[i] += factor * row[i];
        }
      }
    }
  }

  private static float[][] transposed(float[][] rows) {
    float[][] columns = new float[rows[0].length][rows.length];
    for (int r = 0; r < rows.length; r++) {
      for (int c = 0; c < columns.length; c++) {
        columns[c][r] = rows[r][c];
      }
    }
    return columns;
  }
}
