"""The peer of `bench record`: pylsl inlets that write raw chunks until their input ends.

It is as lean as pylsl allows. Values go straight into a reused array and from there to a file,
twenty times a second. Nothing is converted, dejittered or forced to the disk.
"""

import sys
import threading
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import pylsl

POLL_SECONDS = 0.05
POLLS_BETWEEN_OFFSETS = 100
MAX_SAMPLES = 4096


class Track:
    """One stream, and its files: values as float32 or lines of text, times and clock offsets."""

    def __init__(self, name: str, folder: Path, files: ExitStack) -> None:
        (info,) = pylsl.resolve_byprop("name", name, timeout=60)
        self.inlet = pylsl.StreamInlet(info)
        self.is_text = info.channel_format() == pylsl.cf_string
        self.buffer = np.empty((MAX_SAMPLES, info.channel_count()), np.float32)
        self.values, self.times, self.offsets = (
            files.enter_context((folder / f"{name}.{part}").open("wb"))
            for part in ("values", "times", "offsets")
        )
        self.probe()
        self.inlet.open_stream()

    def probe(self) -> None:
        self.offsets.write(np.array([pylsl.local_clock(), self.inlet.time_correction()]).data)

    def drain(self) -> None:
        count = MAX_SAMPLES
        while count == MAX_SAMPLES:
            into = None if self.is_text else self.buffer
            values, times = self.inlet.pull_chunk(0.0, MAX_SAMPLES, into, as_numpy=True)
            count = len(times)
            if count:
                self.values.write(b"\n".join([*values[:, 0], b""]) if self.is_text else values)
                self.times.write(times)


def record(folder: Path, names: list[str]) -> None:
    ended = threading.Event()

    def await_end() -> None:
        sys.stdin.readline()
        ended.set()

    threading.Thread(target=await_end, daemon=True).start()
    with ExitStack() as files:
        tracks = [Track(name, folder, files) for name in names]
        polls = 0
        while not ended.wait(POLL_SECONDS):
            polls += 1
            for track in tracks:
                track.drain()
                if polls % POLLS_BETWEEN_OFFSETS == 0:
                    track.probe()
        for track in tracks:
            track.drain()


if __name__ == "__main__":
    record(Path(sys.argv[1]), sys.argv[2:])
