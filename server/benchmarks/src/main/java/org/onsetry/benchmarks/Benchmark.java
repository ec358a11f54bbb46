package org.onsetry.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Cases for {@code bench}, found through {@link java.util.ServiceLoader}. Several may share a name.
 */
public interface Benchmark {
  /** The name typed after {@code bench}. */
  String name();

  /** The names of the cases that {@link #run} can give. */
  List<String> caseNames();

  /** Measures the cases asked for, and their peers. */
  List<Case> run(Request request) throws IOException;

  /** The same, measuring a user's bundle on their data. Empty if it cannot. */
  default Optional<Benchmark> on(Path bundle, List<Path> data) {
    return Optional.empty();
  }

  /** The same, measuring on a user's recordings. Empty if it cannot. */
  default Optional<Benchmark> on(List<Path> data) {
    return Optional.empty();
  }
}
