# yaml-language-server: $schema=../recipe.schema.json
kind: recipe
version: 1
extends: qin-2025/point-of-regard.yaml
name: qin-2025-eegnet
description: Qin 2025's decoder behind EEGNet.

model:
  kind: eegnet
  point: {centre: [0, 1, 10.75], size: [30, 23.82, 60.5]}
