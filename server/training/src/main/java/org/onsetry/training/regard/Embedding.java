package org.onsetry.training.regard;

import java.util.Arrays;
import java.util.List;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;
import org.onsetry.signal.series.Series;

/** Latents on a plane. */
public final class Embedding {
  private Embedding() {}

  /** The first two principal components of two trials or more, by component and then trial. */
  public static double[][] of(List<RegardTrial> trials) {
    int size = trials.get(0).context().length;
    // A column of zeros ensures that there is a second component.
    RealMatrix centred = MatrixUtils.createRealMatrix(trials.size(), size + 1);
    for (int column = 0; column < size; column++) {
      int at = column;
      double[] values = trials.stream().mapToDouble(trial -> trial.context()[at]).toArray();
      double mean = Series.mean(values);
      centred.setColumn(column, Arrays.stream(values).map(value -> value - mean).toArray());
    }
    RealMatrix axes = new SingularValueDecomposition(centred).getV();
    return new double[][] {centred.operate(axes.getColumn(0)), centred.operate(axes.getColumn(1))};
  }
}
