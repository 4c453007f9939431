"""What a user of bilby, SciPy and gwpy already has in hand."""

import bilby
import numpy as np
import pytest
import scipy.stats
from gwpy.frequencyseries import FrequencySeries
from gwpy.timeseries import TimeSeries

import wavemend
from wavemend._priors import full_prior

core, gw = bilby.core.prior, bilby.gw.prior


@pytest.mark.parametrize(
    ("prior", "stated"),
    [
        (core.Uniform(0, 2, boundary="periodic"), {"periodic": [0, 2]}),
        (core.PowerLaw(2, 50, 2000), {"power_law": [50, 2000, 2]}),
        (core.LogUniform(1, 9), {"log_uniform": [1, 9]}),
        (core.Sine(), {"sine": [0, np.pi]}),
        (core.Gaussian(1, 2), {"normal": [1, 2]}),
        (gw.UniformInComponentsChirpMass(20, 45), {"power_law": [20, 45, 1]}),
        (scipy.stats.uniform(1, 2), {"uniform": [1, 3]}),
        (scipy.stats.norm(1, 2), {"normal": [1, 2]}),
        (scipy.stats.Normal(mu=1, sigma=2), {"normal": [1, 2]}),
    ],
)
def test_prior_with_a_formula_keeps_it(prior, stated):
    assert full_prior(prior) == stated


@pytest.mark.parametrize(
    "prior",
    [
        gw.AlignedSpin(a_prior=core.Uniform(0, 0.99)),
        gw.UniformInComponentsMassRatio(0.125, 1),
        gw.UniformInComponentsMassRatio(0.125, 1, equal_mass=True),
        core.SymmetricLogUniform(1e-3, 1),
        gw.UniformSourceFrame(100, 5000, name="luminosity_distance"),
        core.TruncatedGaussian(0, 1, -1, 5),
        core.Beta(0.5, 0.5),
        scipy.stats.cauchy(),
        scipy.stats.gamma(0.7),
        scipy.stats.lognorm(2),
    ],
)
def test_prior_without_one_becomes_a_table_with_its_distribution(prior):
    x, density = full_prior(prior)["table"].values()

    areas = np.concatenate([[0], np.cumsum(np.diff(x) * (density[1:] + density[:-1]) / 2)])
    assert (areas / areas[-1])[density > 0] == pytest.approx(prior.cdf(x[density > 0]), abs=2e-3)


@pytest.mark.parametrize("prior", [core.Constraint(1, 2), core.DeltaFunction(1), scipy.stats.poisson(3), lambda x: x, 3.0])
def test_prior_that_is_no_density_is_refused_by_its_name(prior):
    with pytest.raises(TypeError, match=r"priors\.mass: "):
        full_prior(prior, "mass")


def test_infer_gwpy_spectrum_and_scipy_prior_give_the_closed_form_and_show_themselves(line):
    series = {name: FrequencySeries(line.data[name], frequencies=line.frequency_hz, unit="1/Hz") for name in ("I", "I_psd")}
    # An exponential prior moves a Gaussian's mean by its variance times the rate.
    priors = line.priors | {"a": scipy.stats.expon(loc=50, scale=2)}

    result = wavemend.infer(
        {"I": series["I"]},
        psd=series["I_psd"],
        approximate=line.model(1),
        accurate=line.model(line.gain),
        estimate=line.estimate,
        priors=priors,
        id="<b>",
    )

    assert result.samples["a"].mean() == pytest.approx(line.estimate["a"] / line.gain - 0.5 / line.gain**2, abs=0.05)
    waveforms = line.gain * (result.samples["a"][:20, None] * line.u + result.samples["b"][:20, None] * line.v)
    assert result.log_likelihood[:20] == pytest.approx(-np.sum(np.abs(line.data["I"] - waveforms) ** 2, axis=1) / 2, abs=0.05)
    assert result.approximate_calls > 0
    page = result._repr_html_()
    assert "&lt;b&gt;" in page
    assert "base64,iVBOR" in page


def test_infer_paths_and_time_series_of_two_rates_infer_a_parameter_that_only_the_accurate_model_has(tmp_path):
    def tone(p, time_s):
        return np.exp(-(((time_s - 2) / 0.3) ** 2)) * (p["a"] * np.sin(40 * np.pi * time_s) + p.get("b", 0) * np.cos(40 * np.pi * time_s))

    def model(p, time_s):
        return dict.fromkeys(("H1", "L1"), tone(p, time_s))

    truth, start = {"a": 5.0, "b": 0.2}, 1126259460
    slow, fast = np.arange(-128, 640) / 128, np.arange(-256, 2560) / 512
    np.savetxt(tmp_path / "h1.txt", np.c_[start + slow, tone(truth, slow)])
    np.savetxt(tmp_path / "psd.txt", [[1, 0.02], [300, 0.02]])
    data = {"H1": tmp_path / "h1.txt", "L1:STRAIN": TimeSeries(tone(truth, fast), t0=start + fast[0], sample_rate=512)}

    result = wavemend.infer(
        data,
        psd=str(tmp_path / "psd.txt"),
        approximate=wavemend.Model(model, {"a": (0, 10)}),
        accurate=wavemend.Model(model, {"a": (0, 10), "b": (-1, 1)}),
        estimate={"a": 5, "b": 0},
        window={"start_s": start, "duration_s": 4},
        band_hz=[5, 50],
    )

    # Two detectors with ⟨h|h⟩ = 2∫h²dt/S each.
    sigma = (2 * 2 * 0.3 * np.sqrt(np.pi / 2) / 2 / 0.02) ** -0.5
    assert result.verdict == "trusted"
    for name, value in truth.items():
        assert result.samples[name].mean() == pytest.approx(value, abs=0.06 * sigma)
        assert result.samples[name].std() == pytest.approx(sigma, rel=0.04)


@pytest.mark.parametrize(
    ("data", "psd", "cause"),
    [
        ({"H1": TimeSeries(np.ones(8)).fft()}, None, "scales in another way"),
        ({name: FrequencySeries([1j, 1], unit="1/Hz", epoch=epoch) for name, epoch in (("H1", 100), ("L1", 101))}, None, "have the epochs"),
        ({"H1": TimeSeries(np.ones(8))}, TimeSeries(np.ones(8)).asd(), "that of an ASD"),
    ],
)
def test_infer_series_of_another_convention_is_refused(data, psd, cause):
    with pytest.raises(ValueError, match=cause):
        wavemend.infer(data, psd=psd, approximate="toy", accurate="toy", estimate={"a": 1})


def test_infer_lists_each_failed_call_with_its_point_and_cause(line):
    calls = []

    def accurate(p, f):
        calls.append(p)
        if len(calls) == 3:
            raise ValueError("The integrator gave up.")
        return line.model(line.gain)(p, f)

    result = wavemend.infer(line.data, approximate=line.model(1), accurate=accurate, estimate=line.estimate, priors=line.priors)

    (failed,) = result.failed_calls
    assert failed["point"] == calls[2]
    assert "The integrator gave up." in failed["cause"]


def test_correct_bilby_of_a_saved_result_gives_the_posterior_and_evidence_of_bilbys_own_likelihood(tmp_path):
    source = {"chirp_mass": 28.0, "mass_ratio": 0.4, "chi_1": 0.0, "chi_2": 0.0, "luminosity_distance": 900.0, "theta_jn": 0.9}
    source |= {"psi": 2.6, "phase": 1.3, "geocent_time": 1126259642.4, "ra": 1.4, "dec": -1.2}

    def generator(approximant, timing=(2, 1024)):
        arguments = {"waveform_approximant": approximant, "reference_frequency": 50.0, "minimum_frequency": 20.0}
        return bilby.gw.WaveformGenerator(
            *timing, frequency_domain_source_model=bilby.gw.source.lal_binary_black_hole, waveform_arguments=arguments
        )

    bilby.core.utils.random.seed(1)
    detectors = bilby.gw.detector.InterferometerList(["H1", "L1"])
    detectors.set_strain_data_from_power_spectral_densities(1024, 2, source["geocent_time"] - 1.5)
    detectors.inject_signal(waveform_generator=generator("IMRPhenomXHM"), parameters=source, raise_error=False)
    priors = bilby.gw.prior.BBHPriorDict(dict(source))
    priors["luminosity_distance"], priors["theta_jn"] = core.PowerLaw(2, 100, 3000), core.Uniform(0.7, 1.1)
    grid = {"luminosity_distance": np.linspace(700, 1200, 41), "theta_jn": np.linspace(0.7, 1.1, 21)}
    points = {name: values.ravel() for name, values in zip(grid, np.meshgrid(*grid.values()), strict=True)}

    def by_quadrature(approximant):
        likelihood = bilby.gw.GravitationalWaveTransient(detectors, generator(approximant))
        rows = [dict(zip(points, row, strict=True)) for row in zip(*points.values(), strict=True)]
        logs = np.array([likelihood.log_likelihood_ratio(source | row) + priors.ln_prob(row) for row in rows])
        weights = np.exp(logs - logs.max()) * np.where(np.isin(points["theta_jn"], grid["theta_jn"][[0, -1]]), 0.5, 1)
        return likelihood, weights / weights.sum(), logs.max() + np.log(weights.sum() * 12.5 * 0.02)

    likelihood, weights, _ = by_quadrature("IMRPhenomXAS")
    picks = np.random.default_rng(0).choice(len(weights), 500, p=weights)
    posterior = bilby.core.result.pd.DataFrame({name: values[picks] for name, values in points.items()})
    bilby.result.Result(
        "event",
        str(tmp_path),
        search_parameter_keys=list(points),
        priors=priors,
        posterior=posterior,
        use_ratio=True,
        meta_data={"likelihood": likelihood.meta_data},
    ).save_to_file()

    def convert(posterior, likelihood, priors):
        return posterior.assign(approximant=likelihood.waveform_generator.waveform_arguments["waveform_approximant"])

    saved = bilby.read_in_result(tmp_path / "event_result.json")
    corrected = wavemend.correct_bilby(saved, detectors, generator("IMRPhenomXHM", timing=(4, 512)), conversion_function=convert)

    likelihood, weights, log_bayes_factor = by_quadrature("IMRPhenomXHM")
    assert corrected.meta_data["wavemend"]["verdict"] == "trusted"
    assert corrected.log_bayes_factor == pytest.approx(log_bayes_factor, abs=0.1)
    for name, values in points.items():
        assert corrected.posterior[name].mean() == pytest.approx(weights @ values, abs=0.1 * corrected.posterior[name].std())
    first = corrected.posterior.iloc[0]
    assert first["approximant"] == "IMRPhenomXHM"
    assert first["log_likelihood"] == pytest.approx(likelihood.log_likelihood_ratio(dict(first[list(source)])), abs=0.1)
    corrected.save_to_file()
    assert bilby.read_in_result(tmp_path / "event_wavemend_result.json").meta_data["wavemend"]["verdict"] == "trusted"
