# yaml-language-server: $schema=../recipe.schema.json
kind: recipe
version: 1
extends: long-2024/resnet-pupil-fcpo.yaml
name: long-2024-resnet-pupil-fc
description: Long 2024's ResNet-18 on the pupil and frontal and central EEG.

features:
  po: false
