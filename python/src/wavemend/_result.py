"""How a job ended."""

import base64
import csv
import html
import json
import os
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _arrow

Samples = dict[str, NDArray[np.float64]]

_FORMAT_VERSION = 1


@dataclass(frozen=True, eq=False)
class Result:
    """A verdict, with the posterior that it is about.

    Attributes:
        reason: Why the verdict is what it is, in plain words.
        samples: Equally weighted samples of the corrected posterior over all its peaks, by parameter. Empty if the job failed.
        approximate_samples: The same for the approximate model's own posterior, which shows the bias.
        summary: All of ``result.json``.
        best_waveform: The corrected waveform at the best fit, in the form that ``infer`` takes data. Empty unless read from a folder.
        log_likelihood: −½⟨x − h|x − h⟩ for the corrected waveform h at each sample. Empty if an earlier release made the result.
        corner_png: The corner plot. Empty unless read from a folder.
    """

    id: str
    job: str
    verdict: Literal["trusted", "untrusted", "failed"]
    reason: str
    accurate_calls: int
    samples: Samples = field(repr=False)
    approximate_samples: Samples = field(repr=False)
    summary: dict[str, Any] = field(repr=False)
    best_waveform: dict[str, NDArray[Any]] = field(default_factory=dict, repr=False)
    log_likelihood: NDArray[np.float64] = field(default_factory=lambda: np.empty(0), repr=False)
    corner_png: bytes = field(default=b"", repr=False)

    @property
    def approximate_calls(self) -> int | None:
        """How often the approximate model was called. None if an earlier release began the job."""
        count: int | None = self.summary.get("approximate_calls")
        return count

    @property
    def failed_calls(self) -> list[dict[str, Any]]:
        """The first accurate calls that gave no waveform, each with its ``point`` and ``cause``."""
        return list(self.summary.get("failed_calls", []))

    @property
    def best_fit(self) -> dict[str, float]:
        """Where the corrected model fits the data best. Empty if the job failed."""
        return dict(self.summary.get("best_fit", {}))

    @property
    def peaks(self) -> list[dict[str, Any]]:
        """The posterior's peaks as ``result.json`` has them, heaviest first: each one's weights, best fits and summaries."""
        return list(self.summary.get("peaks", []))

    @property
    def searched(self) -> Literal["whole_prior", "images_and_lines"] | None:
        """How far the job looked for other peaks. None if it did not look."""
        extent: Literal["whole_prior", "images_and_lines"] | None = self.summary.get("search", {}).get("extent")
        return extent

    def _repr_html_(self) -> str:
        """What a notebook shows: the verdict and its reason first, then the medians and the plot."""
        colour = "#1a7f37" if self.verdict == "trusted" else "#b42318"
        rows = [
            f"<tr><th>{html.escape(name)}</th>{''.join(f'<td>{text}</td>' for text in _interval(values))}</tr>"
            for name, values in self.samples.items()
        ]
        table = f"<table><tr><th></th><th>median</th><th>5%</th><th>95%</th></tr>{''.join(rows)}</table>" if rows else ""
        plot = base64.b64encode(self.corner_png).decode()
        return (
            f"<p><b>{html.escape(self.id)}: <span style='color: {colour}'>{html.escape(self.verdict)}</span></b></p>"
            f"<p>{html.escape(self.reason)}</p>{table}"
            + (f"<img alt='Corner plot' style='max-width: 100%' src='data:image/png;base64,{plot}'>" if plot else "")
        )


def read_folder(folder: str | os.PathLike[str]) -> Result:
    """The result that a ``wavemend`` command wrote to its ``--out`` folder."""
    folder = Path(folder)
    text = (folder / "result.json").read_text(encoding="utf-8")
    result = make_result(text, _rows(folder / "samples.csv"), _rows(folder / "approximate-samples.csv"))
    plot = folder / "corner.png"
    return replace(
        result,
        best_waveform=_waveform(folder / "best-fit.arrows"),
        log_likelihood=np.array(_rows(folder / "log-likelihood.csv")).reshape(-1),
        corner_png=plot.read_bytes() if plot.exists() else b"",
    )


def make_result(result_json: str, samples: list[list[float]], approximate_samples: list[list[float]]) -> Result:
    summary = json.loads(result_json)
    if summary["format_version"] != _FORMAT_VERSION:
        raise ValueError(f"This result has format {summary['format_version']}, but this package reads {_FORMAT_VERSION}. Upgrade it.")

    def by_name(rows: list[list[float]]) -> Samples:
        return dict(zip(summary["parameters"], np.array(rows).T, strict=True)) if rows else {}

    heading = {name: summary[name] for name in ("id", "job", "verdict", "reason", "accurate_calls")}
    return Result(**heading, samples=by_name(samples), approximate_samples=by_name(approximate_samples), summary=summary)


def _interval(values: NDArray[np.float64]) -> list[str]:
    """The median and the ends of the 90% interval, to three digits of its width."""
    median, low, high = np.quantile(values, [0.5, 0.05, 0.95])
    decimals = max(0, 2 - int(np.floor(np.log10(high - low)))) if high > low else 6
    return [f"{value:.{decimals}f}" for value in (median, low, high)]


def _waveform(path: Path) -> dict[str, NDArray[Any]]:
    if not path.exists():
        return {}
    table, _ = _arrow.read(path.read_bytes(), "segment")
    columns = {name: table[name].to_numpy() for name in table.column_names}
    if "frequency_hz" not in columns:
        return columns
    channels = [name.removesuffix("_re") for name in columns if name.endswith("_re")]
    return {"frequency_hz": columns["frequency_hz"]} | {name: columns[f"{name}_re"] + 1j * columns[f"{name}_im"] for name in channels}


def _rows(path: Path) -> list[list[float]]:
    if not path.exists():
        return []
    with path.open(encoding="utf-8", newline="") as file:
        _, *rows = csv.reader(file)
    return [[float(cell) for cell in row] for row in rows]
