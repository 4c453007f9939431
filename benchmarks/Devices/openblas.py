"""Prints the median processor seconds of OpenBLAS's Cholesky factor and matrix product, on one thread."""

import statistics
import sys
import time
from collections.abc import Callable

import numpy as np
from scipy.linalg.lapack import dpotrf
from threadpoolctl import threadpool_info, threadpool_limits

ROUNDS = 9


def median_seconds(work: Callable[[], object]) -> float:
    def once() -> float:
        began = time.process_time()
        work()
        return time.process_time() - began

    return statistics.median(once() for _ in range(ROUNDS))


def main(size: int) -> None:
    a = np.random.default_rng(0).standard_normal((size, size))
    positive = np.asfortranarray(a @ a.T + size * np.eye(size))
    factor, product = np.empty_like(positive), np.empty_like(a)

    def factorise() -> None:
        np.copyto(factor, positive)
        dpotrf(factor, lower=True, clean=False, overwrite_a=True)

    print(median_seconds(factorise), median_seconds(lambda: np.matmul(a, positive, out=product)))


if __name__ == "__main__":
    if not any(pool["internal_api"] == "openblas" for pool in threadpool_info()):
        sys.exit("This numpy does not use OpenBLAS.")
    with threadpool_limits(1):
        main(int(sys.argv[1]))
