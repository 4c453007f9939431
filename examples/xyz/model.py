"""A Galactic binary in the Michelson channels X, Y and Z, face on to a constellation that is held still."""

import numpy as np

import wavemend


def waveform(parameters: dict[str, float], time_s: np.ndarray, fddot: float = 0.0) -> dict[str, np.ndarray]:
    """The option fddot, in Hz/s², stands for the tides that the approximate model leaves out."""
    cycles = time_s * (parameters["f0"] + time_s * (parameters["fdot"] / 2 + time_s * fddot / 6))
    phase = 2 * np.pi * cycles + parameters["phase"]
    # Each interferometer is turned by a third of a circle from the last, and a wave's phase turns twice as fast.
    return {name: parameters["amplitude"] * np.cos(phase + 4 * np.pi * turn / 3) for turn, name in enumerate("XYZ")}


if __name__ == "__main__":
    wavemend.serve(
        waveform,
        parameters={"f0": (1e-3, 1e-2), "fdot": (-1e-11, 1e-11), "amplitude": (1e-24, 1e-19), "phase": (-np.inf, np.inf)},
        periods={"phase": 2 * np.pi},
        observable="tdi1/fractional-frequency",
    )
