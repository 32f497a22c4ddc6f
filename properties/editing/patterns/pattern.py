"""A family of cases with one parameter: a small unit, how to repeat it, and a few weights.

The *unit* is a graph of a few nodes and links. Member i of the family has some number of
*columns*, such as i or 2 ** i, which are mostly its destinations. Each node of the unit has a
*grouping*, which deals the columns into groups, and the member has a copy of the node for each
group. Each link has a *relation*, which says which copies of its two ends it joins. Each weight has
a *rule*, which gives the weight of every copy. `repeats.py` has all three kinds.

For example, `ONCE` has one group of all the columns, and `EACH` has a group for each column. A link
from the one to the other, which joins copies that share a column, makes a star of i links. However
large the star is, it has one weight to tune.

A pattern is immutable and can be hashed and pickled. Its `script` builds the very same members.
"""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import islice
from typing import Any, NamedTuple, Self

from wrm.model import Instance, Problem
from wrm.problems import definition_of
from wrm.properties.editing.patterns import repeats
from wrm.properties.editing.patterns.forms import Form
from wrm.properties.editing.patterns.repeats import Graph, Grouping, Relation, WeightRule

# A member of few nodes can stand for exponentially many columns, or have very many links. To
# build such a member would exhaust the memory.
_MOST_COLUMNS = 20_000
_MOST_LINKS = 100_000

# The values of `UnitLink.tree_ends`. The copies of a link are all in one light-tree, or in one for
# each copy of the tail, or in one for each copy of the head, or each in a light-tree of its own.
ONE_TREE = ()
BY_TAIL = (0,)
BY_HEAD = (1,)
BY_BOTH_ENDS = (0, 1)


class UnitNode(NamedTuple):
    """A node of the unit. It has `twins` copies for each group of `grouping(columns, k)`."""

    grouping: Grouping = repeats.blocks
    k: int = 1
    twins: int = 1
    #: Whether its copies are listed from the last group to the first. Order breaks ties.
    backwards: bool = False
    #: One weight for all its copies, or one for each level: see `repeats.weigh`.
    weights: tuple[int, ...] = (1,)
    rule: WeightRule = repeats.shared

    def is_grouped_as(self, other: "UnitNode") -> bool:
        """Whether the two nodes deal the columns into the same groups."""
        return self.grouping is other.grouping and self.k == other.k


class UnitLink(NamedTuple):
    """A link of the unit, between the nodes in the places `tail` and `head`."""

    tail: int
    head: int
    relation: Relation = repeats.meeting
    #: Whether a directed network has the opposite link too.
    two_way: bool = False
    weights: tuple[int, ...] = (1,)
    rule: WeightRule = repeats.shared
    #: In WRM, the links with one number are one light-tree, and a link with None is free.
    tree: int | None = None
    #: The tree has a copy for each copy of these ends of the link: 0 is the tail, and 1 the head.
    tree_ends: tuple[int, ...] = BY_BOTH_ENDS

    def leads_into(self, place: int) -> bool:
        """Whether it comes to the node in this place from another node."""
        return self.head == place and self.tail != place


#: A node with one copy, which stands for all the columns.
ONCE = UnitNode()
#: A node with a copy for each column.
EACH = UnitNode(repeats.windows)


class Unit(NamedTuple):
    """What a pattern repeats. `wanted` has the places of the source and of the destinations."""

    nodes: tuple[UnitNode, ...]
    links: tuple[UnitLink, ...]
    wanted: tuple[int, ...]
    directed: bool

    @property
    def parts(self) -> list[UnitNode | UnitLink]:
        """The nodes, and then the links."""
        return [*self.nodes, *self.links]

    @property
    def weights(self) -> list[int]:
        """The weights of each node, and then those of each link."""
        return [weight for part in self.parts for weight in part.weights]

    @property
    def unused_tree(self) -> int:
        """A number above that of every light-tree."""
        return 1 + max([link.tree or 0 for link in self.links], default=0)

    def reweighed(self, weights: Sequence[int], rule: WeightRule | None = None) -> Self:
        """The unit with other weights, and perhaps with one rule for them all."""
        given = iter(weights)

        def reweigh(part: Any) -> Any:
            own = tuple(islice(given, len(part.weights)))
            return part._replace(weights=own, rule=rule or part.rule)

        return self._with_each(reweigh)

    def with_levels(self, levels: int) -> Self:
        """A unit with the same members, in which so many levels have weights of their own."""

        def split(part: Any) -> Any:
            *lower, top = part.weights
            # A level without a weight of its own has had the last one below the top's.
            inherited = lower[-1] if lower else top
            added = [inherited] * (levels - len(part.weights))
            return part._replace(weights=(*lower, *added, top))

        return self._with_each(split)

    def with_node(self, place: int, node: UnitNode) -> Self:
        """The unit with another node in a place, which may be the one after the last."""
        return self._replace(nodes=(*self.nodes[:place], node, *self.nodes[place + 1 :]))

    def with_links(self, place: int, *links: UnitLink) -> Self:
        """The unit with any number of links instead of the one in a place."""
        return self._replace(links=(*self.links[:place], *links, *self.links[place + 1 :]))

    def _with_each(self, change: Callable[[Any], Any]) -> Self:
        """The unit with each node changed, and then each link."""
        nodes = tuple(map(change, self.nodes))
        links = tuple(map(change, self.links))
        return self._replace(nodes=nodes, links=links)

    def __str__(self) -> str:
        """The unit in Python, as a script has it."""
        nodes = "".join(map(_line_of_code, self.nodes))
        links = "".join(map(_line_of_code, self.links))
        return f"NODES = [\n{nodes}]\nLINKS = [\n{links}]\nWANTED = {list(self.wanted)}"


def _line_of_code(part: UnitNode | UnitLink) -> str:
    fields = [getattr(value, "__name__", None) or repr(value) for value in part]
    return f"    ({', '.join(fields)}),\n"


@lru_cache(maxsize=1024)
def _joined_groups(
    columns: int, tail: Grouping, tail_k: int, head: Grouping, head_k: int, relation: Relation
) -> int:
    """How many pairs of groups a link joins, counted no further than just past the limit."""
    pairs = relation(tail(columns, tail_k), head(columns, head_k))
    return sum(1 for _ in islice(pairs, _MOST_LINKS + 1))


class _Columns(NamedTuple):
    """How many columns member i has: as Python for a script, and as a function."""

    code: str
    of_member: Callable[[int], int]


@dataclass(frozen=True)
class Pattern:
    """A unit as cases of the problem `kind`, and the member that is meant: `index`.

    `form` makes the problem's JSON form of a graph, and names count from `first`.

    >>> from wrm.properties.editing.patterns.forms import as_steiner
    >>> star = Unit((ONCE, EACH), (UnitLink(0, 1, weights=(5,)),), (0, 1), directed=False)
    >>> Pattern(star, "steiner", as_steiner).member(2).edges
    ((0, 1, 5), (0, 2, 5))
    """

    unit: Unit
    kind: str
    form: Callable[[Graph], Form]
    first: int = 0
    index: int = 1
    #: A pattern is no known family.
    name = None

    def changed(self, unit: Unit) -> Self:
        """The pattern with another unit."""
        return replace(self, unit=unit)

    def at(self, index: int) -> Self:
        """The pattern with another member in view."""
        return replace(self, index=index)

    def _columns(self) -> _Columns:
        """The numbers of columns that every grouping of the unit deals out evenly."""
        used = {(node.grouping, node.k) for node in self.unit.nodes}
        groupings = {grouping for grouping, _ in used}
        if repeats.levels in groupings:
            base = max([k for grouping, k in used if grouping is repeats.levels])
            return _Columns(f"{base}**i", lambda i: int(base**i))
        if repeats.shrinking in groupings or (repeats.parities, 2) in used:
            return _Columns("2 * (2**i - 1)", lambda i: (2 << i) - 2)
        if repeats.parities in groupings:
            return _Columns("2**i - 1", lambda i: (1 << i) - 1)
        # A k of 0 asks for a square grid.
        if any(k == 0 for _, k in used):
            return _Columns("i * i", lambda i: i * i)
        return _Columns("i", lambda i: i)

    def columns(self, i: int) -> int:
        """How many columns member i has."""
        return self._columns().of_member(i)

    def node_count(self, i: int) -> int:
        """How many nodes the graph of member i has, or its columns if those are too many."""
        columns = self.columns(i)
        if columns > _MOST_COLUMNS:
            return columns
        return sum([len(node.grouping(columns, node.k)) * node.twins for node in self.unit.nodes])

    def fits(self, i: int) -> bool:
        """Whether member i is small enough to build."""
        columns = self.columns(i)
        if columns > _MOST_COLUMNS:
            return False
        links = 0
        for link in self.unit.links:
            tail = self.unit.nodes[link.tail]
            head = self.unit.nodes[link.head]
            pairs = _joined_groups(
                columns, tail.grouping, tail.k, head.grouping, head.k, link.relation
            )
            links += pairs * tail.twins * head.twins
        return links <= _MOST_LINKS

    def member(self, i: int) -> Problem:
        """Member i, from 1 up. Raises InputError or ValueError if it is no valid case."""
        if not self.fits(i):
            raise ValueError(f"member {i} is too large to build")
        nodes, links, wanted, directed = self.unit
        graph = repeats.repeat(nodes, links, wanted, self.columns(i), directed, self.first)
        return definition_of(self.kind).from_dict(self.form(graph))

    def script(self) -> str:
        """Python that defines `member(i)`, which gives that member's JSON form without wrm."""
        unit = self.unit
        used = [value for part in unit.parts for value in part if callable(value)]
        builders: list[Callable[..., Any]] = [*repeats.BUILDERS, self.form]
        heading = "" if self.kind == Instance.kind else f"{{'kind': {self.kind!r}}} | "
        blocks = [
            "from __future__ import annotations\n\nfrom math import isqrt\n\n"
            f"# A node is ({', '.join(UnitNode._fields)}).\n"
            f"# A link is ({', '.join(UnitLink._fields)}).",
            *map(inspect.getsource, dict.fromkeys(used)),
            str(unit),
            *map(inspect.getsource, builders),
            "def member(i):\n"
            f"    columns = {self._columns().code}\n"
            f"    graph = repeat(NODES, LINKS, WANTED, columns, {unit.directed}, {self.first})\n"
            f"    return {heading}{self.form.__name__}(graph)",
        ]
        return "\n\n\n".join(block.rstrip() for block in blocks) + "\n"
