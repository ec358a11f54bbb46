# yaml-language-server: $schema=recipe.schema.json
kind: recipe
version: 1
description: Tells mental work from rest, in people whom it has never seen.

inputs:
  eeg:
    exclude: [A1, A2, A2-A1, A1-A2]  # The ears, which some files list as EEG.
    high-pass: 1 Hz
    low-pass: 40 Hz
    rate: 100 Hz
    reject: {above: 1000 µV}

window: {length: 4 s, step: 250 ms}

classes:  # Each class, and the other blocks or BIDS tasks that stand for it.
  rest: [baseline]
  task: [arithmetic, nback*]

features:
  tangent-space:
    bands: [[4, 8], [8, 13], [13, 30]]

model:
  kind: lda
  shrinkage: [0.3, 0.6, 0.9, 0.97]
