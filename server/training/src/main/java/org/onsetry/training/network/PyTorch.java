package org.onsetry.training.network;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.onsetry.core.Release;
import org.onsetry.core.input.BadInputException;
import org.onsetry.training.network.NetworkRecipe.Hardware;

/** The Python that fits networks: the one in {@code ONSETRY_PYTHON}, or our own in the cache. */
final class PyTorch {
  private static final String BAD_INPUT = "bad input: ";
  private static final String REQUIREMENTS = "requirements.txt";
  private static final String OWN_PYTHON =
      "set ONSETRY_PYTHON to a Python that has the packages in models/" + REQUIREMENTS + ".";

  private final Path python;

  private PyTorch(Path python) {
    this.python = python;
  }

  /** Sets it up on first use. */
  static synchronized PyTorch find(Consumer<String> progress) throws IOException {
    String chosen = System.getenv().getOrDefault("ONSETRY_PYTHON", "");
    if (!chosen.isBlank()) {
      return new PyTorch(
          Optional.of(Path.of(chosen))
              .filter(PyTorch::isProgram)
              .or(() -> onPath(chosen))
              .orElseThrow(
                  () ->
                      new BadInputException(
                          "ONSETRY_PYTHON is \""
                              + chosen
                              + "\", which is no program. Unset it, or "
                              + OWN_PYTHON)));
    }
    Path folder = Files.createDirectories(Release.cache()).resolve("models").toAbsolutePath();
    // Another Onsetry may be setting it up. Closing the channel releases the lock.
    try (FileChannel lock = FileChannel.open(folder.resolveSibling("models.lock"), CREATE, WRITE)) {
      lock.lock();
      Path wanted = sources().resolve(REQUIREMENTS);
      Path installed = folder.resolve(REQUIREMENTS);
      if (pythonIn(folder).isEmpty()
          || !Files.exists(installed)
          || Files.mismatch(wanted, installed) >= 0) {
        install(folder, progress);
        Files.write(installed, Files.readAllBytes(wanted));
      }
    }
    return new PyTorch(pythonIn(folder).orElseThrow());
  }

  /** Runs the job in this folder. */
  void fit(Path job, Hardware hardware, Consumer<String> progress) throws IOException {
    List<String> command = new ArrayList<>(List.of(python.toString()));
    Map<String, String> environment =
        new HashMap<>(
            Map.of(
                "PYTHONPATH",
                sources().toString(),
                "PYTHONUTF8",
                "1",
                "OMP_NUM_THREADS",
                String.valueOf(hardware.threads()),
                "HF_HUB_DISABLE_TELEMETRY",
                "1"));
    if (hardware.processes() > 1) {
      // This is torchrun, with a free port on loopback.
      command.addAll(
          List.of(
              "-m",
              "torch.distributed.run",
              "--nproc-per-node=" + hardware.processes(),
              "--rdzv-backend=c10d",
              "--rdzv-endpoint=127.0.0.1:0",
              "--local-addr=127.0.0.1"));
      String system = System.getProperty("os.name").toLowerCase(Locale.ROOT);
      if (!system.startsWith("windows")) {
        environment.put("GLOO_SOCKET_IFNAME", system.startsWith("linux") ? "lo" : "lo0");
      }
    }
    command.addAll(
        List.of(
            "-m",
            "onsetry_models",
            job.toString(),
            "--device=" + hardware.device(),
            "--threads=" + hardware.threads()));
    Program.Ending ending =
        Program.run(
            command,
            environment,
            line -> {
              if (line.startsWith("network: ") || line.startsWith("decoder: ")) {
                progress.accept(line);
              }
            });
    if (ending.succeeded()) {
      return;
    }
    for (String line : ending.lastLines()) {
      if (line.startsWith(BAD_INPUT)) {
        throw new BadInputException(line.substring(BAD_INPUT.length()));
      }
      if (line.contains("No module named")) {
        throw new BadInputException(python + ": " + line + ". Install it, or " + OWN_PYTHON);
      }
    }
    throw new IOException("PyTorch failed. " + ending);
  }

  private static void install(Path folder, Consumer<String> progress) throws IOException {
    if (pythonIn(folder).isEmpty()) {
      Optional<Path> conda = onPath("micromamba", "mamba", "conda");
      List<String> create = new ArrayList<>();
      if (conda.isPresent()) {
        progress.accept(
            "Setting up PyTorch for the CPU in "
                + folder
                + ", once. It takes 2 GB, from conda-forge.");
        create.addAll(
            List.of(
                conda.get().toString(),
                "create",
                "--yes",
                "--quiet",
                "--prefix",
                folder.toString(),
                "--override-channels",
                "--channel",
                "conda-forge"));
        create.addAll(Files.readAllLines(sources().resolve("conda-packages.txt")));
      } else {
        Path system =
            onPath("python3", "python")
                .orElseThrow(
                    () ->
                        new BadInputException(
                            "training a network needs PyTorch. Install micromamba or Python 3.11 or later, or "
                                + OWN_PYTHON));
        progress.accept(
            "Setting up PyTorch in "
                + folder
                + ", once, from PyPI. It takes about 1 GB, or on Linux, where it brings CUDA, 7 GB.");
        create.addAll(List.of(system.toString(), "-m", "venv", folder.toString()));
      }
      setUp(create, folder);
    }
    setUp(
        List.of(
            pythonIn(folder).orElseThrow().toString(),
            "-m",
            "pip",
            "install",
            "--quiet",
            "--requirement",
            sources().resolve(REQUIREMENTS).toString()),
        folder);
  }

  private static void setUp(List<String> command, Path folder) throws IOException {
    Program.Ending ending = Program.run(command, Map.of(), line -> {});
    if (!ending.succeeded()) {
      throw new BadInputException(
          "PyTorch could not be set up. Check the connection, remove "
              + folder
              + " and try again, or "
              + OWN_PYTHON
              + " "
              + ending);
    }
  }

  private static Path sources() {
    return Release.home().resolve("models");
  }

  private static Optional<Path> pythonIn(Path folder) {
    return Stream.of("bin/python", "python.exe", "Scripts/python.exe")
        .map(folder::resolve)
        .filter(PyTorch::isProgram)
        .findFirst();
  }

  private static Optional<Path> onPath(String... names) {
    List<String> folders =
        List.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1));
    return Stream.of(names)
        .flatMap(name -> Stream.of(name, name + ".exe", name + ".bat"))
        .flatMap(file -> folders.stream().map(folder -> new File(folder, file)))
        .filter(file -> file.isFile() && file.canExecute())
        .map(File::toPath)
        .findFirst();
  }

  private static boolean isProgram(Path file) {
    return Files.isRegularFile(file) && Files.isExecutable(file);
  }
}
