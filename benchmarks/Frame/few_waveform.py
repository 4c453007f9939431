"""Prints the median processor seconds that FastEMRIWaveforms takes for both channels' spectra of the paper's source."""

import statistics
import time

from few.waveform import Pn5AAKWaveform
from scipy.fft import rfft
from threadpoolctl import threadpool_limits

SOURCE = (1e6, 10.0, 0.9, 6.97, 0.1, 0.54, 1.0, 0.2, 0.2, 0.8, 0.8)
BAND = slice(52072, 130967)
STEP_SECONDS = 50.0
ROUNDS = 9


def seconds_for_one(model: Pn5AAKWaveform) -> float:
    began = time.process_time()
    strain = model(*SOURCE, mich=True, dt=STEP_SECONDS, T=0.5)
    for channel in (strain.real, -strain.imag):
        _ = STEP_SECONDS * rfft(channel)[BAND]
    return time.process_time() - began


with threadpool_limits(1):
    model = Pn5AAKWaveform(force_backend="cpu")
    seconds_for_one(model)  # compiles
    print(statistics.median(seconds_for_one(model) for _ in range(ROUNDS)))
