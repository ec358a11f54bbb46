package org.onsetry.training.network;

/** Something to do on closing, or when the process is told to end before that. */
final class Cleanup implements AutoCloseable {
  private final Runnable action;
  private final Thread hook;

  Cleanup(Runnable action) {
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
