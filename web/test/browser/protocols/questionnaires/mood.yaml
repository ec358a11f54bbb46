kind: questionnaire
version: 1
answers: { steps: 7, low: Not at all, high: Very }
items:
  calm: How calm are you?
  ill: { text: "Do you feel ill?", choices: [Not at all, Slightly, Rather, Very] }
