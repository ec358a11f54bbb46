kind: rig
version: 1
line-frequency: 50
streams:
  eeg:
    match:
      name: golden
      type: EEG
      host: lab
    unit: uV
    latency:
      declared: 40 ms
    dejitter: true
    channels:
    - Fz
    - Oz
latencies:
  display:
    measured: 18 ms
    jitter: 1 ms
  audio: unknown
  input: unknown
republish:
- markers
- predictions
- tracking
