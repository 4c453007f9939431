"""One Gaussian pulse on the data's own clock, in the domain that the first argument names."""

import sys

import numpy as np

import wavemend

WIDTH_S, PITCH_HZ = 300, 0.01


def in_time(parameters, time_s, epoch_s):
    t = epoch_s + time_s - parameters["arrival"]
    pulse = np.exp(-0.5 * (t / WIDTH_S) ** 2) * np.cos(2 * np.pi * PITCH_HZ * t)
    return {"X": pulse, "Y": 2 * pulse, "Z": 4 * pulse}


def in_frequency(parameters, frequency_hz, epoch_s):
    envelope = WIDTH_S * np.sqrt(np.pi / 2) * np.exp(-2 * (np.pi * WIDTH_S * (frequency_hz - PITCH_HZ)) ** 2)
    pulse = envelope * np.exp(-2j * np.pi * frequency_hz * (parameters["arrival"] - epoch_s))
    return {"X": pulse, "Y": 2 * pulse, "Z": 4 * pulse}


wavemend.serve(in_time if sys.argv[1] == "time" else in_frequency, parameters={"arrival": (0, 1e10)})
