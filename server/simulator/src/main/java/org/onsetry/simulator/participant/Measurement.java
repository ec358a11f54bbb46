package org.onsetry.simulator.participant;

import org.onsetry.simulator.scene.View;

/**
 * Head and eyes as a tracker finds them, with its bias and noise. The figures of the eyes mean
 * nothing while the view has no gaze.
 *
 * @param xDegrees gaze to the right of where the head points
 * @param yDegrees gaze above where the head points
 * @param distanceMetres where the two lines of sight meet
 */
public record Measurement(
    View view,
    double xDegrees,
    double yDegrees,
    double distanceMetres,
    double pupilMillimetres,
    double openness) {}
