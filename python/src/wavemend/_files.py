"""The flags that hand data and noise to the command, with a file for whatever is not one already."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from . import _arrow
from ._inputs import data_columns

Source = Any
"""A path, a list of paths, a dict of columns, or a dict that gives each channel a path or a series of gwpy or PyCBC."""


def data_flags(data: Source, observable: str | None, scratch: Path) -> list[str]:
    flags = ["--observable", observable] if observable else []
    if hasattr(data, "items") and not all(_is_path(value) or _axis(value) for _, value in data.items()):
        return [*flags, "--data", _written(data, scratch / "data.arrows")]
    if isinstance(data, Mapping):
        _check_spectra({name: series for name, series in data.items() if (_axis(series) or [""])[0] == "frequency_hz"})
    return flags + _each("data", data, scratch)


def noise_flags(psd: Source, scratch: Path) -> list[str]:
    for series in psd.values() if isinstance(psd, Mapping) else [psd]:
        if "Hz(1/2)" in str(getattr(series, "unit", "")):
            raise ValueError(f"psd: the unit {series.unit} is that of an ASD. Give its square.")
    if _axis(psd):
        return ["--psd", _written(_columns("psd", psd), scratch / "psd.arrows")]
    return [] if psd is None else _each("psd", psd, scratch)


def _check_spectra(spectra: Mapping[str, Any]) -> None:
    for name, series in spectra.items():
        # gwpy's fft() divides by the number of samples, and keeps the unit of the time series.
        if hasattr(series, "unit") and "Hz" not in str(series.unit) and not series.unit.is_equivalent("s"):
            raise ValueError(
                f"data.{name}: a Fourier transform has a unit per Hz, and this series of gwpy has not: its fft() scales in another way. "
                "Give the time series, or the step times NumPy's rfft with unit='1/Hz'."
            )
    epochs = {name: getattr(series, "epoch", None) for name, series in spectra.items()}
    starts = {name: float(getattr(epoch, "gps", epoch)) for name, epoch in epochs.items() if epoch is not None}
    if len(set(starts.values())) > 1:
        raise ValueError(f"data: the spectra have the epochs {starts}. Give spectra of one stretch of time, or the time series.")


def _each(flag: str, sources: Source, scratch: Path) -> list[str]:
    if _is_path(sources):
        sources = [sources]
    if isinstance(sources, Sequence) and all(_is_path(source) for source in sources):
        return [word for source in sources for word in (f"--{flag}", str(Path(source).absolute()))]
    if not isinstance(sources, Mapping) or not all(_is_path(source) or _axis(source) for source in sources.values()):
        raise TypeError(
            f"{flag}: give a path, a list of paths, or a dict with a path or a series of gwpy or PyCBC for each channel, "
            f"such as {{'H1': ...}}, not this {type(sources).__name__}."
        )
    words = []
    for number, (channel, source) in enumerate(sources.items()):
        # A channel of gwpy is often called H1:STRAIN, and a model knows only the detector.
        detector = str(channel).partition(":")[0]
        path = Path(source).absolute() if _is_path(source) else _written(_columns(detector, source), scratch / f"{flag}-{number}.arrows")
        words += [f"--{flag}", f"{detector}:{path}"]
    return words


def _is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def _axis(series: object) -> tuple[str, str] | None:
    """The column and the attribute of a series' times or frequencies, by gwpy's names and by PyCBC's."""
    # PyCBC's series of either kind have both of its attributes.
    pycbc = ("frequency_hz", "sample_frequencies") if "Frequency" in type(series).__name__ else ("time_s", "sample_times")
    known = (("time_s", "times"), ("frequency_hz", "frequencies"), pycbc)
    return next((axis for axis in known if hasattr(type(series), axis[1])), None)


def _columns(channel: str, series: Any) -> dict[str, Any]:
    axis = _axis(series)
    assert axis is not None
    places = getattr(series, axis[1])
    places = places.to_value("s" if axis[0] == "time_s" else "Hz") if hasattr(places, "to_value") else places
    return {axis[0]: np.asarray(places), channel: np.asarray(series)}


def _written(columns: Mapping[str, Any], path: Path) -> str:
    path.write_bytes(_arrow.write("segment", data_columns(columns)))
    return str(path)
