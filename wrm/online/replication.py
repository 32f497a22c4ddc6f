"""One run of the scheme under traffic, and what is counted in it."""

import heapq
import itertools
import time
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Protocol

from wrm.model import Node
from wrm.online.scheme import Admission
from wrm.online.traffic import Request


class Policy(Protocol):
    """What meets the traffic: a Scheme, or anything with its two methods."""

    def arrive(self, id: Hashable, source: Node, destinations: Iterable[Node]) -> Admission | None:
        """Admit a request, or return None to block it."""

    def depart(self, id: Hashable) -> None:
        """End a request that was admitted."""


@dataclass
class TrafficCounts:
    """Counts after the warm-up. A rescued request is one admitted by moving trees."""

    requests: int = 0
    blocked: int = 0
    rescued: int = 0
    moved: int = 0
    most_moved: int = 0
    seconds: float = 0.0
    rescue_seconds: float = 0.0
    longest_seconds: float = 0.0


def replicate(
    scheme: Policy,
    traffic: Iterable[Request],
    *,
    warm_up: int,
    requests: int,
    clock: Callable[[], float] = time.perf_counter,
    on_progress: Callable[[int], object] = lambda offered: None,
) -> TrafficCounts:
    """Offer `warm_up` requests to an empty scheme, then count `requests` more.

    `clock` times the decisions. Memory holds the live requests and nothing of the past.
    Raises the scheme's StepError.
    """
    tally = TrafficCounts()
    departures: list[tuple[float, int]] = []
    for id, request in enumerate(itertools.islice(traffic, warm_up + requests)):
        while departures and departures[0][0] <= request.arrives:
            scheme.depart(heapq.heappop(departures)[1])
        started = clock()
        admission = scheme.arrive(id, request.source, request.destinations)
        seconds = clock() - started
        if admission is not None:
            heapq.heappush(departures, (request.departs, id))
        on_progress(id + 1)
        if id < warm_up:
            continue
        tally.requests += 1
        tally.seconds += seconds
        tally.longest_seconds = max(tally.longest_seconds, seconds)
        if admission is None:
            tally.blocked += 1
        elif admission.moved:
            tally.rescued += 1
            tally.rescue_seconds += seconds
            tally.moved += len(admission.moved)
            tally.most_moved = max(tally.most_moved, len(admission.moved))
    return tally
