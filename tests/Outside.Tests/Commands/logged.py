"""The built-in inspiral, slowed down, which writes a line for each finished call into the file that the first argument names."""

import sys
import time
from pathlib import Path

import numpy as np

import wavemend

SOLAR_MASS_S, GIGAPARSEC_S = 4.9254909491978065e-6, 1.02927125054339e17


def waveform(parameters, frequency_hz):
    mass, eta = parameters["chirp_mass"] * SOLAR_MASS_S, parameters["eta"]
    v = np.cbrt(np.pi * mass * eta**-0.6 * frequency_hz)
    series = 1 + (3715 / 756 + 55 * eta / 9) * v**2 - 16 * np.pi * v**3
    phase = 2 * np.pi * frequency_hz * parameters["time"] - parameters["phase"] + 3 * series / (128 * eta * v**5)
    amplitude = np.sqrt(5 / 24) * np.pi ** (-2 / 3) * mass ** (5 / 6) * frequency_hz ** (-7 / 6) / (parameters["dist"] * GIGAPARSEC_S)
    time.sleep(0.2)
    with Path(sys.argv[1]).open("a") as log:
        print(parameters, file=log)
    return {"I": amplitude * np.exp(-1j * phase), "II": -1j * amplitude * np.exp(-1j * phase)}


ANY = (-np.inf, np.inf)
wavemend.serve(waveform, parameters={"chirp_mass": (1e3, 1e6), "eta": (0.01, 0.25), "time": ANY, "phase": ANY, "dist": (1e-3, 1e3)})
