# yaml-language-server: $schema=../recipe.schema.json
kind: recipe
version: 1
extends: long-2024/pupil-eeg.yaml
name: long-2024-pupil
description: Long 2024's three pupil figures.

features:
  band-power: false

calibration: null
