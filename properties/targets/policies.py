"""Playing events on an on-line policy, in the process that holds it.

The policy only decides. Its decisions are read into plain data as they are made, since it may
change later what it has returned, and are judged elsewhere, against the true state of the network.
"""

import inspect
import math
import time
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from wrm import api
from wrm.errors import InputError, RouteError
from wrm.model import Instance, Link, Problem
from wrm.online.scheme import Scheme, StepError
from wrm.oracles.allowance import Allowance
from wrm.problems.loading import problem_of
from wrm.problems.sequences.case import EventSequence, graph_of, start_policy
from wrm.problems.sequences.decisions import Decision, read_decision
from wrm.problems.sequences.events import Arrival, Event
from wrm.properties.targets.fault import Fault, Played
from wrm.properties.targets.tracebacks import fault_of_raising

# A simulation's sequence has thousands of events, so it gets the allowance many times.
_EVENTS_PER_ALLOWANCE = 250


def class_of(target: object) -> type | None:
    """The class of a policy, which `functools.partial` may wrap. None for any other target."""
    while isinstance(target, partial):
        target = target.func
    is_policy = inspect.isclass(target) and (hasattr(target, "arrive") or hasattr(target, "depart"))
    return target if is_policy else None  # type: ignore[return-value]


def check_interface(name: str, policy: Callable[..., Any], extras: Sequence[str]) -> None:
    """Refuse a class that cannot be called as a policy is. Its TypeError would be no bug."""
    cls = class_of(policy)
    for method in ("arrive", "depart"):
        if not callable(getattr(cls, method, None)):
            raise InputError(f"the policy {name} has no method {method}")
    keywords = ["wavelengths", "directed", "nodes", *extras]
    if refusal := _refusal(policy, "links", **dict.fromkeys(keywords)):
        hint = ""
        if refusal.startswith("missing"):
            hint = "; give it a default, or bind it with functools.partial"
            hint += "" if extras else ", or if it is a variant's extra give --problem FILE.py:RULE"
        call = f"(links, *, {', '.join(keywords)})"
        raise InputError(f"the policy {name} cannot be made with {call}: {refusal}{hint}")
    for method, call in (("arrive", "id, source, destinations"), ("depart", "id")):
        function = inspect.getattr_static(cls, method, None)
        if inspect.iscoroutinefunction(function):
            raise InputError(f"{name}.{method} is a coroutine, and a policy decides at once")
        if inspect.isfunction(function) and _refusal(function, "self", *call.split(", ")):
            raise InputError(f"{name}.{method} cannot be called with ({call})")


def _refusal(function: Callable[..., Any], /, *arguments: object, **keywords: object) -> str | None:
    """Python's reason why a function cannot take these arguments, if there is one."""
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):
        # It is not written in Python, so only a call can tell.
        return None
    try:
        signature.bind(*arguments, **keywords)
    except TypeError as error:
        return str(error)
    return None


def constructor_of(policy: Callable[..., Any], case: EventSequence) -> Callable[..., Any]:
    """What makes a policy for a case.

    `Scheme` reroutes only if it is given a step, and no policy's constructor is. So `Scheme`, and a
    subclass that keeps its constructor, get the reference algorithm: under a variant, `exact`.
    """
    if getattr(class_of(policy), "__init__", None) is not Scheme.__init__:
        return policy
    defaults: dict[str, Any] = {"step": _reference}
    if case.needs_code:
        rule = problem_of(case)
        defaults = {"step": partial(_exact_under, rule), "problem": rule}
    return partial(policy, **defaults | getattr(policy, "keywords", {}))


def _reference(instance: Instance) -> Iterable[Link] | None:
    return api.solve(instance).links


def _exact_under(rule: Any, instance: Instance, **extras: Any) -> Iterable[Link] | None:
    case: Problem = rule.case(instance, **extras)
    return api.solve(case, "exact").links


def playing_seconds(case: EventSequence, allowed: Allowance | None) -> float:
    """The seconds after which no further event of a sequence is played.

    Many quick decisions must not add up to a timeout, which would blame a sound policy.
    """
    if allowed is None:
        return math.inf
    return allowed.left * (1 + case.size.m // _EVENTS_PER_ALLOWANCE)


class Player:
    """One policy on one network, whose events may come a few at a time."""

    def __init__(self, constructor: Callable[..., Any], case: EventSequence) -> None:
        self._constructor = constructor
        self._case = case
        self._graph = graph_of(case)
        self._policy: Any = None
        #: The ids of the requests that the policy has admitted, each mapped to itself.
        self._live: dict[Hashable, Hashable] = {}

    def play(self, events: Iterable[Event], most_seconds: float = math.inf) -> Played:
        """The decisions on some more events, up to the first on which the policy fails outright.

        No event starts once the arrivals have taken `most_seconds`. Raises VariantError, and
        SetAside.
        """
        decisions: list[Decision | None] = []
        done = 0
        seconds = 0.0
        try:
            if self._policy is None:
                self._policy = start_policy(self._constructor, self._case)
            for event in events:
                if seconds > most_seconds:
                    break
                if isinstance(event, Arrival):
                    started = time.perf_counter()
                    value = self._policy.arrive(event.id, event.source, list(event.destinations))
                    seconds += time.perf_counter() - started
                    decision = self._read(value, event)
                    if isinstance(decision, Fault):
                        return Played(tuple(decisions), done, seconds, decision)
                    decisions.append(decision)
                elif event.id in self._live:
                    del self._live[event.id]
                    self._policy.depart(event.id)
                done += 1
        except StepError as error:
            return Played(tuple(decisions), done, seconds, _fault_of_step(error))
        except (Exception, SystemExit) as error:
            fault = fault_of_raising(error)
            if self._policy is None:
                return Played((), None, seconds, replace(fault, message=_at_start(fault.message)))
            return Played(tuple(decisions), done, seconds, fault)
        return Played(tuple(decisions), done, seconds)

    def _read(self, value: Any, arrival: Arrival) -> Decision | Fault | None:
        try:
            decision = read_decision(value, arrival, self._graph, self._live)
        except RouteError as error:
            return Fault("invalid", error.fault, str(error))
        if decision is not None:
            self._live[arrival.id] = arrival.id
        return decision


def _at_start(message: str) -> str:
    return message.replace("it raised", "its constructor raised", 1)


def _fault_of_step(error: StepError) -> Fault:
    """A policy that is built on `Scheme` fails as its step does."""
    cause = error.__cause__
    if isinstance(cause, StepFault):
        return cause.fault
    if isinstance(cause, Exception):
        return fault_of_raising(cause)
    kind: Any = error.kind
    return Fault(kind, kind, f"its step {error}")


class StepFault(Exception):
    """Carries the fault of a function through the `Scheme` whose step it is."""

    def __init__(self, fault: Fault) -> None:
        self.fault = fault
