# yaml-language-server: $schema=../recipe.schema.json
kind: recipe
version: 1
name: long-2024-resnet-pupil-fcpo
description: >-
  Long 2024's ResNet-18 on image fields of the pupil and of frontal, central, parietal and
  occipital EEG, for a GPU.

inputs:
  eeg:
    high-pass: 1 Hz
    low-pass: 70 Hz
    notch: line
    rate: 224 Hz
    bad-channels: true
    reference: average
    ica: true
  gaze: {lag: 200 ms}

window: {length: 4 s, step: 1 s, skip-first: 6 s, skip-last: 2 s}

classes:
  internal: [nback]
  external: [monitoring]

features:
  pupil: {points: 224}
  fc: {kind: waveform, bins: 224, channels: [Fz, F1, F2, F3, F4, FC1, FC2]}
  po: {kind: waveform, bins: 224, channels: [Pz, P1, P2, P3, P4, POz, PO3, PO4, Oz, O1, O2]}

model: {kind: resnet, preset: paper, validation: 0.3}

hold-out: 30 %
