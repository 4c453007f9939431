"""Makes this process a model that Wavemend can call."""

import faulthandler
import io
import os
import sys
from collections.abc import Mapping, Sequence
from types import ModuleType
from typing import BinaryIO

from ._conversation import Conversation
from ._model import Domain, Model, Waveform
from ._version import source_version


def serve(
    waveform: Waveform,
    parameters: Mapping[str, tuple[float, float]],
    *,
    periods: Mapping[str, float] | None = None,
    domain: Domain | None = None,
    observable: str | None = None,
    version: str | None = None,
    libraries: Sequence[ModuleType] = (),
) -> None:
    """Answers Wavemend's calls on standard input and output, until the input ends.

    The arguments are those of :class:`Model`. The default version is a hash of the model's source files.
    """
    if os.isatty(0):
        sys.exit("This program is a waveform model, which Wavemend starts. List it under 'models' and try: wavemend check-model")
    model = Model(waveform, parameters, periods=periods or {}, domain=domain, observable=observable, version=version, libraries=libraries)
    calls, answers = _take_standard_streams()
    with calls, answers:
        conversation = Conversation(model, version or source_version(waveform), calls, answers)
        while conversation.answer():
            pass


def _take_standard_streams() -> tuple[BinaryIO, BinaryIO]:
    """Keeps the two pipes for the protocol. Whatever the model prints, even from C, then goes to standard error."""
    calls, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "rb") as nothing:  # noqa: PTH123 - a device, not a file
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=True)
    faulthandler.enable(2)  # a crash in C code then leaves the Python line that made the call
    return calls, answers
