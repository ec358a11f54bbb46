# yaml-language-server: $schema=protocol.schema.json
kind: protocol
version: 1
name: latency
description: >-
  Measures the latency of display and amplifier, with a photodiode on the patch and no participant.
  Then run "onsetry latency" on the session. See docs/latency.md.
streams: [eeg]

blocks:
  - name: flashes
    paradigm: flash
    flashes: {full: 100, short: 30}
