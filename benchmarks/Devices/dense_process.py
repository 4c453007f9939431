"""Prints numpy's median processor seconds for the mean and variance of the paper's dense Gaussian process.

First for one point alone, then for each point of a batch. K⁻¹ and K⁻¹v are computed beforehand, as in the paper;
their values do not affect the time.
"""

import sys

import numpy as np
from openblas import median_seconds
from threadpoolctl import threadpool_limits

DIMENSIONS = 6


def main(count: int, length: int, batch: int) -> None:
    random = np.random.default_rng(0)
    points = random.uniform(-1.5, 1.5, (count, DIMENSIONS))
    inverse = random.standard_normal((count, count))
    weights = np.full((count, length), 0.5)

    def predict(queries: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        k = np.exp(-0.5 * ((queries[:, None] - points) ** 2).sum(axis=-1))
        return k @ weights, 1 - ((k @ inverse) * k).sum(axis=-1)

    print(median_seconds(lambda: predict(points[:1])), median_seconds(lambda: predict(points[:batch])) / batch)


with threadpool_limits(1):
    main(*map(int, sys.argv[1:]))
