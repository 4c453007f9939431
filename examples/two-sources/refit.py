"""Two overlapping ringdowns, each refitted in turn on the data less the other, and checked against one fit of both."""

import numpy as np
from scipy.optimize import least_squares

import wavemend

FREQUENCY_HZ = np.arange(100, 400) / 4
RANGES = {"amp": (0.0, 30.0), "hz": (40.0, 80.0), "tau": (0.02, 0.5)}
TRUTH = [{"amp": 12.0, "hz": 57.0, "tau": 0.10}, {"amp": 9.0, "hz": 64.0, "tau": 0.12}]


def approximate(p: dict[str, float], f: np.ndarray) -> dict[str, np.ndarray]:
    return {"X": p["amp"] / (1 + 2j * np.pi * p["tau"] * (f - p["hz"]))}


def accurate(p: dict[str, float], f: np.ndarray) -> dict[str, np.ndarray]:
    overtone = p | {"amp": 0.1 * p["amp"], "hz": 0.98 * p["hz"], "tau": p["tau"] / 3}
    return {"X": approximate(p, f)["X"] + approximate(overtone, f)["X"]}


def fit_both(model: wavemend.Model, data: np.ndarray) -> tuple[list[dict[str, float]], np.ndarray]:
    """The best fit of both sources at once, and its σ."""

    def sources(x: np.ndarray) -> list[dict[str, float]]:
        return [dict(zip(RANGES, values, strict=True)) for values in x.reshape(2, -1)]

    def residual(x: np.ndarray) -> np.ndarray:
        return (data - sum(model.waveform(p, FREQUENCY_HZ)["X"] for p in sources(x))).view(float)

    fit = least_squares(residual, [value for p in TRUTH for value in p.values()])
    return sources(fit.x), np.sqrt(np.diag(np.linalg.inv(fit.jac.T @ fit.jac)))


# Over 4 s, a density of 1 gives the real and the imaginary part of each bin a variance of 1.
noise = np.random.default_rng(1).normal(size=2 * len(FREQUENCY_HZ)).view(complex)
data = sum(accurate(p, FREQUENCY_HZ)["X"] for p in TRUTH) + noise
fast, slow = wavemend.Model(approximate, RANGES, version="1"), wavemend.Model(accurate, RANGES, version="1")

# The approximate model's fit of both sources stands for a global fit's first stage.
estimates, _ = fit_both(fast, data)
waveforms = [approximate(p, FREQUENCY_HZ)["X"] for p in estimates]
for turn in range(4):
    for source in (0, 1):
        result = wavemend.infer(
            {"frequency_hz": FREQUENCY_HZ, "X": data - waveforms[1 - source], "X_psd": np.ones(len(FREQUENCY_HZ))},
            approximate=fast,
            accurate=slow,
            estimate=estimates[source],
            builds_on=f"out/{source}-{turn - 1}" if turn else None,
            out=f"out/{source}-{turn}",
            samples=500,
            quiet=True,
        )
        estimates[source], waveforms[source] = result.best_fit, result.best_waveform["X"]
        print(f"turn {turn}, source {source}: {result.verdict} after {result.accurate_calls} accurate calls")

joint, sigmas = fit_both(slow, data)
misses = [refit[name] - best[name] for refit, best in zip(estimates, joint, strict=True) for name in RANGES] / sigmas
print(f"furthest from the joint best fit, in σ: {max(abs(misses)):.3f}")
