package org.onsetry.decoding.regard;

import org.joml.Vector3fc;
import org.onsetry.v1.Frame;
import org.onsetry.v1.PointOfRegard;
import org.onsetry.v1.Vector3;

/** Turns what an encoder gave for a window into a point in the scene. Not thread-safe. */
public final class Locator implements AutoCloseable {
  private final DisplacementDecoder decoder;
  private final Volume volume;
  private final Solver solver;

  public Locator(DisplacementDecoder decoder, Volume volume, SolverKind solver) {
    this.decoder = decoder;
    this.volume = volume;
    this.solver = solver.open(decoder);
  }

  /** How many of the encoder's outputs, counted from the end, are the context. */
  public int contextSize() {
    return decoder.contextSize();
  }

  public PointOfRegard locate(float[] encoded) {
    Estimate estimate = solver.solve(decoder.contextIn(encoded)).inScene(volume);
    Vector3fc point = estimate.point();
    return PointOfRegard.newBuilder()
        .setPoint(Vector3.newBuilder().setX(point.x()).setY(point.y()).setZ(point.z()))
        .setFrame(Frame.FRAME_SCENE)
        .setDispersionMetres((float) estimate.dispersion())
        .build();
  }

  @Override
  public void close() {
    solver.close();
  }
}
