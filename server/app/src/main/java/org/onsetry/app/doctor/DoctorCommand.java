package org.onsetry.app.doctor;

import com.google.auto.service.AutoService;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.onsetry.app.cli.Subcommand;
import org.onsetry.app.cli.Terminal;
import org.onsetry.streams.rig.Rig;
import org.onsetry.training.network.PyTorch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code onsetry doctor}. Exits with 1 if something would keep a study from running. */
@AutoService(Subcommand.class)
@Command(name = "doctor", description = "Say what is installed, what is missing and how to fix it.")
public final class DoctorCommand implements Subcommand {
  private record Report(boolean ok, List<Finding> checks) {}

  @Option(
      names = "--rig",
      paramLabel = "FILE",
      description = "Also check that this rig's streams are there, and flow.")
  private @Nullable Path rigFile;

  @Option(
      names = "--set-up-pytorch",
      description = "First fetch PyTorch, which only training a network needs.")
  private boolean setUpPyTorch;

  @Option(names = "--json", description = "Print one JSON document.")
  private boolean json;

  @Override
  public int run(Terminal terminal) throws IOException {
    Rig rig = rigFile == null ? Rig.NONE : Rig.read(rigFile);
    if (setUpPyTorch) {
      PyTorch.setUp(line -> terminal.progress("%s", line));
    }
    List<Finding> findings = new ArrayList<>();
    Consumer<Finding> report =
        finding -> {
          findings.add(finding);
          if (!json) {
            terminal.print(
                "%-8s %-16s %s", finding.status().word(), finding.name(), finding.detail());
          }
        };
    MachineChecks.run(report);
    LslChecks.run(rig, report);
    boolean ok = findings.stream().noneMatch(finding -> finding.status() == Finding.Status.PROBLEM);
    if (json) {
      terminal.printJson(new Report(ok, findings));
    }
    return ok ? 0 : 1;
  }
}
