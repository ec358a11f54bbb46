kind: rig
version: 1
line-frequency: 50
streams:
  eeg:
    match:
      name: Onsetry simulated EEG
      type: EEG
    latency: unknown
    dejitter: true
  gaze:
    match:
      name: Onsetry simulated gaze
      type: Gaze
    latency: unknown
    dejitter: true
latencies:
  display:
    declared: 18 ms
  audio: unknown
  input: unknown
republish:
- markers
- predictions
- tracking
