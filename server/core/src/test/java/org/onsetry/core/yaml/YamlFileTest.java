package org.onsetry.core.yaml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.onsetry.core.input.BadInputException;

class YamlFileTest {
  private static YamlValue parse(String text) {
    return YamlFile.parse(text, Path.of("study.yaml"));
  }

  @Test
  void labelsStayAsTyped() {
    assertThat(parse("labels: [007, no, 1.10]").get("labels").texts())
        .containsExactly("007", "no", "1.10");
  }

  @Test
  void timesNeedTheirUnit() {
    YamlValue root = parse("a: 500ms\nb: 1.5 min\nblocks:\n  - duration: 500");
    assertThat(root.get("a").seconds()).isEqualTo(0.5);
    assertThat(root.get("b").seconds()).isEqualTo(90);
    assertThatThrownBy(() -> root.get("blocks").items().get(0).get("duration").seconds())
        .hasMessageStartingWith("study.yaml:4:5: blocks[1].duration: found \"500\". Write a time");
  }

  @Test
  void aMistypedKeyGetsASuggestion() {
    assertThatThrownBy(() -> parse("name: x\ntrails: 3").allowKeys("name", "trials"))
        .hasMessageContainingAll("study.yaml:2", "Did you mean \"trials\"?");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a: 1\na: 2", "a:\n\tb: 1", "a: [1", "", "a: &a [*a]"})
  void brokenFilesAreBadInput(String text) {
    assertThatThrownBy(() -> parse(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("study.yaml");
  }

  @Test
  void aliasesCannotMultiplyAFileWithoutEnd() {
    StringBuilder lists = new StringBuilder("a0: &a0 [x, x]\n");
    for (int i = 1; i < 24; i++) {
      lists.append("a%d: &a%d [*a%d, *a%3$d]\n".formatted(i, i, i - 1));
    }
    String texts = "a: &a " + "x".repeat(100_000) + "\nb: [" + "*a, ".repeat(2000) + "]";
    assertThatThrownBy(() -> parse(lists.toString())).hasMessageContaining("an alias repeats");
    assertThatThrownBy(() -> parse(texts)).hasMessageContaining("an alias repeats");
  }

  @Test
  void anAccentIsTheSameHoweverItWasTyped(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("a.yaml"), "label: ferme\u0301");
    assertThat(YamlFile.read(file).get("label").text()).isEqualTo("fermé");
  }

  @Test
  void aNewerVersionIsRefused() {
    assertThatThrownBy(() -> YamlFile.requireKind(parse("kind: rig\nversion: 2"), "rig", 1))
        .hasMessageContaining("Update Onsetry");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "windows-1252"})
  void readsWhatWindowsEditorsSave(String charset, @TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("rig.yaml"),
            "kind: rig\r\nversion: 1\r\nunit: µV\r\n",
            Charset.forName(charset));
    assertThat(YamlFile.read(file, "rig", 1).get("unit").text()).isEqualTo("µV");
  }
}
