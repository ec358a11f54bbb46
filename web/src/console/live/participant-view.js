import { html, nothing } from "lit-html";
import { Vector3 } from "three";
import { Assets } from "../../scene/assets.js";
import { View } from "../../scene/view.js";
import { Films } from "../../stage/films.js";
import { Link } from "../../stage/link.js";
import { Mirror } from "../../stage/mirror.js";
import { placeOf, rayOf, vectorOf } from "../../stage/space.js";
import { page, rendererAddress } from "../page.js";
import { isFresh } from "./predictions.js";
import { gaze, serverSeconds } from "./traces.js";

/** Far enough that a line of sight is drawn by its direction alone. */
const GAZE_METRES = 20;

/** Fetching and playing a bigger film here would cost the participant's renderer its frames. */
const MAX_FILM_BYTES = 32 << 20;

const frame = Object.assign(document.createElement("div"), { className: "screen" });
const [gazeMark, regardMark] = ["gaze", "regard"].map((kind) =>
  Object.assign(document.createElement("i"), { className: `mark ${kind}`, hidden: true }),
);
const assets = new Assets();
const view = View.open(assets);
const films = new Films((film) => assets.film(film.assetSha256 ?? "")?.play({ ...film, gain: 0 }));
let mirror = new Mirror();
if (view) frame.append(view.canvas, gazeMark, regardMark);

/**
 * The console's view is the participant's renderer, watching only.
 * @param {AbortSignal} signal
 */
export function watchStage(signal) {
  const id = crypto.randomUUID();
  new Link(() => ({ id, software: "console" })).run(signal, {
    joined() {
      mirror = new Mirror();
    },
    directed(direction) {
      const wanted = direction.preload?.assets?.filter(
        ({ mediaType = "", sizeBytes = 0 }) =>
          !mediaType.startsWith("video/") || sizeBytes <= MAX_FILM_BYTES,
      );
      if (wanted) assets.load({ assets: wanted });
      mirror.receive(direction);
    },
  });
}

export function participantPanel() {
  const { renderer, reporting } = page.status.renderer ?? {};
  const cover = view
    ? html`<p>No renderer is connected.<br /><a href=${rendererAddress()} target="_blank" rel="noopener">Open one in this browser</a>, or start the headset.</p>`
    : html`<p>This browser has no WebGL, so it cannot show the scene.</p>`;
  return html`<section class="panel participant">
    <header>
      <h2>Participant's view</h2>
      <span class="quiet"><i class="mark gaze"></i> gaze</span>
      <span class="quiet"><i class="mark regard"></i> decoded</span>
    </header>
    <div class="stack">${frame}${reporting && view ? nothing : cover}</div>
    ${lacksFilm() ? html`<small class="quiet">A film is playing, which is too big to show here.</small>` : nothing}
    ${reporting ? html`<small class="quiet">${renderer?.device}, ${Math.round(renderer?.refreshHz ?? 0)} Hz</small>` : nothing}
  </section>`;
}

export function drawParticipantView() {
  if (!view || frame.clientWidth === 0 || !page.status.renderer?.reporting) return;
  mirror.world.advance(serverSeconds());
  films.advance(mirror.world, {});
  view.fit(frame.clientWidth, frame.clientHeight);
  view.lookFrom(mirror.world.head);
  view.draw(mirror.world);
  place(view, gazeMark, gazePoint());
  place(view, regardMark, regardPoint());
}

function lacksFilm() {
  return [...mirror.world.things.values()].some(({ thing, player }) => thing.film && !player);
}

/** From the headset's own eye tracker, or else from the gaze stream. */
function gazePoint() {
  const { head } = mirror.world;
  if (mirror.tracking.gaze) return rayOf(mirror.tracking.gaze).at(GAZE_METRES, new Vector3());
  if (!gaze.status?.flowing) return undefined;
  const direction = new Vector3(
    ...["x", "y", "z"].map((axis) => gaze.middle(`gaze_direction_${axis}`)),
  );
  if (Number.isNaN(direction.x)) {
    const [right, up] = ["x", "y"].map((axis) => (gaze.middle(`gaze_${axis}_deg`) * Math.PI) / 180);
    direction.setFromSphericalCoords(1, Math.PI / 2 - up, right).applyQuaternion(head.rotation);
  }
  return direction.multiplyScalar(GAZE_METRES).add(head.position);
}

function regardPoint() {
  const regard = page.status.predictions?.find(
    (each) => each.pointOfRegard && isFresh(each),
  )?.pointOfRegard;
  if (!regard || regard.frame === "FRAME_SCREEN") return undefined;
  const { position, rotation } = regard.frame === "FRAME_HEAD" ? mirror.world.head : placeOf({});
  return vectorOf(regard.point).applyQuaternion(rotation).add(position);
}

/**
 * @param {View} view
 * @param {HTMLElement} mark
 * @param {Vector3 | undefined} point
 */
function place(view, mark, point) {
  const spot = point && view.project(point);
  mark.hidden = !spot;
  if (spot) Object.assign(mark.style, { left: `${100 * spot.x}%`, top: `${100 * spot.y}%` });
}
