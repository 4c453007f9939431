"""Priors as a candidate states them, from pairs, bilby's priors and SciPy's distributions."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Prior = Any
"""``(low, high)``, a dict as in a candidate file, a one-dimensional prior of bilby, or a continuous distribution of SciPy."""

Curve = Callable[[NDArray[np.float64]], Any]

# The mass that a table leaves out of each endless tail.
_TAIL = 1e-9
# How far a table's cumulative distribution may be from the prior's: a tenth of the noise of 10,000 samples.
_TOLERANCE = 1e-3
_POINTS = (100, 300, 900)
_HALVINGS = 12


def full_prior(prior: Prior, name: str = "") -> Mapping[str, Any]:
    """A kind that Wavemend has keeps its formula, and any other becomes a table. ``name`` is the parameter's, for a fault."""
    if isinstance(prior, Mapping):
        return prior
    if hasattr(prior, "rescale") and hasattr(prior, "prob"):
        return _from_bilby(prior, name)
    if hasattr(prior, "pdf") and not hasattr(prior, "pmf" if hasattr(prior, "ppf") else "dim"):
        return _from_scipy(prior, name)
    if isinstance(prior, tuple | list | np.ndarray):
        return {"uniform": prior}
    raise TypeError(
        f"priors.{name}: give (low, high), a dict as in a candidate file, a bilby prior or a continuous SciPy distribution, "
        f"not {type(prior).__name__}. A parameter that is held goes under fixed."
    )


def ends(prior: Mapping[str, Any]) -> tuple[float, float] | None:
    """Where a stated prior begins and ends. None if it is endless, or is left for Wavemend to refuse by its name."""
    for kind, numbers in prior.items():
        places: Any = numbers.get("x") if isinstance(numbers, Mapping) else numbers
        if kind != "normal" and np.ndim(places) == 1 and len(places) > 1 and np.asarray(places).dtype.kind in "fiu":
            low, high = places[0], places[-1 if kind == "table" else 1]
            return (low, high) if low < high else None
    return None


def _from_bilby(prior: Any, name: str) -> Mapping[str, Any]:
    kind, span = type(prior).__name__, [prior.minimum, prior.maximum]
    if kind in ("Constraint", "DeltaFunction") or hasattr(prior, "required_variables") or hasattr(prior, "dist"):
        raise TypeError(
            f"priors.{name}: {kind} is no density of this parameter alone. Give one that is, or hold the parameter under fixed."
        )
    if kind == "Uniform":
        return {"periodic" if prior.boundary == "periodic" else "uniform": span}
    if kind in ("Sine", "Cosine", "LogUniform"):
        return {"log_uniform" if kind == "LogUniform" else kind.lower(): span}
    if kind in ("PowerLaw", "UniformInComponentsChirpMass"):
        return {"power_law": [*span, prior.alpha]}
    if kind in ("Gaussian", "Normal"):
        return {"normal": [prior.mu, prior.sigma]}
    # With equal_mass, rescale folds the unit interval, and is no quantile function.
    return _table(prior.icdf if getattr(prior, "equal_mass", False) else prior.rescale, prior.prob, name)


def _from_scipy(prior: Any, name: str) -> Mapping[str, Any]:
    kind = type(getattr(prior, "dist", prior)).__name__
    if kind in ("uniform_gen", "Uniform"):
        return {"uniform": [float(end) for end in prior.support()]}
    if kind in ("norm_gen", "Normal"):
        return {"normal": [float(prior.mean()), float(prior.std() if hasattr(prior, "std") else prior.standard_deviation())]}
    return _table(prior.ppf if hasattr(prior, "ppf") else prior.icdf, prior.pdf, name)


def _table(quantile: Curve, density: Curve, name: str) -> Mapping[str, Any]:
    """Points that are even in mass, in its log towards both ends, and in the parameter itself."""
    for count in _POINTS:
        shares = np.union1d(np.linspace(0, 1, count + 1), 1 / (1 + np.exp(np.linspace(1, -1, count) * np.log(1 / _TAIL))))
        with np.errstate(all="ignore"):
            places = np.asarray(quantile(shares), float)
            shares, places = shares[np.isfinite(places)], places[np.isfinite(places)]
            x = _with_edges(np.union1d(places, np.linspace(places[0], places[-1], count // 2)), density)
            values = np.asarray(density(x), float)
        x, values = x[np.isfinite(values)], values[np.isfinite(values)]
        areas = np.concatenate([[0], np.cumsum(np.diff(x) * (values[1:] + values[:-1]) / 2)])
        if np.max(np.abs(np.interp(places, x, areas / areas[-1]) - shares)) < _TOLERANCE:
            return {"table": {"x": x, "density": values}}
    raise ValueError(f"priors.{name}: no table of {len(x)} points follows this prior. Give a smoother one, or a table of your own.")


def _with_edges(x: NDArray[np.float64], density: Curve) -> NDArray[np.float64]:
    """Closes in on both ends of each stretch without mass, where a density may jump."""
    middles = (x[1:] + x[:-1]) / 2
    x = np.union1d(x, middles[np.asarray(density(middles)) == 0])
    for _ in range(_HALVINGS):
        x = np.union1d(x, ((x[1:] + x[:-1]) / 2)[np.diff(np.asarray(density(x)) == 0)])
    return x
