# yaml-language-server: $schema=scene.schema.json
kind: scene
version: 1
description: A cross between two boxes, for spatial cueing.

room: {background: "#303030"}

places:
  left: {right: -7 deg, distance: 2 m}
  right: {right: 7 deg, distance: 2 m}

things:
  fixation: {shape: cross, size: 0.8 deg}
  left-box: {shape: outline, size: 3 deg, at: left}
  right-box: {like: left-box, at: right}
  arrow: {shape: arrow, size: 1.5 deg, at: {up: 1.5 deg}}
  target: {shape: disc, size: 1.2 deg}

scenery: [fixation, left-box, right-box]
