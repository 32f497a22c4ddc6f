"""What the engine needs of a case and of a solution, whichever problem they belong to."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, is_dataclass
from typing import Any, ClassVar, NamedTuple

from wrm.model.cost import Cost
from wrm.model.printing import print_as_call

_draw: Callable[[Any, Any], str | None]


def show_in_notebooks(draw: Callable[[Any, Any], str | None]) -> None:
    """Say how a case, with a solution's links or None, becomes an SVG picture.

    The pictures stand above the model, so the package hands this in as it is imported.
    """
    global _draw
    _draw = draw


class Size(NamedTuple):
    """The measures that a bound may name."""

    n: int  # Nodes, or sets.
    m: int  # Links, or the members of all sets.
    k: int  # Destinations, terminals or elements.
    t: int  # The things that have a weight.
    B: int  # The nodes of the largest tree, or the members of the largest set.

    @property
    def extent(self) -> int:
        """One number for how large a case is: the greater of `n` and `k`.

        For a network or a graph that is its nodes. For a set system it is its sets or its elements,
        whichever are more, since either may be few while the other is large. The search and the
        shrinker measure cases by it, so that one limit serves every problem.

        >>> Size(n=3, m=14, k=10, t=3, B=6).extent
        10
        """
        # This runs several times for each case of a search, and `max` would be slower.
        return self.n if self.n > self.k else self.k


class Problem(ABC):
    """One case of any problem: an `Instance`, or one of `wrm.problems`."""

    #: The name that --problem takes.
    kind: ClassVar[str]
    #: What a solution is a list of, which is also its key in JSON.
    parts: ClassVar[str]

    directed: bool
    size: Size
    weights: tuple[int, ...]
    #: Whether a solution's cost is anything but the sum of the weights that it pays.
    has_own_cost: bool = False
    #: Whether it is judged by a user's code, which only the user can name, and no file.
    needs_code: bool = False

    @property
    def plain(self) -> "Problem":
        """The case without the extras, the rule and the cost that a user may have added to it."""
        return self

    @property
    def carries_weights(self) -> bool:
        """Whether weights are part of it: always, but for an `Instance` whose trees all weigh 1."""
        return True

    @property
    def holder_version(self) -> int:
        """The version of a document that holds or answers it. Version 1 has no weights."""
        return 2 if self.carries_weights else 1

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """The JSON form, as a fresh dictionary."""

    def stated_dict(self) -> dict[str, Any]:
        """The JSON form that a program is given."""
        return self.to_dict()

    def _repr_svg_(self) -> str | None:
        return _draw(self, None)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        if is_dataclass(self):
            print_as_call(self, printer)
        else:
            printer.text(repr(self))


class OnNetwork(Problem):
    """A case of many requests on one network, to which a variant's rule and extras then belong."""

    #: An instance with no tree and no destination, or a variant's case of one.
    network: Problem
    #: The destinations of the smallest request. `size.k` counts those of the largest.
    fewest_destinations: int

    @abstractmethod
    def on(self, network: Problem) -> "OnNetwork":
        """The same case on a network that differs only in its variant or its extras."""


def ruled_part(case: Problem) -> Problem:
    """What a variant would apply to: the case itself, or its network."""
    return case.network if isinstance(case, OnNetwork) else case


@dataclass(frozen=True)
class Solution:
    """What has passed its problem's check. `links` are edges, or for Set Cover indices of sets."""

    instance: Any = field(repr=False)
    links: tuple[Any, ...]
    rerouted: tuple[Hashable, ...]
    _cost: Any = field(repr=False)
    _own_cost: Cost | None = field(default=None, repr=False)

    @property
    def cost(self) -> int:
        """Its total weight. For a route, that is of the trees that must be retuned.

        Under a variant's own cost it is the first number of that, which may be a float.
        """
        cost: int = self._cost
        return cost

    @property
    def whole_cost(self) -> Cost:
        """What decides which of two solutions is the better: `cost`, or all of a variant's own."""
        return self._cost if self._own_cost is None else self._own_cost

    def _repr_svg_(self) -> str | None:
        return _draw(self.instance, self.links)


def listed(links: Any) -> list[Any] | None:
    """The JSON form of a solution's links, or None."""
    return None if links is None else [list(e) if type(e) is tuple else e for e in links]
