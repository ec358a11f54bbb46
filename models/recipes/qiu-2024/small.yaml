# yaml-language-server: $schema=../recipe.schema.json
kind: recipe
version: 1
extends: qiu-2024/grid.yaml
name: qiu-2024-small
description: Qiu 2024's layers, small enough for a CPU and with nothing pretrained.

inputs:
  eeg: {rate: 64 Hz}

model: {preset: small}
