# yaml-language-server: $schema=recipe.schema.json
kind: recipe
version: 1
description: Tells a rare target from the standard stimulus by the response to it (N200 and P300).

inputs:
  eeg:
    high-pass: 1 Hz
    low-pass: 30 Hz
    rate: 128 Hz
    reject: {above: 1000 µV}  # Only a saturated amplifier. Blinks are too common to give up on.

window: {from: 0 ms, to: 800 ms}

classes:  # Each class, and the other markers that stand for it.
  standard: [1, S 1]
  target: [2, S 2]

features:
  waveform: {bins: 24}
  erp-covariance: {filters: 2}

model:
  kind: lda
  shrinkage: [auto, 0.1, 0.3, 0.6]
