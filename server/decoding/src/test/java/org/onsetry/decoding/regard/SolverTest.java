package org.onsetry.decoding.regard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.common.primitives.Floats;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.joml.Vector3f;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.onsetry.core.input.BadInputException;
import org.onsetry.decoding.onnx.GraphBuilder;
import org.onsetry.decoding.onnx.OnnxGraph;
import org.onsetry.decoding.regard.DisplacementDecoder.Layer;

class SolverTest {
  private static final Vector3f TARGET = new Vector3f(-0.6f, 0.1f, 0.45f);

  @ParameterizedTest
  @EnumSource(SolverKind.class)
  void findsTheZeroOfAnExactField(SolverKind kind) {
    try (Solver solver = kind.open(exact(1))) {
      assertThat(solver.solve(context(TARGET)).point().distance(TARGET)).isLessThan(0.06f);
    }
  }

  @Test
  void bruteForceKeepsItsShareOfThePoints() {
    try (Solver best = SolverKind.BRUTE_FORCE.open(exact(1));
        Solver more = SolverKind.BRUTE_FORCE_1.open(exact(1))) {
      Estimate estimate = best.solve(context(TARGET));
      assertThat(estimate.candidates()).hasSize(20);
      // They fill a ball that holds 0.2 % of the cube, and lie at 3/4 of its radius on average.
      assertThat(estimate.meanDistance(TARGET)).isCloseTo(0.117, within(0.025));
      assertThat(more.solve(context(TARGET)).dispersion()).isGreaterThan(estimate.dispersion());
    }
  }

  @Test
  void theFastSolverMakesUpForADecoderThatFallsShort() {
    Estimate estimate = SolverKind.FAST.open(exact(0.7f)).solve(context(TARGET));
    assertThat(Estimate.of(estimate.candidates()).point().distance(TARGET)).isGreaterThan(0.2f);
    assertThat(estimate.point().distance(TARGET)).isLessThan(0.03f);
  }

  @Test
  void pointsStayInTheVolume() {
    Estimate estimate = SolverKind.FAST.open(exact(1)).solve(context(new Vector3f(3, 0, -2)));
    assertThat(estimate.point().distance(1, 0, -1)).isLessThan(1e-5f);
  }

  @Test
  void theStoredGraphAgreesWithTheFieldAndReadsBack() {
    Random random = new Random(1);
    DisplacementDecoder decoder = noisy(random, 0.1f);
    byte[] bytes = DecoderGraph.write(decoder);
    assertThat(DecoderGraph.read(bytes, "x")).usingRecursiveComparison().isEqualTo(decoder);
    float[] context = gaussians(random, 16, 1);
    Vector3f own = new Vector3f();
    new DisplacementField(decoder).at(context, TARGET, own);
    try (OnnxGraph graph = OnnxGraph.load(bytes, 19, 3, "x")) {
      float[] query = Floats.concat(context, new float[] {TARGET.x, TARGET.y, TARGET.z});
      assertThat(own.distance(new Vector3f(graph.run(query)))).isLessThan(1e-4f);
    }
  }

  @Test
  void theGradientIsTheSlopeOfTheDisplacementsLength() {
    Random random = new Random(2);
    DisplacementField field = new DisplacementField(noisy(random, 0.002f));
    float[] context = gaussians(random, 16, 1);
    Vector3f gradient = new Vector3f();
    field.gradient(context, TARGET, gradient);
    for (int axis = 0; axis < 3; axis++) {
      Vector3f step = new Vector3f().setComponent(axis, 1f / 16_384);
      Vector3f ahead = new Vector3f();
      Vector3f behind = new Vector3f();
      field.at(context, new Vector3f(TARGET).add(step), ahead);
      field.at(context, new Vector3f(TARGET).sub(step), behind);
      assertThat((ahead.length() - behind.length()) * 8192)
          .isCloseTo(gradient.get(axis), within(0.02f * gradient.length()));
    }
  }

  @Test
  void anotherGraphIsRefusedAsADecoder() {
    byte[] other = new GraphBuilder(3).build(GraphBuilder.INPUT, "same", 3);
    assertThatThrownBy(() -> DecoderGraph.read(other, "decoder.onnx"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("decoder.onnx: this is not a decoder of displacements");
  }

  @Test
  void qinsPlacesLieWhereThePaperPutsThem() {
    Volume room = new Volume(List.of(0.0, 1.0, 10.75), List.of(30.0, 23.82, 60.5));
    Vector3f unit = room.toUnit(new double[] {0, 10, 40});
    assertThat(unit.distance(0, 20.91f / 11.91f - 1, 59.5f / 30.25f - 1)).isLessThan(1e-5f);
    assertThat(room.toScene(unit).distance(0, 10, 40)).isLessThan(1e-4f);
  }

  /** Its displacement is {@code gain × (target − point)}, through a pair of ReLUs for each axis. */
  static DisplacementDecoder exact(float gain) {
    float[][] first = new float[6][PositionCode.SIZE];
    float[][] last = new float[3][6];
    for (int axis = 0; axis < 3; axis++) {
      first[axis][axis] = -1;
      first[3 + axis][axis] = 1;
      last[axis][axis] = gain;
      last[axis][3 + axis] = -gain;
    }
    return new DisplacementDecoder(
        List.of(new Layer(first, new float[6]), new Layer(last, new float[3])));
  }

  private static float[] context(Vector3f target) {
    return new float[] {target.x, target.y, target.z, -target.x, -target.y, -target.z};
  }

  private static DisplacementDecoder noisy(Random random, float codeScale) {
    int[] widths = {PositionCode.SIZE, 16, 12, 8, 3};
    List<Layer> layers = new ArrayList<>();
    for (int layer = 1; layer < widths.length; layer++) {
      float[][] weights = new float[widths[layer]][];
      for (int row = 0; row < weights.length; row++) {
        weights[row] = gaussians(random, widths[layer - 1], layer == 1 ? codeScale : 0.4f);
      }
      layers.add(new Layer(weights, gaussians(random, widths[layer], 0.1f)));
    }
    return new DisplacementDecoder(layers);
  }

  private static float[] gaussians(Random random, int count, float scale) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = scale * (float) random.nextGaussian();
    }
    return values;
  }
}
