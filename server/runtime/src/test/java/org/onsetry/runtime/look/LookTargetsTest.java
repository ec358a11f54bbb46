package org.onsetry.runtime.look;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.onsetry.core.clock.ClockMapping;
import org.onsetry.runtime.prediction.SceneHistory;
import org.onsetry.runtime.stream.HeadPoses;
import org.onsetry.study.paradigm.Look;
import org.onsetry.study.scene.Assets;
import org.onsetry.study.scene.Space;
import org.onsetry.v1.Action;
import org.onsetry.v1.Cue;
import org.onsetry.v1.Form;
import org.onsetry.v1.Interaction;
import org.onsetry.v1.Move;
import org.onsetry.v1.Panorama;
import org.onsetry.v1.Ray;
import org.onsetry.v1.Renderer;
import org.onsetry.v1.Report;
import org.onsetry.v1.Thing;
import org.onsetry.v1.Vector3;
import org.onsetry.v1.Walker;

/** The eyes are at the origin. Expected values are from the scenes' own geometry. */
class LookTargetsTest {
  private final SceneHistory scene = new SceneHistory();
  private final LookTargets targets = new LookTargets(scene, new HeadPoses(), Assets.NONE, 0);

  @Test
  void aNearMissGoesToTheSmallThingAndNeverToAHiddenOne() {
    show(0, shape("wall", Form.FORM_SQUARE, 4, 0, 3), shape("dot", Form.FORM_DISC, 0.02, 0, 2));
    show(0, shape("behind", Form.FORM_SPHERE, 0.1, 1, 4));

    assertThat(look(1, 0.9).thing()).isEqualTo("dot");
    assertThat(look(1, 2.5).thing()).isEqualTo("wall");
    assertThat(look(1, 14).thing()).isEqualTo("wall");
    assertThat((double) look(1, 30).point().orElseThrow().getX())
        .isCloseTo(Math.sqrt(3), within(1e-3));
    assertThat(look(1, 40).thing()).isEmpty();
    assertThat(look(1, 40).point()).isEmpty();
  }

  @Test
  void aThingIsWhereItsMoveHasGotTo() {
    show(0, shape("ball#3.1", Form.FORM_SPHERE, 0.1, -2, 2));
    Move.Builder move = Move.newBuilder().setThingId("ball#3.1").setDurationSeconds(4);
    move.getToBuilder().setPosition(Space.vector(2, 0, 2));
    apply(1, List.of(Action.newBuilder().setMove(move).build()));

    assertThat(List.of(look(0.5, -45), look(3, 0), look(6, 45), look(3, 45)))
        .extracting(LookTargets.Target::thing)
        .containsExactly("ball", "ball", "ball", "");
  }

  @Test
  void aWalkerGoesAtTheEndOfItsPathAndIsThenForgotten() {
    Walker.Builder walker =
        Walker.newBuilder()
            .addPath(Space.vector(0, 0, 12))
            .addPath(Space.vector(0, 0, 2))
            .setSpeedMetresPerSecond(2);
    show(1, Thing.newBuilder().setId("passer").setWalker(walker).build());
    show(1, Thing.newBuilder().setId("guard").setWalker(walker.setLoop(true)).build());
    assertThat(targets.changes(0, 30)).containsExactly(1.0, 6.0);

    show(30);
    assertThat(scene.during(0, 30)).extracting(each -> each.thing().getId()).containsOnly("guard");
  }

  @Test
  void aPanoramaIsBehindEverythingAndHasNoPoint() {
    Thing beach =
        Thing.newBuilder().setId("beach").setPanorama(Panorama.getDefaultInstance()).build();
    show(0, shape("cube", Form.FORM_CUBE, 0.5, 0, 2), beach);

    assertThat(look(1, 0).thing()).isEqualTo("cube");
    assertThat(look(1, 170).thing()).isEqualTo("beach");
    assertThat(look(1, 170).point()).isEmpty();
  }

  @Test
  void anApplicationsObjectIsTheThingWhileItsRendererHasItInSight() {
    Interaction.Builder mug = Interaction.newBuilder().setObjectName("mug");
    targets.objectSeen(mug.setClientSeconds(1).build());
    targets.objectSeen(
        Interaction.newBuilder().setObjectName("kettle").setClientSeconds(2).build());
    targets.objectSeen(mug.setClientSeconds(2).setEnded(true).build());

    assertThat(List.of(look(0.5, 0), look(1.5, 0), look(2.5, 0)))
        .extracting(LookTargets.Target::thing)
        .containsExactly("", "mug", "kettle");
  }

  private LookTargets.Target look(double seconds, double rightDegrees) {
    Vector3 direction = Space.atAngles(Vector3.getDefaultInstance(), rightDegrees, 0, 1);
    return targets.of(
        List.of(new Look(seconds, Ray.newBuilder().setDirection(direction).build(), true)));
  }

  private static Thing shape(String id, Form form, double metres, double x, double z) {
    Thing.Builder thing = Thing.newBuilder().setId(id);
    thing.getPoseBuilder().setPosition(Space.vector(x, 0, z));
    thing.getShapeBuilder().setForm(form).setSize(Space.vector(metres, metres, metres));
    return thing.build();
  }

  private void show(double seconds, Thing... things) {
    apply(
        seconds,
        Stream.of(things).map(thing -> Action.newBuilder().setShow(thing).build()).toList());
  }

  private void apply(double seconds, List<Action> actions) {
    scene.sending(Cue.newBuilder().setId("cue").addAllActions(actions).build());
    Report.Builder report = Report.newBuilder();
    report.getOnsetBuilder().setCueId("cue").getDisplayBuilder().setClientSeconds(seconds);
    scene.reported(Renderer.getDefaultInstance(), report.build(), ClockMapping.IDENTITY);
  }
}
