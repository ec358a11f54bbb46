package org.onsetry.training.python;

/** Something to do on closing, or when the process is told to end before that. */
public final class Cleanup implements AutoCloseable {
  private final Runnable action;
  private final Thread hook;

  public Cleanup(Runnable action) {
    this.action = action;
    hook = new Thread(action);
    Runtime.getRuntime().addShutdownHook(hook);
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException ending) {
      // The hook is running.
      return;
    }
    action.run();
  }
}
