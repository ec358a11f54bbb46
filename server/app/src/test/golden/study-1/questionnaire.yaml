kind: questionnaire
version: 1
answers: {steps: 5, low: Not at all, high: Very, range: [0, 100]}
items:
  tired: How tired are you?
  fresh: {text: "How fresh are you?", reverse: true}
  again:
    text: Would you come again?
    choices: [No, Perhaps, Yes]
scales:
  fatigue: [tired, fresh]
scoring: sum
