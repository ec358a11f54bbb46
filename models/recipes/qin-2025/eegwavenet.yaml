# yaml-language-server: $schema=../recipe.schema.json
kind: recipe
version: 1
extends: qin-2025/point-of-regard.yaml
name: qin-2025-eegwavenet
description: Qin 2025's decoder behind EEGWaveNet.

model:
  kind: eegwavenet
  point: {centre: [0, 1, 10.75], size: [30, 23.82, 60.5]}
