# yaml-language-server: $schema=recipe.schema.json
kind: recipe
version: 1
description: Tells in which of four directions the eyes moved after a cue, from the EOG.

inputs:
  eeg:
    channels: eog
    low-pass: 20 Hz  # No high-pass: the eyes' position is in the slowest part of the signal.

window: {from: 0 s, to: 1.4 s}

classes: [left, right, up, down]

features:
  waveform: {bins: 28, scaling: median}

model:
  kind: lda
  shrinkage: [auto, 0.1, 0.3, 0.6]
