import {
  CanvasTexture,
  CustomBlending,
  Mesh,
  MeshBasicMaterial,
  OneFactor,
  SRGBColorSpace,
} from "three";
import { questionSheet, textSheet } from "./lettering.js";
import { FLAT } from "./paint.js";
import { bucketMesh, SQUARE, shapeMesh } from "./shapes.js";

/** @import { BufferGeometry, Material, Texture } from "three" */
/** @import * as api from "../api/types.js" */
/** @import { Assets } from "./assets.js" */
/** @import { Sheet } from "./lettering.js" */

/** @typedef {Mesh<BufferGeometry, Material & {map?: Texture | null}>} Visual */

/** Sheets are kept by their content. Beyond this many the oldest goes, to be lettered again. */
const KEPT_SHEETS = 48;

/** @type {Map<string, Sheet>} */
const sheets = new Map();

/**
 * A thing's lettering. Ask for it ahead, so that the frame of its onset only has to upload it.
 * @param {api.Thing} thing
 */
export function sheetOf({ text, question }) {
  if (!text && !question) return undefined;
  const key = JSON.stringify([text, question]);
  const sheet = sheets.get(key) ?? (question ? questionSheet(question) : textSheet(text ?? {}));
  sheets.delete(key);
  sheets.set(key, sheet);
  if (sheets.size > KEPT_SHEETS) sheets.delete(sheets.keys().next().value ?? "");
  return sheet;
}

/**
 * @param {api.Thing} thing
 * @param {Assets} assets
 * @returns {Visual | undefined} nothing for what is invisible, drawn with the crowd, or not loaded
 */
export function visualOf(thing, assets) {
  if (thing.shape) return shapeMesh(thing.shape);
  if (thing.zone?.color) return bucketMesh(thing.zone);
  const sheet = sheetOf(thing);
  if (sheet) {
    const texture = new CanvasTexture(sheet.canvas);
    Object.assign(texture, { colorSpace: SRGBColorSpace, premultiplyAlpha: true, anisotropy: 4 });
    return card(texture, sheet.width, sheet.height);
  }
  const { assetSha256 = "", widthMetres = 0, heightMetres } = thing.picture ?? {};
  const picture = assets.picture(assetSha256);
  if (!picture) return undefined;
  return card(picture, widthMetres, heightMetres || (widthMetres * picture.height) / picture.width);
}

/** @param {Visual} visual */
export function dispose(visual) {
  visual.removeFromParent();
  // Geometry is shared, and pictures belong to the assets.
  if (visual.material.map instanceof CanvasTexture) visual.material.map.dispose();
  visual.material.dispose();
}

/**
 * @param {Texture} map premultiplied, which keeps dark fringes off its edges
 * @param {number} width
 * @param {number} height
 */
function card(map, width, height) {
  const material = new MeshBasicMaterial({
    ...FLAT,
    map,
    blending: CustomBlending,
    blendSrc: OneFactor,
  });
  const mesh = new Mesh(SQUARE, material);
  mesh.scale.set(width, height, 1);
  return mesh;
}
