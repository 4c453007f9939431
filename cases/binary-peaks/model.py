"""An aligned-spin binary from LALSimulation, in first-generation TDI A and E on equal-arm orbits.

The response is that of Marsat and Baker (arXiv:1806.10734): each harmonic meets the detector as it stands when the harmonic passes
a frequency. The sky angles are in the constellation's frame at `time`, as in Marsat, Baker and Dal Canton (arXiv:2003.00357).
"""

import functools
import math

import lal
import lalsimulation as sim
import numpy as np
from scipy import sparse

ARM_S, ORBIT_S = 2.5e9 / lal.C_SI, lal.AU_SI / lal.C_SI

# The data were made on this many frequencies, even in their log, with a cubic through the four nearest in between.
COARSE = 128

# LALSimulation's number for each calibration, and its harmonics (l, m). The first is (2, 2) and the third (3, 3).
APPROXIMANTS = {
    "IMRPhenomXHM": (122022, [(2, 2), (2, 1), (3, 3), (3, 2), (4, 4)]),
    "IMRPhenomXHM-2019": (122019, [(2, 2), (2, 1), (3, 3), (4, 4)]),
}
ANY = (-math.inf, math.inf)
RANGES = {
    "chirp_mass": (1e5, 2e7),
    "q": (0.05, 1.0),
    "chi1": (-0.99, 0.99),
    "chi2": (-0.99, 0.99),
    "time": ANY,  # when (2, 2) passes reference_hz at the constellation's centre
    "phase": ANY,  # of the orbit, then
    "dist": (0.1, 1000.0),  # Gpc
    "cos_inclination": (-1.0, 1.0),
    "polarisation": ANY,
    "longitude": ANY,
    "sin_latitude": (-1.0, 1.0),
}


@functools.cache
def refinement(low_hz: float, high_hz: float, bins: int) -> sparse.csr_array:
    """The matrix of Lagrange weights from the coarse frequencies to the bins."""
    matrix = np.zeros((bins, COARSE))
    for row, frequency in zip(matrix, np.linspace(low_hz, high_hz, bins), strict=True):
        at = (COARSE - 1) * math.log(frequency / low_hz, high_hz / low_hz)
        near = min(max(int(at) - 1, 0), COARSE - 4) + np.arange(4)
        row[near] = [math.prod((at - other) / (node - other) for other in near if other != node) for node in near]
    return sparse.csr_array(matrix)


def source_modes(p: dict[str, float], coarse_hz: np.ndarray, approximant: str) -> np.ndarray:
    release, harmonics = APPROXIMANTS[approximant]
    settings, sequence = lal.CreateDict(), lal.CreateREAL8Vector(COARSE)
    sim.SimInspiralWaveformParamsInsertPhenomXHMReleaseVersion(settings, release)
    sequence.data = coarse_hz
    heavier = lal.MSUN_SI * p["chirp_mass"] * ((1 + p["q"]) / p["q"] ** 3) ** 0.2
    binary = (sequence, heavier, heavier * p["q"], p["chi1"], p["chi2"])
    view = (1e9 * lal.PC_SI * p["dist"], 0, coarse_hz[0], settings)
    return np.array([sim.SimIMRPhenomXHMFrequencySequenceOneMode(*binary, ell, -m, *view).data.data / 1j**m for ell, m in harmonics])


def corners(angle: np.ndarray) -> np.ndarray:
    """Light-seconds from the centre, by spacecraft and then ecliptic axis, when the centre is at these ecliptic longitudes."""
    offset = np.multiply.outer(np.arange(3) * math.tau / 3, np.ones_like(angle))
    axes = [
        np.cos(2 * angle - offset) - 3 * np.cos(offset),
        np.sin(2 * angle - offset) - 3 * np.sin(offset),
        -math.sqrt(12) * np.cos(angle - offset),
    ]
    return ARM_S / math.sqrt(48) * np.stack(axes, axis=1)


def wave_axes(p: dict[str, float], angle: float) -> np.ndarray:
    """Rows in ecliptic axes: the way the wave travels, and its two axes of polarisation."""
    one, two, three = corners(np.array(angle))
    x, y = one / np.linalg.norm(one), (two - three) / ARM_S
    latitude = math.asin(p["sin_latitude"])
    level = math.cos(p["longitude"]) * x + math.sin(p["longitude"]) * y
    west = math.sin(p["longitude"]) * x - math.cos(p["longitude"]) * y
    travel = -math.cos(latitude) * level - math.sin(latitude) * np.cross(x, y)
    turned = np.exp(-1j * p["polarisation"]) * (west + 1j * np.cross(travel, west))
    return np.array([travel, turned.real, turned.imag])


def michelsons(p: dict[str, float], f: np.ndarray, angle: np.ndarray, angle_then: float, plus: np.ndarray, cross: np.ndarray) -> list:
    """X, Y and Z by harmonic and frequency, for harmonics with these shares of the two polarisations."""
    axes = wave_axes(p, angle_then)
    places = np.einsum("wa,sa...->sw...", axes, corners(angle))
    centre = ORBIT_S * (axes[0, 0] * (np.cos(angle) - math.cos(angle_then)) + axes[0, 1] * (np.sin(angle) - math.sin(angle_then)))
    delay = np.exp(-1j * math.tau * f * ARM_S)

    def round_trip(home: int, far: int) -> np.ndarray:
        along, first, second = (places[far] - places[home]) / ARM_S
        strain = plus * (first**2 - second**2) + 2 * cross * first * second
        midway = np.exp(-1j * math.pi * f * (ARM_S + places[home, 0] + places[far, 0] + 2 * centre))
        return -1j * math.pi * f * ARM_S * strain * midway * (np.sinc(f * ARM_S * (1 + along)) + delay * np.sinc(f * ARM_S * (1 - along)))

    return [(1 - delay**2) * (round_trip(home, (home + 2) % 3) - round_trip(home, (home + 1) % 3)) for home in range(3)]


def waveform(
    p: dict[str, float], frequency_hz: np.ndarray, approximant: str, reference_hz: float, orbit_phase: float
) -> dict[str, np.ndarray]:
    """orbit_phase is the constellation's ecliptic longitude when the data start."""
    f = np.geomspace(frequency_hz[0], frequency_hz[-1], COARSE)
    harmonics = APPROXIMANTS[approximant][1]
    ell, m = np.array(harmonics).T[..., None]
    modes = source_modes(p, f, approximant)

    # What the Newtonian chirp leaves of a phase is slow enough to unwrap.
    newtonian = -3 * m / 256 * (math.tau * lal.MTSUN_SI * p["chirp_mass"] * f / m) ** (-5 / 3)
    phases = np.unwrap(np.angle(modes) - newtonian) + newtonian
    times = np.gradient(phases, axis=1) / np.gradient(-math.tau * f)
    reference_s = np.interp(reference_hz, f, times[0])
    phases += math.tau * f * reference_s
    orbit = np.interp(1.5 * reference_hz, f, phases[2]) - np.interp(reference_hz, f, phases[0])

    def spherical(sign: int) -> np.ndarray:
        tilt = math.acos(p["cos_inclination"])
        return np.array([[lal.SpinWeightedSphericalHarmonic(tilt, 0, -2, degree, sign * order).real] for degree, order in harmonics])

    direct, mirrored = spherical(-1), (-1.0) ** ell * spherical(1)
    angle_then = orbit_phase + math.tau * p["time"] / lal.YRSID_SI
    angle = angle_then + math.tau * (times - reference_s) / lal.YRSID_SI
    x, y, z = michelsons(p, f, angle, angle_then, direct + mirrored, 1j * (direct - mirrored))
    envelopes = np.array([(z - x) / math.sqrt(2), (x + z - 2 * y) / math.sqrt(6)]) * abs(modes) * np.exp(1j * m * (p["phase"] - orbit)) / 2

    refine = refinement(frequency_hz[0], frequency_hz[-1], len(frequency_hz))
    carriers = np.exp(1j * (refine @ (phases - math.tau * f * p["time"]).T))
    return {name: (carriers * (refine @ envelope.T)).sum(axis=1) for name, envelope in zip("AE", envelopes, strict=True)}


if __name__ == "__main__":
    import wavemend

    periods = {"phase": math.tau, "polarisation": math.pi, "longitude": math.tau}
    wavemend.serve(waveform, parameters=RANGES, periods=periods, observable="tdi1.5/fractional-frequency", libraries=[sim])
