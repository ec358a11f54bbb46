# yaml-language-server: $schema=../recipe.schema.json
kind: recipe
version: 1
extends: long-2024/resnet-pupil-fcpo.yaml
name: long-2024-resnet-fc
description: Long 2024's ResNet-18 on frontal and central EEG.

features:
  pupil: false
  po: false
