kind: recipe
version: '1'
name: side
inputs:
  eeg:
    channels: [O1, O2, T7]
    high-pass: 1 Hz
    low-pass: 20 Hz
    notch: ['45']
    rate: 50 Hz
    reference: [T7]
    reject: {above: 900 µV}
  gaze: {optional: 'true', lag: 100 ms}
window: {from: 0 ms, to: 400 ms}
classes:
  left: [S 1]
  right: [S 2]
features:
  waveform:
    bins: '2'
    baseline: 40 ms
    channels: [O1, O2]
  band-power:
    bands:
      slow:
        hz: ['4', '12']
        channels: [O1, O2]
    segment: 400 ms
  tangent-space:
    channels: [O1, O2]
  erp-covariance:
    filters: '1'
    channels: [O1, O2]
  sizes: {kind: pupil, points: '2'}
model: {kind: lda, shrinkage: '0.5'}
