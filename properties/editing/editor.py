"""A case under edit. Whatever the edits, the editor builds a valid case."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import Any, Generic, Self, TypeVar

from wrm.errors import InstanceError, WrmError
from wrm.formats.leeway import Leeway
from wrm.model import Instance, Node, Problem
from wrm.problems import rules_of
from wrm.problems.asides import Aside
from wrm.problems.rules import Classic
from wrm.properties.cases.domain import Domain
from wrm.properties.editing.extras import Extras, Parts
from wrm.properties.editing.patterns.drawing import Style
from wrm.properties.editing.patterns.forms import Form
from wrm.properties.editing.patterns.pattern import Unit
from wrm.properties.editing.patterns.repeats import Graph
from wrm.topology import Topology

_T = TypeVar("_T")

# The tries at a case whose rule allows a solution: with other extras, then with plainer ones, and
# then with an easier base.
_REDRAWN = 3
_HALVED = 6
_EASED = 20


class Editor(ABC):
    """Mutable parts of a case. Order and names survive wherever an edit leaves them alone."""

    #: What a variant adds to the case, or None for any other problem. An edit that renames, copies
    #: or adds a node or a link tells it so.
    extras: Extras | None = None
    #: The further lines of a contest's file.
    asides: tuple[Aside, ...] = ()

    def copy(self) -> Self:
        """An editor that starts where this one is."""
        twin = copy.copy(self)
        for name, value in vars(self).items():
            if type(value) in (list, dict):
                setattr(twin, name, value.copy())
        if self.extras is not None:
            twin.extras = self.extras.copy()
        return twin

    @property
    @abstractmethod
    def extent(self) -> int:
        """What `Size.extent` will be."""

    @abstractmethod
    def names(self) -> list[Hashable]:
        """The nodes, or the elements."""

    def parts(self) -> Parts:
        """What may have a value of an extra."""
        return Parts(self.names())

    def _rename_extras(self, names: Mapping[Hashable, Hashable]) -> None:
        """Let the extras follow a renaming that is about to be made."""
        if self.extras is not None:
            self.extras.rename(self.parts(), names)

    @abstractmethod
    def weights(self) -> list[int | None]:
        """Each weight. It is None where an edit has added something, and left its weight open."""

    @abstractmethod
    def reweigh(self, weights: Sequence[int]) -> None:
        """Replace what `weights` gave."""

    @abstractmethod
    def forget_weights(self) -> None:
        """Leave every weight open."""

    def fill(self, rng: Random) -> None:
        """Draw the extras that the case still lacks."""
        if self.extras is not None:
            self.extras.fill(self.parts(), rng)

    def keep_to(self, domain: Domain, topology: Topology | None = None) -> None:
        """Hold the extras to a domain's settings, given the topology if the case is on one.

        Raises InputError if that lacks an attribute.
        """
        if self.extras is not None:
            self.extras.keep_to(domain.settings)
            if topology is not None:
                self.extras.take_from(topology, domain.settings)

    def add_loop(self, rng: Random) -> None:
        """Join a node to itself. Only a problem whose contest allows loops need do so."""
        raise NotImplementedError

    def keep_within(self, leeway: Leeway) -> None:
        """Drop the asides and the loops that are not allowed."""
        if self.asides:
            self.asides = leeway.allowed(self.asides)

    def shares(self) -> list[int]:
        """For each weight, how much it buys."""
        return [1] * len(self.weights())

    def reverse(self, rng: Random) -> None:
        """List some kinds of part backwards. A trap often works in one of those orders alone."""
        for parts in vars(self).values():
            if type(parts) is list and rng.getrandbits(1):
                parts.reverse()

    @abstractmethod
    def join(self, other: Any) -> None:
        """Add a copy of another case, so that a solution must serve both."""

    @abstractmethod
    def clone(self, names: Collection[Hashable], times: int = 1) -> None:
        """Add twins of some nodes or elements, which lie to each other and to the rest as those do.

        A light-tree or a set that belongs to them alone is copied. Any other takes in the twins.
        """

    @abstractmethod
    def drop(self, names: Collection[Hashable]) -> None:
        """Remove some nodes or elements, and what then has nothing left."""

    def thin(self, places: Collection[int]) -> None:
        """Remove the links, the sets or the events that are listed at these places."""
        raise NotImplementedError

    def unit(self) -> Unit:
        """The case as a pattern's unit, in which nothing is repeated yet, if it can be one."""
        raise NotImplementedError

    @abstractmethod
    def cut(self, domain: Domain, extent: int, rng: Random) -> None:
        """Drop or add at random until the sizes are within a domain's limits, and `extent`.

        It ends with `fill`.
        """

    @abstractmethod
    def connect(self, everything: bool, rng: Random) -> None:
        """Add at random until there is a solution, or until `everything` can be reached."""

    @abstractmethod
    def prune(self, everything: bool) -> None:
        """As `connect`, by dropping what cannot be reached."""

    @abstractmethod
    def _build(self, max_tree_nodes: int | None, first: int | None) -> Problem: ...

    def build(self, max_tree_nodes: int | None = None, first: int | None = None) -> Problem:
        """The case, with trees cut to `max_tree_nodes`, and with names numbered from `first`.

        A weight that was left open is 1.
        """
        try:
            case = self._build(max_tree_nodes, first)
            if self.asides and isinstance(case, Classic):
                case = case.with_asides(self.asides)
            return case if self.extras is None else self.extras.around(case, self.parts())
        except InstanceError as error:
            # It would otherwise be blamed on the user's input.
            raise WrmError(f"an edit broke a case: {error}") from error

    def build_in(self, domain: Domain) -> Problem:
        """The case with the weights, trees and names that a domain asks for.

        Under the assumption `feasible`, it also sees to it that a variant's rule allows a solution.
        """
        self.keep_to(domain)
        self.keep_within(domain.leeway_left)
        case = self._build_weighted(domain)
        if self.extras is None or "feasible" not in domain.assume:
            return case
        if not rules_of(case).breaks("feasible"):
            return case
        return self._allowed_instead(domain, Random(len(repr(case)))) or case

    def _allowed_instead(self, domain: Domain, rng: Random) -> Problem | None:
        """A case like this one in which the rule allows a solution, if one turns up."""
        twin = self.copy()
        extras = twin.extras
        assert extras is not None
        for tries in range(_REDRAWN + _HALVED + _EASED):
            if _REDRAWN <= tries < _REDRAWN + _HALVED:
                extras.forget_half(rng)
            else:
                extras.values = {}
                if tries >= _REDRAWN:
                    ease = rng.choice(extras.easing)
                    ease(twin, rng)
                twin.cut(domain, twin.extent, rng)
                twin.connect("connected" in domain.assume, rng)
            mended = twin._build_weighted(domain)
            if domain.admits(mended):
                return mended
        return None

    def _build_weighted(self, domain: Domain) -> Problem:
        # An edit may split or add up weights even where the domain wants every weight to be 1.
        if domain.max_weight is not None or not {*self.weights()} <= {1, None}:
            low, high = domain.weight_range
            self.reweigh([max(min(1 if w is None else w, high), low) for w in self.weights()])
        case = self.build(domain.max_tree_nodes, domain.numbered_from)
        if domain.max_total is not None and (excess := sum(case.weights) // (domain.max_total + 1)):
            self.reweigh([-(-(w or 0) // (excess + 1)) for w in self.weights()])
            return self._build_weighted(domain)
        return case


_E = TypeVar("_E", bound=Editor)
Mutation = Callable[[_E, Random], None]
#: Variants of a case. It leaves alone the editor that it is given.
Pass = Callable[[_E], Iterator[_E]]


@dataclass(frozen=True, kw_only=True)
class Space(Generic[_E]):
    """How the cases of one problem are made, edited and shrunk."""

    edit: Callable[[Any], _E]
    #: A random case of about this extent, whose weights may be open.
    fresh: Callable[[Domain, int, Random], _E]
    #: As `fresh`, a case that the usual reductions leave whole. Its weights are chosen.
    hard: Callable[[Domain, int, Random], _E] | None = None
    #: As `fresh`, a case of any density in which each link, or member of a set, is there by chance.
    plain: Callable[[Domain, int, Random], _E] | None = None
    #: A case on an instance's network, with open weights. None if the problem has no network.
    on_network: Callable[[Domain, Instance], _E] | None = None
    #: Where `on_network` is None: the case of covering some nodes of a network, for a comparison.
    covering: Callable[[Instance, Sequence[Node]], _E] | None = None
    #: One that is listed twice is drawn twice as often.
    mutations: tuple[Mutation[_E], ...]
    #: Those of them that lower the extent.
    cuts: tuple[Mutation[_E], ...]
    #: One that only adds to what a solution may choose, and one that only asks for less.
    widen: Mutation[_E]
    relax: Mutation[_E]
    shuffle: Mutation[_E]
    rename: Mutation[_E]
    #: The problem's JSON form of a pattern's graph, and the units that suit the problem.
    #: A problem whose cases have many requests has no patterns.
    pattern_form: Callable[[Graph], Form] | None = None
    pattern_style: Style = field(default_factory=Style)
    #: Ways to make a case smaller.
    passes: tuple[Pass[_E], ...]
    #: For each node, or each set and each element, an edit that adds its twin.
    twinnings: Callable[[_E], list[Mutation[_E]]] = lambda _: []
    #: Where a case is a sequence: its items, of which `Editor.thin` removes some.
    items: Callable[[_E], Sequence[Any]] | None = None
    #: Ways to make a case much smaller at once, which are tried before all others.
    shortcuts: tuple[Pass[_E], ...] = ()
    #: Ways to make it plainer at the same size. Each lists the plainest first.
    tidying: tuple[Pass[_E], ...]
    #: Ways to make one awkward name plain.
    plainer_name: Pass[_E]
    #: Its names, sorted: a fault may hang on their order.
    sort_names: Callable[[_E], None]
    #: Further edits, which only a walk on a claim's comparison makes.
    extensions: tuple[Mutation[_E], ...] = ()
    #: Hangs so many more copies of the case behind it. None if they could only lie side by side.
    chain: Callable[[_E, int, Random], None] | None = None
    #: What shrinking lowers in a case after its counts, and before its weights.
    detail: Callable[[Any], int] = lambda _: 0


def chunks(items: Sequence[_T]) -> Iterator[Sequence[_T]]:
    """The whole, its halves, its quarters, and so on down to single items."""
    width = len(items)
    while width:
        for start in range(0, len(items), width):
            yield items[start : start + width]
        width //= 2


def components(nodes: Sequence[_T], arcs: Iterable[tuple[_T, _T]]) -> list[list[_T]]:
    """The nodes, in the groups that arcs among them join. Each arc is listed both ways."""
    onward: dict[_T, list[_T]] = {node: [] for node in nodes}
    for u, v in arcs:
        if u in onward:
            onward[u].append(v)
    blocks = []
    for start in nodes:
        if start in onward:
            block, queue = [start], onward.pop(start)
            for node in queue:
                if node in onward:
                    block.append(node)
                    queue += onward.pop(node)
            blocks.append(block)
    return blocks
