package org.onsetry.benchmarks.triggers;

import com.google.common.collect.Lists;
import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.onsetry.archive.history.CodeColumns;
import org.onsetry.archive.stored.RendererHistory.Code;
import org.onsetry.archive.stored.StoredSession;
import org.onsetry.benchmarks.Benchmark;
import org.onsetry.benchmarks.Case;
import org.onsetry.benchmarks.ChildProcess;
import org.onsetry.benchmarks.Request;
import org.onsetry.core.ProgramFailedException;
import org.onsetry.core.input.BadInputException;
import org.onsetry.signal.series.Series;
import org.onsetry.simulator.rig.PseudoTerminal;
import org.onsetry.streams.lsl.LslNetwork;
import org.onsetry.streams.network.Network;
import org.onsetry.streams.network.ResolveScope;

/** How long after its journalled time each of a session's codes comes out of a pseudo-terminal. */
public final class TriggerBenchmark extends Benchmark {
  private static final String CASE = "write";
  private static final double USUAL_SECONDS = 40;

  public TriggerBenchmark() {
    super("triggers", List.of(CASE));
  }

  @Override
  public List<Case> run(Request request) throws IOException {
    if (Platform.isWindows()) {
      throw new BadInputException("triggers needs a pseudo-terminal. Run it on Linux or macOS.");
    }
    int trials = 2 + (int) (request.seconds().orElse(USUAL_SECONDS) / CodingProcess.TRIAL_SECONDS);
    request.terminal().progress("Running %d trials.", trials);
    Path folder = request.newFolder();
    Path session = folder.resolve("session");
    Path port = folder.resolve("trigger-box");
    List<Code> heard = new ArrayList<>();
    // The box is read here, since the server's pauses do not hold up a real one.
    try (Network lsl = LslNetwork.open(ResolveScope.LOOPBACK);
        PseudoTerminal box = new PseudoTerminal(port);
        ChildProcess server =
            ChildProcess.start(
                ChildProcess.java(
                    ChildProcess.asServer(), CodingProcess.class, session, trials, port))) {
      while (server.isAlive()) {
        int code = box.read(100);
        double seconds = lsl.clock().nowSeconds();
        if (code > 0) {
          heard.add(new Code(code, seconds));
        }
      }
      server.finish();
    }
    return List.of(compare(StoredSession.read(session), heard));
  }

  private static Case compare(StoredSession session, List<Code> heard) {
    List<Code> written = session.recordings().get(0).writtenCodes();
    if (written.isEmpty()
        || !Lists.transform(written, Code::code).equals(Lists.transform(heard, Code::code))) {
      throw new ProgramFailedException(
          "The %d codes that came out are not the %d in the journal."
              .formatted(heard.size(), written.size()));
    }
    double[] errors =
        IntStream.range(0, heard.size())
            .mapToDouble(i -> Math.abs(heard.get(i).seconds() - written.get(i).seconds()))
            .toArray();
    double[] lags =
        session.events().stream().mapToDouble(row -> row.number(CodeColumns.LAG)).toArray();
    return new Case(CASE, errors)
        .with("unwritten", session.recordings().get(0).codes().size() - written.size())
        .with("lag", new Case("lag", Series.finite(lags)));
  }
}
