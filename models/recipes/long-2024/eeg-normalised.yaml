# yaml-language-server: $schema=../recipe.schema.json
kind: recipe
version: 1
extends: long-2024/pupil-eeg-normalised.yaml
name: long-2024-eeg-normalised
description: Long 2024's five band powers, less the person's own at rest.

features:
  pupil: false
