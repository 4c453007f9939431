import threading
from types import SimpleNamespace

import numpy as np
import pytest

import wavemend


def infer(line, accurate, **more):
    return wavemend.infer(
        line.data, approximate=line.model(1), accurate=accurate, **{"estimate": line.estimate, "priors": line.priors} | more
    )


def test_infer_closures_with_no_source_file_give_the_exact_posterior(line):
    # As in a notebook: no file holds the function, and it closes over something that cannot be pickled.
    cell = {"lock": threading.Lock(), "calls": [], "model": line.model(line.gain)}
    exec("def accurate(p, f):\n    with lock:\n        calls.append(p)\n    return model(p, f)", cell)

    result = infer(line, cell["accurate"])

    assert result.verdict == "trusted"
    assert result.accurate_calls == len(cell["calls"])
    line.assert_posterior(result.samples)
    assert result.approximate_samples["a"].mean() == pytest.approx(line.estimate["a"], abs=0.15)


def test_infer_interrupted_with_a_versioned_model_repeats_no_finished_call(line, tmp_path):
    calls = []

    def accurate(p, f):
        calls.append(p)
        if len(calls) == 3:
            raise KeyboardInterrupt
        return line.model(line.gain)(p, f)

    model = wavemend.Model(accurate, line.priors, version="1")
    approximate = wavemend.Model(line.model(1), line.priors, version="1")
    job = {"approximate": approximate, "accurate": model, "estimate": line.estimate, "out": tmp_path}
    with pytest.raises(KeyboardInterrupt):
        wavemend.infer(line.data, **job)
    result = wavemend.infer(line.data, **job)

    assert len(calls) == result.accurate_calls + 1
    assert np.array_equal(wavemend.read_folder(tmp_path).samples["a"], result.samples["a"])


def test_infer_too_small_a_budget_warns_and_an_unversioned_function_never_resumes(line, tmp_path):
    with pytest.warns(UserWarning, match="Do not rely"):
        assert infer(line, line.model(line.gain), max_accurate_calls=3, out=tmp_path).verdict == "untrusted"
    with pytest.raises(ValueError, match="version"):
        infer(line, line.model(2), out=tmp_path)


def test_infer_function_that_raises_fails_with_its_traceback(line):
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):
        infer(line, lambda p, f: 1 / 0)


def test_infer_bad_input_names_the_field(line):
    with pytest.raises(ValueError, match="Did you mean 'seed'"):
        infer(line, line.model(1), sead=1)
    with pytest.raises(ValueError, match=r"estimate\.a: nan"):
        infer(line, line.model(1), estimate=line.estimate | {"a": np.nan})
    with pytest.raises(ValueError, match=r"priors\.a\.uniform: \[0, 1, 2\] is not allowed"):
        infer(line, line.model(1), priors=line.priors | {"a": (0, 1, 2)})
    with pytest.raises(FileNotFoundError, match="program="):
        infer(line, line.model(1), program="not-installed")


def test_infer_starts_and_upstream_samples_give_one_job_in_any_form(line, tmp_path):
    random = np.random.default_rng(2)
    columns = {name: value + random.normal(size=200) for name, value in line.estimate.items()}
    np.savez(tmp_path / "samples.npz", **columns)
    like_bilby = SimpleNamespace(posterior=columns | {"approximant": ["text"] * 200})

    results = [infer(line, line.model(line.gain), starts=[{"b": -30}], upstream=form) for form in (tmp_path / "samples.npz", like_bilby)]

    assert results[0].job == results[1].job
    line.assert_posterior(results[0].samples)
    with pytest.raises(ValueError, match="no column of numbers for b"):
        infer(line, line.model(1), upstream={"a": columns["a"]})
    with pytest.raises(ValueError, match=r"starts\[0\]\.b: 500 lies outside the prior"):
        infer(line, line.model(1), starts=[{"b": 500}])
