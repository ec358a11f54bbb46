"""Sends a stream in each of LSL's formats, and one in volts with no labels, until it is killed.

Arguments: the streams' name prefix, and a file whose appearance starts the samples.
"""

import sys
import time
from pathlib import Path

import pylsl

RATE_HZ = 500
COUNT = 1000
CHUNK = 10

# Each needs all of its format's bits.
VALUES = {
    "float32": lambda i: [i / 4, -1.5],
    "double64": lambda i: [i + 2**-40, -1e300],
    "int8": lambda i: [i % 128, -128],
    "int16": lambda i: [i, -32768],
    "int32": lambda i: [2**31 - 1 - i, -(2**31)],
    "int64": lambda i: [2**63 - 1 - i, -(2**63)],
    "string": lambda i: [f"<événement {i}>", ""],
    "volts": lambda i: [i * 1e-6, -2e-6],
}

prefix, start_file = sys.argv[1:]
outlets = {}
for kind in VALUES:
    name = f"{prefix}-{kind}"
    info = pylsl.StreamInfo(name, "Test", 2, RATE_HZ, kind.replace("volts", "float32"), name)
    info.desc().append_child_value("manufacturer", "Smith & Sons")
    outlets[kind] = pylsl.StreamOutlet(info)
while not Path(start_file).exists():
    time.sleep(0.02)

start = pylsl.local_clock()
for first in range(0, COUNT, CHUNK):
    last = first + CHUNK - 1
    time.sleep(max(0, start + last / RATE_HZ - pylsl.local_clock()))
    for kind, outlet in outlets.items():
        outlet.push_chunk([VALUES[kind](i) for i in range(first, last + 1)], start + last / RATE_HZ)
print(f"started at {start!r} s", flush=True)
time.sleep(600)
