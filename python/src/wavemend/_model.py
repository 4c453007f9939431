"""A Python function, described so that Wavemend can call it."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from types import ModuleType
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

Waveform = Callable[..., Mapping[str, ArrayLike]]
Domain = Literal["frequency", "time"]

# Keyword arguments that the package fills in for a function that names them. They are not options.
CONTEXT = ("channels", "reference")

_TIME_NAMES = frozenset({"time_s", "times_s", "time", "times", "t", "t_s", "ts", "time_array"})


@dataclass(frozen=True)
class Model:
    """A waveform function and what Wavemend must know about it.

    Attributes:
        waveform: ``waveform(parameters, frequency_hz, **options)``, which returns one array for each channel name.
        parameters: Each parameter's valid range: where the function may be called. Either end may be infinite.
        periods: For a parameter after which the waveform repeats, that step.
        domain: In ``"time"`` the second argument is ``time_s``, counted from the data's start, and the arrays are real.
            The default is time if that argument is called ``time_s``, ``time``, ``times`` or ``t``, and otherwise frequency.
        observable: What the channels measure, such as ``"strain"``. Data that declare another one are refused.
        version: Must change whenever the function's numbers do, because stored calls of one version are used again.
        libraries: Modules that make the waveform. Their versions become part of the model's.
    """

    waveform: Waveform
    parameters: Mapping[str, tuple[float, float]]
    _: KW_ONLY
    periods: Mapping[str, float] = field(default_factory=dict)
    domain: Domain | None = None
    observable: str | None = None
    version: str | None = None
    libraries: Sequence[ModuleType] = ()

    def __post_init__(self) -> None:
        if not isinstance(self.parameters, Mapping) or any(np.shape(ends) != (2,) for ends in self.parameters.values()):
            raise TypeError(f"parameters must give each name its valid range, as in {{'mass': (1, 100)}}, but it is {self.parameters!r}.")
        if unknown := sorted(set(self.periods) - set(self.parameters)):
            raise ValueError(f"periods names {unknown}, which are not among the parameters {list(self.parameters)}.")
        if self.domain is None:
            takes_time = not _TIME_NAMES.isdisjoint(list(inspect.signature(self.waveform).parameters)[1:2])
            object.__setattr__(self, "domain", "time" if takes_time else "frequency")


def keywords(waveform: Waveform) -> tuple[dict[str, bool], bool]:
    """Whether each argument after the first two is required, and whether the function takes any others too."""
    signature = inspect.signature(waveform)
    try:
        leading = signature.bind_partial("parameters", "axis").arguments
    except TypeError:
        raise TypeError(f"A waveform function takes (parameters, frequency_hz, ...), but this one takes {signature}.") from None
    rest = [argument for name, argument in signature.parameters.items() if name not in leading]
    named = {a.name: a.default is a.empty for a in rest if a.kind in (a.POSITIONAL_OR_KEYWORD, a.KEYWORD_ONLY)}
    return named, any(a.kind is a.VAR_KEYWORD for a in rest)
