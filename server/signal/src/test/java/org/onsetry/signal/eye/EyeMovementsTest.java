package org.onsetry.signal.eye;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.onsetry.signal.Waves;
import org.onsetry.signal.eye.EyeMovements.Saccade;

class EyeMovementsTest {
  /** Right by 10° at 1 s, with a wobble; a blink at 2 s; up by 4° at 3 s; lost from 4 to 5 s. */
  private static GazeTrace trace(double rateHz, double noiseDegrees) {
    Random random = new Random(5);
    double[] times = IntStream.range(0, (int) (6 * rateHz)).mapToDouble(i -> i / rateHz).toArray();
    double[] x = Waves.noise(random, noiseDegrees, times.length);
    double[] y = Waves.noise(random, noiseDegrees, times.length);
    for (int i = 0; i < times.length; i++) {
      double t = times[i];
      x[i] += 10.6 * ramp(t, 1, 0.045) - 0.6 * ramp(t, 1.045, 0.02);
      y[i] += 4 * ramp(t, 3, 0.03) - 8 * ramp(t, 1.97, 0.04) + 8 * ramp(t, 2.11, 0.06);
      if ((t > 2 && t < 2.12) || (t > 4 && t < 5)) {
        x[i] = Double.NaN;
      }
    }
    return new GazeTrace(times, x, y);
  }

  private static double ramp(double t, double start, double seconds) {
    return (1 - Math.cos(Math.PI * Math.max(0, Math.min(1, (t - start) / seconds)))) / 2;
  }

  @ParameterizedTest
  @CsvSource({"1000, 0.02", "500, 0", "120, 0.05", "90, 0.1", "60, 0.05"})
  void tellsSaccadesFromWobbleLidsAndLostTracking(double rateHz, double noiseDegrees) {
    EyeMovements found = EyeMovements.detect(trace(rateHz, noiseDegrees));
    double slack = 0.004 + 1.5 / rateHz;
    assertThat(found.saccades()).hasSize(2);
    Saccade first = found.saccades().get(0);
    assertThat(first.startSeconds()).isCloseTo(1, within(slack));
    assertThat(first.endSeconds()).isCloseTo(1.045, within(slack));
    assertThat(first.dxDegrees()).isCloseTo(10.3, within(0.6));
    assertThat(found.saccades().get(1).directionDegrees()).isCloseTo(90, within(6.0));
    assertThat(found.blinks()).hasSize(1);
    assertThat(found.blinks().get(0).startSeconds()).isCloseTo(1.97, within(slack));
    assertThat(found.blinks().get(0).endSeconds()).isCloseTo(2.17, within(slack));
    assertThat(found.fixations()).hasSize(5);
    assertThat(found.fixations().get(1).xDegrees()).isCloseTo(10, within(0.1));
  }

  @Test
  void samplesThatNeverCameAreABlinkTooAndNoSaccade() {
    double[] times =
        IntStream.range(0, 200).mapToDouble(i -> i / 100.0 + (i < 100 ? 0 : 0.15)).toArray();
    double[] x = Arrays.stream(times).map(t -> t < 1.1 ? 0 : 20).toArray();
    EyeMovements found = EyeMovements.detect(new GazeTrace(times, x, new double[200]));
    assertThat(found.saccades()).isEmpty();
    assertThat(found.blinks()).hasSize(1);
  }

  @Test
  void oneDroppedSampleIsNoBlinkEvenAtALowRate() {
    GazeTrace trace = trace(60, 0.05);
    trace.xDegrees()[30] = Double.NaN;
    assertThat(EyeMovements.detect(trace).blinks()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 50})
  void aTraceWithNoEyesHasNoEvents(int count) {
    double[] times = IntStream.range(0, count).mapToDouble(i -> i / 100.0).toArray();
    double[] zeros = new double[count];
    assertThat(EyeMovements.detect(GazeTrace.ofDirections(times, zeros, zeros, zeros)))
        .isEqualTo(new EyeMovements(List.of(), List.of(), List.of()));
  }

  @Test
  void lookingPastStraightBehindIsASmallStep() {
    GazeTrace trace =
        GazeTrace.ofDirections(
            new double[] {0, 1}, new double[] {0.01, -0.01}, new double[2], new double[] {-1, -1});
    assertThat(trace.xDegrees()[1] - trace.xDegrees()[0]).isCloseTo(1.146, within(0.001));
  }
}
