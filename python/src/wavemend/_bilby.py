"""Corrects a bilby result. bilby itself is imported only when this is called."""

import copy
import hashlib
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._bilby_result import as_bilby
from ._infer import infer
from ._model import Model

# What a likelihood marginalises is held in its priors, unless the run's conversion function has put them back.
_MARGINALISED = {"distance": "luminosity_distance", "phase": "phase", "time": "geocent_time"}
# A bin that a detector leaves out gets this multiple of its loudest noise.
_DEAF = 1e12


def correct_bilby(
    result: Any,
    interferometers: Sequence[Any],
    accurate: Any,
    *,
    approximate: Any = None,
    priors: Mapping[str, Any] | None = None,
    conversion_function: Callable[[Any, Any, Any], Any] | None = None,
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
    if record.get("calibration_marginalization"):
        raise ValueError("result: it marginalised the calibration, which Wavemend cannot do. Correct a result that was made without that.")
    stated = copy.copy(result.priors)
    stated.update(priors or {})
    stated.convert_floats_to_delta_functions()
    fixed, free = _fixed_and_free(stated)
    if held := [name for kind, name in _MARGINALISED.items() if record.get(f"{kind}_marginalization") and name not in free]:
        raise ValueError(f"priors: the result marginalised {held} and has no prior for them. Give them as priors=.")

    # A likelihood gives its generator the timing of the data, so it gets copies.
    frame = {name: record[name] for name in ("reference_frame", "time_reference") if record.get(name)}
    sides = {"approximate": approximate or _generator_of(record), "accurate": accurate}
    likelihoods = {side: bilby.gw.GravitationalWaveTransient(list(interferometers), copy.copy(sides[side]), **frame) for side in sides}
    constrained = math.log(stated.normalize_constraint_factor(tuple(free))) if stated.constraint_keys else 0.0
    # A parameter that was marginalised or held has a column of one value.
    varied = result.posterior[[name for name in free if name in result.posterior and result.posterior[name].nunique() > 1]]
    if len(varied.columns) == len(free) and not priors:
        options.setdefault("upstream", result.posterior)
        if math.isfinite(result.log_bayes_factor or math.nan):
            options.setdefault("upstream_log_bayes_factor", result.log_bayes_factor - constrained)

    defaults = {"id": result.label, "estimate": _best(varied, result.posterior.get("log_likelihood"), free)}
    corrected = infer(
        **(_recording(interferometers) | defaults | options),
        approximate=_model(likelihoods["approximate"], free, fixed, version),
        accurate=_model(likelihoods["accurate"], free, fixed, version),
        priors=free,
    )
    return as_bilby(corrected, result, stated, fixed, constrained, likelihoods["accurate"], conversion_function)


def _fixed_and_free(priors: Mapping[str, Any]) -> tuple[dict[str, float], dict[str, Any]]:
    from bilby.core.prior import Constraint, DeltaFunction

    fixed = {name: float(prior.peak) for name, prior in priors.items() if isinstance(prior, DeltaFunction)}
    others = {name: prior for name, prior in priors.items() if not isinstance(prior, DeltaFunction | Constraint)}
    return fixed, {name: prior for name, prior in others.items() if name != "time_jitter"}


def _best(samples: Any, log_likelihood: Any, free: Mapping[str, Any]) -> dict[str, float]:
    """The best sample inside the priors. A parameter without samples, or with none inside, takes its prior's median."""
    inside = {name: np.asarray(free[name].is_in_prior_range(samples[name].to_numpy())) for name in samples}
    fit = np.zeros(len(samples)) if log_likelihood is None else np.nan_to_num(log_likelihood.to_numpy())
    row = np.lexsort([fit, sum(inside.values(), np.zeros(len(samples)))])[-1]
    known = {name: samples[name].iloc[row] for name in inside if inside[name][row]}
    return {name: float(known[name] if name in known else prior.rescale(0.5)) for name, prior in free.items()}


def _generator_of(record: Mapping[str, Any]) -> Any:
    parts = {name: record.get(name) for name in ("frequency_domain_source_model", "time_domain_source_model", "parameter_conversion")}
    kind = record.get("waveform_generator_class")
    if not callable(kind) or "waveform_arguments" not in record or not all(part is None or callable(part) for part in parts.values()):
        raise ValueError("approximate: the result does not record the generator that made it. Give that as approximate=.")
    return kind(**parts, waveform_arguments=dict(record["waveform_arguments"]))


def _recording(interferometers: Sequence[Any]) -> dict[str, Any]:
    """The data, their noise and their band. Data that bilby tapered go as samples, so that the checks of the noise know of the taper."""
    first = interferometers[0]
    frequency_hz, strain = first.frequency_array, first.strain_data
    heard = frequency_hz[np.any([ifo.frequency_mask for ifo in interferometers], axis=0) & (frequency_hz > 0)]
    band = [heard[0], min(heard[-1], frequency_hz[-2])]
    within = (frequency_hz >= heard[0]) & (frequency_hz <= heard[-1])
    noise = {"frequency_hz": frequency_hz[within]}
    for ifo in interferometers:
        density = ifo.power_spectral_density_array
        own = ifo.frequency_mask & np.isfinite(density)
        noise[f"{ifo.name}_psd"] = np.where(own, density, _DEAF * density[own].max())[within]
    spectra = {ifo.name: ifo.frequency_domain_strain for ifo in interferometers}
    if strain.window_factor == 1:
        return {"data": {"frequency_hz": frequency_hz, **spectra}, "noise": noise, "band_hz": band}
    samples = {ifo.name: ifo.time_domain_strain for ifo in interferometers}
    time_s = np.arange(len(samples[first.name])) / strain.sampling_frequency
    return {"data": {"time_s": time_s, **samples}, "noise": noise, "band_hz": band, "taper": strain.alpha}


def _model(likelihood: Any, free: Mapping[str, Any], fixed: Mapping[str, float], version: str | None) -> Model:
    generator, interferometers = likelihood.waveform_generator, likelihood.interferometers
    for name in ("duration", "sampling_frequency", "start_time"):
        setattr(generator, name, getattr(interferometers, name))

    def waveform(parameters: dict[str, float], frequency_hz: NDArray[np.float64]) -> dict[str, NDArray[np.complex128]]:
        parameters = {**fixed, **parameters}
        parameters |= likelihood.get_sky_frame_parameters(parameters)
        if (polarisations := generator.frequency_domain_strain(parameters)) is None:
            raise ValueError("The generator gave no waveform.")
        bins = np.rint(frequency_hz * generator.duration).astype(int)
        return {ifo.name: ifo.get_detector_response(polarisations, parameters)[bins] for ifo in interferometers}

    periods = {name: prior.maximum - prior.minimum for name, prior in free.items() if prior.boundary == "periodic"}
    periods |= {"phase": 2 * math.pi} if "phase" in free else {}
    endless = [name for name in free if name in periods or name.endswith("_time")]
    ranges = {name: (-math.inf, math.inf) if name in endless else (prior.minimum, prior.maximum) for name, prior in free.items()}
    # These change the waveforms too, and no parameter shows them.
    masks = [ifo.frequency_mask.tobytes() for ifo in interferometers]
    frame = [likelihood.meta_data[name] for name in ("reference_frame", "time_reference", "start_time")]
    settings = repr([sorted(fixed.items()), sorted(generator.waveform_arguments.items()), frame, masks])
    return Model(waveform, ranges, periods=periods, version=version and f"{version}-{hashlib.sha256(settings.encode()).hexdigest()[:16]}")
