package org.onsetry.app.station;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.onsetry.app.report.Report;
import org.onsetry.core.input.BadInputException;

/** Writes a session's report once, on whichever thread asks first. Failing harms nothing. */
final class ClosingReport implements Runnable {
  private final FutureTask<Optional<Path>> task;

  ClosingReport(Path folder) {
    task = new FutureTask<>(() -> write(folder));
  }

  @Override
  public void run() {
    task.run();
  }

  /** Waits for the file. Empty if it could not be written. */
  Optional<Path> await() {
    task.run();
    try {
      return task.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    } catch (ExecutionException e) {
      return Optional.empty();
    }
  }

  private static Optional<Path> write(Path folder) {
    Path file = folder.resolve(Report.FILE);
    try {
      Report.ofSession(folder).write(file);
      return Optional.of(file);
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      String why = e instanceof BadInputException ? e.getMessage() : e.toString();
      System.getLogger(ClosingReport.class.getName())
          .log(
              System.Logger.Level.WARNING,
              "The session is saved, but not its report ("
                  + why
                  + "). Try: onsetry report "
                  + folder);
      return Optional.empty();
    }
  }
}
