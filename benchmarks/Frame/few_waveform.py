"""Prints the median processor seconds that FastEMRIWaveforms takes for the paper's source.

That is for both channels' spectra, or with --bare for the two polarisations in time, with no detector and no transform.
With --four-years it is for the source of Studies/four-years.json.
"""

import statistics
import sys
import time

from few.waveform import Pn5AAKWaveform
from scipy.fft import rfft
from threadpoolctl import threadpool_limits

PAPER = ((1e6, 10.0, 0.9, 6.97, 0.1, 0.54, 1.0, 0.2, 0.2, 0.8, 0.8), 0.5, slice(52072, 130967), 9)
FOUR_YEARS = ((1e6, 10.0, 0.9, 10.9, 0.15, 0.54, 2.0, 1.0, 2.0, 0.8, 0.8), 4.0, slice(252461, 883613), 3)
SOURCE, YEARS, BAND, ROUNDS = FOUR_YEARS if "--four-years" in sys.argv else PAPER
STEP_SECONDS = 50.0
BARE = "--bare" in sys.argv


def seconds_for_one(model: Pn5AAKWaveform) -> float:
    began = time.process_time()
    strain = model(*SOURCE, mich=not BARE, dt=STEP_SECONDS, T=YEARS)
    for channel in () if BARE else (strain.real, -strain.imag):
        _ = STEP_SECONDS * rfft(channel)[BAND]
    return time.process_time() - began


with threadpool_limits(1):
    model = Pn5AAKWaveform(force_backend="cpu")
    seconds_for_one(model)  # compiles
    print(statistics.median(seconds_for_one(model) for _ in range(ROUNDS)))
