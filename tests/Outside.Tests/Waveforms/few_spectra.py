"""few_spectra.py FOLDER SOURCE...: writes FOLDER/<index> with both channels' bins, as complex doubles, by FastEMRIWaveforms.

A source is the 14 parameters, the step, the number of samples, and the first and last bin, joined by commas.
"""

import sys
from pathlib import Path

import numpy as np
from few.utils.constants import YRSID_SI
from few.waveform import Pn5AAKWaveform

model = Pn5AAKWaveform(inspiral_kwargs={"err": 1e-13}, force_backend="cpu")
for index, source in enumerate(sys.argv[2:]):
    *parameters, phi, theta, r, step, samples, first, last = map(float, source.split(","))
    years = (samples - 0.5) * step / YRSID_SI
    strain = model(*parameters, Phi_phi0=phi, Phi_theta0=theta, Phi_r0=r, mich=True, dt=step, T=years)
    spectra = step * np.fft.rfft([strain.real, -strain.imag], int(samples))
    spectra[:, int(first) : int(last) + 1].tofile(Path(sys.argv[1]) / str(index))
