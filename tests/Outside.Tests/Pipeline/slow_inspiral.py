"""The small inspiral as a slow accurate model. It notes the start of each call in the file that CALL_LOG names.

A call that takes the file that HOLD names never ends, so that a kill is sure to fall inside it.
"""

import itertools
import json
import os
import time
from pathlib import Path

import numpy as np

import wavemend

SOLAR_MASS_S, GIGAPARSEC_S = 4.9254909491978065e-6, 1.02927125054339e17
numbers = itertools.count(1)


def take_hold():
    try:
        Path(os.environ["HOLD"]).unlink()
    except FileNotFoundError:
        return False
    return True


def waveform(p, frequency_hz, job):
    held = next(numbers) % 3 == 0 and take_hold()  # not a process's first calls: a kill should find some that are stored
    note = {"job": job, "point": [p["chirp_mass"], p["eta"]], "time": time.time(), "replica": int(os.environ["REPLICA"]), "held": held}
    with Path(os.environ["CALL_LOG"]).open("a") as log:
        log.write(json.dumps(note) + "\n")
    time.sleep(3600 if held else float(os.environ["PAUSE_S"]))

    mass, eta = p["chirp_mass"] * SOLAR_MASS_S, p["eta"]
    v = np.cbrt(np.pi * mass * eta**-0.6 * frequency_hz)
    psi = 2 * np.pi * frequency_hz * 9e4 - 2 + 3 / (128 * eta * v**5) * (1 + (3715 / 756 + 55 * eta / 9) * v**2 - 16 * np.pi * v**3)
    h = np.sqrt(5 / 24) * np.pi ** (-2 / 3) * mass ** (5 / 6) * frequency_hz ** (-7 / 6) * np.exp(-1j * psi) / (20 * GIGAPARSEC_S)
    return {"I": h, "II": -1j * h}


wavemend.serve(waveform, parameters={"chirp_mass": (1e3, 1e6), "eta": (0.01, 0.25)})
