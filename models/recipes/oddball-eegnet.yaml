# yaml-language-server: $schema=recipe.schema.json
kind: recipe
version: 1
extends: oddball.yaml
name: oddball-eegnet
description: The oddball's windows through EEGNet, on a CPU.

inputs:
  eeg: {rate: 64 Hz}

features:
  waveform: {bins: null}
  erp-covariance: false

model: {kind: eegnet, preset: small}
