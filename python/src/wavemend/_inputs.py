"""Data tables and candidates, from Python's values. Wavemend itself checks their contents."""

import json
import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._priors import full_prior


def data_columns(data: Mapping[str, ArrayLike]) -> dict[str, NDArray[np.float64]]:
    """The table's float64 columns, with each complex channel X as X_re and X_im."""
    columns: dict[str, NDArray[np.float64]] = {}
    for name, values in data.items():
        array = np.asarray(np.ma.asarray(values, complex if np.iscomplexobj(values) else float).filled(np.nan))  # a masked sample is a gap
        parts = {f"{name}_re": array.real, f"{name}_im": array.imag} if np.iscomplexobj(array) else {name: array}
        if twice := parts.keys() & columns.keys():
            raise ValueError(f"The data give {sorted(twice)} twice: as a column, and as part of a complex one.")
        columns |= parts
    shapes = {name: column.shape for name, column in columns.items()}
    if len(set(shapes.values())) != 1 or any(len(shape) != 1 or shape == (0,) for shape in shapes.values()):
        raise ValueError(f"The data must be one-dimensional arrays of one length, but their shapes are {shapes}.")
    return columns


def sample_columns(samples: Any) -> dict[str, NDArray[np.float64]]:
    """The columns of real numbers in a bilby result, a DataFrame or a dict of arrays."""
    table = samples if hasattr(samples, "keys") else getattr(samples, "posterior", None)
    if table is None or not hasattr(table, "keys"):
        raise TypeError(f"upstream: give a path, a bilby result, a DataFrame or a dict of arrays, not {type(samples).__name__}.")
    arrays = {str(name): np.asarray(values) for name, values in table.items()}
    columns = {name: array.astype(np.float64) for name, array in arrays.items() if array.ndim == 1 and array.dtype.kind in "fiu"}
    lengths = {name: len(column) for name, column in columns.items()}
    if len(set(lengths.values())) != 1:
        raise ValueError(f"upstream: give one-dimensional arrays of real numbers, all of one length. Their lengths are {lengths}.")
    return columns


def candidate_json(candidate: Mapping[str, Any]) -> str:
    """The text of a candidate file. A model may be given by its name alone, and a prior in any form that ``infer`` takes."""
    models = {side: {"model": candidate[side]} for side in ("approximate", "accurate") if isinstance(candidate.get(side), str)}
    priors = {name: full_prior(prior, name) for name, prior in (candidate.get("priors") or {}).items()}
    return json.dumps(_plain({**candidate, **models, "priors": priors}, "candidate"))


def _plain(value: object, field: str) -> object:
    """The value in JSON's own types. A fault names its field."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {name: _plain(member, f"{field}.{name}") for name, member in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item, field) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        raise ValueError(f"{field}: {value} is not allowed. Give a finite number.")
    if value is None or isinstance(value, str | int | float):
        return value
    raise TypeError(f"{field}: a candidate holds numbers, text, lists and dicts, but not {type(value).__name__}.")
