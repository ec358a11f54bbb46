package org.onsetry.runtime.server;

import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.onsetry.core.input.BadInputException;
import org.onsetry.training.recipe.OwnModel;
import org.onsetry.v1.Decoder;

/** The models that clients load and unload, which a server's successor must know. Thread-safe. */
public final class ClientModels {
  private static final String UNLOADED = "";

  /** By decoder, its bundle as the client named it, or {@link #UNLOADED}. */
  public record Choices(Map<String, String> bundles) {}

  private final ServerParts parts;
  private final Map<String, String> bundles = new HashMap<>();
  private Consumer<Choices> whenChanged = now -> {};

  ClientModels(ServerParts parts) {
    this.parts = parts;
  }

  public synchronized Decoder load(String bundle) throws IOException {
    Decoder decoder = parts.loadModel(OwnModel.orBundle(parts.folders().bundle(bundle)));
    note(decoder.getName(), bundle);
    return decoder;
  }

  public synchronized void unload(String decoder) {
    parts.decoders().unload(decoder);
    note(decoder, UNLOADED);
  }

  public synchronized void whenChanged(Consumer<Choices> listener) {
    whenChanged = listener;
  }

  /**
   * Repeats what clients chose of the server that failed, unless one has chosen since.
   *
   * @param problems is told of each model that no longer loads
   */
  public synchronized void restore(Choices before, Consumer<String> problems) {
    before.bundles.forEach(
        (name, bundle) -> {
          try {
            if (!bundles.containsKey(name)) {
              repeat(name, bundle);
            }
          } catch (IOException | BadInputException | StatusRuntimeException e) {
            problems.accept("The model \"" + name + "\" is not started. " + e.getMessage());
          }
        });
  }

  private void repeat(String name, String bundle) throws IOException {
    if (!bundle.equals(UNLOADED)) {
      load(bundle);
    } else if (parts.decoders().list().stream().anyMatch(each -> each.getName().equals(name))) {
      unload(name);
    }
  }

  private void note(String name, String bundle) {
    bundles.put(name, bundle);
    whenChanged.accept(new Choices(Map.copyOf(bundles)));
  }
}
