# yaml-language-server: $schema=../questionnaire.schema.json
kind: questionnaire
version: 1
description: >-
  The six scales of the NASA Task Load Index, unweighted ("raw TLX"), from 0 to 100. The wording is
  our own and has not been validated. To compare with published scores, put in the original text.

answers: {steps: 21, low: Very little, high: Very much, range: [0, 100]}

items:
  mental: How much thinking, remembering and searching did the task take?
  physical: How much did the task ask of your body?
  temporal: How much were you pressed for time?
  # As in the original, a higher value is a worse result.
  performance: {text: "How well do you think you did?", low: Flawlessly, high: Very badly}
  effort: How much did you have to push yourself to do as well as you did?
  frustration: How much did the task irritate, worry or dishearten you?

scales:
  workload: [mental, physical, temporal, performance, effort, frustration]
