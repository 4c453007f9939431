"""Arrow streams that name their kind and version, as all of Wavemend's messages do."""

from collections.abc import Mapping

import pyarrow as pa

_KIND_KEY = "wavemend.kind"
_VERSION_KEY = "wavemend.version"
# Every kind that this package reads or writes is at its first version.
_VERSION = 1


def write(kind: str, columns: Mapping[str, object], metadata: Mapping[str, str] | None = None) -> pa.Buffer:
    batch = pa.RecordBatch.from_pydict(dict(columns), metadata={_KIND_KEY: kind, _VERSION_KEY: str(_VERSION), **(metadata or {})})
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, batch.schema) as writer:
        writer.write_batch(batch)
    return sink.getvalue()


def read(message: bytes, kind: str) -> tuple[pa.Table, dict[str, str]]:
    """The table and its metadata. Raises ValueError for anything but a stream of this kind in a known version."""
    try:
        table = pa.ipc.open_stream(message).read_all()
    except (pa.ArrowException, OSError) as error:
        raise ValueError(f"This is not an Arrow stream, so not a {kind}: {error}") from error
    metadata = {key.decode(): value.decode() for key, value in (table.schema.metadata or {}).items()}
    if metadata.get(_KIND_KEY) != kind:
        raise ValueError(f"This message is of kind {metadata.get(_KIND_KEY)!r}, not {kind!r}.")
    if metadata.get(_VERSION_KEY) != str(_VERSION):
        raise ValueError(f"This {kind} has version {metadata.get(_VERSION_KEY)}, but this package reads version {_VERSION}. Upgrade it.")
    return table, metadata
