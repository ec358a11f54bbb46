package org.onsetry.core.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.onsetry.core.clock.RealClock;
import org.onsetry.core.clock.VirtualClock;

class RunnerTest {
  static List<Runner> runners() {
    return List.of(new LockStepRunner(new VirtualClock(0)), new ThreadRunner(RealClock.system()));
  }

  @Test
  void lockStepRunsAgentsInOrderOfTime() {
    LockStepRunner runner = new LockStepRunner(new VirtualClock(0));
    List<String> steps = new ArrayList<>();
    for (int period : new int[] {2, 3}) {
      runner.start(
          "every " + period,
          () -> {
            steps.add(period + "@" + (int) runner.clock().nowSeconds());
            return period;
          });
    }
    runner.runFor(5);
    assertThat(steps).containsExactly("2@0", "3@0", "2@2", "3@3", "2@4");
    assertThat(runner.clock().nowSeconds()).isEqualTo(5);
  }

  @ParameterizedTest
  @MethodSource("runners")
  void wakingBringsTheNextStepForward(Runner runner) {
    AtomicInteger steps = new AtomicInteger();
    Runner.Running running = runner.start("sleeper", () -> steps.incrementAndGet() * 1e6);
    assertThat(runner.runUntil(() -> steps.get() == 1, 60)).isTrue();
    running.wake();
    assertThat(runner.runUntil(() -> steps.get() == 2, 60)).isTrue();
  }

  @ParameterizedTest
  @MethodSource("runners")
  void theOwnerHearsOfAnAgentThatThrows(Runner runner) {
    runner.start(
        "broken",
        () -> {
          throw new IllegalStateException("broken");
        });
    assertThatThrownBy(() -> runner.runFor(60)).hasMessage("broken");
  }

  @ParameterizedTest
  @MethodSource("runners")
  void aSupervisedAgentOutlivesItsBugWhichIsToldOnce(Runner inner) {
    Runner runner = new Supervisor(inner);
    AtomicInteger steps = new AtomicInteger();
    runner.start(
        "broken",
        () -> {
          if (steps.incrementAndGet() < 3) {
            throw new IllegalStateException("step " + steps);
          }
          return Agent.DONE;
        });

    assertThat(runner.runUntil(() -> steps.get() == 3, 60)).isTrue();
    assertThat(runner.faults()).singleElement().asString().contains("broken", "step 1");
  }
}
