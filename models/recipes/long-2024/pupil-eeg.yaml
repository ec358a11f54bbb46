# yaml-language-server: $schema=../recipe.schema.json
kind: recipe
version: 1
extends: attention.yaml
name: long-2024-pupil-eeg
description: >-
  Long 2024's three pupil figures and five band powers. The paper's other windows are
  --set window.length=8s and --set window.length=11s.

inputs:
  eeg:
    low-pass: 70 Hz
    rate: 250 Hz
    ica: true
  gaze: {optional: false}

# With no training step, the windows that are trained on and scored do not overlap.
window: {length: 4 s, training-step: null, skip-first: 6 s, skip-last: 2 s}

classes:
  internal: [nback*]
  external: [monitoring*]

calibration:
  spans: [eyes-closed, rest]

features:
  band-power: {alpha-from: eyes-closed, log: false}

model:
  shrinkage: [auto, 0, 0.1, 0.3, 0.6, 0.9]
