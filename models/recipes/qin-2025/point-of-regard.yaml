# yaml-language-server: $schema=../recipe.schema.json
kind: recipe
version: 1
name: qin-2025-point-of-regard
description: >-
  Qin 2025 at its own size, for a GPU: where in the room a person looks, from 500 to 1500 ms after
  a cube appears.

inputs:
  eeg:
    high-pass: 1 Hz
    low-pass: 30 Hz
    notch: line
    bad-channels: true
    reference: average
    ica: true
    reject: {above: 1000 µV}

window: {from: 500 ms, to: 1500 ms}

classes: [L1, L2, L3, L4]

features:
  waveform:

model:
  kind: qin
  preset: paper
  point: {centre: [0, 1, 10.75], size: [30, 23.82, 60.5]}  # The room of rsvp-room.yaml.

hold-out: 20 %
