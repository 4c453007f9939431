"""A model that goes wrong in the way that its option `fault` names. Each call adds its process id to the file `calls`."""

import ctypes
import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

import wavemend

libc = ctypes.CDLL(None)
print("loading, says Python", flush=True)
os.write(1, b"loading, says C, and nearly a mark: \x89WMEN")
if "fail-to-start" in sys.argv or Path("broken").exists():
    raise ImportError("no such library")
if "hang-at-start" in sys.argv:
    time.sleep(3600)


def waveform(parameters, frequency_hz, fault=None):
    with Path("calls").open("a") as calls:
        calls.write(f"{os.getpid()}\n")
    wave = parameters["x"] * frequency_hz * (1 + 2j)
    match fault:
        case "print":
            print("x" * 300_000)
            libc.puts(b"from C")
            libc.fflush(None)
            sys.stdin.read()
        case "raise":
            raise ValueError("spin \x1b[31mout of range")
        case "segfault":
            print("last words")
            ctypes.string_at(0)
        case "exit":
            sys.exit(7)
        case "terminated-once" if len(Path("calls").read_text().split()) == 1:
            os.kill(os.getpid(), 15)
        case "hang":
            helper = subprocess.Popen(["sleep", "3600"])
            Path("hanging.new").write_text(f"{os.getpid()} {helper.pid}")
            Path("hanging.new").rename("hanging")
            ctypes.PyDLL(None).sleep(3600)  # holds the interpreter's lock, so no Python thread could end the process
        case "meet":
            while len(set(Path("calls").read_text().split())) < 2:
                time.sleep(0.01)
        case "nan":
            wave[3] = np.nan
        case "short":
            wave = wave[1:]
        case "channels":
            return {"A": wave, "E": wave}
        case "lower-case":
            return {"ii": -wave, "i": wave}
        case "bare":
            return wave
    return {"II": -wave, "I": wave, "unused": wave}


wavemend.serve(
    waveform,
    parameters={"x": (-np.inf, np.inf)},
    periods={"x": 4},
    observable="strain",
    version=Path("version").read_text() if Path("version").exists() else None,
)
