# yaml-language-server: $schema=scene.schema.json
kind: scene
version: 1
description: An even grey with nothing to draw the eye, for dots and text. It stands for a monitor.

room:
  viewer: [0, 1.2, 0]
  background: grey
