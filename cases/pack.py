"""Packs a CSV file of samples as a case's posterior.npz: python cases/pack.py samples.csv cases/NAME/posterior.npz"""

import sys
from pathlib import Path

import numpy as np

# The most that rounding may move a sample, in standard deviations of the posterior's thinnest direction.
TOLERANCE = 0.01

source, target = map(Path, sys.argv[1:])
names = source.read_text().partition("\n")[0]
samples = np.loadtxt(source, delimiter=",", skiprows=1, ndmin=2)
mean = samples.mean(axis=0)
exact = samples - mean
offsets = exact.astype("<f4")

cholesky = np.linalg.qr(exact / np.sqrt(len(exact)), mode="r").T
moved = np.linalg.norm(np.linalg.solve(cholesky, (offsets - exact).T), axis=0).max()
if not moved <= TOLERANCE:
    sys.exit(f"{source}: single precision would move a sample by {moved:.2g} σ. The posterior is too thin for this format.")

np.savez_compressed(target, names=np.array(names.encode()), mean=mean, offsets=offsets)
print(f"{len(samples)} samples. Rounding moved none by more than {moved:.2g} σ.")
