"""A sequence of arrivals and departures on a network, and its JSON form."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from wrm.errors import InputError, InstanceError
from wrm.limits import MAX_WAVELENGTHS
from wrm.model import Instance, Link, Node, Problem
from wrm.model.dict_form import held_by
from wrm.model.keys import check_header, check_keys, nearest_key
from wrm.model.printing import print_lines
from wrm.model.problem import OnNetwork, Size
from wrm.model.validation import as_links, as_names
from wrm.problems.sequences.events import Arrival, Event, checked_events, event_to_dict
from wrm.problems.variants.case import VariantCase
from wrm.text import show

FORMAT = "wrm-sequence"
_REQUIRED = ("directed", "links", "wavelengths", "events")
_OF_VARIANTS = ("variant", "extras")
_OPTIONAL = ("format", "version", "nodes", "name", "note", "comment", *_OF_VARIANTS)


@dataclass(frozen=True, init=False, repr=False)
class EventSequence(OnNetwork):
    """Arrivals and departures on a network that starts empty: the case of an on-line policy.

    Parameters
    ----------
    links : iterable of pairs of nodes
        At least one.
    wavelengths : int
        How many each link carries, from 1 to 4,096.
    events : iterable
        Each is an `Arrival`, a `Departure`, or the JSON form of one.
    directed : bool, default False
    nodes : iterable, optional
        By default, the ends of the links.

    Attributes
    ----------
    size : Size
        `n` counts the nodes, `m` the events, `k` the destinations of the largest request, `t` the
        links, and `B` the wavelengths.

    Raises
    ------
    InstanceError
        Naming the link or the event at fault.

    Examples
    --------
    >>> events = [{"arrive": 1, "source": "a", "destinations": ["b"]}, {"depart": 1}]
    >>> EventSequence([("a", "b")], wavelengths=2, events=events).events
    (Arrival(id=1, source='a', destinations=('b',)), Departure(id=1))
    """

    kind = FORMAT
    parts = "decisions"
    weights = ()

    network: Problem
    wavelengths: int
    events: tuple[Event, ...]
    nodes: tuple[Node, ...] = field(compare=False)
    links: tuple[Link, ...] = field(compare=False)

    def __init__(
        self,
        links: Iterable[Iterable[Node]],
        *,
        wavelengths: int,
        events: Iterable[Event | Mapping[str, Any]],
        directed: bool = False,
        nodes: Iterable[Node] | None = None,
    ) -> None:
        if type(wavelengths) is not int or not 1 <= wavelengths <= MAX_WAVELENGTHS:
            raise InstanceError(
                f"wavelengths must be a whole number from 1 to {MAX_WAVELENGTHS:,}, "
                f"not {show(wavelengths)}"
            )
        pairs = as_links(links)
        if not pairs:
            raise InstanceError("the network has no link")
        names = None if nodes is None else as_names(nodes, "nodes")
        if names == ():
            raise InstanceError("nodes is empty; list the ends of the links, or leave it out")
        source = names[0] if names else pairs[0][0]
        # An instance with an empty request makes every check that a graph needs.
        graph = Instance(
            links=pairs, nodes=names, directed=directed, source=source, destinations=()
        )
        _fill(self, graph, wavelengths, checked_events(events, graph.nodes))

    @property
    def extras(self) -> dict[str, Any]:
        """Under a variant, the extras of the case, the nodes and the links. Otherwise empty."""
        network = self.network
        if not isinstance(network, VariantCase):
            return {}
        scopes = {name: scope for name, (scope, _) in network.values.items()}
        return {name: v for name, v in network.extras.items() if scopes[name] != "each_tree"}

    @property
    def plain(self) -> "EventSequence":
        return self.on(self.network.plain) if self.needs_code else self

    @property
    def carries_weights(self) -> bool:
        return False

    def on(self, network: Problem) -> "EventSequence":
        return assemble(network, self.wavelengths, self.events)

    def until(self, events: int) -> "EventSequence":
        """The same network with only the first so many events."""
        return assemble(self.network, self.wavelengths, self.events[:events])

    def play(self, policy: Callable[..., Any]) -> list[Any]:
        """What a fresh policy returns for each arrival, unjudged.

        Parameters
        ----------
        policy : class
            Or any callable that is called as a policy's constructor is.

        Returns
        -------
        list of Admission or None

        Examples
        --------
        >>> from wrm.online import Scheme
        >>> events = [Arrival(id, "a", ("b",)) for id in (1, 2)]
        >>> case = EventSequence([("a", "b")], wavelengths=1, events=events)
        >>> [admission is None for admission in case.play(Scheme)]
        [False, True]
        """
        controller = start_policy(policy, self)
        live: set[Hashable] = set()
        admissions = []
        for event in self.events:
            if isinstance(event, Arrival):
                admission = controller.arrive(event.id, event.source, list(event.destinations))
                admissions.append(admission)
                if admission is not None:
                    live.add(event.id)
            elif event.id in live:
                live.remove(event.id)
                controller.depart(event.id)
        return admissions

    def to_dict(self) -> dict[str, Any]:
        """The JSON form, as a fresh dictionary."""
        of_network = self.network.to_dict()
        return {
            "format": FORMAT,
            "version": 1,
            "directed": self.directed,
            "nodes": list(self.nodes),
            "links": [list(link) for link in self.links],
            "wavelengths": self.wavelengths,
            "events": [event_to_dict(event) for event in self.events],
            **{key: of_network[key] for key in _OF_VARIANTS if key in of_network},
        }

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """The sequence in its JSON form. Raises InputError, naming the key or event at fault."""
        data = held_by(data)
        check_header(data, FORMAT, 1)
        check_keys(data, _REQUIRED)
        for key in data:
            if key not in (*_REQUIRED, *_OPTIONAL):
                near = nearest_key(key, list(_OPTIONAL))
                hint = f'; did you mean "{near}"?' if near else ""
                raise InputError(f"the key {show(key)} is no part of a sequence{hint}")
        case = cls(**{key: data[key] for key in (*_REQUIRED, "nodes") if key in data})
        if not data.keys().isdisjoint(_OF_VARIANTS):
            _fill(case, VariantCase.around(case.network, data), case.wavelengths, case.events)
        return case

    def __repr__(self) -> str:
        """An expression that makes an equal case."""
        if self.needs_code:
            return f"wrm.problems.from_dict({self.to_dict()!r})"
        return (
            f"EventSequence({self.links!r}, wavelengths={self.wavelengths}, "
            f"events={self.events!r}, directed={self.directed}, nodes={self.nodes!r})"
        )

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """The same expression for Hypothesis and IPython, with an event to a line."""
        if self.needs_code:
            printer.text(repr(self))
            return
        lines = [
            f"{self.links!r},",
            f"nodes={self.nodes!r},",
            f"directed={self.directed},",
            f"wavelengths={self.wavelengths},",
            "events=[",
            *[f"    {event!r}," for event in self.events],
            "],",
        ]
        print_lines("EventSequence", lines, printer)


def assemble(network: Problem, wavelengths: int, events: tuple[Event, ...]) -> EventSequence:
    """A sequence of parts that are known to fit."""
    case = object.__new__(EventSequence)
    _fill(case, network, wavelengths, events)
    return case


def _fill(
    case: EventSequence, network: Problem, wavelengths: int, events: tuple[Event, ...]
) -> None:
    graph = network.plain
    assert isinstance(graph, Instance)
    groups = [len(event.destinations) for event in events if isinstance(event, Arrival)]
    # The events take the place of the links among the sizes. They are what a call's time grows
    # with, and what a reader has to follow, so the search and the shrinker keep them few.
    largest_group = max(groups, default=0)
    size = Size(len(graph.nodes), len(events), largest_group, len(graph.links), wavelengths)
    vars(case).update(
        network=network,
        wavelengths=wavelengths,
        events=events,
        nodes=graph.nodes,
        links=graph.links,
        directed=graph.directed,
        size=size,
        fewest_destinations=min(groups, default=len(graph.nodes) - 1),
        needs_code=network.needs_code,
    )


def graph_of(case: EventSequence) -> Instance:
    """A sequence's nodes and links, as an instance with no tree and no destination."""
    graph = case.network.plain
    assert isinstance(graph, Instance)
    return graph


def start_policy(policy: Callable[..., Any], case: EventSequence) -> Any:
    """A policy on a sequence's network, still empty. It may change what it is given."""
    links = list(case.links)
    nodes = list(case.nodes)
    return policy(
        links, wavelengths=case.wavelengths, directed=case.directed, nodes=nodes, **case.extras
    )


def is_sequence(data: Any) -> bool:
    """Whether a document is a sequence, or a saved case of one."""
    data = held_by(data)
    if not isinstance(data, Mapping):
        return False
    # With events, a misspelt format is then refused as a sequence's, and not as an instance's.
    stated = data.get("format")
    is_other = stated in ("wrm-instance", "wrm-problem")
    return stated == FORMAT or ("events" in data and not is_other)
