"""The model's side of the protocol that docs/own-model.md defines."""

import contextlib
import json
import struct
import sys
import traceback
from collections.abc import Mapping
from typing import Any, BinaryIO

import numpy as np
import pyarrow as pa
from numpy.typing import ArrayLike, NDArray

from . import _arrow
from ._model import CONTEXT, Model, keywords

_MARK = b"\x89WMEND\r\n"
_HEADER = struct.Struct("<8sQ")
# The most that Linux gives an ordinary process. A long waveform then crosses in three writes instead of forty.
_PIPE_BYTES = 1 << 20


class Conversation:
    """Describes a model to Wavemend, and then answers its calls one at a time."""

    def __init__(self, model: Model, version: str, calls: BinaryIO, answers: BinaryIO) -> None:
        self._model, self._calls, self._answers = model, calls, answers
        self._keywords, open_ended = keywords(model.waveform)
        self._setup_text = ""
        self._setup: dict[str, Any] = {}
        self._axis: NDArray[np.float64] = np.empty(0)
        _widen(answers)
        self._send(self._description(version, open_ended))

    def answer(self) -> bool:
        """Waits for one call and answers it. False if Wavemend has closed the conversation instead."""
        header = self._calls.read(_HEADER.size)
        if not header:
            return False
        call, metadata = _arrow.read(self._calls.read(_HEADER.unpack(header)[1]), "model-call")
        try:
            reply = self._waveform(call.to_pydict(), metadata["setup"])
        except Exception as error:
            reply = _arrow.write("model-error", {"message": [_explain(error)]})
        self._send(reply)
        return True

    def _description(self, version: str, open_ended: bool) -> pa.Buffer:
        model = self._model
        options = {name: required for name, required in self._keywords.items() if name not in CONTEXT}
        description = {
            "version": " ".join([version, *(f"{library.__name__}={library.__version__}" for library in model.libraries)]),
            "domain": model.domain,
            "observable": model.observable,
            "options": list(options),
            "required_options": [name for name, required in options.items() if required],
            "other_options": open_ended,
        }
        columns = {
            "name": pa.array(list(model.parameters), pa.string()),
            "low": pa.array([float(low) for low, _ in model.parameters.values()], pa.float64()),
            "high": pa.array([float(high) for _, high in model.parameters.values()], pa.float64()),
            "period": pa.array([model.periods.get(name) for name in model.parameters], pa.float64()),
        }
        return _arrow.write("model-description", columns, {"model": json.dumps(description)})

    def _waveform(self, call: dict[str, list[Any]], setup_text: str) -> pa.Buffer:
        if setup_text != self._setup_text:
            self._setup = json.loads(setup_text)
            self._axis, self._setup_text = self._make_axis(), setup_text
        context = {"channels": tuple(self._setup["channels"]), "reference": dict(zip(call["name"], call["reference"], strict=True))}
        arguments = self._setup["options"] | {name: value for name, value in context.items() if name in self._keywords}
        channels = self._model.waveform(dict(zip(call["name"], call["value"], strict=True)), self._axis, **arguments)
        if not isinstance(channels, Mapping):
            example = ", ".join(f"{name!r}: ..." for name in self._setup["channels"])
            raise TypeError(f"The function returned {type(channels).__name__}. Return a dict of channels: {{{example}}}.")
        return _arrow.write("model-waveform", {name: self._column(name, values) for name, values in channels.items()})

    def _make_axis(self) -> NDArray[np.float64]:
        setup = self._setup
        if self._model.domain == "time":
            axis = np.arange(setup["samples"]) * float(setup["sample_step_s"])
        else:
            axis = (setup["first_bin"] + np.arange(setup["bins"])) / float(setup["duration_s"])
        axis.flags.writeable = False  # every call shares it
        return axis

    def _column(self, name: str, values: ArrayLike) -> NDArray[np.float64]:
        array = np.asarray(values)
        if array.shape != self._axis.shape:
            raise ValueError(f"Channel {name!r} has shape {array.shape}. Return one value for each of the {len(self._axis)} points given.")
        if self._model.domain == "frequency":
            return np.ascontiguousarray(array, np.complex128).view(np.float64)
        if np.iscomplexobj(array):
            raise TypeError(f"Channel {name!r} is complex. A model in time returns real samples.")
        return np.ascontiguousarray(array, np.float64)

    def _send(self, message: pa.Buffer) -> None:
        self._answers.write(_HEADER.pack(_MARK, message.size))
        self._answers.write(message)
        self._answers.flush()


def _explain(error: Exception) -> str:
    """The traceback, without this package's own frames."""
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename != __file__]
    return "".join(traceback.format_exception_only(error) + traceback.format_list(frames)).rstrip()


def _widen(pipe: BinaryIO) -> None:
    if sys.platform == "linux":
        import fcntl

        with contextlib.suppress(OSError):  # not a pipe, or over the user's quota: slower, and no less right
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
