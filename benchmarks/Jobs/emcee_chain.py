"""Runs emcee until its chain is 50 autocorrelation times long. It prints each batch of points, and reads their log-densities."""

import json
import sys

import emcee
import numpy as np

WALKERS = 24
STEPS_BETWEEN_CHECKS = 250


def log_densities(points: np.ndarray) -> np.ndarray:
    print(json.dumps(points.tolist()), flush=True)
    return np.array(input().split(), dtype=float)


posterior = np.load(sys.argv[1])
start = posterior["mean"] + posterior["offsets"][:WALKERS]
sampler = emcee.EnsembleSampler(*start.shape, log_densities, vectorize=True)
state = emcee.State(start, random_state=np.random.RandomState(0).get_state())
autocorrelation = np.inf
while sampler.iteration < 50 * autocorrelation:
    state = sampler.run_mcmc(state, STEPS_BETWEEN_CHECKS, skip_initial_state_check=True)
    autocorrelation = sampler.get_autocorr_time(tol=0).max()
print("done", WALKERS * sampler.iteration, autocorrelation)
