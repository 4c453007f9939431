"""Writes processed.h5 with h5py, in the layout of MojitoProcessor: two windowed segments with one left out between them.

Each sample of X is its time since the first, times 1e-24, before the window. Y and Z are twice and three times that.
"""

import json
from pathlib import Path

import h5py
import numpy as np
from scipy.signal.windows import tukey

START, STEP, ROWS, ALPHA = 97729889.33, 5.0, 100, 0.1

with h5py.File(Path(__file__).parent / "processed.h5", "w") as file:
    file.create_group("pipeline_params/filter").attrs.update(highpass_cutoff=5e-6, lowpass_cutoff=0.16, order=2)
    file.create_group("pipeline_params/downsample").attrs.update(target_fs=1 / STEP, kaiser_window="None")
    file.create_group("pipeline_params/window").attrs.update(window="tukey", alpha=ALPHA)
    for index in (8, 10):
        elapsed = STEP * ((index - 8) * ROWS + np.arange(ROWS))
        segment = file.create_group(f"processed/segment{index}")
        for factor, name in enumerate("XYZ", start=1):
            segment.create_dataset(name, data=1e-24 * factor * elapsed * tukey(ROWS, ALPHA), compression="gzip")
        segment.create_dataset("t", data=START + elapsed, compression="gzip")
        segment.attrs.update(fs=1 / STEP, dt=STEP, N=ROWS, T=ROWS * STEP, t0=START + elapsed[0], channels=json.dumps(list("XYZ")))
    file.create_group("raw/metadata").attrs["laser_frequency"] = 2.816e14
