# yaml-language-server: $schema=protocol.schema.json
kind: protocol
version: 1
name: qin-2025
description: >-
  The 3D point of regard from EEG (Qin 2025): an orange cube at four places in a grey room, in 50
  runs of 120 trials. docs/paradigms.md lists our choices where the paper is silent.
streams: [eeg]
scene: stimuli/rsvp-room.yaml

blocks:
  - instructions: >-
      An orange cube will appear at one of four places. Look straight at it each time. Move only
      your eyes, and keep your head and body still.

  - name: run
    condition: rsvp
    paradigm: rsvp
    repeat: {full: 50, short: 4}
    trials: {full: 120, short: 40}
    lead-in: 500 ms
    duration: 1 s
    blank: 500 ms
    between:
      - instructions: Rest for as long as you like.
