# yaml-language-server: $schema=../recipe.schema.json
kind: recipe
version: 1
extends: romaniuk-2024/saccade.yaml
name: romaniuk-2024-saccade-gru
description: Romaniuk 2024's best network for telling saccades from fixations.

model: {kind: gru}

hold-out: 20 %
