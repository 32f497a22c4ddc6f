"""The families that a case may be a member of: more of one of its parts, or heavier weights."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations
from typing import Protocol

from wrm.model import Problem
from wrm.problems import definition_of, rules_of
from wrm.problems.folding import groups, neighbours
from wrm.properties import spaces
from wrm.properties.editing.editor import Editor, components
from wrm.properties.editing.traps import Trap
from wrm.properties.spaces.carrying import marked
from wrm.text import show_name

#: Up to this extent, each part of up to three nodes is tried.
SMALL = 8

_Names = Sequence[Hashable]


class Origin(Protocol):
    """A family with a member that showed a fault, such as a pattern of the search."""

    @property
    def index(self) -> int:
        """The i of that member."""

    @property
    def name(self) -> str | None:
        """Its name, if it is a known family."""

    def member(self, i: int) -> Problem:
        """Raises ValueError or InputError if it has no member i."""

    def fits(self, i: int) -> bool:
        """Whether the script can build member i without exhausting the memory."""

    def script(self) -> str | None:
        """Python without wrm that defines `member(i)`. If None, it is inferred from the members."""


class Unscripted:
    """An origin whose script is inferred from its members, which grow in proportion to i."""

    def fits(self, i: int) -> bool:
        """Every member is small enough."""
        return True

    def script(self) -> None:
        """It has no script of its own."""


@dataclass(frozen=True)
class Lift(Unscripted):
    """A family whose member i is the `base` after a `growth` by i - 1."""

    base: Editor
    growth: Callable[[Editor, int], object]
    grows: str
    first: int | None
    index: int = 1
    name: str | None = None

    def member(self, i: int) -> Problem:
        """The case with i of what grows."""
        editor = self.base.copy()
        self.growth(editor, i - 1)
        return editor.build(first=self.first)


def fingerprint(case: Problem) -> object:
    """What isomorphic cases share, and others seldom do."""
    near = neighbours(case)
    degrees = sorted(sorted([len(near[other]) for other in each]) for each in near.values())
    return case.directed, case.size, sorted(case.weights), degrees


class Lifter:
    """The ways to grow one trap. Names are numbered from `first`, unless it is None."""

    def __init__(self, trap: Trap, first: int | None) -> None:
        self._trap, self._first, self._whole = trap, first, spaces.edit(trap.case)
        self._near, self._fingerprint = neighbours(trap.case), fingerprint(trap.case)
        self._place = {name: at for at, name in enumerate(self._near)}.__getitem__
        self._groups = groups(trap.case, trap.taken, trap.good) or [[name] for name in self._near]
        self._group_of = {name: group for group in self._groups for name in group}

    def copies(self) -> Iterator[Lift]:
        """More of a block that the case has several of, and more of the whole case."""
        repeated = [name for name in self._near if len(self._group_of[name]) > 1]
        ties = [(u, v) for u in repeated for v in self._near[u]]
        # A light-tree ties its nodes together even where it passes through a node that is shared.
        for tree in getattr(rules_of(self._trap.case).diagram(), "trees", None) or ():
            own = [name for name in tree.nodes if len(self._group_of[name]) > 1]
            ties += [tie for name in own for tie in ((own[0], name), (name, own[0]))]
        for same in self._alike([sorted(b, key=self._place) for b in components(repeated, ties)]):
            lift = self._cloned(self._whole, same[0], [name for block in same for name in block])
            if lift.index > 1 and len(lift.base.names()) <= len(same[0]) + 1:
                # The case is nothing but copies, and joining them keeps the order within each.
                lift = replace(lift, growth=partial(_join, lift.base))
            yield lift
        yield Lift(
            self._whole, partial(_join, self._whole), "copies of the whole case", self._first
        )

    def parts(self) -> Iterator[Lift]:
        """More of a few nodes, and heavier weights where the optimum does not pay them."""
        case, near, good = self._trap.case, self._near, marked(self._trap.good)
        if case.size.extent <= SMALL:
            parts = [part for size in (1, 2, 3) for part in combinations(near, size)]
        else:
            firsts = [group[0] for group in self._groups]
            pairs = [(u, v) for u in firsts for v in sorted(near[u], key=self._place)]
            parts = [*zip(firsts), *pairs]
        for part, *_ in self._alike(parts):
            yield self._cloned(good, part, [name for each in part for name in self._group_of[each]])
        spared = set(range(case.size.t)) - rules_of(case).paid(self._trap.good)
        wasted = spared & rules_of(case).paid(self._trap.taken)
        for places, grows in (
            (wasted, "the weights that only the target pays"),
            (spared, "the weights that the optimum does not pay"),
            *(({at}, "a weight that only the target pays") for at in sorted(wasted)),
        ):
            yield Lift(self._whole, partial(_scale, places), f"multiples of {grows}", self._first)

    def _alike(self, parts: Iterable[_Names]) -> Iterable[list[_Names]]:
        """The parts, sorted by the groups that they are made of."""
        sorts = defaultdict(list)
        for part in parts:
            sorts[*sorted([self._place(self._group_of[name][0]) for name in part])].append(part)
        return sorts.values()

    def _cloned(self, base: Editor, part: _Names, copies: _Names) -> Lift:
        """Where the part's other `copies` can be left out, i counts them all, and not from them."""
        names = ", ".join(map(show_name, part[:3])) + ", …" * (len(part) > 3)
        problem = definition_of(self._trap.case.kind)
        noun = problem.terms.n if problem.k_within_n else problem.terms.k
        grows = f"copies of {noun}{'s' * (len(part) > 1)} {names}"
        lift = Lift(base, partial(_clone, part), grows, self._first)
        if others := [name for name in copies if name not in part]:
            fewer = replace(lift, base=base.copy(), index=len(copies) // len(part))
            fewer.base.drop(others)
            if fingerprint(fewer.member(fewer.index)) == self._fingerprint:
                return fewer
        return lift


def _clone(part: _Names, editor: Editor, more: int) -> None:
    editor.clone(part, more)


def _join(whole: Editor, editor: Editor, more: int) -> None:
    for _ in range(more):
        editor.join(whole)


def _scale(places: set[int], editor: Editor, more: int) -> None:
    weights = enumerate(editor.weights())
    editor.reweigh([(weight or 0) * (1 + more * (at in places)) for at, weight in weights])
