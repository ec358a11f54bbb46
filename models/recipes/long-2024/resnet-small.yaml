# yaml-language-server: $schema=../recipe.schema.json
kind: recipe
version: 1
extends: long-2024/resnet-pupil-fcpo.yaml
name: long-2024-resnet-small
description: Long 2024's ResNet-18, narrow and on small pictures of shorter windows, for a CPU.

inputs:
  eeg: {low-pass: 14 Hz, rate: 64 Hz}

window: {length: 1 s, step: 500 ms}

features:
  pupil: {points: 32}
  fc: {bins: 32}
  po: {bins: 32}

model: {preset: small}
