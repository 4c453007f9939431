"""A model that costs nothing, so that all the time of a call is the protocol's."""

import functools

import numpy as np

import wavemend


@functools.cache
def channels(bins: int) -> dict[str, np.ndarray]:
    return {name: np.exp(1j * np.arange(bins)) for name in ("I", "II")}


wavemend.serve(lambda parameters, frequency_hz: channels(len(frequency_hz)), parameters={f"x{j}": (0, 1) for j in range(14)})
