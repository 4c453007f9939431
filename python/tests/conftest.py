from dataclasses import dataclass

import numpy as np
import pytest


@dataclass
class Line:
    """Data = gain·(a·u + b·v) + white noise, with orthonormal u and v: the posterior is a Gaussian that is known exactly."""

    gain: float = 1.05
    duration_s: float = 1000.0

    def __post_init__(self):
        self.frequency_hz = np.arange(1, 513) / self.duration_s
        self.u = np.exp(1j * np.arange(512)) / np.sqrt(512)
        self.v = 1j * self.u
        random = np.random.default_rng(1)
        spectrum = self.gain * (60 * self.u + 30 * self.v) + random.normal(size=512) + 1j * random.normal(size=512)
        # This density gives each real and imaginary part a variance of 1.
        self.data = {"frequency_hz": self.frequency_hz, "I": spectrum, "I_psd": np.full(512, 4 / self.duration_s)}
        self.estimate = {"a": np.vdot(self.u, spectrum).real, "b": np.vdot(self.v, spectrum).real}
        self.priors = {"a": (0, 200), "b": (-100, 100)}

    def model(self, gain):
        return lambda p, frequency_hz: {"I": gain * (p["a"] * self.u + p["b"] * self.v)}

    def assert_posterior(self, samples):
        for name, projection in self.estimate.items():
            assert samples[name].mean() == pytest.approx(projection / self.gain, abs=0.05)
            assert samples[name].std() == pytest.approx(1 / self.gain, rel=0.03)


@pytest.fixture
def line():
    return Line()
