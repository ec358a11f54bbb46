# yaml-language-server: $schema=../recipe.schema.json
kind: recipe
version: 1
extends: qiu-2024/eegeyenet.yaml
name: qiu-2024-eegeyenet-ridge
description: The ridge baseline for EEGEyeNet's position task, on ten means of each channel.

features:
  waveform: {bins: 10}

model:
  kind: ridge
  alpha: [1, 100, 10000]
