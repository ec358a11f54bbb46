# yaml-language-server: $schema=../../protocols/protocol.schema.json
kind: protocol
version: 1
name: attention-check
description: Long 2024's two tasks in blocks so many and short that their labels can be permuted.
streams: [eeg, gaze]
scene: stimuli/street.yaml

blocks:
  - repeat: 20
    factors:
      task: [monitoring, nback]
    order: shuffled
    blocks:
      - {only: {task: monitoring}, name: monitoring, paradigm: monitoring, duration: 20 s}
      - {only: {task: nback}, name: nback, paradigm: nback, n: 2, duration: 20 s}
