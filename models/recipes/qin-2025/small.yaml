# yaml-language-server: $schema=../recipe.schema.json
kind: recipe
version: 1
extends: qin-2025/point-of-regard.yaml
name: qin-2025-small
description: >-
  Qin 2025, small enough to train on a CPU in a minute. A few minutes of data are too little without
  the eyes' own signal, so ICA is off: this reads eye movements as well as the brain.

inputs:
  eeg: {rate: 64 Hz, ica: false}

model: {preset: small}
