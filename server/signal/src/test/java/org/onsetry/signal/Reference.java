package org.onsetry.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Suppliers;
import java.util.function.Supplier;
import org.onsetry.testing.ReferenceTools;

/** What other people's libraries compute. Python starts once for all the tests. */
public final class Reference {
  public static final double RATE_HZ = 250;
  private static final Supplier<JsonNode> RESULTS =
      Suppliers.memoize(() -> ReferenceTools.python("server/signal/src/test/python/reference.py"));

  private Reference() {}

  /** Six seconds of a 10 Hz wave of amplitude 10, with noise and an offset. */
  public static double[] signal() {
    return vector("/signal");
  }

  public static double number(String path) {
    return RESULTS.get().requiredAt(path).asDouble();
  }

  public static double[] vector(String path) {
    return numbers(RESULTS.get().requiredAt(path));
  }

  public static double[][] matrix(String path) {
    return RESULTS
        .get()
        .requiredAt(path)
        .valueStream()
        .map(Reference::numbers)
        .toArray(double[][]::new);
  }

  public static void assertMatches(String path, double[] ours, double tolerance) {
    assertThat(ours).as(path).containsExactly(vector(path), within(tolerance));
  }

  public static void assertMatches(String path, double[][] ours, double tolerance) {
    assertThat(ours).hasNumberOfRows(matrix(path).length);
    for (int row = 0; row < ours.length; row++) {
      assertMatches(path + "/" + row, ours[row], tolerance);
    }
  }

  private static double[] numbers(JsonNode array) {
    return array.valueStream().mapToDouble(JsonNode::asDouble).toArray();
  }
}
