# yaml-language-server: $schema=../recipe.schema.json
kind: recipe
version: 1
extends: long-2024/resnet-pupil-fcpo.yaml
name: long-2024-resnet-po
description: Long 2024's ResNet-18 on parietal and occipital EEG.

features:
  pupil: false
  fc: false
