# yaml-language-server: $schema=../recipe.schema.json
kind: recipe
version: 1
extends: qin-2025/small.yaml
name: qin-2025-dense
description: >-
  The small network for protocols/qin-dense.yaml, whose places vary direction and depth apart.

classes: [
  up-left-10, up-middle-10, up-right-10,
  level-left-10, level-middle-10, level-right-10,
  down-left-10, down-middle-10, down-right-10,
  up-left-20, up-middle-20, up-right-20,
  level-left-20, level-middle-20, level-right-20,
  down-left-20, down-middle-20, down-right-20,
  up-left-40, up-middle-40, up-right-40,
  level-left-40, level-middle-40, level-right-40,
  down-left-40, down-middle-40, down-right-40,
  ahead-5, ahead-7, ahead-10, ahead-14, ahead-20, ahead-28, ahead-40, ahead-56]
