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

from . import _arrow
from ._files import Source, data_flags, noise_flags
from ._host import Host
from ._inputs import candidate_json, sample_columns
from ._model import Model, Waveform
from ._priors import Prior, ends, full_prior
from ._result import Result, read_folder

ModelChoice = Model | Waveform | str | Mapping[str, Any]

_TRUSTED, _BAD_INPUT, _UNTRUSTED = 0, 2, 3
_VERSION_HINT = (
    "\nA function counts as a new version each time it is given. To go on in the same out=, give both models as "
    "wavemend.Model(function, ranges, version='1')."
)


def infer(
    data: Source,
    *,
    approximate: ModelChoice,
    accurate: ModelChoice,
    estimate: Mapping[str, float],
    priors: Mapping[str, Prior] | None = None,
    fixed: Mapping[str, float] | None = None,
    psd: Source = None,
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
            Or a path, a list of paths, or a dict with a path or a series of gwpy or PyCBC for each detector.
        approximate: A waveform function, a :class:`Model`, the name of a built-in or configured model, or
            ``{"model": name, "options": {...}}``. A plain function is called only inside the priors.
        accurate: The same choices.
        estimate: The approximate model's best fit of the parameters to infer.
        priors: ``(low, high)``; as in a candidate file, such as ``{"normal": (mean, sigma)}``; a bilby prior; or a SciPy distribution.
        psd: The noise: a path or a frequency series, a list of paths, or a dict with one of those for each detector.
        starts: Further points at which you expect a peak. What one leaves out comes from the estimate.
        upstream: An earlier stage's samples, to start from or to reweight: a path, a bilby result, a DataFrame or a dict of arrays.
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
    priors = {name: full_prior(prior, name) for name, prior in (priors or {}).items()}
    candidate = {"id": "candidate", "estimate": estimate, "fixed": fixed, "priors": priors, "starts": starts, **fields}
    if math.isfinite(evidence := getattr(upstream, "log_bayes_factor", None) or math.nan):
        candidate.setdefault("upstream_log_bayes_factor", evidence)
    with tempfile.TemporaryDirectory(prefix="wavemend-") as scratch, Host(Path(scratch)) as host:
        candidate_file = Path(scratch, "candidate.json")
        out = Path(scratch, "out") if out is None else Path(out).absolute()
        command = [os.fspath(program), "infer", "--candidate", str(candidate_file), "--out", str(out)]
        command += data_flags(data, observable, Path(scratch)) + noise_flags(psd, Path(scratch))
        command += ["--config", os.fspath(config)] if config else []
        command += [] if upstream is None else ["--upstream", _upstream_file(upstream, Path(scratch))]
        command += [] if builds_on is None else ["--builds-on", str(Path(builds_on).absolute())]
        for side, choice in (("approximate", approximate), ("accurate", accurate)):
            model = Model(choice, _ranges(estimate, fixed or {}, priors)) if callable(choice) else choice
            if isinstance(model, Model):
                candidate[side] = name = f"python-{side}"
                command += ["--set", f"models.{name}={json.dumps(host.offer(name, model))}"]
            else:
                candidate[side] = model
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
    known = {name: ends(priors[name]) for name in estimate.keys() & priors.keys()}
    return {name: known.get(name) or (-math.inf, math.inf) for name in [*estimate, *fixed]}


def _conclude(status: int, out: Path, printed: str) -> Result:
    if status == _BAD_INPUT:
        raise ValueError(printed + (_VERSION_HINT if "another version of" in printed else ""))
    if status not in (_TRUSTED, _UNTRUSTED):
        raise RuntimeError(printed or f"wavemend ended with status {status}.")
    result = read_folder(out)
    if result.verdict != "trusted":
        warnings.warn(f"Do not rely on this posterior. {result.reason}", stacklevel=3)
    return result
