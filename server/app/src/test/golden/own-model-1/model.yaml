kind: model
version: 1
name: motor
graph: motor.onnx
input:
  channels: [C3, C4]
  stream-rate: 100 Hz
  rate: 10 Hz
  low-pass: 4 Hz
  reference: average
  reject: {above: 500 µV}
window: {length: 300 ms, step: 100 ms}
classes: [left, right]
layout: samples-first
outputs: scores
