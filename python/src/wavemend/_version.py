"""The version that a model has when its author gives none."""

import functools
import hashlib
import inspect
import sys
from collections.abc import Callable
from pathlib import Path

# 64 bits: two edits of one model will not collide, and the version still fits in a table.
_HEX_DIGITS = 16


def source_version(function: Callable[..., object]) -> str:
    """A hash of the function's source file, the running script, the modules imported from their folders, and the script's arguments."""
    while isinstance(function, functools.partial):
        function = function.func
    roots = {path for module in (inspect.getmodule(function), sys.modules["__main__"]) if (path := _source_of(module))}
    if not roots:
        raise ValueError("The model has no source file to hash. Give it a version, such as version='1'.")

    folders = {root.parent for root in roots if not _is_installed(root)}
    loaded = {path for module in list(sys.modules.values()) if (path := _source_of(module))}
    neighbours = {path for path in loaded if not folders.isdisjoint(path.parents) and not _is_installed(path)}
    contents = sorted(hashlib.sha256(path.read_bytes()).hexdigest() for path in roots | neighbours)
    return hashlib.sha256(repr((contents, sys.argv[1:])).encode()).hexdigest()[:_HEX_DIGITS]


def _source_of(module: object) -> Path | None:
    # Asks the dictionary, because lazy modules import something at every other look-up.
    name = getattr(module, "__dict__", {}).get("__file__")
    return Path(name).absolute() if isinstance(name, str) and Path(name).is_file() else None


def _is_installed(path: Path) -> bool:
    libraries = (Path(inspect.__file__).parent, Path(__file__).absolute().parent)
    return "site-packages" in path.parts or "dist-packages" in path.parts or any(folder in path.parents for folder in libraries)
