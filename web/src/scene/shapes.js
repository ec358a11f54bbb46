import {
  BoxGeometry,
  CircleGeometry,
  CylinderGeometry,
  LatheGeometry,
  Mesh,
  Path,
  PlaneGeometry,
  Shape,
  ShapeGeometry,
  SphereGeometry,
  Vector2,
} from "three";
import { vectorOf } from "../stage/space.js";
import { paint } from "./paint.js";

/** @import * as api from "../api/types.js" */
/** @import { BufferGeometry } from "three" */

/** @param {number[][]} corners */
const points = (corners) => corners.map(([x, y]) => new Vector2(x, y));

/**
 * The same corners in each quarter turn.
 * @param {number[][]} corners
 */
const fourfold = (corners) =>
  [0, 1, 2, 3].flatMap((turns) =>
    points(corners).map((corner) => corner.rotateAround(new Vector2(), (turns * Math.PI) / 2)),
  );

const outline = new Shape(fourfold([[0.5, 0.5]]));
outline.holes.push(new Path(fourfold([[0.45, 0.45]])));

// biome-ignore format: one outline a line
const [CROSS, ARROW, BUCKET] = [
  [[0.5, -0.05], [0.5, 0.05], [0.05, 0.05]],
  [[-0.5, -0.15], [0, -0.15], [0, -0.5], [0.5, 0], [0, 0.5], [0, 0.15], [-0.5, 0.15]],
  [[0, -0.5], [0.38, -0.5], [0.48, 0.44], [0.5, 0.45], [0.5, 0.5], [0.45, 0.5], [0.35, -0.45], [0, -0.45]],
];

export const SQUARE = new PlaneGeometry();
const CUBE = new BoxGeometry();
const bucket = new LatheGeometry(points(BUCKET), 40);

/** @type {Partial<Record<api.Form, BufferGeometry>>} each of unit size */
const SOLIDS = {
  FORM_SPHERE: new SphereGeometry(0.5, 40, 24),
  FORM_CYLINDER: new CylinderGeometry(0.5, 0.5, 1, 40),
};

/** @type {Partial<Record<api.Form, BufferGeometry>>} */
const FLATS = {
  FORM_DISC: new CircleGeometry(0.5, 64),
  FORM_SQUARE: SQUARE,
  FORM_CROSS: new ShapeGeometry(new Shape(fourfold(CROSS))),
  FORM_ARROW: new ShapeGeometry(new Shape(points(ARROW))),
  FORM_OUTLINE: new ShapeGeometry(outline),
};

/** @param {api.Shape} shape */
export function shapeMesh({ form = "FORM_CUBE", size, color, unlit }) {
  const flat = FLATS[form];
  const solidFinish = unlit ? "unlit" : "lit";
  const mesh = new Mesh(flat ?? SOLIDS[form] ?? CUBE, paint(color, flat ? "flat" : solidFinish));
  mesh.scale.copy(vectorOf(size));
  if (flat) mesh.scale.z = 1;
  return mesh;
}

/** @param {api.Zone} zone */
export function bucketMesh({ size, color }) {
  const mesh = new Mesh(bucket, paint(color, "lit"));
  mesh.scale.copy(vectorOf(size));
  return mesh;
}
