import numpy as np

import wavemend


def ringdown(p, frequency_hz, overtone=0.0):
    def mode(pitch, damping):
        return p["amplitude"] * 1e-20 * np.exp(1j * p["phase"]) / (damping / p["tau"] + 2j * np.pi * (frequency_hz - pitch * p["f0"]))

    return {"I": mode(1, 1) + overtone * mode(0.98, 3)}


ranges = {"f0": (1e-3, 1e-2), "tau": (100, 5000), "amplitude": (0.01, 100), "phase": (-np.pi, np.pi)}
wavemend.serve(ringdown, parameters=ranges, periods={"phase": 2 * np.pi})
