"""Wavemend's result as one of bilby's."""

import copy
import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ._result import Result


def as_bilby(
    corrected: Result,
    original: Any,
    priors: Any,
    fixed: Mapping[str, float],
    constrained: float,
    likelihood: Any,
    conversion_function: Callable[[Any, Any, Any], Any] | None,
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
    new.fixed_parameter_keys, new.constraint_parameter_keys = list(fixed), list(priors.constraint_keys)
    new.parameter_labels = [priors[name].latex_label for name in names]
    new.parameter_labels_with_unit = [priors[name].latex_label_with_unit for name in names]
    new.log_prior_evaluations = new._kde = None
    new.posterior = conversion_function(posterior, likelihood, priors) if conversion_function else posterior
    new.samples, new.nested_samples, new.log_likelihood_evaluations = posterior[names].to_numpy(), None, None
    new.log_bayes_factor = evidence.get("log_evidence", math.nan) - noise + constrained + math.log(allowed.mean())
    new.log_noise_evidence, new.log_evidence_err = noise, evidence.get("error", math.nan)
    new.log_evidence = new.log_bayes_factor + noise
    facts = ("job", "verdict", "reason", "accurate_calls", "approximate_calls", "effective_samples", "checks")
    new.meta_data = {
        **(original.meta_data or {}),
        "wavemend": {name: corrected.summary[name] for name in facts if name in corrected.summary},
    }
    new.meta_data["likelihood"] = likelihood.meta_data
    return new
