kind: protocol
version: 1
name: golden study
description: Most of the language, in one file.
streams: [eeg, gaze]
details: [age]
seed: autumn
visits: 2
groups: [{name: slow, shown: 1 s}, {name: fast, shown: 300 ms}]
messages: {paused: "Un instant, s'il vous plaît."}
scene: scene.yaml

blocks:
  - {only: {visit: 1}, instructions: "You are in the $group group."}
  - name: practice
    paradigm: trials
    until: accuracy >= 75%
    attempts: 2
    trials:
      file: trials.csv
      factors: &sides {side: [left, right]}
      order: shuffled
      longest-run: {trial_type: {deviant: 1}}
    steps:
      - {await-gaze: {at: fixation, within: 3 deg, for: 300 ms}, for: 5 s}
      - for: 300 to 500 ms
      - show: {like: ball, at: $side}
        play: {tone: $pitch, duration: 80 ms}
        for: $shown
        respond:
          buttons: primary
          correct: $answer
          within: 1.5 s
          feedback: {wrong: {text: "No"}, for: 400 ms}
  - name: cubes
    when: practice.passed == 1
    factors: *sides
    order: williams
    between: {rest: {full: 20 s, short: 2 s}}
    paradigm: rsvp
    thing: ball
    places: [$side, shelf]
    trials: {full: 4, short: 2}
  - {name: side, train: recipe.yaml}
  - name: crowd
    rest: 10 s
    walkers: 20
    decoder: side
    adapt: {parameter: walkers, from: left, step: 5, every: 2 s, min: 0, max: 50}
  - {name: story, paradigm: reading, file: story.txt, words-per-page: 8, words-per-minute: 120}
  - questionnaire: questionnaire.yaml
