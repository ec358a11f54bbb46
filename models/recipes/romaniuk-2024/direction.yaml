# yaml-language-server: $schema=../recipe.schema.json
kind: recipe
version: 1
extends: romaniuk-2024/saccade.yaml
name: romaniuk-2024-direction
description: >-
  Tells in which of eight directions a saccade went, with a headband. It knows no fixation, so heed
  it only while the saccade decoder sees one.

saccades: {classes: 8-directions}

model:
  kind: lda
