package org.onsetry.core.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AtomicFilesTest {
  @Test
  void replacesAFile(@TempDir Path folder) throws IOException {
    Path target = Files.writeString(folder.resolve("events.tsv"), "old");
    Path draft = Files.writeString(folder.resolve("events.tsv.part"), "new");
    AtomicFiles.replace(draft, target);
    assertThat(target).hasContent("new");
    assertThat(draft).doesNotExist();
  }

  @Test
  void outlastsAReaderButNotAMissingFile() {
    Queue<IOException> failures =
        new ArrayDeque<>(
            List.of(
                new AccessDeniedException("events.tsv"),
                new FileSystemException("events.tsv", null, "used by another process"),
                new NoSuchFileException("events.tsv.part"),
                new IOException("tried once too often")));
    assertThatThrownBy(
            () ->
                AtomicFiles.persist(
                    () -> {
                      throw failures.remove();
                    }))
        .isInstanceOf(NoSuchFileException.class);
  }

  @Test
  void givesUpOnAFileThatStaysOpen() {
    assertThatThrownBy(
            () ->
                AtomicFiles.persist(
                    () -> {
                      throw new AccessDeniedException("events.tsv");
                    }))
        .isInstanceOf(AccessDeniedException.class);
  }
}
