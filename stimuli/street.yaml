# yaml-language-server: $schema=scene.schema.json
kind: scene
version: 1
description: A long, plain street seen from a chair, with the N-Back task within arm's reach.

# Walkers come from the far wall and pass the viewer on either side.
room:
  viewer: [0, 1.2, 0]
  centre: [0, 10, 18]
  size: [25, 20, 45]
  background: "#b8c4d0"
  walls: "#b8c4d0"
  floor: "#8a8d88"

things:
  sphere: {shape: sphere, size: 12 cm, at: [0, 1, 0.5]}
  mismatch: {zone: bucket, size: 30 cm, color: "#d8d8d0", at: [-0.38, 0.75, 0.5]}
  match: {like: mismatch, at: [0.38, 0.75, 0.5]}
