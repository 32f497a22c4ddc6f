"""The true state of a network under a policy: which request holds which wavelength on which link.

A policy is judged against this, and never against its own books. So the ledger shares no code
with `wrm.online.Scheme`, which is one of the policies that it judges.
"""

from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple

from wrm.errors import RouteError
from wrm.model import Instance, Link, Node
from wrm.model.instance import assemble
from wrm.model.light_tree import assemble_tree
from wrm.model.route import checked_tree
from wrm.problems.networks import show_arc
from wrm.problems.sequences.decisions import Decision, Move
from wrm.problems.sequences.events import Arrival
from wrm.text import count, show_name


class Lit(NamedTuple):
    """A live request, and what it holds. Its links are written as the network lists them."""

    request: Arrival
    links: tuple[Link, ...]
    wavelength: int
    times_moved: int = 0


class NetworkLedger:
    """It starts empty. `network` gives the nodes and the links, and its own request is ignored."""

    def __init__(self, network: Instance, wavelengths: int) -> None:
        self.network = network
        self.wavelengths = range(wavelengths)
        #: By id, the oldest first.
        self.live: dict[Hashable, Lit] = {}
        # For each link, the request that holds each wavelength that is taken.
        self._holders: dict[Link, dict[int, Hashable]] = {link: {} for link in network.links}
        self._as_listed: dict[Link, Link] = {}
        self._onward: dict[Node, list[tuple[Node, Link]]] = {node: [] for node in network.nodes}
        for link in network.links:
            for tail, head in (link,) if network.directed else (link, link[::-1]):
                self._as_listed[tail, head] = link
                self._onward[tail].append((head, link))

    # Changes

    def admit(self, request: Arrival, decision: Decision) -> None:
        """Make the moves in order, and light the tree. Raises RouteError at the first that fails.

        The moves before that one stay made.
        """
        links = self._checked_links(request, decision)
        for move in decision.moves:
            self.move(move)
        self._check_vacant(links, decision.wavelength, "it takes", "taken")
        self._hold(Lit(request, links, decision.wavelength))

    def _checked_links(self, request: Arrival, decision: Decision) -> tuple[Link, ...]:
        """The decision's links as the network lists them. Raises RouteError if they are no tree."""
        ends = request.source, request.destinations
        links = checked_tree(decision.links, self._as_listed, self.network.directed, *ends)
        return tuple([self._as_listed[link] for link in links])

    def depart(self, id: Hashable) -> None:
        """Put out a request's tree, if it has one."""
        if id in self.live:
            self._release(self.live.pop(id))

    def move(self, move: Move) -> None:
        """Retune one tree. Raises RouteError, and then changes nothing."""
        name = f"request {show_name(move.id)}"
        lit = self.live.get(move.id)
        if lit is None:
            raise RouteError(f"it moves {name}, which is not lit", "moved-unlit")
        if move.wavelength == lit.wavelength:
            message = f"it moves {name} to wavelength {move.wavelength}, where that is already"
            raise RouteError(message, "moved-onto-taken", lit.links)
        self._check_vacant(lit.links, move.wavelength, f"it moves {name} to", "moved-onto-taken")
        self._release(lit)
        self._hold(lit._replace(wavelength=move.wavelength, times_moved=lit.times_moved + 1))

    def _check_vacant(
        self, links: tuple[Link, ...], wavelength: int, what: str, cause: str
    ) -> None:
        if wavelength not in self.wavelengths:
            there = count(len(self.wavelengths), "wavelength")
            message = f"{what} wavelength {wavelength}, but the network has {there}, from 0"
            raise RouteError(message, "no-wavelength")
        taken = [link for link in links if wavelength in self._holders[link]]
        if taken:
            holder = show_name(self._holders[taken[0]][wavelength])
            where = show_arc(taken[0], self.network.directed)
            message = f"{what} wavelength {wavelength}, which request {holder} holds on {where}"
            raise RouteError(message, cause, taken)

    def _hold(self, lit: Lit) -> None:
        self.live[lit.request.id] = lit
        for link in lit.links:
            self._holders[link][lit.wavelength] = lit.request.id

    def _release(self, lit: Lit) -> None:
        for link in lit.links:
            del self._holders[link][lit.wavelength]

    # Questions

    def vacancy(self, lit: Lit, gone: Iterable[Lit] = ()) -> int | None:
        """The lowest other wavelength that is free on all of a tree's links, or would be if some
        trees were `gone`. With one, the tree is tunable."""
        absent = {each.request.id for each in gone}
        holders = [self._holders[link] for link in lit.links]
        taken = {
            wavelength for held in holders for wavelength, id in held.items() if id not in absent
        }
        taken.add(lit.wavelength)
        return next((each for each in self.wavelengths if each not in taken), None)

    def on(self, wavelength: int) -> list[Lit]:
        """The trees of one wavelength."""
        return [lit for lit in self.live.values() if lit.wavelength == wavelength]

    def tunable_on(self, wavelength: int) -> list[Lit]:
        """The trees of one wavelength that could be moved to another."""
        return [lit for lit in self.on(wavelength) if self.vacancy(lit) is not None]

    def distinct_wavelengths(self) -> Iterator[int]:
        """Those that are in use, and the first that is not, since all of those are alike."""
        used = {lit.wavelength for lit in self.live.values()}
        yield from sorted(used)
        unused = next((each for each in self.wavelengths if each not in used), None)
        if unused is not None:
            yield unused

    def reached(self, source: Node, wavelength: int, movable: Iterable[Lit] = ()) -> set[Node]:
        """The nodes to which a wavelength's free links lead, with those of some of its trees."""
        yielding = {lit.request.id for lit in movable}
        reached = {source}
        stack = [source]
        while stack:
            for head, link in self._onward[stack.pop()]:
                holders = self._holders[link]
                is_usable = wavelength not in holders or holders[wavelength] in yielding
                if is_usable and head not in reached:
                    reached.add(head)
                    stack.append(head)
        return reached

    def instance(self, request: Arrival, wavelength: int, movable: Iterable[Lit] = ()) -> Instance:
        """The WRM instance of a wavelength's free links, with some of its trees."""
        trees = [assemble_tree(lit.request.id, lit.request.source, lit.links, 1) for lit in movable]
        yielded = {link for tree in trees for link in tree.links}
        links = [
            link
            for link, holders in self._holders.items()
            if wavelength not in holders or link in yielded
        ]
        network = self.network
        ends = request.source, request.destinations
        return assemble(network.directed, network.nodes, tuple(links), tuple(trees), *ends)
