import json

import numpy as np
import pyarrow as pa
import pytest

from wavemend import messages


def table_of(value):
    return pa.ipc.open_stream(value).read_all()


def test_segments_of_a_long_spectrum_fit_kafka_and_join_into_the_whole():
    spectrum = np.exp(1j * np.arange(100_001))

    values = messages.segments("day-1", {"frequency_hz": np.arange(100_001), "I": spectrum}, observable="strain")

    whole = pa.concat_tables(table_of(value) for value in values)
    assert max(map(len, values)) <= 950_000
    assert [(table_of(v).schema.metadata[b"part"], table_of(v).schema.metadata[b"parts"]) for v in values] == [
        (b"0", b"3"),
        (b"1", b"3"),
        (b"2", b"3"),
    ]
    assert np.array_equal(whole["I_re"].to_numpy() + 1j * whole["I_im"].to_numpy(), spectrum)


def test_segments_of_a_growing_series_have_no_part_and_keep_masked_samples_as_gaps():
    (value,) = messages.segments("live", {"time_s": [0, 1, 2], "A": np.ma.array([5, 6, 7], mask=[0, 1, 0])}, growing=True)

    assert b"part" not in table_of(value).schema.metadata
    assert np.array_equal(table_of(value)["A"].to_numpy(), [5, np.nan, 7], equal_nan=True)


@pytest.mark.parametrize(
    "data", [{}, {"time_s": []}, {"time_s": [0, 1], "A": [1]}, {"time_s": [[0, 1]]}, {"frequency_hz": [1], "I": [1j], "I_re": [0]}]
)
def test_segments_of_something_that_is_no_table_are_refused(data):
    with pytest.raises(ValueError, match="The data"):
        messages.segments("x", data)


def test_candidates_shorthands_and_numpy_values_become_a_candidate_file():
    value = messages.candidates({"accurate": "m", "seed": np.int64(3), "priors": {"a": np.array([0.1, 1]), "b": {"normal": (0, 1)}}})

    assert json.loads(table_of(value)["candidate"][0].as_py()) == {
        "accurate": {"model": "m"},
        "seed": 3,
        "priors": {"a": {"uniform": [0.1, 1]}, "b": {"normal": [0, 1]}},
    }


@pytest.mark.parametrize(("value", "cause"), [(b"text", "not an Arrow stream"), (messages.candidates(), "of kind 'candidates'")])
def test_read_result_of_another_message_is_refused(value, cause):
    with pytest.raises(ValueError, match=cause):
        messages.read_result(value)


def test_rows_missing_between_two_growing_segments_lie_within_one():
    times = np.arange(100_000.0) + 7 * (np.arange(100_000) >= 50_000)

    first, second = (table_of(value) for value in messages.segments("x", {"time_s": times, "I": times}, growing=True))

    assert first["time_s"][-1] == second["time_s"][0]


def test_declared_gaps_are_one_row_each():
    table = table_of(messages.gaps("x", (5, 10), (100, 2.5)))

    assert table.to_pydict() == {"gap_start_s": [5, 100], "gap_duration_s": [10, 2.5]}
