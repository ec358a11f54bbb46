# yaml-language-server: $schema=../recipe.schema.json
kind: recipe
version: 1
extends: long-2024/pupil-eeg.yaml
name: long-2024-eeg
description: Long 2024's five band powers.

features:
  pupil: false
