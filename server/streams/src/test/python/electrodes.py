"""Prints MNE's spherical 10-05 positions as unit vectors."""

import json

import mne
import numpy as np

places = mne.channels.make_standard_montage("spherical_1005").get_positions()["ch_pos"]
print(json.dumps({name: (at / np.linalg.norm(at)).tolist() for name, at in places.items()}))
