"""The two-phase scheme for on-line multicast (Section 3 and Figure 1 of the paper)."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from wrm.errors import InputError, RouteError, WrmError
from wrm.limits import MAX_WAVELENGTHS
from wrm.model import Instance, LightTree, Link, Node, Position, Solution
from wrm.model.cost import is_dearer, is_nothing
from wrm.model.validation import as_links, as_names, check_request
from wrm.online.network import WdmNetwork, lowest, members
from wrm.problems import rules_of
from wrm.problems.loading import variant_of_wrm
from wrm.problems.rules import Rules
from wrm.problems.variants.on_line import case_on_network, network_extras
from wrm.text import show

#: It takes an instance and, under a variant, the extras by keyword.
Step = Callable[..., Iterable[Link] | None]
#: A wavelength, and the route that it offers.
_Choice = tuple[int, Solution]


class StepError(WrmError):
    """The WRM step failed.

    Attributes
    ----------
    kind : str
        A finding's kind, such as "invalid".
    instance : Instance
        What the step was asked.
    """

    def __init__(self, message: str, kind: str, instance: Instance) -> None:
        super().__init__(message)
        self.kind = kind
        self.instance = instance

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.kind, self.instance)


@dataclass(frozen=True)
class Admission:
    """How a request was admitted.

    Attributes
    ----------
    tree : LightTree
        The request's new tree, under the request's id.
    wavelength : int
    moved : mapping
        From each retuned tree's id to its new wavelength.

    Examples
    --------
    >>> scheme = Scheme([("a", "b")], wavelengths=2)
    >>> admission = scheme.arrive("first", "a", ["b"])
    >>> admission.tree.links, admission.wavelength, admission.moved
    ((('a', 'b'),), 0, {})
    """

    tree: LightTree
    wavelength: int
    moved: Mapping[Hashable, int]


class Scheme:
    """A WDM network without wavelength conversion, which admits requests as in Figure 1.

    Where the paper leaves a choice, the lowest wavelength wins, and Phase 1 takes a tree of
    fewest-hop paths. Under a variant, Phase 1 asks the step on each wavelength's free links
    alone, so the rule holds for every tree that is lit. If the variant has a cost of its own,
    that chooses the wavelength in each phase.

    Parameters
    ----------
    links : iterable of pairs of nodes
    wavelengths : int
        How many each link carries. They are numbered from 0.
    step : callable, optional
        It takes a wrm.Instance and returns a route's links. Without it nothing is rerouted,
        and a variant's request gets a tree of fewest-hop paths that the rule allows, or none.
    directed : bool, default False
        If true, (u, v) and (v, u) are two links. An undirected link carries one tree on a
        wavelength, whichever way the signal goes.
    nodes, positions : optional
        As for wrm.Instance.
    problem : variant or str, optional
        The rule of a variant of WRM, as for `wrm.declare`.
    may_block : bool, default False
        Whether the step may return None where a route exists. Under a variant it always may,
        since only an oracle could tell whether the rule allows one.
    reroute : bool, default True
        If false, there is no Phase 2. That is the baseline for a step under a variant.
    **extras
        The variant's extras for the whole network. The step gets them by keyword, cut to its
        instance. An extra of each tree is one value for all trees, by default its first.

    Raises
    ------
    InputError
        Unless the links make a simple graph, there are 1 to 4,096 wavelengths, and the extras
        are those of a variant of WRM.

    References
    ----------
    Wan and Liang, "Wavelength Rerouting for On-line Multicast in WDM Networks".

    Examples
    --------
    >>> import wrm
    >>> scheme = Scheme(
    ...     [("a", "b"), ("b", "c")], wavelengths=2, step=lambda instance: wrm.solve(instance).links
    ... )
    >>> [scheme.arrive(id, "b", [to]).wavelength for id, to in [(1, "a"), (2, "c"), (3, "c")]]
    [0, 0, 1]
    >>> scheme.depart(2)
    >>> scheme.arrive(4, "a", ["c"]).moved
    {1: 1}
    """

    def __init__(
        self,
        links: Iterable[Iterable[Node]],
        *,
        wavelengths: int,
        step: Step | None = None,
        directed: bool = False,
        nodes: Iterable[Node] | None = None,
        positions: Mapping[Node, Position] | None = None,
        problem: Any = None,
        may_block: bool = False,
        reroute: bool = True,
        **extras: Any,
    ) -> None:
        self._variant = variant = variant_of_wrm(problem)
        if variant is not None:
            check_extra_names(variant.keywords)
        elif extras:
            raise TypeError(
                f"Scheme() got an unexpected keyword argument {next(iter(extras))!r}; "
                "an extra needs its variant, as problem="
            )
        if type(wavelengths) is not int or not 1 <= wavelengths <= MAX_WAVELENGTHS:
            raise InputError(
                f"wavelengths must be a whole number from 1 to {MAX_WAVELENGTHS:,}, "
                f"not {show(wavelengths)}"
            )
        if step is not None and not callable(step):
            raise InputError(f"step must be a function of an instance, not {show(step)}")
        pairs = as_links(links)
        if not pairs:
            raise InputError("the network has no link")
        names = None if nodes is None else as_names(nodes, "nodes")
        # An instance with an empty request makes every check that a graph needs.
        graph = Instance(
            links=pairs,
            nodes=names,
            directed=directed,
            positions=positions,
            source=names[0] if names else pairs[0][0],
            destinations=(),
        )
        self._network = WdmNetwork(graph, wavelengths)
        self._extras = network_extras(variant, graph, extras) if variant else {}
        self._step = step
        self._may_block = may_block or variant is not None
        self._reroutes = reroute and step is not None

    def arrive(self, id: Hashable, source: Node, destinations: Iterable[Node]) -> Admission | None:
        """Admit a request under a new id, or return None if it is blocked.

        All or nothing: unless an Admission is returned, the network is as it was. A request
        is blocked only if no wavelength can serve it. With an exact step, the fewest trees
        move. Takes O(w m) operations on w-bit masks, and at most w calls of the step, or 2w
        under a variant. A wavelength on which a step that may block returns None is passed over.

        Parameters
        ----------
        id : hashable
            No live request may have it.
        source : node
        destinations : iterable of nodes
            At least one.

        Returns
        -------
        Admission or None

        Raises
        ------
        InputError
            For a bad request.
        StepError
            If the step raises, returns no valid route, or breaks the rule. Also if it returns
            None and may not block: it is asked only where a route exists.

        Examples
        --------
        >>> scheme = Scheme([("a", "b")], wavelengths=2)
        >>> [scheme.arrive(id, "a", ["b"]) is None for id in range(3)]
        [False, False, True]
        """
        network = self._network
        group = self._checked(id, source, destinations)

        # Phase 1.
        free = network.connecting(network.free, source, group)
        if free and self._variant is None:
            wavelength = lowest(free)
            links = network.shortest_paths(wavelength, source, group)
            return Admission(network.add(id, source, links, wavelength), wavelength, {})
        choice = _cheapest(self._free_routes(free, source, group)) if free else None

        # Phase 2, step 2 of Figure 1. Nothing has changed until the choice is made.
        if choice is None and self._reroutes:
            choice = _cheapest(self._routes(free, source, group))
        if choice is None:
            return None
        wavelength, route = choice
        # The touched trees share a wavelength, so no link: moving one takes no vacancy from
        # another, even where all go to the same wavelength.
        moved = {tree: network.retune(tree) for tree in route.rerouted}
        return Admission(network.add(id, source, route.links, wavelength), wavelength, moved)

    def depart(self, id: Hashable) -> None:
        """End a live request, and free its wavelength.

        Parameters
        ----------
        id : hashable

        Raises
        ------
        InputError
            If no live request has that id.

        Examples
        --------
        >>> scheme = Scheme([("a", "b")], wavelengths=2)
        >>> _ = scheme.arrive("first", "a", ["b"])
        >>> scheme.depart("first")
        >>> scheme.trees()
        []
        """
        as_names((id,), "id")
        if id not in self._network:
            raise InputError(f"no live request has the id {show(id)}")
        self._network.remove(id)

    def trees(self) -> list[tuple[LightTree, int]]:
        """Each live request's tree with its wavelength.

        Returns
        -------
        list of (LightTree, int)
            Oldest first.

        Examples
        --------
        >>> scheme = Scheme([("a", "b")], wavelengths=2)
        >>> _ = scheme.arrive("first", "a", ["b"])
        >>> [(tree.id, wavelength) for tree, wavelength in scheme.trees()]
        [('first', 0)]
        """
        return self._network.trees()

    def free_wavelengths(self) -> dict[Link, list[int]]:
        """For each link, the wavelengths that no tree holds on it: the paper's Λ_e.

        Returns
        -------
        dict from link to list of int

        Examples
        --------
        >>> scheme = Scheme([("a", "b")], wavelengths=2)
        >>> _ = scheme.arrive("first", "a", ["b"])
        >>> scheme.free_wavelengths()
        {('a', 'b'): [1]}
        """
        network = self._network
        pairs = zip(network.links, network.free, strict=True)
        return {link: list(members(free)) for link, free in pairs}

    def _checked(
        self, id: Hashable, source: Node, destinations: Iterable[Node]
    ) -> tuple[Node, ...]:
        as_names((id, source), "a request's id and source")
        group = as_names(destinations, "destinations")
        check_request(self._network.nodes, source, group)
        if not group:
            raise InputError(f"request {show(id)} has no destination")
        if id in self._network:
            raise InputError(f"a live request has the id {show(id)} already")
        return group

    def _free_routes(self, free: int, source: Node, group: tuple[Node, ...]) -> Iterator[_Choice]:
        """Phase 1 under a variant: a route on each wavelength whose `free` links offer one."""
        network = self._network
        for wavelength in members(free):
            instance = network.instance(wavelength, [], network.free, source, group)
            if self._step is None:
                route = self._allowed(instance, network.shortest_paths(wavelength, source, group))
            else:
                route = self._ask(self._step, instance)
            if route is not None:
                yield wavelength, route
                if is_nothing(route.whole_cost):
                    return

    def _routes(self, free: int, source: Node, group: tuple[Node, ...]) -> Iterator[_Choice]:
        """Step 1 of Figure 1: the step's route on each wavelength whose cost is finite."""
        assert self._step is not None
        network = self._network
        counts_trees = self._variant is None or self._variant.cost is None
        tunable, usable = network.tunable()
        # On any other wavelength no route exists, so no step could find one.
        for wavelength in members(network.connecting(usable, source, group)):
            if wavelength not in tunable:
                # Phase 1 has asked the step about this very instance.
                continue
            instance = network.instance(wavelength, tunable[wavelength], usable, source, group)
            if (route := self._ask(self._step, instance)) is None:
                continue
            yield wavelength, route
            # A later route touches a tree, unless the `free` links of its wavelength suffice.
            least = 1 if counts_trees and not free >> (wavelength + 1) else 0
            if not is_dearer(route.whole_cost, least):
                return

    def _rules(self, instance: Instance) -> Rules:
        if self._variant is None:
            return rules_of(instance)
        return case_on_network(self._variant, instance, self._extras)

    def _allowed(self, instance: Instance, links: list[Link]) -> Solution | None:
        try:
            return self._rules(instance).check(links)
        except RouteError:
            return None

    def _ask(self, step: Step, instance: Instance) -> Solution | None:
        rules = self._rules(instance)
        try:
            answer = step(instance, **rules.keywords())
            # A generator runs the step's own code as it is read.
            links = list(answer) if isinstance(answer, Iterator) else answer
        except StepError:
            raise
        except Exception as error:
            raise StepError(f"raised {show(error, 200)}", "crash", instance) from error
        if links is None and self._may_block:
            return None
        if links is None:
            raise StepError('said "no route", but one exists', "missed", instance)
        try:
            return rules.check(links)
        except RouteError as error:
            raise StepError(f"returned no valid route: {error}", "invalid", instance) from None


def check_extra_names(names: Iterable[str]) -> None:
    """Raise InputError for an extra that a Scheme would take for an argument of its own."""
    taken = inspect.signature(Scheme.__init__).parameters.keys() - {"extras"}
    for name in sorted(taken.intersection(names)):
        raise InputError(f"the scheme has an argument {name} itself; give the extra another name")


def _cheapest(routes: Iterable[_Choice]) -> _Choice | None:
    best = None
    for wavelength, route in routes:
        if best is None or is_dearer(best[1].whole_cost, route.whole_cost):
            best = wavelength, route
    return best
