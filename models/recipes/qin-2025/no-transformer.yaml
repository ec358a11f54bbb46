# yaml-language-server: $schema=../recipe.schema.json
kind: recipe
version: 1
extends: qin-2025/point-of-regard.yaml
name: qin-2025-no-transformer
description: Qin 2025's encoder without its transformer.

model: {blocks: 0}
