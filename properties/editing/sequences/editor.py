"""Editing a sequence of events, and the network that it is played on."""

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from itertools import count
from random import Random
from typing import Self

from wrm.model import Link, Node, Problem
from wrm.model.instance import assemble as assemble_instance
from wrm.problems.networks import reached_from
from wrm.problems.sequences.case import assemble
from wrm.problems.sequences.events import Arrival, Departure, Event
from wrm.properties.cases.domain import Domain
from wrm.properties.cases.names import unused_names
from wrm.properties.editing.editor import Editor, components
from wrm.properties.editing.extras import Parts

#: An edit leaves no more events than this, or mutants would only ever get slower.
MOST_EVENTS = 200


class SequenceEditor(Editor):
    """Edits may leave loops, repeated links, and events that name what is gone.

    Those are left out of what is built. So a request that loses its last destination is dropped,
    and its departure goes with it.
    """

    def __init__(
        self,
        nodes: Iterable[Node],
        links: Iterable[Link],
        wavelengths: int,
        directed: bool,
        events: Iterable[Event] = (),
    ) -> None:
        self.nodes = list(nodes)
        self.links = list(links)
        self.wavelengths = wavelengths
        self.directed = directed
        self.events = list(events)

    @property
    def extent(self) -> int:
        return len(self.nodes)

    def names(self) -> list[Hashable]:
        return self.nodes

    def parts(self) -> Parts:
        return Parts(self.nodes, self.links, self.directed)

    def weights(self) -> list[int | None]:
        return []

    def reweigh(self, weights: Sequence[int]) -> None:
        """A sequence has no weights."""

    def forget_weights(self) -> None:
        """A sequence has no weights."""

    # The events

    def arrivals(self) -> list[Arrival]:
        """The requests, in order."""
        return [event for event in self.events if isinstance(event, Arrival)]

    def present(self, place: int | None = None) -> list[Hashable]:
        """The ids of the requests that have arrived before a place, and never depart."""
        departing = {event.id for event in self.events if isinstance(event, Departure)}
        return [event.id for event in self.events[:place] if event.id not in departing]

    def new_arrival(self, source: Node, destinations: Iterable[Node]) -> Arrival:
        """A request with an unused id, which is not yet among the events."""
        used = {event.id for event in self.events}
        return Arrival(next(unused_names(used, "")), source, tuple(destinations))

    def arrive(self, source: Node, destinations: Iterable[Node]) -> Hashable:
        """Add a request at the end, and return its id."""
        arrival = self.new_arrival(source, destinations)
        self.events.append(arrival)
        return arrival.id

    def depart(self, ids: Iterable[Hashable]) -> None:
        """Add some departures at the end."""
        self.events += map(Departure, ids)

    def drop_requests(self, ids: Collection[Hashable]) -> None:
        """Remove some requests, with their departures."""
        gone = set(ids)
        self.events = [event for event in self.events if event.id not in gone]

    def rename_requests(self, ids: Iterable[Hashable]) -> None:
        """Give the requests these ids, in the order of their arrival."""
        new_ids = iter(ids)
        current: dict[Hashable, Hashable] = {}
        renamed = []
        for event in self.sound_events():
            if isinstance(event, Arrival):
                current[event.id] = next(new_ids)
            renamed.append(event._replace(id=current[event.id]))
        self.events = renamed

    def sound_events(self) -> list[Event]:
        """The events without what edits have made meaningless."""
        nodes = set(self.nodes)
        present: set[Hashable] = set()
        events: list[Event] = []
        for event in self.events:
            if isinstance(event, Departure):
                if event.id in present:
                    present.remove(event.id)
                    events.append(event)
                continue
            group = dict.fromkeys(event.destinations)
            wanted = tuple([node for node in group if node in nodes and node != event.source])
            if wanted and event.source in nodes and event.id not in present:
                present.add(event.id)
                events.append(Arrival(event.id, event.source, wanted))
        return events

    def _keep_destinations(self, allowed: Mapping[Node, Collection[Node]]) -> None:
        """Leave each request only the destinations that are allowed for its source."""
        for at, event in enumerate(self.events):
            if isinstance(event, Arrival):
                kept = [node for node in event.destinations if node in allowed[event.source]]
                self.events[at] = event._replace(destinations=tuple(kept))

    # The network

    def new_node(self) -> Node:
        """Add a node with an unused name, of the type that the first node's has."""
        node = next(unused_names(set(self.nodes), "" if isinstance(self.nodes[0], int) else "n"))
        self.nodes.append(node)
        return node

    def arcs(self) -> list[Link]:
        """Each way in which a signal may take a link."""
        return self.links if self.directed else [*self.links, *[(v, u) for u, v in self.links]]

    def drop(self, names: Collection[Hashable]) -> None:
        gone = set(names)
        self.nodes = [node for node in self.nodes if node not in gone]
        self.links = [link for link in self.links if gone.isdisjoint(link)]

    def thin(self, places: Collection[int]) -> None:
        self.events = [event for at, event in enumerate(self.events) if at not in places]

    def rename(self, names: Mapping[Node, Node]) -> None:
        """Give nodes other names. Nodes that end with one name become one node."""
        self.events = self.sound_events()
        self._rename_extras(names)
        get = names.get
        self.nodes = list(dict.fromkeys(get(node, node) for node in self.nodes))
        self.links = [(get(u, u), get(v, v)) for u, v in self.links]
        for at, event in enumerate(self.events):
            if isinstance(event, Arrival):
                group = tuple([get(node, node) for node in event.destinations])
                self.events[at] = Arrival(event.id, get(event.source, event.source), group)

    def switch_kind(self) -> None:
        """Make the network directed or undirected. An undirected link becomes two opposite ones."""
        self.links = self.arcs()
        self.directed = not self.directed

    def clone(self, names: Collection[Hashable], times: int = 1) -> None:
        """A request to a node is also to its twins, and one from it is made again from each."""
        part = [node for node in self.nodes if node in names]
        links = [link for link in self.links if not set(part).isdisjoint(link)]
        for _ in range(times):
            twin = {node: self.new_node() for node in part}
            self.links += [(twin.get(u, u), twin.get(v, v)) for u, v in links]
            for at, event in enumerate(self.events):
                if isinstance(event, Arrival):
                    more = [twin[node] for node in event.destinations if node in twin]
                    self.events[at] = event._replace(destinations=(*event.destinations, *more))

    def join(self, other: Self) -> None:
        """The networks share one node, and the other's events come after these."""
        twin = other.copy()
        names = {node: self.new_node() for node in twin.nodes[1:]}
        twin.rename({twin.nodes[0]: self.nodes[0], **names})
        twin.rename_requests(unused_names({event.id for event in self.events}, ""))
        self.links += twin.links
        self.events += twin.events

    def cut(self, domain: Domain, extent: int, rng: Random) -> None:
        if self.directed not in domain.kinds:
            self.switch_kind()
        fewest = max(domain.min_nodes, domain.min_destinations + 1)
        excess = len(self.nodes) - max(domain.node_cap(extent), fewest)
        self.drop(rng.sample(self.nodes, max(0, excess)))
        while len(self.nodes) < fewest:
            self.links.append((rng.choice(self.nodes), self.new_node()))
        self.events = [
            self._with_group_within(event, domain, rng) if isinstance(event, Arrival) else event
            for event in self.sound_events()[:MOST_EVENTS]
        ]
        self.fill(rng)

    def _with_group_within(self, request: Arrival, domain: Domain, rng: Random) -> Arrival:
        group = request.destinations[: domain.max_destinations]
        if (lacking := domain.min_destinations - len(group)) > 0:
            others = [node for node in self.nodes if node != request.source and node not in group]
            group = (*group, *rng.sample(others, lacking))
        return request._replace(destinations=group)

    def connect(self, everything: bool, rng: Random) -> None:
        self.events = self.sound_events()
        if everything:
            first, *others = self._pieces()
            self.links += [(rng.choice(first), rng.choice(piece)) for piece in others]
        for request in self.arrivals():
            reached = reached_from(request.source, self.arcs())
            for node in request.destinations:
                if node not in reached:
                    self.links.append((rng.choice([v for v in self.nodes if v in reached]), node))
                    reached = reached_from(request.source, self.arcs())

    def prune(self, everything: bool) -> None:
        if everything and self.nodes:
            largest = max(self._pieces(), key=len)
            self.drop([node for node in self.nodes if node not in largest])
        self.events = self.sound_events()
        arcs = self.arcs()
        sources = {request.source for request in self.arrivals()}
        self._keep_destinations({source: reached_from(source, arcs) for source in sources})

    def _pieces(self) -> list[list[Node]]:
        return components(self.nodes, [*self.links, *[(v, u) for u, v in self.links]])

    def _build(self, max_tree_nodes: int | None, first: int | None) -> Problem:
        self._see_to_a_link()
        if first is not None:
            self.rename(dict(zip(self.nodes, count(first))))
            self.rename_requests(count(first))
        links: dict[Link, None] = {}
        for u, v in self.links:
            if u != v and (self.directed or (v, u) not in links):
                links[u, v] = None
        nodes = tuple(self.nodes)
        network: Problem = assemble_instance(self.directed, nodes, tuple(links), (), nodes[0], ())
        return assemble(network, self.wavelengths, tuple(self.sound_events()))

    def _see_to_a_link(self) -> None:
        """Every network has a link, so that no policy need be ready for none."""
        self.nodes = self.nodes or [0]
        if len(self.nodes) < 2:
            self.new_node()
        if all(u == v for u, v in self.links):
            self.links = [(self.nodes[0], self.nodes[1])]
