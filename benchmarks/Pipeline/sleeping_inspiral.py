"""The small inspiral as an accurate model that sleeps, but for a job's first calls. It counts them in the file that CALL_LOG names."""

import os
import time
from pathlib import Path

import numpy as np

import wavemend

SOLAR_MASS_S, GIGAPARSEC_S = 4.9254909491978065e-6, 1.02927125054339e17


def waveform(p, frequency_hz, pause_s, quick_calls, job):
    calls = Path(os.environ["CALL_LOG"])
    with calls.open("a") as log:
        log.write(f"{job}\n")
    if calls.read_text().split().count(f"{job}") > quick_calls:
        time.sleep(pause_s)

    mass, eta = p["chirp_mass"] * SOLAR_MASS_S, p["eta"]
    v = np.cbrt(np.pi * mass * eta**-0.6 * frequency_hz)
    psi = 2 * np.pi * frequency_hz * 9e4 - 2 + 3 / (128 * eta * v**5) * (1 + (3715 / 756 + 55 * eta / 9) * v**2 - 16 * np.pi * v**3)
    h = np.sqrt(5 / 24) * np.pi ** (-2 / 3) * mass ** (5 / 6) * frequency_hz ** (-7 / 6) * np.exp(-1j * psi) / (20 * GIGAPARSEC_S)
    return {"I": h, "II": -1j * h}


wavemend.serve(waveform, parameters={"chirp_mass": (1e3, 1e6), "eta": (0.01, 0.25)})
