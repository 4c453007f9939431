"""Builds and reads the values of the pipeline's Kafka messages. Send and receive them with any Kafka client."""

import hashlib
import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import ArrayLike, NDArray

from . import _arrow
from ._inputs import candidate_json, data_columns
from ._result import Result, make_result

__all__ = ["ErrorModel", "Store", "candidates", "gaps", "read_model", "read_result", "segments"]

Store = str | os.PathLike[str] | Callable[[str], bytes]
"""The pipeline's store: its folder, or a function that fetches the object with a key."""

# With Arrow's framing and Kafka's headers, this many bytes of numbers stay under Kafka's default limit of 1 MB.
_SEGMENT_BYTES = 900_000
_STORE_KEY = re.compile(r"[a-z0-9-]+([./][a-z0-9-]+)*")


def segments(observation: str, data: Mapping[str, ArrayLike], *, observable: str | None = None, growing: bool = False) -> list[bytes]:
    """Values for the topic ``segments``: the data, cut to fit Kafka's default message size.

    Args:
        observation: The name by which candidates will ask for these data.
        data: ``frequency_hz``, a complex array for each channel and optionally ``X_psd``; or ``time_s`` and real channels;
            or a noise table, which candidates then name as ``"noise": {"observation": name}``.
        growing: These are only some samples of a time series. Others come in other calls, and its candidates give a ``window``.
    """
    columns = data_columns(data)
    rows = len(next(iter(columns.values())))
    parts = -(-rows // (_SEGMENT_BYTES // (8 * len(columns))))
    metadata = {"observation": observation} | ({"observable": observable} if observable else {})
    values = []
    for part in range(parts):
        first, end = rows * part // parts, rows * (part + 1) // parts
        if growing and _follows_gap(columns.get("time_s"), first):
            first -= 1  # rows that are missing between two segments would count as late
        piece = {name: column[first:end] for name, column in columns.items()}
        place = {} if growing else {"part": str(part), "parts": str(parts)}
        values.append(_arrow.write("segment", piece, metadata | place).to_pybytes())
    return values


def gaps(observation: str, *stretches: tuple[float, float]) -> bytes:
    """A value for the topic ``segments``: these stretches of a growing series, each a start and a duration in seconds, will never come."""
    starts, durations = np.array(stretches, float).reshape(-1, 2).T
    return bytes(_arrow.write("segment", {"gap_start_s": starts, "gap_duration_s": durations}, {"observation": observation}))


def candidates(*batch: Mapping[str, Any]) -> bytes:
    """A value for the topic ``candidates``. Each candidate has the fields of a candidate file, and names its ``observation``."""
    return bytes(_arrow.write("candidates", {"candidate": pa.array([candidate_json(one) for one in batch], pa.string())}))


def read_result(value: bytes, store: Store | None = None) -> Result:
    """Reads a value of the topic ``results``. It holds a few hundred samples; given the store, the result has all of them."""
    row = _only_row(value, "result")
    if store is not None:
        row = _only_row(_fetch(store, row), "result")
    result = make_result(row["result"], row["samples"], row["approximate_samples"])
    return replace(result, log_likelihood=np.array(row.get("log_likelihoods", []), float))


@dataclass(frozen=True, eq=False)
class ErrorModel:
    """What one iteration of a job has learned of the approximate model's error.

    Attributes:
        arrays: The recipe's state: for each name, its rows. Their meaning belongs to ``recipe`` in ``recipe_version``.
    """

    job: str
    iteration: int
    recipe: str
    recipe_version: int
    accurate_calls: int
    arrays: dict[str, list[NDArray[np.float64]]] = field(repr=False)


def read_model(value: bytes, store: Store) -> ErrorModel:
    """Reads a value of the topic ``models``, and fetches the model that it announces."""
    notice = _only_row(value, "model")
    table, metadata = _arrow.read(_fetch(store, notice), "error-model")
    arrays: dict[str, list[NDArray[np.float64]]] = {}
    for name, row in zip(table["name"].to_pylist(), table["values"], strict=True):
        arrays.setdefault(name, []).extend([row.values.to_numpy()] if row.is_valid else [])
    return ErrorModel(
        notice["job"], notice["iteration"], metadata["recipe"], int(metadata["recipe_version"]), int(metadata["accurate_calls"]), arrays
    )


def _follows_gap(times: NDArray[np.float64] | None, row: int) -> bool:
    return times is not None and row > 0 and bool(times[row] - times[row - 1] > 1.5 * np.median(np.diff(times[row : row + 1000])))


def _only_row(value: bytes, kind: str) -> dict[str, Any]:
    (row,) = _arrow.read(value, kind)[0].to_pylist()
    return dict(row)


def _fetch(store: Store, row: Mapping[str, Any]) -> bytes:
    key = row["key"]
    if not _STORE_KEY.fullmatch(key):
        raise ValueError(f"{key!r} is not a key of the store.")
    content = store(key) if callable(store) else (Path(store) / key).read_bytes()
    if hashlib.sha256(content).hexdigest() != row["sha256"]:
        raise ValueError(f"The store's object {key} is not the one that the message announced: it was cut short or altered.")
    return content
