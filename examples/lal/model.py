"""A massive black-hole binary with aligned spins from LALSimulation, seen through a fixed antenna pattern."""

import lal
import lalsimulation
import numpy as np

import wavemend

# (F₊, F×) of each channel.
ANTENNA = {"I": (0.55, 0.35), "II": (-0.3, 0.6)}


def waveform(
    parameters: dict[str, float], frequency_hz: np.ndarray, approximant: str, inclination: float = 0.8, reference_hz: float = 0.003
) -> dict[str, np.ndarray]:
    q = parameters["q"]
    heavier = parameters["chirp_mass"] * lal.MSUN_SI * (1 + q) ** (1 / 5) / q ** (3 / 5)
    step = (frequency_hz[-1] - frequency_hz[0]) / (len(frequency_hz) - 1)
    polarisations = lalsimulation.SimInspiralChooseFDWaveform(
        m1=heavier,
        m2=heavier * q,
        S1x=0,
        S1y=0,
        S1z=parameters["chi1"],
        S2x=0,
        S2y=0,
        S2z=parameters["chi2"],
        distance=parameters["dist"] * 1e9 * lal.PC_SI,
        inclination=inclination,
        phiRef=0,
        longAscNodes=0,
        eccentricity=0,
        meanPerAno=0,
        deltaF=step,
        # LALSimulation zeroes the bins at the ends of its band, so ask for a little more.
        f_min=frequency_hz[0] - step,
        f_max=frequency_hz[-1] + 2 * step,
        f_ref=reference_hz,
        LALpars=lal.CreateDict(),
        approximant=lalsimulation.GetApproximantFromString(approximant),
    )
    bins = np.rint(frequency_hz / step).astype(int)  # its series start at 0 Hz
    shift = np.exp(1j * (parameters["phase"] - 2 * np.pi * frequency_hz * parameters["time"]))
    plus, cross = (series.data.data[bins] * shift for series in polarisations)
    return {name: f_plus * plus + f_cross * cross for name, (f_plus, f_cross) in ANTENNA.items()}


wavemend.serve(
    waveform,
    parameters={
        "chirp_mass": (1e5, 1e7),  # solar masses, redshifted
        "q": (0.05, 1.0),
        "chi1": (-0.99, 0.99),
        "chi2": (-0.99, 0.99),
        "time": (-np.inf, np.inf),  # of the merger, in seconds from the data's start
        "phase": (-np.inf, np.inf),
        "dist": (0.1, 1000.0),  # Gpc
    },
    periods={"phase": 2 * np.pi},
    observable="strain",
    libraries=[lalsimulation],
)
