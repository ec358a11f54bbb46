# yaml-language-server: $schema=recipe.schema.json
kind: recipe
version: 1
extends: rest-vs-task.yaml
description: >-
  Tells mental work from rest, with each person's covariances centred on their own unlabelled
  windows. It needs some rest and some work from a new person first: see "onsetry calibrate".

calibration: {unlabelled: true}
