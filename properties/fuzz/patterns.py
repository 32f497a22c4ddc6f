"""Refuting a promise as people do: find a small regular trap, tune it, and make it larger.

Four tactics do that, so that a few long steps do not take the time of many first tries.
`discover` draws patterns, lifts them from the traps in the pool, and mutates the best of them.
`polish` tunes the weights of the best level by level, and `enlarge` raises their size, each for as
long as that pays. `copies` is the short cut for a promise that enough copies of one trap would
break: it works out how many, and goes straight there.
"""

import contextlib
import logging
import math
from bisect import bisect_left
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, replace
from itertools import count

from wrm.model import Size
from wrm.problems import definition_of
from wrm.properties import spaces
from wrm.properties.editing.patterns import drawing, lifting
from wrm.properties.editing.patterns.pattern import Pattern, Unit
from wrm.properties.editing.traps import Trap
from wrm.properties.fuzz import tuning
from wrm.properties.fuzz.pool import density, excess, one_of_the_first
from wrm.properties.fuzz.tactics import Candidate, Proposals, Purpose, SearchState
from wrm.properties.fuzz.weighing import Depth, Tuned, Tuning, try_member, tune
from wrm.properties.shrinking.shrinker import Shrinker
from wrm.properties.spaces.carrying import marked

_log = logging.getLogger(__name__)


@dataclass(eq=False)
class _Lineage:
    """The best that has come of one pattern, and the mutations that have failed since."""

    pattern: Pattern
    size: Size
    excess: float
    #: Its progress for its size.
    merit: float
    #: About how many links its next member has, and whether that may well refute the promise.
    links: float
    purpose: Purpose
    failures: int = 0
    polished: int = 0

    def faded(self, score: float) -> float:
        """What a score of its own still counts for."""
        return score / (1 + self.failures / tuning.LINEAGES)


class PatternSearch:
    """The patterns that have done best, and those of them that wait to be made larger."""

    def __init__(self, state: SearchState) -> None:
        self._state = state
        self._space = spaces.space_of(state.promise.problem)
        self._weighted = len(set(state.promise.weight_range)) > 1
        self._lineages: list[_Lineage] = []
        self._waiting: list[_Lineage] = []

    def _pattern(self, unit: Unit) -> Pattern:
        domain = self._state.within_assumptions
        kind = definition_of(domain.problem).base or domain.problem
        return Pattern(unit, kind, self._space.pattern_form, domain.numbered_from or 0)

    def _sized(self, pattern: Pattern, extent: float) -> Pattern:
        """The pattern at its member that is nearest to an extent, within the domain's limits."""
        promise = self._state.promise
        least = max(2, promise.min_destinations + 1)
        extent, ceiling = max(extent, promise.min_nodes), promise.ceiling or math.inf

        def is_allowed(i: int) -> bool:
            few = pattern.columns(i) <= (promise.max_destinations or math.inf)
            return few and pattern.extent(i) <= min(ceiling, tuning.MOST_EXTENT)

        i = next(i for i in count(1) if pattern.columns(i) >= least)
        # Some patterns have the same nodes in every member.
        while i < extent and is_allowed(i + 1):
            now = pattern.extent(i)
            if now >= promise.min_nodes and now * pattern.extent(i + 1) > extent**2:
                break
            i += 1
        return pattern.at(i)

    def _lineage(self, tuned: Tuned) -> _Lineage:
        state, trap = self._state, tuned.trap
        progress, size = state.progress(trap) if trap.good.cost else 0, trap.case.size
        is_near = state.promise.bounds and progress * tuning.SIZE_STEP > 1
        return _Lineage(
            tuned.pattern,
            size,
            excess(trap),
            progress / math.log(size.extent + 2),
            size.m * tuning.SIZE_STEP,
            Purpose.DECISIVE if is_near else Purpose.BUILT,
        )

    def _aim(self, extent: float) -> float:
        """The excess that a first try should have: somewhat below the best of about its size."""
        traps = self._state.pool.traps("optimum")
        near = [excess(t) for t in traps if t.good.cost and t.case.size.extent <= 2 * extent]
        return max([2 * tuning.LEAST_AIM, *near]) * self._state.rng.uniform(0.4, 1)

    def discover(self) -> Proposals:
        """Try new patterns at a small size. Drawing needs no slope, so it starts at once."""
        state, ways = self._state, (self._drawn, self._lifted, self._mutated)
        if max(state.promise.min_nodes, state.promise.min_destinations) > tuning.LARGE:
            # Even the first member of a dense pattern would have too many links to build.
            return
        # With no weights to tune, one try is all, and only size can make a gap.
        least, fruitless = tuning.PATTERN_EXTENT * (1 if self._weighted else 1.6), 0
        while not state.refuted:
            before, (way,) = state.tried, state.rng.choices(ways, tuning.DRAWN_LIFTED_MUTATED)
            # A case of twice the size takes eight times as long or more, and is tried that seldom.
            # Sizes rise while nothing comes of them, since a target may be exact on small cases.
            scale = state.rng.paretovariate(3) * (1 + fruitless / tuning.BATCH)
            extent = min(least * scale, tuning.SUSPECT)
            tuned = yield from way(extent)
            self._adopt(tuned)
            fruitless = 0 if self._lineages else (fruitless + 1) % tuning.NOVELTIES
            if state.tried == before:
                yield []

    def _drawn(self, extent: float) -> Tuning:
        state = self._state
        style, directed = self._space.pattern_style, state.rng.choice(state.promise.kinds)
        unit = drawing.draw(style, state.rng, directed=directed, weighted=self._weighted)
        pattern = self._sized(self._pattern(unit), extent)
        return (yield from tune(state, pattern, self._aim(extent), Depth.FRESH))

    def _lifted(self, extent: float) -> Tuning:
        state, rng = self._state, self._state.rng
        traps = [t for t in state.pool.traps("optimum") if t.case.size.extent <= tuning.SMALL]
        if traps and rng.random() < tuning.FROM_CHAMPION:
            trap = yield from _trimmed(state, one_of_the_first(traps, rng), excess)
            has_rows = self._space.pattern_style.is_network
            lift = rng.choice((lifting.in_part, lifting.in_a_row if has_rows else lifting.in_part))
            unit = lift(marked(trap.good).unit(), rng)
        elif (case := state.pool.choose(rng)) and case.size.extent <= tuning.SMALL:
            # A target may be exact while a case is small, or lucky on one copy.
            unit = lifting.side_by_side(spaces.edit(case).unit())
        else:
            return None
        pattern = self._sized(self._pattern(unit), extent)
        return (yield from tune(state, pattern, self._aim(extent), Depth.QUICK))

    def _mutated(self, extent: float) -> Tuning:
        """A child takes its parent's place if it is better. Otherwise the parent's claim fades."""
        state, rng = self._state, self._state.rng
        parent = one_of_the_first(self._lineages, rng) if self._lineages else None
        if parent is None or parent.faded(parent.excess) < self._aim(extent) * rng.random():
            return (yield from self._drawn(extent))
        old = parent.pattern
        child = self._sized(old.changed(drawing.mutate(old.unit, rng)), old.extent(old.index))
        tuned = yield from tune(state, child, parent.excess * tuning.GAIN, Depth.QUICK)
        parent.failures += 1
        return self._in_place_of(parent, tuned)

    def _in_place_of(self, parent: _Lineage, child: Tuned | None) -> Tuned | None:
        """The child if it is better, and then the parent is dropped."""
        if child is None or self._lineage(child).merit <= parent.merit * tuning.GAIN**0.5:
            return None
        self._lineages = [each for each in self._lineages if each is not parent]
        self._waiting = [each for each in self._waiting if each is not parent]
        return child

    def _adopt(self, tuned: Tuned | None) -> None:
        if tuned and (lineage := self._lineage(tuned)).merit:
            size, unit = tuned.trap.case.size, tuned.pattern.unit
            _log.debug("kept a pattern of ratio %.3f at %s:\n%s", 1 + lineage.excess, size, unit)
            _keep(self._lineages, lineage)
            _keep(self._waiting, lineage)

    def polish(self) -> Proposals:
        """Give the levels of the best pattern weights of their own, and tune them all finely."""
        state = self._state
        while self._weighted and not state.refuted:
            best = max([each.excess for each in self._lineages], default=0)
            hopeful = [each for each in self._lineages if 2 * each.excess > best]
            if old := max(
                [each for each in hopeful if each.polished < tuning.PATIENCE],
                key=lambda each: each.merit * each.excess / (1 + each.polished / tuning.PATIENCE),
                default=None,
            ):
                old.polished += 1
                levels = old.pattern.columns(old.pattern.index).bit_length() - 1
                graded = old.pattern.changed(drawing.graded(old.pattern.unit, max(3, levels)))
                tuned = yield from tune(state, graded, old.excess, Depth.THOROUGH)
                if tuned and excess(tuned.trap) > old.excess:
                    # A gain too small to count is still the best place to go on from.
                    old.pattern = tuned.pattern
                self._adopt(self._in_place_of(old, tuned))
            yield []

    def enlarge(self) -> Proposals:
        """Tune the pattern that has done best for its size in a larger member."""
        state = self._state
        while not state.refuted:
            if old := next(
                (o for o in self._waiting if o.links < state.most_links(o.purpose)), None
            ):
                self._waiting.remove(old)
                yield from self._enlarged(old)
            yield []

    def _enlarged(self, old: _Lineage) -> Proposals:
        state, pattern, tried = self._state, old.pattern, self._state.tried
        extent = pattern.extent(pattern.index)
        index = max(pattern.index + 1, self._sized(pattern, extent * tuning.SIZE_STEP).index)
        if not extent < pattern.extent(index) <= (state.promise.ceiling or tuning.MOST_EXTENT) * 2:
            return
        aim = old.excess * tuning.GAIN
        tuned = yield from tune(state, pattern.at(index), aim, Depth.QUICK, old.purpose)
        if tuned is None and state.tried == tried:
            # The member is larger than was thought. There may be time for it later.
            _keep(
                self._waiting,
                replace(old, links=old.links * tuning.SIZE_STEP, failures=old.failures + 1),
            )
        elif tuned:
            ratios = 1 + old.excess, 1 + excess(tuned.trap)
            _log.debug("a pattern's ratio went from %.3f to %.3f in member %d", *ratios, index)
            if excess(tuned.trap) > aim:
                _keep(self._waiting, self._lineage(tuned))
            if tuned.trap.case.size.extent <= tuning.MEDIUM:
                _keep(self._lineages, self._lineage(tuned))

    def copies(self) -> Proposals:
        """Lay side by side as many copies of the densest trap as would break the bound."""
        state, failures = self._state, 0
        while not state.refuted:
            if not (traps := [t for t in state.pool.traps("gap") if _copies_needed(state, t)]):
                yield []
                continue
            chosen = one_of_the_first(traps, state.rng) if failures else traps[0]
            one = last = yield from _trimmed(state, chosen, density)
            pattern = self._pattern(lifting.side_by_side(marked(one.good).unit()))
            done, wanted = 1, _copies_needed(state, one) or 2
            _log.debug("%d copies of a trap of extent %d would do", wanted, one.case.size.extent)
            # Copies may get in each other's way, or be too many for one step.
            while (number := min(wanted, _room(state, one))) > done and not state.refuted:
                grown = yield from try_member(state, pattern.at(number), Purpose.DECISIVE)
                if grown is None or state.progress(grown) <= state.progress(last):
                    break
                done, last, wanted = number, grown, int(number / state.progress(grown)) + 1
            # The promise may be true, so each failure earns a longer rest.
            failures += 1
            yield from state.rest(failures * tuning.BATCH // 2)


def _keep(lineages: list[_Lineage], new: _Lineage) -> None:
    """Members of one size are mostly one graph, and only the best of them is worth more work."""
    lineages.append(new)
    lineages.sort(key=lambda each: -each.faded(each.merit))
    best = {each.size: each for each in reversed(lineages)}
    lineages[:] = [each for each in lineages if best[each.size] is each][: tuning.LINEAGES]


def _room(state: SearchState, trap: Trap) -> int:
    """How many copies of a trap there is room and time for."""
    promise, (n, m, k, _, _) = state.promise, trap.case.size
    rooms = (
        state.most_links(Purpose.DECISIVE) / max(1, m),
        promise.node_cap(tuning.MOST_EXTENT) / n,
        (promise.max_destinations or tuning.MOST_EXTENT) / max(1, k),
    )
    return int(min(rooms))


def _copies_needed(state: SearchState, trap: Trap) -> int | None:
    """The fewest copies that would break the bound if costs add up, and if there is room."""
    bound, size = state.promise.bounds.get(trap.case.directed), trap.case.size

    def enough(number: int) -> bool:
        limit = bound.value_for_copies(trap.case, trap.good.cost, number) if bound else None
        return limit is not None and number * trap.taken.cost > limit

    most = max(2, min(tuning.MOST_EXTENT // size.extent, tuning.MOST_LINKS // max(1, size.m)))
    return bisect_left(range(most), True, 2, key=enough) if enough(most) else None


def _trimmed(
    state: SearchState, trap: Trap, score: Callable[[Trap], float]
) -> Generator[Sequence[Candidate], list[Trap | None], Trap]:
    """The trap without what it does not need, as far as a few steps of the shrinker can tell."""
    if trap.case.size.extent > tuning.MEDIUM or hash(trap.case) in state.trimmed:
        return trap
    passes, kept = spaces.space_of(trap.case.kind).passes, None
    descent = Shrinker(trap.case, state.within_assumptions).descend(*passes)
    with contextlib.suppress(StopIteration):
        for _ in range(tuning.TRIM_TRIES):
            (smaller,) = yield [Candidate(next(descent) if kept is None else descent.send(kept))]
            kept = smaller is not None and score(smaller) >= score(trap)
            trap = smaller if smaller and kept else trap
    state.trimmed.append(hash(trap.case))
    return trap
