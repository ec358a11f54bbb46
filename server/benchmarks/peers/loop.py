"""The live loop with mne-lsl, SciPy and ONNX Runtime, on a bundle's own graphs and settings.

Usage: loop.py BUNDLE PREFIX. It reads the streams PREFIX + role, and publishes PREFIX + "answers".
Each choice favours speed: one thread that acquires by hand, no longer a buffer than a window needs,
gaze pulled only when it is used, no check of the signal, and LSL rather than gRPC for the answer.
"""

import json
import sys
import time
from collections import deque
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import onnxruntime
import pywt
from mne_lsl.lsl import StreamInfo, StreamInlet, StreamOutlet, resolve_streams
from mne_lsl.stream import StreamLSL
from numpy.typing import NDArray
from scipy.signal import resample, welch
from threadpoolctl import threadpool_limits

Array = NDArray[Any]
Json = dict[str, Any]

POLL_SECONDS = 0.001  # mne-lsl's own default between acquisitions.
SPARE_SECONDS = 0.25
CORNERS = 0.5 * np.array([[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]], np.float32)


def connect(name: str, spec: Json, seconds: float) -> StreamLSL:
    stream = StreamLSL(seconds + spec["lagSeconds"] + SPARE_SECONDS, name=name)
    stream.connect(acquisition_delay=None, timeout=20)
    stream.pick(spec["channels"])
    edges = spec["filter"]
    if edges["highPassHz"]:
        stream.filter(edges["highPassHz"], edges["lowPassHz"], picks="all")
        for hz in edges["notchesHz"]:
            stream.notch_filter(hz, picks="all")
    return stream


def band_power(feature: Json, rate: float) -> Callable[[Array], Array]:
    length = feature["segmentSamples"]
    groups = feature["groups"]
    read = sorted({channel for group in groups for channel in group["channels"]})
    bins = np.arange(length // 2 + 1)
    weights = np.zeros((len(groups), len(read), bins.size))
    for row, group in zip(weights, groups, strict=True):
        low, high = (group["band"][edge] * length / rate for edge in ("lowHz", "highHz"))
        share = np.clip(np.minimum(high, bins + 0.5) - np.maximum(low, bins - 0.5), 0, None)
        row[np.isin(read, group["channels"])] = share / (high - low) / len(group["channels"])
    flat = weights.reshape(len(groups), -1)
    return lambda epoch: np.log10(flat @ welch(epoch, rate, "hamming", length)[1].ravel())


def pupil(gaze: StreamLSL, spec: Json, end: float, seconds: float) -> Array:
    """Mean, deviation, and the index of pupillary activity."""
    gaze.acquire()
    values, times = gaze.get_data()
    seen = (values > 0).all(axis=0)
    rate = spec["rateHz"]
    grid = end - spec["lagSeconds"] - seconds + np.arange(round(seconds * rate)) / rate
    size = np.interp(grid, times[seen], values[:, seen].mean(axis=0))
    details = np.abs(pywt.downcoef("d", size, "sym16", "periodization", level=2))
    beside = np.pad(details, 1, "edge")
    maxima = np.where(details >= np.maximum(beside[:-2], beside[2:]), details, 0)
    changes = np.count_nonzero(maxima >= maxima.std() * np.sqrt(2 * np.log2(maxima.size)))
    return np.array([size.mean(), size.std(), changes / seconds])


def graph(file: Path) -> Callable[[Array], Array]:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    session = onnxruntime.InferenceSession(file, options)
    return lambda rows: session.run(None, {"features": rows})[0]


def model(bundle: Path, head: Json) -> Callable[[Array], Array]:
    """From features to the classes' probabilities, and then the point if there is one."""
    if head["kind"] != "point-of-regard":
        classify = graph(bundle / head["graph"])
        return lambda features: classify(features)[0]
    encode, decode = graph(bundle / head["encoder"]), graph(bundle / head["decoder"])
    classes = len(head["names"])

    def locate(features: Array) -> Array:
        encoded = encode(features)
        points = CORNERS
        for _ in range(3):
            queries = np.hstack([encoded[:, classes:].repeat(len(points), axis=0), points])
            points = (points + decode(queries)).mean(axis=0, keepdims=True).clip(-1, 1)
        return np.concatenate([encoded[0, :classes], points[0]])

    return locate


def main(bundle: Path, prefix: str) -> None:
    onnxruntime.disable_telemetry_events()
    threadpool_limits(1)  # Idle BLAS threads would spin.
    manifest = json.loads((bundle / "manifest.json").read_text(encoding="utf-8"))
    window, front = manifest["window"], manifest["frontEnd"]
    seconds = window["toSeconds"] - window["fromSeconds"]
    spec, *others = manifest["inputs"]
    rate, step = spec["streamRateHz"], window["stepSeconds"]
    length, shortened = round(seconds * rate), round(seconds * spec["rateHz"])
    cleaning, feature = front["cleanings"][0], front["features"][0]
    matrix = np.array(cleaning["matrix"], np.float32)[sorted(cleaning["channels"])]
    power = band_power(feature, spec["rateHz"]) if feature["kind"] == "band-power" else None
    predict = model(bundle, manifest["head"])

    outlet = StreamOutlet(StreamInfo(prefix + "answers", "Answers", 3, 0, "float64", prefix))
    markers = None if step else StreamInlet(resolve_streams(20, name=prefix + "markers")[0])
    gazes = [(connect(prefix + each["role"], each, seconds), each) for each in others]
    eeg = connect(prefix + "eeg", spec, seconds)
    newest = [0.0]

    def note(data: Array, times: Array, _: object) -> tuple[Array, Array]:
        newest[0] = times[-1]
        return data, times

    eeg.add_callback(note)
    ends: deque[float] = deque()
    filled = time.monotonic() + seconds + 1
    while True:
        eeg.acquire()
        if not ends and markers:
            ends.extend(markers.pull_chunk(timeout=0)[1] + window["toSeconds"])
        elif not ends:
            ends.append((round(newest[0] / step) + 1) * step)
        if not ends or newest[0] < ends[0] - 1.5 / rate:
            time.sleep(POLL_SECONDS)
            continue
        end = ends.popleft()
        values, times = eeg.get_data(exclude=())
        stop = int(np.searchsorted(times, end - 0.5 / rate))
        if stop < length or time.monotonic() < filled:
            continue
        epoch = matrix @ values[:, stop - length : stop]
        if shortened != length:
            epoch = resample(epoch, shortened, axis=1)
        parts = [power(epoch) if power else epoch.ravel()]
        parts += [pupil(gaze, each, end, seconds) for gaze, each in gazes]
        features = np.concatenate(parts, dtype=np.float32)[None]
        before = time.perf_counter()
        outputs = predict(features)
        taken = time.perf_counter() - before
        odds = np.log(outputs[0]) - np.log(outputs[1])
        outlet.push_sample(np.array([times[stop - 1], taken, odds]))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2])
