# yaml-language-server: $schema=../recipe.schema.json
kind: recipe
version: 1
name: qiu-2024-eegeyenet
description: >-
  Qiu 2024 at its own size, for a GPU: gaze on the screen in mm, from EEGEyeNet's prepared position
  file.

inputs:
  eeg:
    reject: {below: 0 µV, flat: 3600 s}  # Every trial counts, and the reference is all zeros.

window: {from: 0 ms, to: 1000 ms, events: [fixation]}

targets: [x_mm, y_mm]

features:
  waveform:

model: {kind: cnn-vit, preset: paper, validation: 0.2}

hold-out: 15 %  # Of 27 people, the last 5 are tested and the 5 before them validate.
