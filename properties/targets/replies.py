"""Turning whatever a Python target returns or raises into a reply made of plain data."""

import numbers
import re
from collections.abc import AsyncIterable, Awaitable, Callable, Iterator, Mapping, Set, Sized
from copy import copy
from functools import partial
from typing import Any

from wrm.claiming import claim_of, evaluate
from wrm.declaration import SetAside
from wrm.errors import InputError, RouteError
from wrm.formats.answer_json import StatedAnswer, answer_from_dict
from wrm.model import Answer, Instance, Problem, Solution
from wrm.online.scheme import Scheme
from wrm.oracles import allowance
from wrm.oracles.allowance import Allowance, AllowanceSpent
from wrm.problems import rules_of
from wrm.problems.networks import is_boolean, own_name
from wrm.problems.sequences.case import EventSequence
from wrm.problems.sequences.events import Event
from wrm.properties.targets import policies
from wrm.properties.targets.fault import AlgorithmReply, Fault, Reply
from wrm.properties.targets.policies import Player
from wrm.properties.targets.target import Solver, takes_case
from wrm.properties.targets.tracebacks import OUT_OF_MEMORY as OUT_OF_MEMORY
from wrm.properties.targets.tracebacks import fault_of_raising

Tracer = Callable[[Solver, tuple[Any, ...]], Any]

# How Python, C++, Java, JavaScript, Go, Rust and the C library say that an allocation failed.
_NO_MEMORY = re.compile(r"MemoryError|bad_alloc|out of memory|allocate memory|memory allocation")


def lacks_memory(reply: Reply) -> bool:
    """Whether the reply is a crash for want of memory, by wrm's limit or in the target's words."""
    if not isinstance(reply, Fault) or reply.kind != "crash":
        return False
    return bool(_NO_MEMORY.search(f"{reply.message} {reply.output}"))


def solution_in(reply: Reply, case: Problem) -> Solution | None:
    """The solution that a reply states, if that is valid."""
    try:
        return rules_of(case).check(reply.links) if isinstance(reply, StatedAnswer) else None
    except RouteError:
        return None


def malformed(message: str) -> Fault:
    """The fault of returning what has not even the form of an answer."""
    return Fault("invalid", "malformed", message)


def timed_out(seconds: float, output: str = "") -> Fault:
    """The fault of not answering in time."""
    return Fault("timeout", "timeout", f"it did not answer in {seconds:g} s", output=output)


def call_function(
    target: Solver,
    case: Problem,
    tracer: Tracer | None = None,
    allowed: Allowance | None = None,
    on_event: Callable[[int], object] = lambda begun: None,
) -> Reply:
    """Call a target in this process, under a tracer if there is one. Raises VariantError.

    A claim's calls of the oracle, and a policy's decisions, are held to what is `allowed`.
    Before each event of a policy, `on_event` is told its number, from 1.
    """
    call = tracer or _untraced
    stated = claim_of(target)
    try:
        if stated:
            # Each case starts with the whole allowance.
            with allowance.in_force(copy(allowed)):
                outcome: Reply = call(evaluate, (stated, case))
            return outcome
        if isinstance(case, EventSequence):
            seconds = policies.playing_seconds(case, allowed)
            events = _announced(case, on_event)
            played: Reply = call(player_of(target, case).play, (events, seconds))
            return played
        rules = rules_of(case)
        if takes_case(target):
            value = call(target, (case,))
        else:
            value = call(partial(target, **rules.keywords()), rules.arguments())
        if isinstance(value, Awaitable | AsyncIterable):
            value = call(_wait_for, (value,))
        # A generator runs the target's code as it is read, so reading counts as the call.
        return reply_of(value, case)
    except AllowanceSpent:
        return StatedAnswer("unknown")
    except SetAside:
        return StatedAnswer("skip")
    except (Exception, SystemExit) as error:
        return fault_of_raising(error)


def _announced(case: EventSequence, on_event: Callable[[int], object]) -> Iterator[Event]:
    for number, event in enumerate(case.events, 1):
        on_event(number)
        yield event


def player_of(target: Solver, case: EventSequence) -> Player:
    """A policy, ready for a sequence's network. A function is played as the step of a Scheme."""
    if policies.class_of(target):
        return Player(policies.constructor_of(target, case), case)
    return Player(partial(Scheme, step=partial(_as_step, target), may_block=True), case)


def _as_step(function: Solver, instance: Instance) -> Any:
    """If it gives no route, the request may be blocked, and the judge of policies sees to that."""
    reply = call_function(function, instance)
    if isinstance(reply, Fault):
        raise policies.StepFault(reply)
    assert isinstance(reply, StatedAnswer)
    if reply.status in ("skip", "unknown"):
        raise SetAside("the step gave no answer")
    return reply.links


def _untraced(function: Solver, arguments: tuple[Any, ...]) -> Any:
    return function(*arguments)


def _wait_for(pending: Any) -> Any:
    import asyncio

    async def result() -> Any:
        value = await pending if isinstance(pending, Awaitable) else pending
        return [link async for link in value] if isinstance(value, AsyncIterable) else value

    try:
        asyncio.get_running_loop()
    except RuntimeError:
        pass
    else:
        # The caller is itself in a loop, as a notebook is, and a thread can run only one.
        from concurrent.futures import ThreadPoolExecutor

        with ThreadPoolExecutor(1) as thread:
            return thread.submit(asyncio.run, result()).result()
    return asyncio.run(result())


def reply_of(value: Any, case: Problem) -> AlgorithmReply:
    """The reply in what a function returned, or in a command's JSON."""
    if isinstance(value, Answer):
        value = value.to_dict()
    elif isinstance(value, Solution):
        value = value.links
    elif isinstance(value, Mapping) and not isinstance(value, Set):
        figures = value.keys() & {"cost", "lower_bound"}
        value = {**value, **{key: rules_of(case).in_whole_weights(value[key]) for key in figures}}
    if value is None:
        return StatedAnswer.of(None)
    # NetworkX's view of a graph's edges is a set of links, and a mapping too.
    if not isinstance(value, Mapping) or isinstance(value, Set):
        return _with_links(StatedAnswer("routed", value), case)
    # NumPy's numbers are no instances of Python's, and `item` converts them.
    plain = {key: v.item() if getattr(v, "ndim", None) == 0 else v for key, v in value.items()}
    try:
        stated = answer_from_dict(plain | {"certificate": None}, case.parts, case.has_own_cost)
    except InputError as error:
        return malformed(str(error))
    return _with_links(stated, case) if stated.status == "routed" else StatedAnswer(stated.status)


def _with_links(stated: StatedAnswer, case: Problem) -> AlgorithmReply:
    try:
        links = rules_of(case).read(stated.links)
    except RouteError as error:
        if error.fault != "malformed":
            raise  # The target's own generator did.
        return malformed(f"{error}{_resemblance(stated.links)}")
    base = case.plain
    rerouted = stated.rerouted if isinstance(base, Instance) else None
    if rerouted and isinstance(base, Instance):
        ids = {tree.id: tree.id for tree in base.trees}
        rerouted = tuple([own_name(each, ids) for each in rerouted])
    figures = stated.cost, rerouted, stated.optimal, stated.lower_bound
    lapses = tuple(rules_of(base).lapses(stated.links))
    return StatedAnswer("routed", links, *figures, lapses=lapses)


def _resemblance(value: Any) -> str:
    """The end of a sentence that names a common wrong form of an answer, if the value has one."""
    is_listed = isinstance(value, list | tuple) or getattr(value, "ndim", None) == 1
    parts = list(value) if is_listed else []
    if parts and all(map(is_boolean, parts)):
        return "; the answer looks like a mask of booleans"
    costs = [part for part in parts if isinstance(part, numbers.Number)]
    if len(parts) == 2 and len(costs) == 1 and any(isinstance(part, Sized) for part in parts):
        return "; the answer looks like a pair of a solution and its cost"
    return ""
