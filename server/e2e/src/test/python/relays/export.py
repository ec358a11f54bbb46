"""Reads a session's BIDS export with MNE-BIDS, and holds it against what the outlets sent."""

import csv
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import mne_bids
import numpy as np
import person
from outlet import Array, Outlet
from trackers import Tracker

GAIN_TOLERANCE = 0.01
TIME_TOLERANCE_SECONDS = 0.010
ANGLE_TOLERANCE_DEGREES = 0.3
PUPIL_TOLERANCE_MM = 0.03
MICROVOLTS = {"V": 1e6, "mV": 1e3, "uV": 1, "µV": 1, "microvolts": 1}


class Export:
    """Each check adds to `figures`, and to `faults` if it fails."""

    def __init__(self, root: Path, session: Path) -> None:
        self.figures: dict[str, float] = {}
        self.faults: list[str] = []
        (self._header,) = root.rglob("*_eeg.vhdr")
        path = mne_bids.get_bids_path_from_fname(self._header)
        self._raw = mne_bids.read_raw_bids(path, verbose="error")
        notes = self._raw.annotations
        self._events = notes.onset[notes.description == "flash"]
        with (session / "events.tsv").open(encoding="utf-8") as table:
            rows = list(csv.DictReader(table, delimiter="\t"))
        flashes = [row for row in rows if row["event"] == "stimulus" and row["valid"] == "true"]
        # The session's own table is on the LSL clock, as the outlets' truth is.
        self._true_events = np.array([float(row["onset"]) for row in flashes])
        assert len(self._events) == len(flashes) > 0, "the export lacks some of the flashes"

    def check_eeg(self, outlet: Outlet, recorded_seconds: float) -> None:
        raw, columns = self._raw, outlet.stream.columns
        for name, kind, column in zip(raw.ch_names, raw.get_channel_types(), columns, strict=True):
            self._require(kind in column.mne_types, f"{name} is {kind}, not {column.mne_types[0]}")
        self._require(raw.times[-1] < recorded_seconds + 5, f"the EEG lasts {raw.times[-1]:.0f} s")
        picks = [i for i, column in enumerate(columns) if column.microvolts]
        read = 1e6 * raw.get_data(picks)
        sent = outlet.values[:, picks].T * np.array([[columns[i].microvolts] for i in picks])
        errors = []
        for row, sample in self._check_pulses("eeg", outlet, raw.times, read[0]):
            around = np.arange(-3, 4)
            if outlet.sent[sample + around].all():
                got, wanted = read[:, row + around], sent[:, sample + around]
                error = np.abs(np.diff(got) - np.diff(wanted)).max(axis=1)
                errors.append((error / np.ptp(wanted, axis=1)).max())
        self._at_most("eeg amplitude error, %", 100 * np.median(errors), 100 * GAIN_TOLERANCE)

    def check_ecg(self, outlet: Outlet) -> None:
        found = [
            (table, sidecar[name].get("Units"), name)
            for sidecar, table in self._physio()
            for name in table
            if name.lower() in ("ecg", "cardiac")
        ]
        if self._require(len(found) == 1, f"{len(found)} files have the ECG"):
            ((table, unit, name),) = found
            self._check_pulses("ecg", outlet, table["timestamp"], table[name])
            height = (np.nanmax(table[name]) - np.nanmin(table[name])) * MICROVOLTS.get(unit, 0)
            error = abs(height / person.ECG_MICROVOLTS - 1)
            self._at_most("ecg amplitude error, %", 100 * error, 100 * GAIN_TOLERANCE)

    def check_gaze(self, outlet: Outlet, tracker: Tracker) -> None:
        files = [each for each in self._physio() if each[0].get("PhysioType") == "eyetrack"]
        eyes = [sidecar["RecordedEye"] for sidecar, _ in files]
        self._require(len(set(eyes)) == len(eyes) > 0, f"the eyes' files are for {eyes}")
        for eye in set(tracker.angles) - set(eyes):
            self.faults.append(f"no file is for the {eye} eye")
        # An eye's file must have its gaze, so a pupil alone goes in the file of both together.
        for eye in sorted(set(tracker.pupils) - set(eyes)):
            self._check_pupil(eye, *files[0], f"{eye}_pupil")
        for eye, (sidecar, table) in zip(eyes, files, strict=True):
            x, y = table["x_coordinate"], table["y_coordinate"]
            in_degrees = sidecar["x_coordinate"]["Units"] in ("deg", "degree", "degrees", "°")
            pupil = table.get("pupil_size", np.full(len(x), np.nan))
            if eye in tracker.angles or (in_degrees and np.isfinite(x).any()):
                self._require(bool(tracker.angles), f"{eye}: angles without the geometry for them")
                self._require(in_degrees, f"{eye}: gaze is not in degrees")
                truth = person.GAZE_DEGREES[eye if eye in tracker.angles else "cyclopean"]
                error = self._worst(eye, np.stack([x, y], 1), truth)
                self._at_most(f"{eye} gaze error, degrees", error, ANGLE_TOLERANCE_DEGREES)
            if eye in tracker.pupils:
                self._check_pupil(eye, sidecar, table, "pupil_size")
            # In a pulse the pupil widens and the eyes turn left.
            signal = pupil if eye in tracker.pupils else -x
            self._check_pulses(eye, outlet, table["timestamp"], signal)

    def _check_pupil(
        self, eye: str, sidecar: dict[str, Any], table: dict[str, Array], column: str
    ) -> None:
        if self._require(sidecar.get(column, {}).get("Units") == "mm", f"{eye}: no pupil in mm"):
            error = self._worst(eye, table[column][:, None], [[mm] for mm in person.PUPIL_MM[eye]])
            self._at_most(f"{eye} pupil error, mm", error, PUPIL_TOLERANCE_MM)

    def _check_pulses(
        self, name: str, outlet: Outlet, times: Array, values: Array
    ) -> list[tuple[int, int]]:
        """Places each pulse by its nearest event. Returns its row as read, and as sent."""
        rows = np.flatnonzero(np.isfinite(values))
        high = values[rows] > np.percentile(values[rows], [5, 95]).mean()
        rises = rows[1:][high[1:] & ~high[:-1]]
        pulse = person.pulse(outlet.taken - outlet.taken[0]) > 0
        samples = 1 + np.flatnonzero(pulse[1:] & ~pulse[:-1] & outlet.sent[1:] & outlet.sent[:-1])
        pairs, errors = [], []
        for sample in samples:
            taken = outlet.taken[sample]
            if self._true_events[0] < taken < self._true_events[-1]:
                event = np.abs(self._true_events - taken).argmin()
                off = times[rises] - (self._events[event] + taken - self._true_events[event])
                nearest = np.abs(off).argmin()
                pairs.append((rises[nearest], sample))
                errors.append(off[nearest])
        self._require(len(errors) >= 5, f"{name}: only {len(errors)} pulses lie among the events")
        hidden = outlet.stream.hidden_seconds
        stamped = outlet.stamped_delays[[sample for _, sample in pairs]]
        delays = np.maximum(stamped, outlet.least_delay_seconds)
        excused = np.clip(errors, min(0, hidden), max(0, hidden) + delays)
        self.figures[f"{name} median offset, ms"] = round(1000 * float(np.median(errors)), 1)
        worst = np.abs(errors - excused).max()
        self._at_most(f"{name} worst pulse, ms", 1000 * worst, 1000 * TIME_TOLERANCE_SECONDS)
        return pairs

    def _worst(self, eye: str, values: Array, states: Any) -> float:
        """How far any valid sample is from both of the eye's states. A blink must not be valid."""
        valid = values[np.isfinite(values).all(axis=1)]
        self._require(len(valid) > 0.8 * len(values), f"{eye}: few samples are valid")
        distances = np.linalg.norm(valid[:, None] - np.array(states), axis=2)
        return float(distances.min(axis=1).max(initial=0))

    def _physio(self) -> Iterator[tuple[dict[str, Any], dict[str, Array]]]:
        for file in sorted(self._header.parent.glob("*_physio.tsv.gz")):
            sidecar = json.loads(file.with_suffix("").with_suffix(".json").read_text("utf-8"))
            table = np.genfromtxt(file, delimiter="\t", missing_values="n/a", ndmin=2)
            yield sidecar, dict(zip(sidecar["Columns"], table.T, strict=True))

    def _at_most(self, figure: str, value: float, limit: float) -> None:
        self.figures[figure] = round(float(value), 3)
        self._require(value <= limit, f"{figure}: {value:.4g} is over {limit:g}")

    def _require(self, holds: bool, fault: str) -> bool:
        if not holds:
            self.faults.append(fault)
        return holds
