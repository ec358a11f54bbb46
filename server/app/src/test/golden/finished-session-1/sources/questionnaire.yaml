kind: questionnaire
version: 1
answers: {steps: 5}
items: {tired: Are you tired}
scales: {fatigue: [tired]}
