# yaml-language-server: $schema=../recipe.schema.json
kind: recipe
version: 1
extends: long-2024/pupil-eeg.yaml
name: long-2024-pupil-eeg-normalised
description: Long 2024's pupil figures, and its band powers less the person's own at rest.

features:
  band-power: {subtract: rest}
