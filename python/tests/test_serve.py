"""The model's side of the protocol, spoken to as docs/own-model.md describes it and with none of the package's code."""

import json
import struct
import subprocess
import sys

import pyarrow as pa
import pytest

import wavemend

MARK = b"\x89WMEND\r\n"
SCRIPT = """
import wavemend
from helper import GAIN

def waveform(p, time_s, channels, reference, offset, power=1):
    return {name: GAIN * p["x"] * time_s**power + offset + reference["x"] for name in channels}

wavemend.serve(waveform, {"x": (0, 2)}, periods={"x": 2})
"""


@pytest.fixture
def script(tmp_path):
    (tmp_path / "helper.py").write_text("GAIN = 10")
    (tmp_path / "model.py").write_text(SCRIPT)
    return tmp_path / "model.py"


def talk(script, *setups, arguments=()):
    sent = b""
    for setup in setups:
        metadata = {"wavemend.kind": "model-call", "wavemend.version": "1", "setup": json.dumps(setup)}
        table = pa.table({"name": ["x"], "value": [0.5], "reference": [1.0]}, metadata=metadata)
        sink = pa.BufferOutputStream()
        with pa.ipc.new_stream(sink, table.schema) as writer:
            writer.write_table(table)
        message = sink.getvalue().to_pybytes()
        sent += MARK + struct.pack("<Q", len(message)) + message
    output = subprocess.run([sys.executable, "-B", script, *arguments], input=sent, capture_output=True, check=True).stdout
    return [pa.ipc.open_stream(frame[8:]).read_all() for frame in output.split(MARK)[1:]]


def described(script, *arguments):
    return json.loads(talk(script, arguments=arguments)[0].schema.metadata[b"model"])


def test_serve_calls_with_different_setups_are_each_answered(script):
    first = {"channels": ["A"], "options": {"offset": 100}, "samples": 3, "sample_step_s": 2}
    second = {"channels": ["E"], "options": {"offset": 0, "power": 2}, "samples": 2, "sample_step_s": 3}

    description, one, error, two = talk(script, first, first | {"options": {"offset": "text"}}, second)

    assert description.to_pylist() == [{"name": "x", "low": 0, "high": 2, "period": 2}]
    assert one.to_pydict() == {"A": [101, 111, 121]}
    assert error.schema.metadata[b"wavemend.kind"] == b"model-error"
    assert 'model.py", line 6' in error["message"][0].as_py()
    assert two.to_pydict() == {"E": [1, 46]}


def test_serve_description_follows_the_signature(script):
    model = described(script)

    assert (model["domain"], model["options"], model["required_options"]) == ("time", ["offset", "power"], ["offset"])
    assert not model["other_options"]


def test_version_changes_with_source_helpers_and_arguments_but_not_with_the_folder(script, tmp_path_factory):
    versions = [described(script)["version"], described(script, "--fast")["version"]]
    script.with_name("helper.py").write_text("GAIN = 11")
    versions.append(described(script)["version"])
    script.write_text(SCRIPT.replace("power=1", "power=2"))
    versions.append(described(script)["version"])
    moved = script.parent.rename(tmp_path_factory.mktemp("elsewhere") / "moved")

    assert len(set(versions)) == 4
    assert described(moved / "model.py")["version"] == versions[-1]


@pytest.mark.parametrize(("waveform", "domain"), [(lambda p, t: {}, "time"), (lambda p, times: {}, "time"), (lambda p, f: {}, "frequency")])
def test_model_domain_follows_the_usual_names_of_the_axis(waveform, domain):
    assert wavemend.Model(waveform, {"x": (0, 1)}).domain == domain


@pytest.mark.parametrize("parameters", [["x"], {"x": 1}, {"x": (0, 1, 2)}])
def test_model_parameters_without_ranges_are_refused(parameters):
    with pytest.raises(TypeError, match="valid range"):
        wavemend.Model(lambda p, f: {}, parameters)


def test_model_period_of_an_unknown_parameter_is_refused():
    with pytest.raises(ValueError, match="phase"):
        wavemend.Model(lambda p, f: {}, {"x": (0, 1)}, periods={"phase": 1})
