# yaml-language-server: $schema=../questionnaire.schema.json
kind: questionnaire
version: 1
description: >-
  Three scales after the Game Experience Questionnaire's core module, each the mean of its items
  from 0 to 4. The wording is our own and has not been validated. To compare with published scores,
  put in the original text.

answers:
  choices: [Not true, A little true, Half true, Mostly true, Entirely true]
  range: [0, 4]

items:
  at_ease: I was at ease with how things were going.
  able: I had the knack of this task.
  curious: I wanted to see what would happen next.
  amusing: The task was entertaining.
  cheerful: I was in a cheerful mood.
  good_looking: The scene was pleasant to look at.
  well: Doing this left me feeling well.
  capable: I could handle what was asked of me.
  mastery: I did this well.
  fantasy: The scene stirred my imagination.
  room_to_roam: There seemed to be things to discover.
  liked: I liked doing this.
  achieved: I achieved what I set out to do.
  quick: I got each part done quickly.
  striking: The scene made a strong impression on me.
  full: There was a lot to experience.

scales:
  competence: [able, capable, mastery, achieved, quick]
  immersion: [curious, good_looking, fantasy, room_to_roam, striking, full]
  positive_affect: [at_ease, amusing, cheerful, well, liked]
