"""Runs the code of the manual as it is written, with a real Kafka client against the three workers."""

import re
import socket
import subprocess
from pathlib import Path

import numpy as np
import pytest
from confluent_kafka import Consumer

from wavemend import messages

ROOT = Path(__file__).parents[2]
EXAMPLE = ROOT / "examples" / "ten-lines"
# Far longer than a job needs on a busy machine.
PATIENCE_S = 600


def blocks(page, language):
    return re.findall(f"```{language}\n(.*?)```", page.read_text(), re.DOTALL)


def first_value(brokers, topic):
    consumer = Consumer({"bootstrap.servers": brokers, "group.id": f"test-{topic}", "auto.offset.reset": "earliest"})
    try:
        consumer.subscribe([topic])
        return consumer.poll(PATIENCE_S).value()
    finally:
        consumer.close()


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """The variables that the code of docs/python.md leaves behind."""
    folder = tmp_path_factory.mktemp("manual")
    (folder / "examples").symlink_to(ROOT / "examples")
    # The machine may have a Kafka of its own on 9092. The number changes all over the page, so the command and the code must still agree.
    page, port = folder / "python.md", free_port()
    page.write_text((ROOT / "docs" / "python.md").read_text().replace("9092", str(port)))
    notebook, pipeline = blocks(page, "python")
    _, command = blocks(page, "sh")
    with subprocess.Popen(command.split(), cwd=folder, stdout=subprocess.PIPE, text=True) as workers, pytest.MonkeyPatch.context() as patch:
        try:
            patch.chdir(folder)
            variables = {"brokers": workers.stdout.readline().strip(), "store": folder / "store"}
            assert variables["brokers"] == f"127.0.0.1:{port}"
            exec(notebook + pipeline.replace("poll()", f"poll({PATIENCE_S})"), variables)
            yield variables
        finally:
            workers.kill()


def test_notebook_finds_the_truth_that_the_approximate_model_misses(run):
    def distance(samples):
        return max(abs(samples[name].mean() - value) / samples[name].std() for name, value in run["truth"].items())

    assert run["result"].verdict == "trusted"
    assert distance(run["result"].samples) < 4 < distance(run["result"].approximate_samples)


def test_pipeline_with_the_served_model_gives_the_notebooks_samples(run):
    assert (run["received"].id, run["received"].verdict) == ("ringdown-1", "trusted")
    np.testing.assert_equal(run["received"].samples, run["result"].samples)


def test_result_without_the_store_has_some_of_the_samples_and_an_altered_store_is_noticed(run):
    value = first_value(run["brokers"], "wavemend.results")

    thinned = messages.read_result(value).samples["tau"]

    assert 100 <= len(thinned) < len(run["received"].samples["tau"])
    assert np.isin(thinned, run["received"].samples["tau"]).all()
    with pytest.raises(ValueError, match="altered"):
        messages.read_result(value, store=lambda key: (run["store"] / key).read_bytes()[:-1])


def test_published_model_is_read_from_the_store(run):
    model = messages.read_model(first_value(run["brokers"], "wavemend.models"), run["store"])

    assert (model.job, model.recipe) == (run["received"].job, "auto")
    assert 0 < model.accurate_calls <= run["received"].accurate_calls
    assert any(row.size for rows in model.arrays.values() for row in rows)


def test_walk_through_shows_the_files_and_commands_of_the_example_that_ci_runs():
    page = ROOT / "docs" / "own-model.md"

    assert blocks(page, "python") + blocks(page, "json") == [(EXAMPLE / f).read_text() for f in ("model.py", "config.json", "source.json")]
    assert blocks(page, "sh") == blocks(EXAMPLE / "README.md", "sh")
