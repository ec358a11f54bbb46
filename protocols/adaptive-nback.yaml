# yaml-language-server: $schema=protocol.schema.json
kind: protocol
version: 1
name: adaptive-nback
description: >-
  Calibrates a decoder of internal and external attention, and then lets it set the crowd behind
  an N-Back task: more walkers while attention stays on the task, and fewer when it turns to them.
streams: [eeg]
scene: stimuli/street.yaml

blocks:
  - only: {form: full}
    instructions:
      - >-
        When there are spheres, take each one. If it has the colour of the sphere two before it,
        drop it into the right bucket. If not, drop it into the left.
      - When there are none, watch for a gorilla, and follow it with your eyes until it has passed.

  # The crowd is the same in both tasks, so that the decoder cannot learn to count walkers.
  # Three of each let training score itself on blocks that it has not seen.
  - repeat: 3
    order: williams
    with:
      length: {full: 90 s, short: 10 s}
    blocks:
      - {name: internal, condition: internal, paradigm: nback, duration: $length, walkers: 100}
      - {name: external, condition: external, paradigm: monitoring, duration: $length, gap: 1 to 3 s, walkers: 100}

  - name: attention
    train: models/recipes/attention.yaml

  - only: {form: full}
    instructions: Now only the spheres, for six minutes.

  - name: adaptive
    paradigm: nback
    duration: {full: 6 min, short: 1 min}
    walkers: 100
    decoder: attention
    adapt:
      parameter: walkers
      from: internal  # The probability of this class,
      smoothing: 2 s  # averaged over about this long.
      above: 0.65     # Once it is over this, walkers are added,
      below: 0.35     # until it falls under this, and they are taken away.
      step: 20
      every: 2 s
      start: 100
      min: 0
      max: 200
