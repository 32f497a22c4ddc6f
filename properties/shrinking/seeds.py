"""Small cases that may show a fault, grown from a seed: a tiny case that shows a little of it.

Cutting a large case step by step takes a slow call for each step, and the time runs out. A seed
is quick to find, because so little is asked of it: that the target pays too much, or is a little
slow. It is then repeated just often enough to show the whole fault.
"""

import logging
import math
import time
from collections.abc import Callable, Iterator
from itertools import count, takewhile
from random import Random
from typing import Any

from wrm.model import Problem
from wrm.properties import spaces
from wrm.properties.cases.domain import Domain
from wrm.properties.editing.editor import Mutation
from wrm.properties.editing.traps import Trap
from wrm.properties.shrinking.shrinker import Shrinker
from wrm.properties.spaces.carrying import Carrier

# The traps that are tried as seeds, and the sizes of each that are offered.
_TRAPS, _SIZES = 3, 4
# Seeds of these extents are filled up with twins to the second, and so many are drawn at most.
_SEED_EXTENTS, _FILLED, _MOST_SEEDS = (3, 4, 4, 5, 6), 15, 150
# The seconds that stand clear of noise, and those at which a filled seed is slow enough.
_MEASURABLE, _SLOW = 0.004, 0.1
# A grown case should outlast the timeout by this factor, so that it does on a quieter machine too.
_MARGIN = 1.5

_log = logging.getLogger(__name__)


def copies_of_a_trap(
    whole: Trap,
    measure: Callable[[Problem, Carrier], Trap | None],
    enough: Callable[[Trap, int], bool],
    domain: Domain,
    seconds: float,
) -> Iterator[tuple[Problem, Carrier]]:
    """Smaller cases that are copies of one part of the whole, each with its good solution.

    `measure` gives the target's solution beside the best known. `enough` says whether so many
    copies of a trap would show the fault, if their costs add up.
    """
    carrier, traps = Carrier(whole.good), list[Trap]()

    def keeps(case: Problem) -> bool:
        trap = measure(case, carrier)
        if trap is None or trap.gap <= 0:
            return False
        carrier.good = trap.good
        traps.append(trap)
        return True

    Shrinker(whole.case, domain, carrier=carrier).run(keeps, seconds)
    plans = []
    # Of equal traps, the last found has the plainest weights.
    for trap in reversed(traps):
        each = max(1, trap.case.size.extent - 1)
        numbers = range(1, whole.case.size.extent // each + 1)
        if least := next((number for number in numbers if enough(trap, number)), None):
            plans.append((least * each, least * trap.case.size.m, trap, least))
    for *_, trap, least in sorted(plans, key=lambda plan: plan[:2])[:_TRAPS]:
        carrier = Carrier(trap.good)
        # Copies may help each other a little, so more than the least may be needed.
        for number in (least + 2**step - 1 for step in count()):
            editor, part = carrier.edit(trap.case), carrier.edit(trap.case)
            for _ in range(number - 1):
                editor.join(part)
            case = carrier.follow(editor, editor.build_in(domain), domain)
            if spaces.size(case) >= spaces.size(whole.case) or not domain.admits(case):
                break
            yield case, carrier


def twins_of_a_node(
    stopwatch: Callable[[Problem, float], float], domain: Domain, timeout: float, seconds: float
) -> list[Problem]:
    """Ever larger cases that should outlast the timeout, if the target's time is exponential.

    The parts of a large sparse case are all quick, so the seeds are drawn afresh. Twins multiply
    whatever a target may list: paths, destinations or trees. `stopwatch` gives the seconds of a
    call, or infinity past a limit.
    """
    deadline, rng = time.monotonic() + seconds, Random(0)

    def filled(seed: Problem, twin: Mutation[Any], extent: int) -> Problem | None:
        editor = spaces.edit(seed)
        for _ in range(extent - editor.extent):
            twin(editor, rng)
        case = spaces.fit(editor, domain, extent, Random(0))
        return case if domain.admits(case) else None

    def timed(case: Problem | None) -> float:
        if case is None or time.monotonic() >= deadline:
            return 0
        taken = stopwatch(case, min(_SLOW, timeout))
        # Noise only adds, so a time that is barely measurable is taken again.
        return (
            min(taken, stopwatch(case, min(_SLOW, timeout)))
            if 1 < taken / _MEASURABLE < 4
            else taken
        )

    extent, slowest, grown = _FILLED, _MEASURABLE, list[Problem | None]()
    for seed, twin in takewhile(lambda _: time.monotonic() < deadline, _seeds(domain, rng)):
        at, taken = extent, timed(filled(seed, twin, extent))
        if taken <= slowest:
            continue
        # Seeds are compared at the greatest extent at which the slowest of them still finishes.
        while taken == math.inf and at > seed.size.extent:
            at, taken = at - 1, timed(filled(seed, twin, at - 1))
        if 0 < taken < math.inf and (less := timed(filled(seed, twin, at - 1))):
            # Each further twin is taken to multiply the time as the last one did.
            factor = max(2, taken / less, _SLOW / taken if at < extent else 0)
            enough = at + max(1, math.ceil(math.log(_MARGIN * timeout / taken, factor)))
            _log.debug("twins in a seed of %s take %.3f s at an extent of %d", seed.size, taken, at)
            extent, slowest = at, max(taken, _MEASURABLE)
            grown = [filled(seed, twin, enough + 2**step - 1) for step in range(_SIZES)]
    return [case for case in grown if case]


def _seeds(domain: Domain, rng: Random) -> Iterator[tuple[Problem, Mutation[Any]]]:
    """Tiny cases, each with every way to add a twin."""
    space = spaces.space_of(domain.problem)
    for _ in range(_MOST_SEEDS):
        extent = rng.choice(_SEED_EXTENTS)
        drawn = [
            spaces.fit(spaces.fresh(domain, extent, rng), domain, extent, rng) for _ in range(4)
        ]
        # Twins make a case dense, so the seed is there for its dead ends and its long ways round.
        editor = spaces.edit(
            min(drawn, key=lambda case: (not case.size.k, case.size.m / case.size.extent))
        )
        space.shuffle(editor, rng)
        seed = spaces.fit(editor, domain, extent, rng)
        yield from ((seed, twin) for twin in space.twinnings(spaces.edit(seed)))
