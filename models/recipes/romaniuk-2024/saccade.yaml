# yaml-language-server: $schema=../recipe.schema.json
kind: recipe
version: 1
name: romaniuk-2024-saccade
description: Tells saccades from fixations with a headband. An eye tracker labels the training data.

inputs:
  eeg:
    channels: [O1, O2, T3, T4]
    low-pass: 40 Hz  # No high-pass: the signal that matters lies below 2 Hz.
    notch: line
    rate: 100 Hz

window: {length: 300 ms, step: 100 ms, training-step: 100 ms}

saccades: {classes: detection, min-degrees: 2}

features:
  waveform: {scaling: median-deviation}

model:
  kind: svm  # No linear model can tell movements in all directions from none.
