# yaml-language-server: $schema=../../protocols/protocol.schema.json
kind: protocol
version: 1
name: directions-check
description: Romaniuk 2024's saccades, at a faster pace and with no reading.
streams: [eeg, gaze]
scene: stimuli/grey-field.yaml

blocks:
  - name: directions
    paradigm: directions
    repeat: 5
    rounds: 2
    duration: 0.8 to 1 s
    far-across: 13 deg
    far-up: 7 deg
