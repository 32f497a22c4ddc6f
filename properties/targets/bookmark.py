"""Where a worker is in its batch, in a file that the runner can read once the worker is lost."""

import os
import struct

_PLACE = struct.Struct("BI")


def write(descriptor: int, case: int, events: int = 0) -> None:
    """Note the index of the case in hand, and how many of its events have begun."""
    os.pwrite(descriptor, _PLACE.pack(case, events), 0)


def read(descriptor: int) -> tuple[int, int]:
    """What was last written."""
    case, events = _PLACE.unpack(os.pread(descriptor, _PLACE.size, 0))
    return case, events
