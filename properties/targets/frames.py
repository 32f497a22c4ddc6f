"""The messages between a runner and its Python worker: a length, then a pickle."""

import pickle
from typing import Any, BinaryIO

_HEADER = 4
# A worker starts no further instance of a request after this long.
BATCH_SECONDS = 0.02
# In place of the kind of tracing, this asks a worker to forget the calls that it has made.
REWIND = "rewind"
# This asks it to play more events on a policy.
ADVANCE = "advance"


def pack(*parts: Any) -> bytes:
    """One message."""
    body = pickle.dumps(parts, pickle.HIGHEST_PROTOCOL)
    return len(body).to_bytes(_HEADER) + body


def take(received: bytearray) -> tuple[Any, ...] | None:
    """Remove the first message from the bytes received, if it is whole."""
    end = _HEADER + int.from_bytes(received[:_HEADER])
    if len(received) < end:
        return None
    parts: tuple[Any, ...] = pickle.loads(received[_HEADER:end])
    del received[:end]
    return parts


def read(stream: BinaryIO) -> tuple[Any, ...] | None:
    """Wait for a message. None when the stream ends."""
    header = stream.read(_HEADER)
    return take(bytearray(header + stream.read(int.from_bytes(header))))
