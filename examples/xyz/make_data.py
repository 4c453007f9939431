"""Writes out/data.csv: the accurate signal in X, Y and Z, with white noise that the three channels share."""

from pathlib import Path

import numpy as np
from model import waveform

TRUTH = {"f0": 5e-3, "fdot": 2e-13, "amplitude": 2e-21, "phase": 1.0}
STEP_S, DENSITY, CORRELATION = 50, 1e-39, -0.45

time_s = STEP_S * np.arange(2**15)
signal = np.column_stack(list(waveform(TRUTH, time_s, fddot=1e-19).values()))
mixing = np.linalg.cholesky(np.where(np.eye(3), 1, CORRELATION))
noise = np.sqrt(DENSITY / (2 * STEP_S)) * np.random.default_rng(1).normal(size=signal.shape) @ mixing.T
Path("out").mkdir(exist_ok=True)
np.savetxt("out/data.csv", np.column_stack([time_s, signal + noise]), delimiter=",", header="time_s,X,Y,Z", comments="")
