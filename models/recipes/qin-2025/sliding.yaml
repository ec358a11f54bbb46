# yaml-language-server: $schema=../recipe.schema.json
kind: recipe
version: 1
extends: qin-2025/small.yaml
name: qin-2025-sliding
description: >-
  Our own variant, which waits for no event: a point ten times a second, from the last 500 ms. It
  has seen only windows in which a cube was shown.

inputs:
  eeg: {high-pass: 0.1 Hz}  # Where the eyes rest is a slow signal.

window:
  from: null
  to: null
  length: 500 ms
  step: 100 ms
  training-step: 125 ms
  skip-first: 250 ms
