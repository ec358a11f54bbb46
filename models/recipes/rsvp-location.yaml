# yaml-language-server: $schema=recipe.schema.json
kind: recipe
version: 1
description: Tells at which of four places a cube appeared, from the first half second after it.

inputs:
  eeg:
    high-pass: 1 Hz
    low-pass: 30 Hz
    notch: line
    rate: 100 Hz
    reference: average
    bad-channels: true
    reject: {above: 1000 µV}

window: {from: 50 ms, to: 450 ms}

classes: [L1, L2, L3, L4]

features:
  waveform: {bins: 8}

model:
  kind: lda
  shrinkage: auto
