"""Opens a result folder with bilby and pyarrow, has bilby plot it, and prints what they saw."""

import json
import os
import sys
from pathlib import Path

import bilby
import matplotlib
import pyarrow.ipc

matplotlib.use("agg")
os.chdir(sys.argv[1])

(path,) = Path().glob("*_result.json")
result = bilby.read_in_result(str(path))
result.plot_corner(priors=True, dpi=40)
samples = result.posterior[result.search_parameter_keys]
log_prior = result.priors.ln_prob({name: samples[name].to_numpy() for name in samples}, axis=0)

seen = {
    "bilby": samples.to_numpy().tolist(),
    "arrow": pyarrow.ipc.open_stream("samples.arrows").read_pandas().to_numpy().tolist(),
    "id": result.meta_data["wavemend"]["id"],
    "log_bayes_factor": result.log_bayes_factor,
    "periodic": [name for name, prior in result.priors.items() if prior.boundary == "periodic"],
    "log_prior_error": abs(log_prior - result.posterior["log_prior"]).max(),
}
print(json.dumps(seen))
