"""The one shrinker: it makes a case smaller and plainer for as long as something stays true of it.

The order
---------
One case is smaller than another if `spaces.size` is lower, compared from the left:

1. The extent. Nodes come first because a reader holds a picture in mind by its nodes.
2. The links, or a sequence's events. Its links come with 5, and its wavelengths with 6.
3. The destinations, and 4. the nodes. In a set system, only one of these two is the extent.
5. The things that have a weight, such as light-trees.
6. The links that light-trees hold, since a free link needs no explaining.
7. The asides of a contest's file.
8. The weights, of which 1 is the plainest. So a 0 stays only where the fault needs it.

Names and the order of lists are no part of the size, and are made plain once, at the end.

The phases
----------
1. Repair. A long sequence of events is first replaced by a short one, if a random one will do.
   The assumptions that the case breaks are restored, and its weights made small, wherever
   the fault allows. This is the only phase in which a case may grow.
2. Descend. The problem's passes run in turn until none of them succeeds. They list large cuts
   first, so a case of hundreds of nodes loses most of them in a few calls.
3. Escape. Random edits change several things at once, which no pass does, and so may leave a
   local minimum. Each success leads back to the descent.
4. Lighten and tidy. A quarter of the time is kept for the weights and the names, because a case
   whose descent was cut short should still be readable.

The invariants
--------------
- `best` is the last case that was kept, so the work may be stopped at any moment.
- Every case that is offered is valid, and the domain admits it. An editor builds a valid case
  whatever was done to it, so a pass need keep no invariant of its own.
- Each step of a descent is strictly smaller than the last, so a descent ends. An escape may take
  steps of equal size, but only a counted number of them.
- With `within_assumptions`, an assumption that holds is never broken again, and small weights stay
  small. The shrinker could otherwise slip from a real fault to one that only looks the same: a
  crash on an infeasible case, say, or an overflow.
- Random choices are seeded, so the same answers give the same result unless the time runs out.

Each step that is kept is logged at the level DEBUG, with the pass that made it.
"""

import logging
import math
import time
from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from random import Random
from typing import Any, TypeVar, cast

from wrm.model import Problem
from wrm.properties import spaces
from wrm.properties.cases.domain import Domain, in_order
from wrm.properties.editing import oddities, weights
from wrm.properties.editing.editor import Editor, Pass
from wrm.properties.shrinking.assumptions import repairs
from wrm.properties.shrinking.sequences import dropping
from wrm.properties.spaces import size
from wrm.properties.spaces.carrying import Carrier

_P = TypeVar("_P", bound=Problem)
#: Yields cases, is sent whether each is kept, and returns whether it got anywhere.
Offers = Generator[Problem, bool, bool]

DEFAULT_SECONDS = 10.0
#: No sum of weights up to this overflows a common number type, on any case that the search builds.
SMALL_WEIGHT = 1000
# Random detours tried from a local minimum before it is accepted, at an extent of 6.
_DETOURS = 1500
# Detours tried, on a small case, before an assumption is called needed.
_REPAIR_DETOURS = 60
# The share of the time that is kept back for making the weights and the names plain.
_RESERVE = 0.25
# Refused cases are remembered up to this extent.
_REMEMBERED = 20
# Random parts drawn at each extent, and lighter variants searched for one with small weights.
_PARTS, _LIGHTER = 10, 200

_log = logging.getLogger(__name__)


class ShrinkTimeUp(Exception):
    """A deadline has passed. It ends the phase at hand, and what was kept so far stands."""


def shrink(
    case: _P, keeps: Callable[[_P], bool], domain: Domain, seconds: float, *, costly: bool = False
) -> _P:
    """The smallest, plainest case that `Shrinker.run` finds."""
    shrinker = Shrinker(case, domain)
    shrinker.run(keeps, seconds, costly=costly)
    return cast("_P", shrinker.best)


def answer(offers: Offers, keeps: Callable[[Any], bool]) -> bool:
    """Tell a phase whether each case that it offers is kept. False if its time ends first."""
    try:
        case = next(offers)
        while True:
            case = offers.send(keeps(case))
    except (StopIteration, ShrinkTimeUp) as end:
        return isinstance(end, StopIteration)


class Shrinker:
    """Each phase is a generator, so a search can run a phase among its other work.

    A `carrier` follows each edit, so that whoever judges a case can ask it for a good solution.
    """

    def __init__(
        self,
        case: Problem,
        domain: Domain,
        *,
        within_assumptions: bool = False,
        carrier: Carrier | None = None,
    ) -> None:
        self.best, self.deadline = case, math.inf
        self._given, self._domain, self._within_assumptions = domain, domain, within_assumptions
        self._space, self._carrier = spaces.space_of(case.kind), carrier or Carrier()
        #: The assumptions that a repair has failed to restore, or for which there is none.
        self.unrepaired: set[str] = set()
        self._refused: set[Problem] = set()
        self._rng = Random(0)
        self._hold()

    def run(self, keeps: Callable[[Any], bool], seconds: float, *, costly: bool = False) -> bool:
        """Make `best` the smallest case for which `keeps` is true. False if time cut that short.

        No call of `keeps` starts after `seconds`. If it is `costly` for `keeps` to be true, as it
        is of a hang, small random parts are tried first and no detour is taken.
        """
        start, ended = time.monotonic(), []
        self.deadline = start + seconds
        answer(self._try_empty_case(), keeps)
        if not self.best.size.extent:
            return True
        for phase, share in (
            (self.reduce(costly), 1 - _RESERVE),
            (self.descend(weights.plainer), 1 - _RESERVE / 2),
            (self.tidy(), 1),
        ):
            self.deadline = start + share * seconds
            ended.append(answer(phase, keeps))
        return all(ended)

    def _try_empty_case(self) -> Offers:
        """No edit leads to the empty case or from it, so it is offered by itself."""
        empty = self._given.empty_case
        if empty is None or empty == self.best:
            return False
        return (yield from self._offer(empty, "the empty case"))

    def _hold(self) -> None:
        """Narrow the domain to what the best case keeps."""
        if self._within_assumptions:
            self._domain = self._given.assuming(self._given.kept_by(self.best))
            if self._given.weight_range[1] > SMALL_WEIGHT and not is_heavy(self.best):
                self._domain = replace(self._domain, max_weight=SMALL_WEIGHT)

    def _check_time(self) -> None:
        if time.monotonic() >= self.deadline:
            raise ShrinkTimeUp

    def _offer(self, case: Problem, how: str) -> Offers:
        self._check_time()
        if case in self._refused or not self._domain.admits(case):
            return False
        if not (yield case):
            if case.size.extent < _REMEMBERED:
                self._refused.add(case)
            return False
        _log.debug("%s: the size is now %s", how, size(case))
        self.best = case
        self._hold()
        return True

    def _offer_edit(self, editor: Editor, how: str, *, level: bool = False) -> Offers:
        """Offer an edit if it is smaller, or with `level` if only its weights may be larger."""
        self._check_time()
        for name in self._domain.assume & {"connected", "feasible"}:
            editor.prune(name == "connected")
        case = self._carrier.follow(editor, editor.build_in(self._domain), self._domain)
        if case == self.best:
            return level
        new, old = size(case), size(self.best)
        return (new < old or (level and new[:-1] == old[:-1])) and (
            yield from self._offer(case, how)
        )

    def _first(
        self, variants: Pass[Any], skip: int = 0, *, level: bool = False
    ) -> Generator[Problem, bool, int | None]:
        """Offer a pass's variants until one is kept, and return its place after those skipped."""
        how = getattr(variants, "__name__", "a pass").strip("_")
        for at, editor in enumerate(islice(variants(self._carrier.edit(self.best)), skip, None)):
            if (yield from self._offer_edit(editor, how, level=level)):
                return at
        return None

    def reduce(self, costly: bool) -> Offers:
        """Repair, descend and escape."""
        start = self.best
        yield from self._shortcut()
        if costly:
            yield from self._random_part()
        if self._within_assumptions:
            yield from self.repair()
            if is_heavy(self.best):
                yield from self._first(_small_weights)
        yield from self.descend()
        while not costly:
            detours = _REPAIR_DETOURS * (self.best.size.extent < _REMEMBERED)
            repaired = self._within_assumptions and (yield from self.repair(detours))
            if not repaired and not (yield from self._escape()):
                break
            yield from self.descend()
        return self.best is not start

    def repair(self, detours: int = 0) -> Offers:
        """Restore each broken assumption that the fault allows, by repairs and then `detours`."""
        start, given, rng = self.best, self._given, Random(0)
        for name in in_order(given.broken_by(start)):
            for case in repairs(self.best, name, given, detours, self._carrier, rng):
                if (yield from self._offer(case, f"made {name}")):
                    break
                self.unrepaired.add(name)
            else:
                self.unrepaired.add(name)
        return self.best is not start

    def descend(self, *passes: Pass[Any]) -> Offers:
        """Run some passes, or by default the problem's own, until none of them succeeds."""
        start, before = self.best, None
        while before is not self.best:
            before = self.best
            if not passes:
                yield from self._drop_items()
            for variants in passes or (oddities.fewer_asides, *self._space.passes):
                # After a success the pass goes on from where it was, not from its start.
                done = 0
                while (tried := (yield from self._first(variants, done))) is not None:
                    done = max(0, done + tried - 1)
            if not passes and before is self.best:
                # Plain weights come last, but they often let more be cut.
                yield from self.descend(weights.plainer)
        return self.best is not start

    def _shortcut(self) -> Offers:
        """Try the problem's shortcuts, which may all fail, for up to half of the time."""
        give_up = (time.monotonic() + self.deadline) / 2
        for variants in self._space.shortcuts:
            for editor in variants(self._carrier.edit(self.best)):
                if time.monotonic() > give_up:
                    return False
                if (yield from self._offer_edit(editor, "a shortcut")):
                    return True
        return False

    def _drop_items(self) -> Offers:
        """Where a case is a sequence, drop runs of its items, as is done for a fault's history."""
        if self._space.items is None:
            return False
        start = self.best
        whole = self._carrier.edit(start)
        places = range(len(self._space.items(whole)))
        offers = dropping(places)
        with suppress(StopIteration):
            kept = next(offers)
            while True:
                editor = whole.copy()
                editor.thin(set(places).difference(kept))
                kept = offers.send((yield from self._offer_edit(editor, "fewer items")))
        return self.best is not start

    def _random_part(self) -> Offers:
        """Try random parts of the case, the small first, so that just one of them is kept."""
        extent, give_up = 3, (time.monotonic() + self.deadline) / 2
        while extent < self.best.size.extent and time.monotonic() < give_up:
            for _ in range(_PARTS):
                part = spaces.fit(spaces.edit(self.best), self._domain, extent, self._rng)
                if size(part) < size(self.best) and (yield from self._offer(part, "a random part")):
                    return True
            extent += 1 + extent // 5
        return False

    def _escape(self) -> Offers:
        origin, start, rng, space = self.best, size(self.best), self._rng, self._space
        if start[0] <= 2:
            return False
        # Detours seldom pay, so against a slow target they get only part of the time left.
        give_up = (2 * time.monotonic() + self.deadline) / 3
        for _ in range(min(_DETOURS * start[0] // 6, _DETOURS * 12 // start[0] * 2)):
            if time.monotonic() > give_up:
                break
            editor = self._carrier.edit(self.best)
            for _ in range(rng.randint(1, 3)):
                rng.choice(space.mutations)(editor, rng)
            # Two tries in three lose a node; the rest wander among cases of the same size.
            wanted = start[0] - (rng.random() < 2 / 3)
            while editor.extent > wanted:
                rng.choice(space.cuts)(editor, rng)
            if self._domain.max_weight is not None:
                (weights.mutate if rng.random() < 0.5 else weights.fill)(editor, self._domain, rng)
            kept = yield from self._offer_edit(editor, "a detour", level=True)
            if kept and size(self.best) < start:
                return True
        if self.best is not origin:
            # The result must not depend on how many detours there was time for.
            yield from self._offer(origin, "back from detours that led nowhere")
        return False

    def tidy(self) -> Offers:
        """Make the order and the names plain."""
        # Plain names need not be numbers, and whether the fault needs others is known by now.
        start, unheld = self.best, {"numbered"} - self._given.assume
        self._domain = replace(self._domain, assume=self._domain.assume - unheld)
        self._within_assumptions = False
        if self._domain.leeway:
            yield from self._first(partial(oddities.plainer_asides, self._given.leeway), level=True)
        for variants in self._space.tidying:
            yield from self._first(variants, level=True)
        for _ in range(self.best.size.extent if unheld else 0):
            if (yield from self._first(self._space.plainer_name, level=True)) is None:
                break
        return self.best is not start


def is_heavy(case: Problem) -> bool:
    """Whether some weight of a case is not small."""
    return max(case.weights, default=0) > SMALL_WEIGHT


def _small_weights(editor: Editor) -> Iterator[Editor]:
    """The case with small weights only, which compare much as its own do."""
    own, scaled = [weight or 0 for weight in editor.weights()], editor.copy()
    heaviest = max(own)
    scaled.reweigh([-(-weight * SMALL_WEIGHT // heaviest) for weight in own])
    for lighter in chain(islice(weights.plainer(editor), _LIGHTER), [scaled]):
        if all((weight or 0) <= SMALL_WEIGHT for weight in lighter.weights()):
            yield lighter
