"""Prints what pyxdf, with its defaults, reads from an XDF file."""

import json
import sys

import pyxdf

streams, _ = pyxdf.load_xdf(sys.argv[1])
found = {}
for stream in streams:
    values = stream["time_series"]
    found[stream["info"]["name"][0]] = {
        "times": stream["time_stamps"].tolist(),
        "values": values if isinstance(values, list) else values.tolist(),
        "description": stream["info"]["desc"][0],
        "offsetCount": len(stream["clock_times"]),
    }
print(json.dumps(found))
