"""Prints the description and the first samples of the stream with this name, as pylsl gets them."""

import json
import sys

import pylsl

name, count = sys.argv[1], int(sys.argv[2])
inlet = pylsl.StreamInlet(pylsl.resolve_byprop("name", name, timeout=300)[0])
pulled = [inlet.pull_sample(timeout=300) for _ in range(count)]
info = inlet.info()
print(
    json.dumps(
        {
            "labels": info.get_channel_labels(),
            "units": info.get_channel_units(),
            "values": [values for values, _ in pulled],
            "times": [seconds for _, seconds in pulled],
        }
    )
)
