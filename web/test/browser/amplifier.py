"""An EEG amplifier on LSL that obeys lines on its standard input.

Usage: amplifier.py NAME CHANNELS RATE_HZ. The lines are "flat INDEX", "stop" and "go".
"""

import select
import sys

import numpy as np
import pylsl

LABELS = ["Fz", "Cz", "Pz", "Oz", "C3", "C4", "O1", "O2"]


def publish(name: str, channel_count: int, rate_hz: int) -> pylsl.StreamOutlet:
    info = pylsl.StreamInfo(name, "EEG", channel_count, rate_hz, "float32", "test-amplifier")
    info.set_channel_labels((LABELS + [f"E{n}" for n in range(channel_count)])[:channel_count])
    info.set_channel_units("microvolts")
    return pylsl.StreamOutlet(info)


def main(name: str, channel_count: int, rate_hz: int) -> None:
    outlet = publish(name, channel_count, rate_hz)
    noise = np.random.default_rng(1)
    gains = np.full(channel_count, 10.0)
    start = pylsl.local_clock()
    count = 0
    sending = True
    while True:
        if select.select([sys.stdin], [], [], 0.04)[0]:
            words = sys.stdin.readline().split()
            if not words:
                return
            if words[0] == "flat":
                gains[int(words[1])] = 0
            else:
                sending = words[0] == "go"
        due = int((pylsl.local_clock() - start) * rate_hz)
        chunk = (gains * noise.normal(size=(due - count, channel_count))).astype("float32")
        # The last channel counts the samples, so that a test can tell if one was lost.
        chunk[:, -1] = np.arange(count, due) % 100
        if sending and due > count:
            outlet.push_chunk(chunk, start + due / rate_hz)
        count = due


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
