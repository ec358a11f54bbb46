# yaml-language-server: $schema=protocol.schema.json
kind: protocol
version: 1
name: qin-live
description: >-
  Qin 2025's cubes, then training, then the decoded point of regard as a ball in the room. Training
  needs PyTorch, which is set up before the session.
streams: [eeg]
scene: stimuli/rsvp-room.yaml

blocks:
  - instructions: >-
      An orange cube will appear at one of four places. Look straight at it each time. Move only
      your eyes, and keep your head and body still.

  - name: run
    condition: rsvp
    paradigm: rsvp
    repeat: {full: 8, short: 4}
    trials: {full: 120, short: 40}
    between:
      - instructions: Rest for as long as you like.

  - {name: regard, train: models/recipes/qin-2025/small.yaml}

  - instructions: Go on as before. A blue ball will show where you seem to have looked.
  - name: live
    condition: rsvp
    paradigm: rsvp
    trials: {full: 120, short: 20}
    decoder: regard
    pointer: {shape: sphere, size: 0.8, color: blue}
