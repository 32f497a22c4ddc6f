"""Random traffic: Poisson arrivals, exponential holding times, uniform groups."""

import heapq
import random
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from wrm.model import Node
from wrm.problems.sequences.events import Arrival, Departure, Event


class Request(NamedTuple):
    """A multicast request. The unit of time is the mean holding time."""

    arrives: float
    departs: float
    source: Node
    destinations: list[Node]


def poisson_requests(
    nodes: Sequence[Node], *, load: float, sizes: Sequence[int], seed: int, replication: int
) -> Iterator[Request]:
    """Requests without end, offering `load` Erlangs, with a group size drawn from `sizes`.

    A request draws its holding time whether it is admitted or not, so every algorithm meets
    the same traffic. Every load meets it too, only sooner or later.
    """
    # A string is hashed into the seed, so neighbouring seeds share no replication.
    rng = random.Random(f"traffic {seed} {replication}")
    now = 0.0
    while True:
        now += rng.expovariate(load)
        source, *destinations = rng.sample(nodes, 1 + rng.choice(sizes))
        yield Request(now, now + rng.expovariate(1.0), source, destinations)


def events_of(traffic: Iterable[Request], requests: int) -> Iterator[Event]:
    """The first so many requests, numbered from 0, with the departures before the last."""
    departures: list[tuple[float, int]] = []
    for id, request in enumerate(islice(traffic, requests)):
        while departures and departures[0][0] <= request.arrives:
            yield Departure(heapq.heappop(departures)[1])
        yield Arrival(id, request.source, tuple(request.destinations))
        heapq.heappush(departures, (request.departs, id))
