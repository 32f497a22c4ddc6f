"""What a policy decided for one arrival, as plain data that any process or file can hold."""

import operator
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple

from wrm.errors import InputError, RouteError
from wrm.model import Instance, Link
from wrm.model.keys import check_keys, get_list
from wrm.model.validation import as_links, as_names
from wrm.problems.networks import is_boolean, is_collection, own_name, read_links
from wrm.problems.sequences.events import Arrival
from wrm.text import show

# No chain of moves is so long, and an iterator may be endless.
_MOST_MOVES = 100_000


class Move(NamedTuple):
    """A lit tree is retuned to another wavelength, and keeps its links."""

    id: Hashable
    wavelength: int


class Decision(NamedTuple):
    """An admission: the moves are made in order, and then the tree is lit. None is a block."""

    links: tuple[Link, ...]
    wavelength: int
    moves: tuple[Move, ...] = ()

    @property
    def cost(self) -> int:
        """The number of trees that it moves."""
        return len({move.id for move in self.moves})


class Misstep(NamedTuple):
    """Where in a sequence a policy went wrong."""

    #: The index of the event.
    event: int
    #: What it decided for each arrival so far. A wrong decision is the last, if it could be read.
    decisions: tuple[Decision | None, ...]
    #: What Figure 1 could have done in its place, if it blocked or moved too many trees.
    better: Decision | None = None

    def to_dict(self) -> dict[str, Any]:
        """The keys of a finding."""
        return {
            "event": self.event,
            "decisions": [_decision_to_dict(each) for each in self.decisions],
            "optimal_decision": _decision_to_dict(self.better),
        }

    @classmethod
    def from_dict(cls, finding: Mapping[str, Any]) -> "Misstep | None":
        """What a finding says, or None if it names no event. Raises InputError."""
        event = finding.get("event")
        if event is None:
            return None
        if type(event) is not int or event < 0:
            raise InputError(f'"event" is {show(event)}, not a whole number from 0 up')
        listed = enumerate(get_list(finding, "decisions"))
        decisions = [_decision_from_dict(each, f"decisions[{at}]") for at, each in listed]
        better = _decision_from_dict(finding.get("optimal_decision"), "optimal_decision")
        return cls(event, tuple(decisions), better)


def read_decision(
    value: Any, arrival: Arrival, network: Instance, ids: Mapping[Hashable, Hashable]
) -> Decision | None:
    """The decision in what `arrive` returned. Raises RouteError if it has not the form of one.

    `ids` maps each live request's id to itself.
    """
    if value is None:
        return None
    if not all(hasattr(value, name) for name in ("tree", "wavelength", "moved")):
        raise _malformed(f"it returned {show(value)}, which is neither None nor an Admission")
    root = getattr(value.tree, "root", arrival.source)
    if root != arrival.source:
        message = f"its tree has the root {show(root)}, and the source is {show(arrival.source)}"
        raise RouteError(message, "root")
    given = getattr(value.tree, "links", value.tree)
    start = arrival.source if network.directed else None
    links = read_links(given, network.nodes, len(network.arcs), start, "link")
    moves = [Move(own_name(id, ids), _wavelength(to)) for id, to in _pairs(value.moved)]
    return Decision(tuple(links), _wavelength(value.wavelength), tuple(moves))


def _pairs(moved: Any) -> Iterable[Sequence[Any]]:
    """A mapping cannot name a tree twice, so a chain of moves may also be a list of pairs."""
    if isinstance(moved, Mapping):
        return moved.items()
    if is_collection(moved):
        pairs = list(islice(moved, _MOST_MOVES))
        if all(isinstance(pair, tuple | list) and len(pair) == 2 for pair in pairs):
            return pairs
    raise _malformed(f"`moved` is {show(moved)}, which is no mapping from ids to wavelengths")


def _wavelength(value: Any) -> int:
    if is_boolean(value) or not hasattr(value, "__index__"):
        raise _malformed(f"it gave the wavelength {show(value)}, which is no whole number")
    return operator.index(value)


def _malformed(message: str) -> RouteError:
    return RouteError(message, "malformed")


def _decision_to_dict(decision: Decision | None) -> dict[str, Any] | None:
    if decision is None:
        return None
    return {
        "links": [list(link) for link in decision.links],
        "wavelength": decision.wavelength,
        "moved": [list(move) for move in decision.moves],
    }


def _decision_from_dict(data: Any, place: str) -> Decision | None:
    if data is None:
        return None
    try:
        check_keys(data, ("links", "wavelength", "moved"))
        pairs = list(_pairs(get_list(data, "moved")))
        as_names([id for id, _ in pairs], "moved")
        moves = [Move(id, _wavelength(to)) for id, to in pairs]
        return Decision(as_links(data["links"]), _wavelength(data["wavelength"]), tuple(moves))
    except (InputError, RouteError) as error:
        raise InputError(f"{place}: {error}") from None
