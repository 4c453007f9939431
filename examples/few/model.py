"""The 5PN augmented analytic kludge of FastEMRIWaveforms 2, with the parameters of the built-in model aak-5pn."""

import few
import numpy as np
from few.utils.constants import YRSID_SI
from few.waveform import Pn5AAKWaveform

import wavemend

POSITIONAL = ("M", "mu", "a", "p0", "e0", "Y0", "dist", "qS", "phiS", "qK", "phiK")
PHASES = ("Phi_phi0", "Phi_theta0", "Phi_r0")
ANY_ANGLE = ("phiS", "phiK", *PHASES)

# The default tolerance of the inspiral leaves noise in the phase. Padding keeps the length after a plunge.
generator = Pn5AAKWaveform(inspiral_kwargs={"err": 1e-13}, sum_kwargs={"pad_output": True}, force_backend="cpu")


def waveform(parameters: dict[str, float], time_s: np.ndarray, sample_step_s: float, reference: dict[str, float]) -> dict[str, np.ndarray]:
    strain = generator(
        *(parameters[name] for name in POSITIONAL),
        **{name: parameters[name] for name in PHASES},
        mich=True,
        dt=sample_step_s,
        T=(time_s[-1] + sample_step_s / 2) / YRSID_SI,  # half a step past the last sample, so that rounding cannot drop it
        nmodes=max(4, int(30 * reference["e0"])),  # chosen once for the job: at each call's own e0 it would jump
    )
    return {"I": strain.real, "II": -strain.imag}


wavemend.serve(
    waveform,
    parameters={
        "M": (1e4, 1e8),
        "mu": (0.1, 1e3),
        "a": (0.001, 0.999),
        "p0": (2.0, 50.0),
        "e0": (0.0, 0.75),
        "Y0": (-1.0, 1.0),
        "dist": (1e-3, 1e3),
        "qS": (0.0, np.pi),
        "qK": (0.0, np.pi),
    }
    | dict.fromkeys(ANY_ANGLE, (-np.inf, np.inf)),
    periods=dict.fromkeys(ANY_ANGLE, 2 * np.pi),
    observable="strain",
    libraries=[few],
)
