# yaml-language-server: $schema=../recipe.schema.json
kind: recipe
version: 1
extends: long-2024/resnet-pupil-fcpo.yaml
name: long-2024-resnet-pupil
description: Long 2024's ResNet-18 on the pupil.

features:
  fc: false
  po: false
