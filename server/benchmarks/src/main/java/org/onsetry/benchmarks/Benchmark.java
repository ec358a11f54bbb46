package org.onsetry.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.onsetry.app.cli.Terminal;

/**
 * Cases for {@code bench}, found through {@link java.util.ServiceLoader}. Several may share a name.
 */
public interface Benchmark {
  /** The name typed after {@code bench}. */
  String name();

  /** The names of the cases that {@link #run} can give. */
  List<String> caseNames();

  /**
   * Measures the cases asked for.
   *
   * @param seconds how long to measure each, if the user has said
   */
  List<Case> run(List<String> caseNames, OptionalDouble seconds, Terminal terminal)
      throws IOException;

  /** The same, measuring a user's bundle on their data. Empty if it cannot. */
  default Optional<Benchmark> on(Path bundle, List<Path> data) {
    return Optional.empty();
  }
}
