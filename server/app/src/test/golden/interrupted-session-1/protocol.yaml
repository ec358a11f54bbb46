kind: protocol
version: 1
name: golden
streams: [eeg, gaze]
details: [age]
scene:
  places:
    left: {right: -20 deg, distance: 2 m}
    right: {right: 20 deg, distance: 2 m}
  things:
    cube: {shape: cube, size: 5 deg}
blocks:
  - {name: calibration, paradigm: rsvp, repeat: 2, trials: 6, lead-in: 0, duration: 300 ms, blank: 100 ms}
  - {name: side, train: side.yaml}
  - name: test
    paradigm: rsvp
    trials: 6
    lead-in: 0
    duration: 300 ms
    blank: 100 ms
    decoder: side
    walkers: 1
    adapt: {parameter: walkers, from: left, smoothing: 100 ms, step: 1, every: 500 ms, start: 2, min: 0, max: 4}
  - questionnaire: questionnaire.yaml
