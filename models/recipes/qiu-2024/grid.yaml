# yaml-language-server: $schema=../recipe.schema.json
kind: recipe
version: 1
name: qiu-2024-grid
description: >-
  Qiu 2024's network for sessions of protocols/qiu-2024.yaml: where the dot is, in the grid's
  pixels, from the second after it jumps.

inputs:
  eeg:
    high-pass: 0.016 Hz  # Where the eyes rest is all but a constant: a usual high-pass removes it.
    order: 1
    low-pass: 40 Hz
    notch: line
    rate: 500 Hz
    reference: average

window: {from: 0 ms, to: 1000 ms, events: [dot]}

targets: [screen_x, screen_y]

features:
  waveform:

model: {kind: cnn-vit, preset: paper}

hold-out: 20 %
