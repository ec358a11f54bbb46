"""The peer of `bench read`: pyxdf, which synchronises clocks and removes jitter by default.

Loads a file, and prints the time that took and what it found.
"""

import json
import sys
import time
from typing import Any

import numpy as np
import pyxdf

PROBE_COUNT = 101


def describe(stream: dict[str, Any]) -> dict[str, object]:
    """Times and values at evenly spaced samples, to hold against Onsetry's."""
    times = stream["time_stamps"]
    probes = np.arange(PROBE_COUNT) * (len(times) - 1) // (PROBE_COUNT - 1)
    return {
        "sampleCount": len(times),
        "times": times[probes].tolist(),
        "values": stream["time_series"][probes, -1].tolist(),
    }


def load(path: str) -> dict[str, object]:
    start = time.perf_counter()
    streams, _ = pyxdf.load_xdf(path)
    seconds = time.perf_counter() - start
    eeg = next(stream for stream in streams if stream["info"]["type"] == ["EEG"])
    return {"seconds": seconds, **describe(eeg)}


if __name__ == "__main__":
    print(json.dumps(load(sys.argv[1])))
