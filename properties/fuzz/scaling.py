"""Scaling the known tight families as far as they gain on the target."""

import logging
from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from random import Random

from wrm.errors import InstanceError
from wrm.model import Problem
from wrm.properties import spaces
from wrm.properties.cases.domain import Domain
from wrm.properties.editing.editor import Editor
from wrm.properties.editing.traps import Trap
from wrm.properties.explaining.lifting import Unscripted
from wrm.properties.fuzz import tuning
from wrm.properties.fuzz.pool import excess
from wrm.properties.fuzz.tactics import Candidate, Proposals, Purpose, SearchState
from wrm.properties.problems import description_of, descriptions

_log = logging.getLogger(__name__)
# An ascent through the members of one family, which is sent what came of each.
_Ascent = Generator[Candidate, Trap | None, None]


@dataclass(frozen=True)
class ScaledFamily(Unscripted):
    """A tight family in a domain's terms, and the member that is meant: `index`."""

    make: Callable[[int], Problem]
    domain: Domain
    index: int
    #: The seed of the order in which to list the parts, or None to leave them as they come.
    order: int | None = None

    @property
    def name(self) -> str:
        """The family's name in wrm.reductions."""
        return self.make.__name__

    def adopted(self, i: int) -> Problem | None:
        """Member i as a case of the domain's problem, if there is a plain way."""
        return description_of(self.domain.problem).adopt(self.make(i))

    def member(self, i: int) -> Problem:
        """Member i, as the domain admits it."""
        if (case := self.adopted(i)) is None:
            raise ValueError(f"member {i} of {self.name} is no case of {self.domain.problem}")
        return self.fitted(case)

    def fitted(self, case: Problem) -> Problem:
        """What `adopted` gave, as the domain admits it."""
        editor, heaviest = spaces.edit(case), max(case.weights, default=0)
        if self.domain.max_weight is None:
            editor.forget_weights()
        elif heaviest > (high := self.domain.weight_range[1]):
            editor.reweigh([-(-weight * high // heaviest) for weight in case.weights])
        if self.order is not None:
            reorder(editor, case.kind, self.order)
        return spaces.fit(editor, self.domain, tuning.MOST_EXTENT, Random(0))


def reorder(editor: Editor, kind: str, seed: int) -> None:
    """Reverse parts of a case, or shuffle it. One seed does the same to cases of any size."""
    rng = Random(seed)
    rng.choice((Editor.reverse, Editor.reverse, spaces.space_of(kind).shuffle))(editor, rng)


def scale(state: SearchState, share: tuple[int, int], wanted: bool) -> Proposals:
    """Take a step in each family in turn. Then start again, in other orders, which break ties."""
    found, rounds = list(_families(state.promise)) if wanted else [], 0
    while found and not state.refuted:
        # Each worker has its own families in their own order, and then any in any order.
        own = found[share[0] :: share[1]]
        if rounds:
            own = [replace(family, order=state.rng.getrandbits(32)) for family in found]
        yield from _interleaved(state, [(_ascend(state, family), None) for family in own])
        rounds += 1
        yield from state.rest(tuning.FAMILY_REST << min(rounds, 10))


def _families(promise: Domain) -> Iterator[ScaledFamily]:
    """Each problem's families that can be put in the domain's terms, for each kind of network."""
    domain = Domain(**{each.name: getattr(promise, each.name) for each in fields(Domain)})
    known = [(make, least) for each in descriptions() for make, least, _ in each.families]
    for make, least in dict.fromkeys(known):
        first = ScaledFamily(make, domain, least).adopted(least + 1)
        if first and (domain.max_weight is not None or len(set(first.weights) - {0}) <= 1):
            # Two opposite links stand for an undirected one, but not the other way round.
            for directed in [kind for kind in domain.kinds if kind >= first.directed]:
                networks = "directed" if directed else "undirected"
                yield ScaledFamily(make, replace(domain, networks=networks), least)


def _interleaved(state: SearchState, ascents: Sequence[tuple[_Ascent, Trap | None]]) -> Proposals:
    waiting = list(ascents)
    while waiting and not state.refuted:
        ascent, last = waiting.pop(0)
        try:
            candidate = ascent.send(last)
        except StopIteration:
            continue
        (trap,) = yield [candidate]
        waiting.append((ascent, trap))
        # Small members go first, and those of families that do well.
        if trap and candidate.case.size.extent > tuning.SMALL:
            waiting.sort(key=lambda each: _priority(state, each[1]))


def _priority(state: SearchState, trap: Trap | None) -> float:
    return trap.case.size.m / (tuning.FAMILY_DOUBT + state.progress(trap)) ** 2 if trap else 0.0


def _members(state: SearchState, family: ScaledFamily) -> Iterator[tuple[ScaledFamily, Problem]]:
    """Ever larger members, while they are within the target's limits."""
    promise, i, least = state.promise, family.index, 0.0
    family = replace(family, domain=family.domain.assuming(state.within_assumptions.assume))
    while True:
        try:
            case = family.adopted(i)
        except InstanceError:
            return  # Its weights have passed the limit.
        if case is None:
            return  # Only its small members can be translated.
        n, m, k = case.size[:3]
        too_many = promise.node_cap(n) < n or k > (promise.max_destinations or k)
        if too_many or case.size.extent > tuning.MOST_EXTENT or m > tuning.MOST_LINKS:
            return
        # Some families grow in their weights alone.
        if (length := m + max(case.weights, default=0).bit_length()) >= least:
            least = length * tuning.SIZE_STEP
            yield replace(family, index=i), family.fitted(case)
        # A family whose members double has ended before these steps lengthen.
        i += 1 + i // (tuning.SMALL // 2)


def _ascend(state: SearchState, family: ScaledFamily) -> _Ascent:
    records, failed = (0.0, 0.0), False
    for member, case in _members(state, family):
        large = case.size.extent > tuning.SMALL
        if large and case.size.m > state.most_links(Purpose.BUILT):
            return
        trap = yield Candidate(case, None, Purpose.BUILT if large else None, member)
        scores = (excess(trap), state.progress(trap)) if trap else (0.0, 0.0)
        gained = any(
            new > old * tuning.GAIN**0.25 for new, old in zip(scores, records, strict=True)
        )
        records = max(scores[0], records[0]), max(scores[1], records[1])
        # A target may be exact on small cases alone, so those prove nothing.
        stalled = not gained and case.size.extent >= 2 * tuning.SMALL
        if (stalled and failed) or (trap is None and large):
            _log.debug(
                "left the family %s at member %d: it gains no more", family.name, member.index
            )
            return
        failed = stalled
