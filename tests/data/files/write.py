"""Writes the files of this folder with the programs that users save theirs with: numpy, pyarrow and h5py.

Each holds the numbers of spectrum.csv or of series.csv. The HDF5 files follow the layouts of the missions' own files.
"""

import os
from pathlib import Path

import h5py
import numpy as np
import pyarrow as pa

os.chdir(Path(__file__).parent)
random = np.random.default_rng(1)

frequency = np.arange(200, 212) / 131072
one, two = 1e-18 * (random.normal(size=(2, 12)) + 1j * random.normal(size=(2, 12)))
spectrum = {"frequency_hz": frequency, "I_re": one.real, "I_im": one.imag, "II_re": two.real, "II_im": two.imag}
plain = np.column_stack(list(spectrum.values()))

np.savetxt("spectrum.csv", plain, delimiter=",", header=",".join(spectrum), comments="")
np.savetxt("spectrum-plain.txt", plain)
np.savetxt("spectrum-header.txt.gz", plain, header="made by numpy\n" + ", ".join(spectrum))
np.savetxt("spectrum-complex.txt", np.column_stack([frequency, one, two]), header="f I II")
np.save("spectrum-rows.npy", plain)
np.save("spectrum-columns.npy", np.array(list(spectrum.values())))
np.save("spectrum-rows-fortran.npy", np.asfortranarray(plain))
np.save("spectrum-columns-fortran.npy", plain.T)
np.save("spectrum-big-endian.npy", plain.astype(">f8"))
np.save("spectrum-complex.npy", np.array([frequency, one, two]))
np.save("spectrum-records.npy", np.rec.fromarrays([two, frequency, one], names="II,frequency_hz,I"))
np.savez_compressed("spectrum.npz", frequency_hz=frequency, I=one, II=two)
np.savez("spectrum-scalars.npz", frequency, one, two, dt=5.0, note="a single value is no column")
table = pa.table(spectrum)
for name, compression in {"uncompressed": None, "lz4": "lz4", "zstd": "zstd"}.items():
    with pa.ipc.new_file(f"spectrum-{name}.arrow", table.schema, options=pa.ipc.IpcWriteOptions(compression=compression)) as file:
        file.write_table(table, max_chunksize=7)
with pa.ipc.new_stream("spectrum.arrows", table.schema) as stream:
    stream.write_table(table)
with h5py.File("spectrum.h5", "w") as file:
    file["frequency_hz"], file["I"], file["II"] = frequency, one, two
with h5py.File("spectrum-columns.h5", "w") as file:
    file["data"] = plain.T
with h5py.File("spectrum-gwpy.h5", "w") as file:
    for name, values in {"I": one, "II": two}.items():
        file.create_dataset(name, data=values).attrs.update(x0=frequency[0], dx=1 / 131072, xunit="Hz")

start, step, laser_hz = 97729090, 2.5, 2.816e14
time = start + step * np.arange(64)
x, y, z = 1e-21 * random.normal(size=(3, 64))
series = np.column_stack([time, x, y, z])
np.savetxt("series.csv", series, delimiter=",", header="time_s,X,Y,Z", comments="")

with h5py.File("radler.h5", "w") as file:
    file["H5LISA/PreProcess/TDIdata"] = series
with h5py.File("sangria.h5", "w") as file:
    records = np.rec.fromarrays([time, x, y, z], names="t,X,Y,Z").reshape(-1, 1)
    file.create_dataset("obs/tdi", data=records, chunks=(16, 1), compression="gzip").attrs.update(t0=start, dt=step)
with h5py.File("mojito.h5", "w") as file:
    file.attrs["laser_frequency"] = laser_hz
    file.create_group("tdis/sampling").attrs.update(t0=start, dt=step, fs=1 / step, size=64)
    file["tdis/X2"], file["tdis/Y2"], file["tdis/Z2"] = laser_hz * x, laser_hz * y, laser_hz * z
    file["tdis/tdi_flags"] = np.isin(np.arange(64), [50, 51]).astype(np.int8)
with h5py.File("gwosc.h5", "w") as file:
    strain = file.create_dataset("strain/Strain", data=x, compression="gzip", shuffle=True)
    strain.attrs.update(Xstart=start, Xspacing=step, Xunits="second")
    file["meta/Detector"] = "H1"
with h5py.File("gwpy.h5", "w") as file:
    file.create_dataset("H1:STRAIN", data=x, compression="gzip").attrs.update(x0=float(start), dx=step, xunit="s", name="H1:STRAIN")
with h5py.File("radler-columns.h5", "w") as file:
    file["H5LISA/PreProcess/TDIdata"] = series.T
with h5py.File("pycbc.h5", "w") as file:
    file.create_dataset("X", data=x).attrs.update(start_time=float(start), delta_t=step)
with h5py.File("group.h5", "w") as file:
    file["run/X"], file["run/Y"] = x, y
    file["run/notes"] = ["words", "are no column"]
    file["run"].attrs.update(t0=start, dt=step)
with h5py.File("big-endian.h5", "w") as file:
    file["time_s"], file["X"] = time.astype(">f8"), x.astype(">f8")
with h5py.File("lzf.h5", "w") as file:
    file.create_dataset("time_s", data=time, compression="lzf")
    file.create_dataset("X", data=x, compression="lzf")
with h5py.File("gwosc-quality.h5", "w") as file:
    file.create_dataset("strain/Strain", data=x).attrs.update(Xstart=start, Xspacing=step)
    mask = np.full(160, 127, np.uint32)
    mask[[10, 20, 30]] = [126, 125, 123]  # no data; spoiled for binaries; only doubtful
    file.create_dataset("quality/simple/DQmask", data=mask).attrs.update(Xstart=start, Xspacing=1.0, Bits=7)
with h5py.File("mojito-noise.h5", "w") as file:
    file.attrs["laser_frequency"] = laser_hz
    file.create_group("tdis/sampling").attrs.update(t0=start, dt=step, size=64)
    file["tdis/X2"], file["tdis/Y2"], file["tdis/Z2"] = laser_hz * x, laser_hz * y, laser_hz * z
    file.create_group("noise_estimates/sampling").attrs.update(t0=start + 40, dt=80.0, size=2)
    file.create_group("noise_estimates/log_frequency_sampling").attrs.update(fmin=1e-3, fmax=10.0, size=3)
    shared = np.full((3, 3), -0.25 + 0j) + 1.25 * np.eye(3)  # A and E have 1.25, and T has 0.5
    file["noise_estimates/XYZ"] = laser_hz**2 * np.multiply.outer(np.outer([1, 2], [1, 10, 100]), shared)
with h5py.File("unlike.h5", "w") as file:
    file.create_dataset("H1", data=x).attrs.update(x0=float(start), dx=step)
    file.create_dataset("L1", data=y).attrs.update(x0=float(start), dx=step / 2)
