// Everything in this folder is on the API's axes, which are Unity's: x right, y up, z forward.

import { Quaternion, Ray, Vector3 } from "three";

/** @import * as api from "../api/types.js" */

/** @typedef {{position: Vector3, rotation: Quaternion}} Place */

/** @param {api.Vector3} [vector] */
export function vectorOf({ x = 0, y = 0, z = 0 } = {}) {
  return new Vector3(x, y, z);
}

/**
 * @param {api.Pose} [pose]
 * @returns {Place}
 */
export function placeOf({ position, rotation = {} } = {}) {
  const { x = 0, y = 0, z = 0, w = 0 } = rotation;
  // Normalising makes no rotation of all zeros.
  return { position: vectorOf(position), rotation: new Quaternion(x, y, z, w).normalize() };
}

/**
 * @param {Place} place
 * @returns {api.Pose}
 */
export function poseOf({ position, rotation: { x, y, z, w } }) {
  return { position: { x: position.x, y: position.y, z: position.z }, rotation: { x, y, z, w } };
}

/** @param {api.Ray} ray */
export function rayOf({ origin, direction }) {
  return new Ray(vectorOf(origin), vectorOf(direction));
}

/** @param {Place} place */
export function aheadOf({ position, rotation }) {
  return new Ray(position.clone(), new Vector3(0, 0, 1).applyQuaternion(rotation));
}

/**
 * A place given relative to another, in the coordinates of that other's frame.
 * @param {Place} parent
 * @param {Place} child
 * @returns {Place}
 */
export function within(parent, child) {
  return {
    position: child.position.clone().applyQuaternion(parent.rotation).add(parent.position),
    rotation: parent.rotation.clone().multiply(child.rotation),
  };
}

/**
 * With only its turn about y.
 * @param {Place} place
 * @returns {Place}
 */
export function levelled(place) {
  const { x, z } = aheadOf(place).direction;
  const rotation = new Quaternion().setFromAxisAngle(new Vector3(0, 1, 0), Math.atan2(x, z));
  return { position: place.position, rotation };
}

/**
 * From the API's axes to those of three.js and WebXR, where z points back, or the other way.
 * @param {{position: {x: number, y: number, z: number}, rotation: {x: number, y: number, z: number, w: number}}} place
 * @returns {Place}
 */
export function mirrored({ position, rotation }) {
  return {
    position: new Vector3(position.x, position.y, -position.z),
    rotation: new Quaternion(-rotation.x, -rotation.y, rotation.z, rotation.w),
  };
}
