# yaml-language-server: $schema=recipe.schema.json
kind: recipe
version: 1
description: >-
  Tells attention that is turned inwards from attention to the scene, ten times a second, for one
  person. The bands and electrode groups are those of Long 2024.

inputs:
  eeg:
    high-pass: 1 Hz
    low-pass: 48 Hz
    notch: line
    rate: 128 Hz
    bad-channels: true
    reference: average
    reject: {above: 500 µV}
  gaze:
    optional: true
    lag: 200 ms  # A headset sends its gaze in batches. This way no prediction waits for one.

window: {length: 4 s, step: 100 ms, training-step: 1 s}

classes: [internal, external]

features:
  band-power:
    individual-alpha: true
    bands:  # Channels that a cap does not have are left out.
      delta: {channels: [Fz, F3, F4, F7, F8, Cz, C3, C4, Pz, P3, P4, Oz, O1, O2]}
      theta: {channels: [Fz, F1, F2, F3, F4, FC1, FC2]}
      alpha: {channels: [Pz, P1, P2, P3, P4, POz, PO3, PO4, Oz, O1, O2]}
      beta: {channels: [Fz, F1, F2, F3, F4, FC1, FC2]}
      gamma: {channels: [Fz, F3, F4, FT7, FT8, Cz, C3, C4, Pz, P3, P4, PO7, PO8, Oz]}
  pupil:

model:
  kind: lda
  shrinkage: [auto, 0.1, 0.3, 0.6]
