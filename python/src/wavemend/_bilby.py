"""Corrects a bilby result. bilby itself is imported only when this is called."""

import copy
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._infer import infer
from ._model import Model
from ._result import Result

# What a likelihood marginalises is held in its priors, unless the run's conversion function has put them back.
_MARGINALISED = {"distance": "luminosity_distance", "phase": "phase", "time": "geocent_time"}


def correct_bilby(
    result: Any,
    interferometers: Sequence[Any],
    accurate: Any,
    *,
    approximate: Any = None,
    priors: Mapping[str, Any] | None = None,
    conversion_function: Callable[[Any], Any] | None = None,
    version: str | None = None,
    **options: Any,
) -> Any:
    """Returns the bilby result that the accurate waveforms would have given. Its ``meta_data["wavemend"]`` has the verdict.

    Args:
        result: A bilby result, made with the approximate waveforms.
        interferometers: Those that its likelihood had, with their data and noise.
        accurate: A ``WaveformGenerator``.
        approximate: The generator that made the result. The default is built from the result's own record of it.
        priors: Replace or add to the result's, such as that of a parameter which only the accurate model has.
        conversion_function: Adds derived columns to the posterior, as ``bilby.gw.conversion.generate_all_bbh_parameters`` does.
        version: A name for this pair of generators. With it and ``out``, a second call repeats no accurate call.
        options: As for :func:`infer`, such as ``max_accurate_calls``, ``samples`` or ``out``.
    """
    import bilby

    record = (result.meta_data or {}).get("likelihood") or {}
    stated = copy.copy(result.priors)
    stated.update(priors or {})
    stated.convert_floats_to_delta_functions()
    kinds = bilby.core.prior
    fixed = {name: float(prior.peak) for name, prior in stated.items() if isinstance(prior, kinds.DeltaFunction)}
    free = {name: prior for name, prior in stated.items() if name not in (*fixed, "time_jitter") and not isinstance(prior, kinds.Constraint)}
    if held := [name for kind, name in _MARGINALISED.items() if record.get(f"{kind}_marginalization") and name not in free]:
        raise ValueError(f"priors: the result marginalised {held} and has no prior for them. Give them as priors=.")

    approximate = approximate or _generator_of(record, accurate)
    frame = {name: record[name] for name in ("reference_frame", "time_reference") if record.get(name)}
    sky = bilby.gw.GravitationalWaveTransient(list(interferometers), approximate, **frame).get_sky_frame_parameters
    best = result.posterior.iloc[int(np.argmax(result.posterior.get("log_likelihood", [0])))]
    constrained = math.log(stated.normalize_constraint_factor(tuple(free))) if stated.constraint_keys else 0.0
    if free.keys() <= set(result.posterior):
        options.setdefault("upstream", result.posterior)
        if math.isfinite(result.log_bayes_factor or math.nan):
            options.setdefault("upstream_log_bayes_factor", result.log_bayes_factor - constrained)

    corrected = infer(
        **(_recording(interferometers) | {"id": result.label} | options),
        approximate=_model(approximate, interferometers, sky, free, fixed, version),
        accurate=_model(accurate, interferometers, sky, free, fixed, version),
        estimate={name: float(best[name] if name in best else prior.rescale(0.5)) for name, prior in free.items()},
        priors=free,
    )
    return _as_bilby(corrected, result, stated, fixed, constrained, accurate, conversion_function)


def _generator_of(record: Mapping[str, Any], accurate: Any) -> Any:
    parts = {name: record.get(name) for name in ("frequency_domain_source_model", "time_domain_source_model", "parameter_conversion")}
    kind = record.get("waveform_generator_class")
    if not callable(kind) or "waveform_arguments" not in record or not all(part is None or callable(part) for part in parts.values()):
        raise ValueError("approximate: the result does not record the generator that made it. Give that as approximate=.")
    timing = {name: getattr(accurate, name) for name in ("duration", "sampling_frequency", "start_time")}
    return kind(**timing, **parts, waveform_arguments=dict(record["waveform_arguments"]))


def _recording(interferometers: Sequence[Any]) -> dict[str, Any]:
    """The data, their noise and their band. Data that bilby tapered go as samples, so that the checks of the noise know of the taper."""
    first = interferometers[0]
    frequency_hz, strain = first.frequency_array, first.strain_data
    heard = frequency_hz[np.any([ifo.frequency_mask for ifo in interferometers], axis=0) & (frequency_hz > 0)]
    noise = {"frequency_hz": heard}
    for ifo in interferometers:
        own = ifo.frequency_mask & np.isfinite(ifo.power_spectral_density_array)
        noise[f"{ifo.name}_psd"] = np.interp(heard, frequency_hz[own], ifo.power_spectral_density_array[own])
    spectra = {ifo.name: ifo.frequency_domain_strain for ifo in interferometers}
    band = [heard[0], min(heard[-1], frequency_hz[-2])]
    if strain.window_factor == 1:
        return {"data": {"frequency_hz": frequency_hz, **spectra}, "noise": noise, "band_hz": band}
    samples = {ifo.name: ifo.time_domain_strain for ifo in interferometers}
    time_s = np.arange(len(samples[first.name])) / strain.sampling_frequency
    return {"data": {"time_s": time_s, **samples}, "noise": noise, "band_hz": band, "taper": strain.alpha}


def _model(
    generator: Any,
    interferometers: Sequence[Any],
    sky: Callable[[dict[str, float]], dict[str, float]],
    free: Mapping[str, Any],
    fixed: Mapping[str, float],
    version: str | None,
) -> Model:
    def waveform(parameters: dict[str, float], frequency_hz: NDArray[np.float64]) -> dict[str, NDArray[np.complex128]]:
        parameters = {**fixed, **parameters}
        parameters |= sky(parameters)
        if (polarisations := generator.frequency_domain_strain(parameters)) is None:
            raise ValueError("The generator gave no waveform.")
        bins = np.rint(frequency_hz * generator.duration).astype(int)
        return {ifo.name: ifo.get_detector_response(polarisations, parameters)[bins] for ifo in interferometers}

    periods = {name: prior.maximum - prior.minimum for name, prior in free.items() if prior.boundary == "periodic"}
    periods |= {"phase": 2 * math.pi} if "phase" in free else {}
    endless = [name for name in free if name in periods or name.endswith("_time")]
    ranges = {name: (-math.inf, math.inf) if name in endless else (prior.minimum, prior.maximum) for name, prior in free.items()}
    return Model(waveform, ranges, periods=periods, version=version)


def _as_bilby(
    corrected: Result,
    original: Any,
    priors: Any,
    fixed: Mapping[str, float],
    constrained: float,
    accurate: Any,
    conversion_function: Callable[[Any], Any] | None,
) -> Any:
    """Wavemend knows no constraints, so samples that break one are dropped here, and the evidence is put right for that."""
    import pandas as pd

    evidence, names = corrected.summary.get("evidence", {}), list(corrected.samples)
    noise = evidence.get("log_noise_evidence", math.nan)
    posterior = pd.DataFrame({**corrected.samples, **fixed})
    posterior["log_likelihood"] = corrected.log_likelihood - (noise if original.use_ratio else 0)
    allowed = np.broadcast_to(priors.evaluate_constraints({**corrected.samples, **fixed}), len(posterior)) > 0
    posterior = posterior[allowed].reset_index(drop=True)
    posterior["log_prior"] = sum(priors[name].ln_prob(posterior[name].to_numpy()) for name in names) + constrained

    new = copy.copy(original)
    new.label, new.priors, new.search_parameter_keys, new.sampler = f"{original.label}_wavemend", priors, names, "wavemend"
    new.posterior = conversion_function(posterior) if conversion_function else posterior
    new.samples, new.nested_samples, new.log_likelihood_evaluations = posterior[names].to_numpy(), None, None
    new.log_bayes_factor = evidence.get("log_evidence", math.nan) - noise + constrained + math.log(allowed.mean())
    new.log_noise_evidence, new.log_evidence_err = noise, evidence.get("error", math.nan)
    new.log_evidence = new.log_bayes_factor + noise
    facts = ("job", "verdict", "reason", "accurate_calls", "approximate_calls", "effective_samples", "checks")
    new.meta_data = {**(original.meta_data or {}), "wavemend": {name: corrected.summary[name] for name in facts if name in corrected.summary}}
    new.meta_data["likelihood"] = {
        **(new.meta_data.get("likelihood") or {}),
        "waveform_arguments": accurate.waveform_arguments,
        "waveform_generator_class": type(accurate),
        **{name: getattr(accurate, name) for name in ("frequency_domain_source_model", "time_domain_source_model", "parameter_conversion")},
        **{f"{kind}_marginalization": False for kind in _MARGINALISED},
    }
    return new
