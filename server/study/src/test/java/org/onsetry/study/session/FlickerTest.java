package org.onsetry.study.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.onsetry.protocol.Protocol;
import org.onsetry.protocol.ProtocolFile;
import org.onsetry.protocol.plan.Plan;
import org.onsetry.protocol.plan.Setup;
import org.onsetry.testing.ProtocolFixtures;
import org.onsetry.v1.Action;
import org.onsetry.v1.Cue;
import org.onsetry.v1.SessionState;

class FlickerTest {
  private static final Setup SCREENED = Setup.of("P1").withScreened(true);

  @TempDir Path folder;
  private final SessionHarness booth = new SessionHarness(0);
  private final SessionHarness later = new SessionHarness(0);

  @AfterEach
  void close() {
    booth.close();
    later.close();
  }

  private static String trials(String flicker) {
    return "blocks: {paradigm: trials, trials: 3, steps: {show: {name: a, shape: disc, flicker: %s}, for: 1 s, event: stimulus}}"
        .formatted(flicker);
  }

  private Protocol read(String body) throws IOException {
    return ProtocolFile.read(ProtocolFixtures.write(folder, body));
  }

  private Path start(String body, Setup setup) throws IOException {
    return booth.start(read(body), setup, folder.resolve("session"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "trials: 1, steps: {show: {text: a, flicker: 3 Hz}, for: 1 s, label: a}",
        "trials: [{hz: 0}, {hz: 15}], steps: {show: {text: a, flicker: $hz Hz}, for: 1 s, label: a}",
        "trials: 1, steps: {for: 1 s, label: a}, scene: {things: {b: {text: a, flicker: 9}}, scenery: b}",
        "trials: 1, steps: {show: {ring: 9 deg, things: {text: a, count: 2, flicker: 9}}, for: 1 s, label: a}",
        "trials: 9, variables: {hz: 0}, after-trial: {hz: '${hz + 1}'},"
            + " steps: {show: {text: a, flicker: {rate: '${hz > 5 ? hz : 0}'}}, for: 1 s, label: a}"
      })
  void anUnscreenedPersonIsRefusedHoweverTheRateIsGiven(String block) {
    assertThatThrownBy(() -> booth.start(folder, "blocks: {paradigm: trials, " + block + "}"))
        .hasMessageContainingAll("seizures", "P1", "--screened");
    assertThat(folder.resolve("session")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({"15 Hz, true", "2.5 Hz, false", "0 Hz, false"})
  void aHeadlessSimulationAndASlowBlinkNeedNoScreening(String rate, boolean simulated)
      throws IOException {
    booth.renderer.software = simulated ? "headless" : "web";
    start(trials(rate), Setup.of("P1").withSimulated(simulated));
    EventRows events = booth.finish();
    assertThat(events.validStimuli().rows()).hasSize(3);
    assertThat(events.of("screening").rows()).isEmpty();
  }

  @Test
  void aSimulatedSessionIsNotDrawnWithoutAScreening() throws IOException {
    Setup simulated = Setup.of("P1").withSimulated(true);
    assertThatThrownBy(() -> start(trials("15 Hz"), simulated))
        .hasMessageContainingAll("seizures", "--screened");

    Plan plan = Plan.of(read(trials("15 Hz")), simulated);
    later.session = Session.start(plan, folder.resolve("b"), later.runner, later.stage, later.lab);
    assertThatThrownBy(later::join).hasMessageContainingAll("seizures", "--screened");
    later.session.close();

    later.session = Session.resume(folder.resolve("b"), true, later.runner, later.stage, later.lab);
    later.join();
    assertThat(later.finish().validStimuli().rows()).hasSize(3);
  }

  @Test
  void aScreeningOnRecordHoldsForAResumeAndOneThatWasLostIsAskedAgain() throws IOException {
    Path session = start(trials("15 Hz"), SCREENED);
    Path lost = SessionHarness.copyAsCrashed(session, folder.resolve("lost"));
    Files.writeString(lost.resolve("journal.jsonl"), "");
    booth.runIntoTrial(0, 1);
    booth.session.close();

    assertThatThrownBy(() -> Session.resume(lost, false, later.runner, later.stage, later.lab))
        .hasMessageContaining("--screened");
    Session.resume(lost, true, later.runner, later.stage, later.lab).close();
    assertThat(EventRows.read(lost).of("screening").rows()).hasSize(1);
    later.resume(session);
    assertThat(later.finish().of("screening").rows()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "40 Hz | 72 | false",
        "36 Hz | 72 | true",
        "30 Hz | 59.94 | true",
        "{rate: 36 Hz, wave: sine} | 72 | false",
        "{rate: 40 Hz, wave: sine} | 90 | true"
      })
  void aRendererJoinsOnlyIfItsDisplayCanShowTheRate(String flicker, float refreshHz, boolean fits)
      throws IOException {
    Plan plan = Plan.of(read(trials(flicker)), SCREENED);
    booth.session =
        Session.start(plan, folder.resolve("session"), booth.runner, booth.stage, booth.lab);
    booth.renderer.refreshHz = refreshHz;
    if (fits) {
      booth.join();
      assertThat(booth.finish().validStimuli().rows()).hasSize(3);
    } else {
      assertThatThrownBy(booth::join).hasMessageContainingAll(".yaml:3:", "72 Hz", "flicker");
    }
  }

  @Test
  void rowsGiveRatePhaseAndDroppedFramesAlsoOfScenery() throws IOException {
    start(
        """
        scene: {things: {lamp: {shape: disc, flicker: 7.2 Hz}}, scenery: lamp}
        blocks:
          paradigm: trials
          trials: 2
          steps:
            - show:
                - {name: a, shape: disc, flicker: 12 Hz}
                - {name: b, shape: disc, flicker: {rate: 15 Hz, wave: sine, phase: 90 deg}}
              for: 1 s
              event: stimulus
            - {for: 1 s}
        """,
        SCREENED);
    booth.runUntil(() -> booth.renderer.scene.thing("a", 0) != null);
    booth.renderer.framesToDrop = 2;
    booth.runUntil(() -> booth.renderer.scene.thing("a", 0) == null);
    booth.renderer.framesToDrop = 3;
    EventRows events = booth.finish();

    EventRows stimuli = events.validStimuli();
    assertThat(stimuli.texts("flicker_thing")).containsOnly("a;b");
    assertThat(stimuli.texts("flicker_rate")).containsOnly("12;15");
    assertThat(stimuli.texts("flicker_wave")).containsOnly("square;sine");
    assertThat(stimuli.texts("flicker_phase")).containsOnly("0;0.25");
    assertThat(stimuli.texts("dropped_frames")).containsExactly("2", "0");
    assertThat(events.of("flicker").texts("flicker_rate")).containsExactly("7.2");
    assertThat(events.of("flicker").texts("dropped_frames")).containsExactly("5");
  }

  @Test
  void theParticipantBlanksItWithNoNetworkAndOnlyTheExperimenterEndsThat() throws IOException {
    start(trials("15 Hz"), SCREENED);
    booth.runIntoTrial(0, 1);
    booth.renderer.connected = false;
    booth.renderer.pressAt(booth.nowSeconds(), "blank");
    booth.runner.runFor(0.02);
    assertThat(booth.renderer.isBlank()).isTrue();
    // Both other trials were sent ahead, and pass unseen.
    booth.runner.runFor(1.95);
    booth.renderer.connected = true;
    booth.runner.runFor(30);
    assertThat(booth.session.status().getHeld()).isTrue();
    assertThat(booth.renderer.isBlank()).isTrue();

    assertGoesOnFromTheSecondTrial("The participant blanked the display.");
  }

  @Test
  void theExperimenterBlanksIt() throws IOException {
    start(trials("15 Hz"), SCREENED);
    booth.runIntoTrial(0, 1);
    booth.session.blank();
    booth.runner.runFor(0.02);
    assertThat(booth.renderer.isBlank()).isTrue();

    assertGoesOnFromTheSecondTrial("The experimenter blanked the display.");
  }

  private void assertGoesOnFromTheSecondTrial(String cause) {
    double continued = booth.nowSeconds();
    booth.session.unpause("");
    EventRows events = booth.finish();
    assertThat(booth.renderer.isBlank()).isFalse();
    assertThat(events.of("blank").texts("text")).containsExactly(cause);
    assertThat(events.of("stimulus").where("trial", "2").texts("valid"))
        .containsExactly("false", "true");
    assertThat(events.validStimuli().numbers("onset"))
        .map(onset -> onset > continued)
        .isEqualTo(List.of(false, true, true));
  }

  @Test
  void aSessionThatFindsTheDisplayBlankWaitsForTheExperimenter() throws IOException {
    Path session = start(trials("15 Hz"), SCREENED);
    booth.runIntoTrial(0, 1);
    booth.renderer.pressAt(booth.nowSeconds(), "blank");
    booth.runner.runFor(1);
    booth.session.close();

    booth.session = Session.resume(session, false, booth.runner, booth.stage, booth.lab);
    booth.runner.runFor(30);
    assertThat(booth.state()).isEqualTo(SessionState.SESSION_STATE_PAUSED);
    assertThat(booth.session.status().getStateReason()).contains("The participant blanked");
  }

  @Test
  void flickerThatThePlanDidNotNameIsNeverSent() throws IOException {
    Action.Builder show = Action.newBuilder();
    show.getShowBuilder().getFlickerBuilder().setRateHz(15);
    Cue cue = Cue.newBuilder().addActions(show).build();
    assertThatThrownBy(() -> read(trials("1 Hz")).flickers().requireCovers(cue))
        .hasMessageContaining("did not name");
    read(trials("10 Hz")).flickers().requireCovers(cue);
  }
}
