package org.onsetry.training.learn;

import org.onsetry.decoding.onnx.GraphBuilder;
import org.onsetry.decoding.regard.DisplacementDecoder;
import org.onsetry.decoding.regard.SolverKind;
import org.onsetry.decoding.regard.Volume;

/** A classifier that also finds a point of regard. */
public interface PointModel extends Model {
  /** As {@link #write}, with the decoder's context after the scores. */
  String writeWithContext(GraphBuilder graph, String features);

  DisplacementDecoder decoder();

  Volume volume();

  SolverKind solver();

  /** By series: the mean size of the class loss's gradient there, on the validation windows. */
  double[] saliency();
}
