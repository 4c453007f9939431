"""``wavemend infer`` for arrays and functions."""

import json
import math
import os
import shutil
import tempfile
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arrow
from ._host import Host
from ._inputs import Prior, candidate_json, data_columns, full_prior, sample_columns
from ._model import Model, Waveform
from ._result import Result, read_folder

ModelChoice = Model | Waveform | str | Mapping[str, Any]

_TRUSTED, _BAD_INPUT, _UNTRUSTED = 0, 2, 3


def infer(
    data: Mapping[str, ArrayLike],
    *,
    approximate: ModelChoice,
    accurate: ModelChoice,
    estimate: Mapping[str, float],
    priors: Mapping[str, Prior] | None = None,
    fixed: Mapping[str, float] | None = None,
    starts: Sequence[Mapping[str, float]] | None = None,
    upstream: Any = None,
    builds_on: str | os.PathLike[str] | None = None,
    observable: str | None = None,
    out: str | os.PathLike[str] | None = None,
    config: str | os.PathLike[str] | None = None,
    quiet: bool = False,
    program: str | os.PathLike[str] = "wavemend",
    **fields: Any,
) -> Result:
    """Returns the posterior that the accurate model would have given. An untrusted one comes with a warning.

    Args:
        data: ``frequency_hz``, a complex array for each channel and optionally ``X_psd``; or ``time_s`` and real channels.
        approximate: A waveform function, a :class:`Model`, the name of a built-in or configured model, or
            ``{"model": name, "options": {...}}``. A plain function is called only inside the priors.
        accurate: The same choices.
        estimate: The approximate model's best fit of the parameters to infer.
        priors: ``(low, high)``, or as in a candidate file, such as ``{"normal": (mean, sigma)}``.
        starts: Further points at which you expect a peak. What one leaves out comes from the estimate.
        upstream: An earlier stage's samples, which give further starts: a path, a bilby result, a DataFrame or a dict of arrays.
        builds_on: The ``out`` of an earlier job of the same models, whose accurate calls and peaks this one starts from.
        out: A folder in which to keep the report, the plot and the accurate calls.
        config: A settings file, which may list outside models.
        quiet: Shows no progress and no closing table.
        program: The ``wavemend`` command, if it is not on the path.
        fields: Other fields of a candidate file, such as ``seed``, ``noise`` or ``max_accurate_calls``.

    Raises:
        ValueError: The input cannot be used. The message names the field, the cause and the fix.
        RuntimeError: The job failed, for the reason given.
    """
    if shutil.which(program) is None:
        raise FileNotFoundError(f"There is no command {os.fspath(program)!r}. Install Wavemend's .NET tool, or give its path as program=.")
    candidate = {"id": "candidate", "estimate": estimate, "fixed": fixed, "priors": priors, "starts": starts, **fields}
    with tempfile.TemporaryDirectory(prefix="wavemend-") as scratch, Host(Path(scratch)) as host:
        data_file, candidate_file = Path(scratch, "data.arrows"), Path(scratch, "candidate.json")
        out = Path(scratch, "out") if out is None else Path(out).absolute()
        command = [os.fspath(program), "infer", "--data", str(data_file), "--candidate", str(candidate_file), "--out", str(out)]
        command += ["--config", os.fspath(config)] if config else []
        command += [] if upstream is None else ["--upstream", _upstream_file(upstream, Path(scratch))]
        command += [] if builds_on is None else ["--builds-on", str(Path(builds_on).absolute())]
        for side, choice in (("approximate", approximate), ("accurate", accurate)):
            model = Model(choice, _ranges(estimate, fixed or {}, priors or {})) if callable(choice) else choice
            if isinstance(model, Model):
                candidate[side] = name = f"python-{side}"
                command += ["--set", f"models.{name}={json.dumps(host.offer(name, model))}"]
            else:
                candidate[side] = model
        data_file.write_bytes(_arrow.write("segment", data_columns(data), {"observable": observable} if observable else None))
        candidate_file.write_text(candidate_json(candidate), encoding="utf-8")

        printed: list[str] = []

        def show(text: str) -> None:
            printed.append(text)
            if not quiet:
                print(text, end="", flush=True)

        return _conclude(host.run(command, show), out, "".join(printed).strip())


def _upstream_file(upstream: Any, scratch: Path) -> str:
    if isinstance(upstream, str | os.PathLike):
        return str(Path(upstream).absolute())
    path = scratch / "upstream.arrows"
    path.write_bytes(_arrow.write("posterior", sample_columns(upstream)))
    return str(path)


def _ranges(estimate: Mapping[str, float], fixed: Mapping[str, float], priors: Mapping[str, Prior]) -> dict[str, tuple[float, float]]:
    """All that is known of where a plain function may be called: wherever the priors reach."""
    ranges = dict.fromkeys([*estimate, *fixed], (-math.inf, math.inf))
    for name in estimate.keys() & priors.keys():
        for kind, ends in full_prior(priors[name]).items():
            # A prior that is no range is left for Wavemend to refuse by its name.
            if kind != "normal" and np.shape(ends) == (2,) and ends[0] < ends[1]:
                ranges[name] = (ends[0], ends[1])
    return ranges


def _conclude(status: int, out: Path, printed: str) -> Result:
    if status == _BAD_INPUT:
        raise ValueError(printed)
    if status not in (_TRUSTED, _UNTRUSTED):
        raise RuntimeError(printed or f"wavemend ended with status {status}.")
    result = read_folder(out)
    if result.verdict != "trusted":
        warnings.warn(f"Do not rely on this posterior. {result.reason}", stacklevel=3)
    return result
