package org.onsetry.streams.lsl;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.onsetry.core.input.AtomicFiles;
import org.onsetry.core.input.TextFiles;

/** Gets liblsl into a cache, by package name and with a client that the user has. */
final class LslFetcher {
  /** By liblsl's makers, and with the library inside. */
  private static final String WHEEL = "pylsl==1.18.6";

  /** Later builds need a newer libstdc++ than the JVM has loaded by then. */
  private static final String CONDA_PACKAGE = "liblsl=1.16.2";

  private static final long TIMEOUT_MINUTES = 5;

  private final Path cache;
  private final List<String> failures;

  /** Adds to {@code failures} why each attempt failed. */
  LslFetcher(Path cache, List<String> failures) {
    this.cache = cache;
    this.failures = failures;
  }

  Path wheelLibrary() {
    return cache.resolve(System.mapLibraryName("lsl"));
  }

  Path condaPrefix() {
    return cache.resolve("conda");
  }

  boolean fetchWheel() {
    System.err.println("Fetching liblsl into " + cache + ". This happens once.");
    try {
      Path scratch = Files.createTempDirectory(Files.createDirectories(cache), "fetch");
      try {
        List<String> download =
            List.of(
                "download",
                "--no-deps",
                "--only-binary=:all:",
                "--dest",
                scratch.toString(),
                WHEEL);
        return runFirst(List.of("python3 -m pip", "python -m pip", "py -m pip", "pip3"), download)
            && unpack(scratch);
      } finally {
        MoreFiles.deleteRecursively(scratch, RecursiveDeleteOption.ALLOW_INSECURE);
      }
    } catch (IOException e) {
      failures.add(e.toString());
      return false;
    }
  }

  boolean fetchConda() {
    List<String> create =
        List.of(
            "create",
            "--yes",
            "--prefix",
            condaPrefix().toString(),
            "--override-channels",
            "--channel",
            "conda-forge",
            CONDA_PACKAGE);
    try {
      return runFirst(List.of("micromamba", "mamba", "conda"), create);
    } catch (IOException e) {
      failures.add(e.toString());
      return false;
    }
  }

  private boolean unpack(Path scratch) throws IOException {
    Path wheel;
    try (Stream<Path> files = Files.list(scratch)) {
      wheel = files.findFirst().orElseThrow(() -> new IOException("pip saved no wheel"));
    }
    Path unpacked = scratch.resolve("library");
    try (ZipFile zip = new ZipFile(wheel.toFile())) {
      ZipEntry entry =
          zip.stream()
              .filter(file -> file.getName().matches(".*/(lib)?lsl[^/]*\\.(so|dylib|dll)"))
              .findFirst()
              .orElseThrow(() -> new IOException("this platform's wheel does not hold liblsl"));
      try (InputStream in = zip.getInputStream(entry)) {
        Files.copy(in, unpacked);
      }
    }
    // Another process that starts just now sees either nothing or all of it.
    AtomicFiles.replace(unpacked, wheelLibrary());
    return true;
  }

  /** Tries these clients until one succeeds. */
  private boolean runFirst(List<String> clients, List<String> arguments) throws IOException {
    String failure = "none of these is installed: " + String.join(", ", clients);
    Path log = Files.createTempFile("onsetry-fetch", ".log");
    try {
      for (String client : clients) {
        List<String> command = new ArrayList<>(List.of(client.split(" ", -1)));
        command.addAll(arguments);
        Process process;
        try {
          process =
              new ProcessBuilder(command)
                  .redirectErrorStream(true)
                  .redirectOutput(log.toFile())
                  .start();
        } catch (IOException notInstalled) {
          continue;
        }
        process.getOutputStream().close();
        if (succeeds(process)) {
          return true;
        }
        String said = TextFiles.read(log).strip();
        failure = client + " said: " + said.substring(said.lastIndexOf('\n') + 1);
        if (!said.contains("No module named pip") && !said.contains("was not found")) {
          break; // The client works, so another would fail in the same way.
        }
      }
    } finally {
      Files.deleteIfExists(log);
    }
    failures.add(failure);
    return false;
  }

  private static boolean succeeds(Process process) {
    try {
      return process.waitFor(TIMEOUT_MINUTES, TimeUnit.MINUTES) && process.exitValue() == 0;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    } finally {
      process.destroyForcibly();
    }
  }
}
