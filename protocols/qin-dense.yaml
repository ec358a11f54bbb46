# yaml-language-server: $schema=protocol.schema.json
kind: protocol
version: 1
name: qin-dense
description: >-
  Our own extension of Qin 2025. Four places cannot show that a decoder interpolates, nor that it
  sees depth. This has 27 places, and 8 depths on one line of sight at one visual angle.
streams: [eeg]
scene: stimuli/dense-room.yaml

blocks:
  - instructions: >-
      An orange cube will appear at many places, near and far. Look straight at it each time. Move
      only your eyes, and keep your head still.

  - repeat: {full: 10, short: 1}
    between:
      - instructions: Rest for as long as you like.
    blocks:
      - name: volume
        condition: volume
        paradigm: rsvp
        trials: {full: 108, short: 27}
        places: [
          up-left-10, up-middle-10, up-right-10,
          level-left-10, level-middle-10, level-right-10,
          down-left-10, down-middle-10, down-right-10,
          up-left-20, up-middle-20, up-right-20,
          level-left-20, level-middle-20, level-right-20,
          down-left-20, down-middle-20, down-right-20,
          up-left-40, up-middle-40, up-right-40,
          level-left-40, level-middle-40, level-right-40,
          down-left-40, down-middle-40, down-right-40]

      - instructions: Now the cube is always straight ahead. Bring it into focus each time.

      # The cube fills the same angle at every depth, so that only its depth differs.
      - name: depth
        condition: depth
        paradigm: rsvp
        trials: {full: 120, short: 16}
        visual-angle: 3.8 deg
        places: [ahead-5, ahead-7, ahead-10, ahead-14, ahead-20, ahead-28, ahead-40, ahead-56]
