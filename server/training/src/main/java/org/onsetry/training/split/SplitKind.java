package org.onsetry.training.split;

import java.util.Locale;

/** What is held out, from the strictest to the one that leaks. */
public enum SplitKind {
  PERSON("holding out whole people"),
  RUN("holding out whole runs"),
  BLOCK("holding out whole blocks or spans"),
  CONTIGUOUS("holding out contiguous parts of each block, so slow drift can flatter it"),
  SHUFFLED("holding out windows at random, which leaks between neighbours");

  private final String description;

  SplitKind(String description) {
    this.description = description;
  }

  public String description() {
    return description;
  }

  /** As results and the command line spell it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
