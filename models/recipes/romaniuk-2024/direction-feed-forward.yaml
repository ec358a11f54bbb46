# yaml-language-server: $schema=../recipe.schema.json
kind: recipe
version: 1
extends: romaniuk-2024/direction.yaml
name: romaniuk-2024-direction-feed-forward
description: Romaniuk 2024's best network for the eight directions.

model: {kind: feed-forward}

hold-out: 20 %
