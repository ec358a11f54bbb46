"""pylsl outlets that delay, lose and stamp their packets as relays do, and know the truth.

Delays are drawn from a seed and stamps follow from them, so a busy machine makes packets arrive
late, but changes no stamp.
"""

import heapq
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pylsl
from numpy.typing import NDArray

Array = NDArray[np.float64]

DTYPES = {"float32": "f4", "double64": "f8", "int32": "i4"}
LONGEST_SECONDS = 300
CRYSTAL_RATIO = 1 + 50e-6
MEAN_JITTER_SECONDS = 0.002
UNIX_OFFSET_SECONDS = time.time() - pylsl.local_clock()


@dataclass
class Column:
    """One channel."""

    description: dict[str, str]
    values: Callable[[Array], Array]  # From seconds since the start.
    mne_types: Sequence[str] = ("misc",)  # Any of these is right.
    microvolts: float = 0  # What a value of 1 truly is, for an electrode.


@dataclass
class Packet:
    """Samples that reach the relay together. Times are on the LSL clock."""

    taken: Array
    arrival: float
    previous_arrival: float
    first: int  # The number of its first sample.
    lost_packets: int  # So far.
    recorded_seconds: float  # Since the session began to record; negative before.


Stamps = Callable[[Packet], Array]


@dataclass
class Stream:
    """One outlet. With no columns it sends `texts`, in turn, one a second."""

    name: str
    type: str
    source: str
    stated_hz: float
    columns: Sequence[Column] = ()
    stamps: Stamps = lambda packet: packet.taken
    packet: int = 1
    true_hz: float = 0  # Where it is not the stated rate.
    format: str = "float32"
    texts: Sequence[str] = ()
    description: dict[str, dict[str, str]] = field(default_factory=dict)
    lag_seconds: float = 0  # In the device, before the jitter.
    hidden_seconds: float = 0  # An error of the stamps that neither they nor their arrival reveal.
    loses: Callable[[Packet], bool] = lambda packet: False


class Outlet:
    """Sends a stream, and keeps what it sent."""

    def __init__(self, stream: Stream, start: float) -> None:
        self.stream = stream
        self.hz = (stream.true_hz or stream.stated_hz or 1) * CRYSTAL_RATIO
        seconds = np.arange(int(LONGEST_SECONDS * self.hz)) / self.hz
        self.taken = start + seconds
        self.values = np.zeros((len(seconds), len(stream.columns)), DTYPES[stream.format])
        for i, column in enumerate(stream.columns):
            self.values[:, i] = column.values(seconds)
        self.sent = np.zeros(len(seconds), bool)
        self.least_delay_seconds = np.inf
        # The delay that is in each stamp, where no stated rate lets a reader smooth it away.
        self.stamped_delays = np.zeros(len(seconds))
        self._random = np.random.default_rng(len(stream.name))
        self._packet = Packet(self.taken[:0], start, start, 0, 0, -1)
        self._await_next()
        self._outlet = pylsl.StreamOutlet(self._describe())

    @property
    def due(self) -> float:
        return self._packet.arrival

    def send(self, recording_since: float) -> None:
        stream, packet = self.stream, self._packet
        packet.recorded_seconds = packet.arrival - recording_since
        rows = slice(packet.first, packet.first + stream.packet)
        if stream.loses(packet):
            packet.lost_packets += 1
        elif stream.columns:
            stamps = stream.stamps(packet)
            self._outlet.push_chunk(self.values[rows], stamps.tolist())
            if not stream.stated_hz:
                self.stamped_delays[rows] = np.minimum(stamps, packet.arrival) - packet.taken
            self.sent[rows] = True
            delay = pylsl.local_clock() - packet.taken[-1] - stream.lag_seconds
            self.least_delay_seconds = min(self.least_delay_seconds, delay)
        elif stream.texts:
            text = stream.texts[packet.first % len(stream.texts)]
            self._outlet.push_sample([text], stream.stamps(packet)[0])
            self.sent[rows] = True
        self._await_next()

    def _await_next(self) -> None:
        packet = self._packet
        packet.first += len(packet.taken)
        packet.taken = self.taken[packet.first : packet.first + self.stream.packet]
        delay = self.stream.lag_seconds + self._random.exponential(MEAN_JITTER_SECONDS)
        packet.previous_arrival = packet.arrival
        packet.arrival = max(packet.arrival, packet.taken[-1] + delay)

    def _describe(self) -> pylsl.StreamInfo:
        stream = self.stream
        info = pylsl.StreamInfo(
            stream.name,
            stream.type,
            len(stream.columns) or 1,
            stream.stated_hz,
            stream.format if stream.columns else "string",
            stream.source,
        )
        elements = [
            (info.desc().append_child(tag), keys) for tag, keys in stream.description.items()
        ]
        if any(column.description for column in stream.columns):
            channels = info.desc().append_child("channels")
            elements += [(channels.append_child("channel"), c.description) for c in stream.columns]
        for element, keys in elements:
            for key, value in keys.items():
                element.append_child_value(key, value)
        return info


class Lab:
    """Sends streams from one thread, for as long as a `with` block lasts."""

    def __init__(self, streams: Sequence[Stream], recording: Path) -> None:
        self.start = pylsl.local_clock()
        self.outlets = [Outlet(stream, self.start) for stream in streams]
        self.recording_since = np.inf
        self._recording = recording
        self._over = threading.Event()
        self._thread = threading.Thread(target=self._send)

    def __enter__(self) -> "Lab":
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._over.set()
        self._thread.join()

    def _send(self) -> None:
        queue = sorted((outlet.due, i) for i, outlet in enumerate(self.outlets))
        while not self._over.wait(max(0, queue[0][0] - pylsl.local_clock())):
            if self.recording_since == np.inf and self._recording.exists():
                self.recording_since = pylsl.local_clock()
            i = queue[0][1]
            self.outlets[i].send(self.recording_since)
            heapq.heapreplace(queue, (self.outlets[i].due, i))


def push_time(stated_hz: float, shift_seconds: float = 0) -> Stamps:
    """liblsl gives a chunk's stamp to its last sample, and counts back at the stated rate."""
    return lambda packet: packet.arrival + shift_seconds + _counted_back(packet, stated_hz)


def previous_push_time(stated_hz: float) -> Stamps:
    return lambda packet: packet.previous_arrival + _counted_back(packet, stated_hz)


def push_time_of_each(shift_seconds: float = 0) -> Stamps:
    return lambda packet: packet.arrival + shift_seconds + 2e-5 * np.arange(len(packet.taken))


def capture_time(shift_seconds: float = 0) -> Stamps:
    return lambda packet: packet.taken + shift_seconds


class FittedUnixTime:
    """muselsl's stamps, two minutes after it started.

    They lie on a least-squares line from the count of samples to the arrival, which is held to
    pass through the first arrival. A lost packet moves the count on by three packets.
    """

    def __init__(self, hz: float, packet: int) -> None:
        self._hz = hz * CRYSTAL_RATIO
        self._earlier = round(120 * hz / packet) * packet
        counts = np.arange(packet - 1, self._earlier, packet, dtype=float)
        self._products = counts @ (counts - counts[0]) / self._hz
        self._squares = counts @ counts

    def __call__(self, packet: Packet) -> Array:
        size = len(packet.taken)
        number = self._earlier + packet.first
        origin = packet.taken[-1] - number / self._hz + MEAN_JITTER_SECONDS
        counts = number + 2 * size * packet.lost_packets + np.arange(size, dtype=float)
        self._products += counts[-1] * (packet.arrival - origin)
        self._squares += counts[-1] ** 2
        return UNIX_OFFSET_SECONDS + origin + counts * self._products / self._squares


def _counted_back(packet: Packet, hz: float) -> Array:
    return np.arange(1 - len(packet.taken), 1) / hz
