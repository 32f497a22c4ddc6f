"""Running arrivals and departures through the scheme and its model side by side."""

from __future__ import annotations

import contextlib
from collections.abc import Hashable, Iterator
from functools import partial
from typing import Any

from wrm.errors import RouteError
from wrm.model import Instance, Route
from wrm.online.scheme import Admission, Scheme, Step, StepError
from wrm.problems.sequences.case import EventSequence, assemble, start_policy
from wrm.problems.sequences.decisions import Decision, Misstep, Move
from wrm.problems.sequences.events import Arrival, Departure, Event
from wrm.properties.online.state_machine.model import Held, Model
from wrm.text import count, show


class Breach(Exception):
    """A broken rule. `rule` is the same for every sequence that breaks it."""

    def __init__(self, rule: str, message: str, instance: Instance | None = None) -> None:
        super().__init__(message)
        self.rule = rule
        self.instance = instance


class _Sabotage(Exception):
    pass


class Lockstep:
    """The scheme and the model on a sequence's network. `play` raises Breach where they part."""

    def __init__(
        self, network: EventSequence, step: Step, *, exact: bool, max_tree_nodes: int | None
    ) -> None:
        self.model = Model(network.links, network.wavelengths, network.directed)
        self.rescues = 0
        self._network = network
        self._scheme = start_policy(partial(Scheme, step=self._recorded_step), network)
        self._step, self._exact, self._max_tree_nodes = step, exact, max_tree_nodes
        self._events: list[Event] = []
        self._decisions: list[Decision | None] = []
        self._fails_at = 0
        self._answers: dict[Instance, Any] = {}
        self._asked: list[Instance] = []
        self._routes: list[Route] = []

    @property
    def played(self) -> EventSequence:
        """The events so far, without those that were passed over."""
        return assemble(self._network.network, self._network.wavelengths, tuple(self._events))

    @property
    def misstep(self) -> Misstep:
        """The scheme's decisions, up to the event at which there was a breach."""
        return Misstep(len(self._events) - 1, tuple(self._decisions))

    def play(self, event: Event) -> None:
        """Apply one event to both, and check every rule. Only a live request departs."""
        if isinstance(event, Arrival):
            self._events.append(event)
            self._arrive(event)
            tree = self.model.live.get(event.id)
            if tree and self._max_tree_nodes and len(tree.links) >= self._max_tree_nodes:
                # The step must never meet a tree beyond its limit.
                self.play(Departure(event.id))
        elif event.id in self.model.live:
            self._events.append(event)
            with _scheme_at_work():
                self._scheme.depart(event.id)
            del self.model.live[event.id]
            self._compare("a departure frees its own tree and changes no other")

    def _recorded_step(self, instance: Instance) -> Any:
        self._asked.append(instance)
        if len(self._asked) == self._fails_at:
            raise _Sabotage
        if instance not in self._answers:
            answer = self._step(instance)
            self._answers[instance] = list(answer) if isinstance(answer, Iterator) else answer
        links = self._answers[instance]
        # It is for the scheme to refuse what is no route.
        with contextlib.suppress(RouteError):
            route = Route(instance, links)
            self._routes.append(route)
            return list(route.links)
        return links

    def _admission(self, request: Arrival) -> Admission | None:
        """What the scheme makes of a request, once it has come through a failure of each call.

        The step's first call is made to raise, then its second, and so on until the scheme needs
        no more. The step's answers are kept meanwhile, so it is asked nothing twice.
        """
        self._answers, self._fails_at = {}, 0
        while True:
            self._fails_at += 1
            self._asked, self._routes = [], []
            try:
                with _scheme_at_work():
                    admission: Admission | None = self._scheme.arrive(*request)
            except StepError as error:
                self._compare("a failed step leaves the network as it was")
                self._check_instances(request)
                if not isinstance(error.__cause__, _Sabotage):
                    raise Breach(error.kind, f"the algorithm {error}", error.instance) from None
            else:
                return admission

    def _arrive(self, request: Arrival) -> None:
        admission = self._admission(request)
        self._decisions.append(None if admission is None else _decision(admission))
        self._check_instances(request)
        if len(self._routes) < len(self._asked):
            raise Breach("ignored", "the scheme carried on after its step had failed")
        least = self.model.least_costs(request.source, request.destinations)
        if admission is None:
            if least:
                message = f"the request was blocked, but wavelength {min(least)} can serve it"
                raise Breach("blocked", message)
            self._compare("a blocked request leaves the network as it was")
            return
        self._check_moves(admission, least)
        self._check_cost(admission, least)
        live = self.model.live
        for id, wavelength in admission.moved.items():
            live[id] = live[id]._replace(wavelength=wavelength)
        links = self.model.spell(admission.tree.links)
        live[request.id] = Held(request.source, request.destinations, admission.wavelength, links)
        self._compare("only the trees reported move, and they keep their links")
        self.rescues += bool(admission.moved)

    def _check_instances(self, request: Arrival) -> None:
        for instance in self._asked:
            asked = instance.source, instance.destinations, instance.directed
            meant = request.source, request.destinations, self.model.directed
            if asked != meant or not self.model.wavelengths_of(instance):
                message = "the step's instance is not one wavelength's free links and tunable trees"
                raise Breach("instance", message, instance)

    def _check_moves(self, admission: Admission, least: dict[int, int]) -> None:
        model, moved = self.model, set(admission.moved)
        if 0 in least.values() and (moved or self._asked):
            raise Breach("needless", "Phase 2 ran, though Phase 1 can serve the request")
        for id in admission.moved:
            if id not in model.live or id not in model.tunable(model.live[id].wavelength):
                raise Breach("untunable", f"request {id} was moved, but is not tunable")
        links = model.spell(admission.tree.links)
        touched = {
            id
            for id, tree in model.live.items()
            if tree.wavelength == admission.wavelength and tree.links & links
        }
        if moved != touched:
            message = f"the route touches {_ids(touched)}, but the scheme moved {_ids(moved)}"
            raise Breach("moves", message)
        if moved and links not in [model.spell(route.links) for route in self._routes]:
            raise Breach("route", "the new tree is none of the step's routes")

    def _check_cost(self, admission: Admission, least: dict[int, int]) -> None:
        # A wavelength stands at the step's cost, or, if the step was spared it, at the least
        # that any step could have answered. The step is never asked twice: it may be random.
        offers = dict(least)
        for route in self._routes:
            wavelength, *_ = self.model.wavelengths_of(route.instance)
            offers[wavelength] = route.cost
            if self._exact and route.cost > least[wavelength]:
                message = (
                    f"the algorithm moves {count(route.cost, 'tree')} on wavelength "
                    f"{wavelength}, where {least[wavelength]} would do"
                )
                raise Breach("bound", message, route.instance)
        best = min(offers, key=offers.__getitem__)
        if len(admission.moved) > offers[best]:
            message = (
                f"the scheme moved {count(len(admission.moved), 'tree')} on wavelength "
                f"{admission.wavelength}, but wavelength {best} costs {offers[best]}"
            )
            raise Breach("cheapest", message)

    def _compare(self, rule: str) -> None:
        model = self.model
        actual = {t.id: (t.root, w, model.spell(t.links)) for t, w in self._scheme.trees()}
        expected = {id: (t.source, t.wavelength, t.links) for id, t in model.live.items()}
        if actual != expected:
            wrong = {id for id in actual | expected if actual.get(id) != expected.get(id)}
            raise Breach(rule, f"{_ids(wrong)} broke the rule that {rule}")
        if flaw := model.flaw(self._scheme.free_wavelengths()):
            raise Breach("state", flaw)


@contextlib.contextmanager
def _scheme_at_work() -> Iterator[None]:
    try:
        yield
    except StepError:
        raise
    except Exception as error:
        raise Breach("raised", f"the scheme raised {show(error, 200)}") from error


def _decision(admission: Admission) -> Decision:
    moves = tuple(Move(*move) for move in admission.moved.items())
    return Decision(admission.tree.links, admission.wavelength, moves)


def _ids(ids: set[Hashable]) -> str:
    names = ", ".join(sorted(map(str, ids)))
    return f"request{'s' * (len(ids) > 1)} {names}" if ids else "no request"
