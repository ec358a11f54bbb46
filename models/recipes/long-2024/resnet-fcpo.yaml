# yaml-language-server: $schema=../recipe.schema.json
kind: recipe
version: 1
extends: long-2024/resnet-pupil-fcpo.yaml
name: long-2024-resnet-fcpo
description: Long 2024's ResNet-18 on both groups of EEG.

features:
  pupil: false
