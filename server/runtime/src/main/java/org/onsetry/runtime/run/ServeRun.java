package org.onsetry.runtime.run;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.onsetry.core.input.BadInputException;
import org.onsetry.core.input.Numbered;
import org.onsetry.core.input.PrivateFiles;
import org.onsetry.decoding.bundle.Bundle;
import org.onsetry.runtime.restart.Lifeline;
import org.onsetry.runtime.server.Server;
import org.onsetry.runtime.server.ServerParts;
import org.onsetry.runtime.simulation.Simulation;
import org.onsetry.streams.acquisition.Feed;
import org.onsetry.streams.acquisition.Recorder;
import org.onsetry.streams.sample.StreamInfo;
import org.onsetry.training.recipe.OwnModel;

/** A server that waits for the console and for games until it is interrupted. */
public record ServeRun(
    Server server, Lifeline lifeline, BooleanSupplier interrupted, Consumer<String> progress) {
  /** A stream is not called missing before LSL has had this long to find it. */
  private static final double DISCOVERY_SECONDS = 3;

  private static final double POLL_SECONDS = 0.25;

  /** Reads bundles or own models, and gives each a name that no other has. */
  public static List<Bundle> readBundles(List<Path> models) {
    List<Bundle> bundles = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (Path model : models) {
      Bundle bundle = OwnModel.orBundle(model);
      // Two from one recipe would replace each other.
      String name = Numbered.firstFree(bundle.name(), names::contains);
      names.add(name);
      bundles.add(bundle.named(name));
    }
    return bundles;
  }

  /** Starts a simulated participant, and notes its settings in each session. */
  public void simulate(Simulation simulation, boolean withRenderer) {
    server.simulate(simulation.options(server.parts(), withRenderer));
    server.parts().sessions().whenOpened(simulation::keepIn);
  }

  /**
   * Decodes with these bundles until it is interrupted.
   *
   * @param recording an XDF file to write meanwhile
   * @return what went wrong with the recording
   */
  public Optional<String> run(List<Bundle> bundles, Optional<Path> recording) throws IOException {
    ServerParts parts = server.parts();
    try {
      PrivateFiles.requireWritable(parts.settings().dataFolder());
    } catch (BadInputException e) {
      // Decoding for a game needs no data folder.
      progress.accept("No session or profile can be stored. --data " + e.getMessage());
    }
    server.acceptGames();
    bundles.forEach(parts::loadModel);
    boolean restarted = lifeline.cause().isPresent();
    Optional<Recorder> recorder =
        recording.map(file -> parts.acquisition().record(restarted ? Numbered.beside(file) : file));
    if (restarted) {
      recorder.ifPresent(next -> progress.accept("Recording into " + next.file() + "."));
      takeOver(lifeline.cause().orElseThrow());
    }
    progress.accept("Serving gRPC on 127.0.0.1:" + server.port() + ". Stop with Ctrl+C.");
    watch(recorder);
    recorder.ifPresent(Recorder::close);
    return recorder.flatMap(Recorder::problem);
  }

  /**
   * Goes on with the models, the session and the player of the server that failed, as far as it
   * can.
   */
  private void takeOver(String cause) throws IOException {
    lifeline.restoreModels(server, progress);
    try {
      if (lifeline.session().isPresent()) {
        server.parts().sessions().restartIfCutOff(lifeline.session().get(), cause);
      }
    } catch (BadInputException e) {
      progress.accept("The session is not resumed. " + e.getMessage());
    }
    try {
      lifeline.player().ifPresent(server.players()::restore);
    } catch (BadInputException e) {
      progress.accept("The player's profile is not started. " + e.getMessage());
    }
  }

  /** Says when streams come and go. Throws if a model never fitted its stream. */
  private void watch(Optional<Recorder> recorder) {
    ServerParts parts = server.parts();
    double startSeconds = server.runner().clock().nowSeconds();
    Map<String, Boolean> flowing = new HashMap<>();
    SessionProgress lines = new SessionProgress(progress, Double.POSITIVE_INFINITY);
    boolean wasWriting = true;
    while (!server.runner().runUntil(interrupted, POLL_SECONDS)) {
      boolean searched = server.runner().clock().nowSeconds() - startSeconds > DISCOVERY_SECONDS;
      for (Feed feed : parts.outsideFeeds()) {
        Optional<String> problem = feed.problem();
        boolean known = flowing.containsKey(feed.role());
        boolean news = problem.isEmpty() || known || (searched && feed.info().isEmpty());
        if (news
            && !Objects.equals(flowing.put(feed.role(), problem.isEmpty()), problem.isEmpty())) {
          String stream = feed.info().map(StreamInfo::describe).orElse("");
          progress.accept(problem.orElse("Receiving " + feed.role() + ": " + stream));
        }
      }
      if (recorder.isPresent() || parts.sessions().running().isPresent()) {
        lines.showOtherStreams(parts.otherStreams());
      }
      Optional<String> unwritten = recorder.flatMap(Recorder::problem);
      if (unwritten.isEmpty() != wasWriting) {
        wasWriting = unwritten.isEmpty();
        progress.accept(unwritten.orElse("The recording is being written again."));
      }
      boolean inUse = parts.sessions().latest().isPresent() || !parts.decoders().newest().isEmpty();
      Optional<String> mismatch = parts.decoders().mismatches().values().stream().findFirst();
      if (!inUse && mismatch.isPresent()) {
        throw new BadInputException(mismatch.get());
      }
    }
  }
}
