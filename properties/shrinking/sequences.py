"""Shrinking a sequence by delta debugging (Zeller and Hildebrandt, 2002)."""

from collections.abc import Callable, Generator, Sequence
from typing import TypeVar

_T = TypeVar("_T")


def dropping(items: Sequence[_T]) -> Generator[list[_T], bool, list[_T]]:
    """Offer ever shorter subsequences, and be sent whether each is kept. Returns the last kept.

    No single item can be dropped from that. Runs of items are dropped, the longest first, so one
    needed item among n costs about 2 log n offers.
    """
    kept = list(items)
    length = len(kept)
    while kept:
        before = len(kept)
        start = 0
        while start < len(kept):
            shorter = kept[:start] + kept[start + length :]
            if (yield shorter):
                kept = shorter
            else:
                start += length
        if length == 1 and len(kept) == before:
            break
        length = (min(length, len(kept)) + 1) // 2
    return kept


def drop_items(items: Sequence[_T], keeps: Callable[[list[_T]], bool]) -> list[_T]:
    """What `dropping` leaves, where `keeps` says which subsequences are kept.

    >>> drop_items(range(100), lambda kept: 17 in kept and 71 in kept)
    [17, 71]
    """
    offers = dropping(items)
    try:
        offer = next(offers)
        while True:
            offer = offers.send(keeps(offer))
    except StopIteration as end:
        kept: list[_T] = end.value
        return kept
