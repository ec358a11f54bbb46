package org.onsetry.study.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onsetry.study.paradigm.Paradigm;
import org.onsetry.study.session.Booth;
import org.onsetry.study.session.Events;
import org.onsetry.testing.Examples;

/** Builds the manual's paradigm into a jar of its own, as a lab would, and runs it. */
class OwnParadigmTest {
  private static final Path PAGE = Path.of("docs/own-paradigm.md");

  @TempDir Path folder;

  @Test
  void aParadigmFromAnotherJarIsCheckedPlannedRunAndScored() throws IOException {
    String body = Examples.in(PAGE, "yaml").get(0).text();
    assertThatThrownBy(() -> ProtocolFile.read(Booth.write(folder, body)))
        .hasMessageContaining("\"reaction\" is not known");

    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    try (URLClassLoader plugin = new URLClassLoader(new URL[] {jar().toUri().toURL()}, before);
        Booth booth = new Booth(0)) {
      thread.setContextClassLoader(plugin);
      assertThat(Schemas.protocol()).contains("How many discs.");
      assertThatThrownBy(
              () -> ProtocolFile.read(Booth.write(folder, body.replace("wait:", "wiat:"))))
          .hasMessageContaining("Did you mean \"wait\"?");

      booth.start(folder, body);
      booth.runIntoTrial(0, 2);
      booth.session.pause("");
      booth.session.unpause("");
      Events events = booth.finish();
      assertThat(events.validStimuli().texts("response_time")).hasSize(10).containsOnly("0.305");
      assertThat(events.of("block").texts("accuracy")).endsWith("1");
    } finally {
      thread.setContextClassLoader(before);
    }
  }

  private Path jar() throws IOException {
    Path source =
        Files.writeString(folder.resolve("Reaction.java"), Examples.in(PAGE, "java").get(0).text());
    Path classes = folder.resolve("classes");
    int exitCode =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                null,
                null,
                "-proc:none",
                "-cp",
                System.getProperty("java.class.path"),
                "-d",
                classes.toString(),
                source.toString());
    assertThat(exitCode).isZero();
    Path jar = folder.resolve("reaction.jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar));
        Stream<Path> files = Files.list(classes.resolve("mylab"))) {
      for (Path file : files.toList()) {
        out.putNextEntry(new JarEntry("mylab/" + file.getFileName()));
        Files.copy(file, out);
      }
      out.putNextEntry(new JarEntry("META-INF/services/" + Paradigm.class.getName()));
      out.write("mylab.Reaction\n".getBytes(UTF_8));
    }
    return jar;
  }
}
