"""Serve waveform models to Wavemend, run it on numpy arrays, and build and read its messages."""

from . import messages
from ._bilby import correct_bilby
from ._infer import infer
from ._model import Model
from ._result import Result, read_folder
from ._serve import serve

__all__ = ["Model", "Result", "correct_bilby", "infer", "messages", "read_folder", "serve"]
