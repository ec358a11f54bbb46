# yaml-language-server: $schema=protocol.schema.json
kind: protocol
version: 1
name: demo
description: >
  The whole loop in about a minute: calibrate on cubes at four places, train a decoder, and have
  it say live where each new cube was.
streams: [eeg]
scene: stimuli/rsvp-room.yaml

blocks:
  # Four blocks, so that training can score itself on one that it has not seen.
  - name: calibration
    paradigm: rsvp
    repeat: 4
    trials: {full: 20, short: 8}
    lead-in: 0
    duration: 400 ms
    blank: 100 ms

  - name: location
    train: models/recipes/rsvp-location.yaml

  - name: decoding
    paradigm: rsvp
    decoder: location
    trials: {full: 40, short: 8}
    lead-in: 0
    duration: 400 ms
    blank: 100 ms
