# yaml-language-server: $schema=../recipe.schema.json
kind: recipe
version: 1
extends: point-of-regard.yaml
name: qin-2025-small
description: Qin 2025, small enough to train on a CPU in a minute.

inputs:
  eeg: {rate: 64 Hz}

model: {preset: small}
