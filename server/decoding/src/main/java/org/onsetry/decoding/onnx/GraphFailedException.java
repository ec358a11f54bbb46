package org.onsetry.decoding.onnx;

import org.onsetry.core.input.BadInputException;

/** A graph that had loaded failed on an input, or was stopped because it took too long. */
public final class GraphFailedException extends BadInputException {
  GraphFailedException(String message, Throwable cause) {
    super(message, cause);
  }
}
