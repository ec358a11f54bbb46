# yaml-language-server: $schema=../recipe.schema.json
kind: recipe
version: 1
extends: qin-2025/small.yaml
name: qin-2025-small-eegnet
description: Qin 2025's decoder behind EEGNet, small enough for a CPU.

model:
  kind: eegnet
  preset: small
  point: {centre: [0, 1, 10.75], size: [30, 23.82, 60.5]}
