"""Serve waveform models to Wavemend, run it on numpy arrays, and build and read its messages."""

from ._model import Model
from ._serve import serve

__all__ = ["Model", "serve"]
