"""Sparing cases the garbage collector's search for cycles, of which a case has none."""

import contextlib
import gc
from collections.abc import Iterator

# Young objects are still searched, in batches so small that no pause is felt.
_THRESHOLDS = (20_000, 10, 2**30)


@contextlib.contextmanager
def without_full_collections() -> Iterator[None]:
    """Leave old objects alone within a block. To search millions of them stops every thread."""
    before = gc.get_threshold()
    if before == _THRESHOLDS or not before[0]:
        yield
        return
    gc.set_threshold(*_THRESHOLDS)
    try:
        yield
    finally:
        gc.set_threshold(*before)
