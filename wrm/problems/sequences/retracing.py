"""Going through a finding's recorded decisions again, without the policy, up to its fault."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from wrm.errors import InputError, RouteError
from wrm.problems.sequences.case import EventSequence
from wrm.problems.sequences.course import state_after
from wrm.problems.sequences.decisions import Decision, Misstep, Move
from wrm.problems.sequences.events import Arrival
from wrm.problems.sequences.ledger import NetworkLedger
from wrm.text import count


@dataclass
class Attempt:
    """How far a decision gets, in the state before the failing event."""

    #: The state after the moves that could be made. The new tree is not lit in it.
    ledger: NetworkLedger
    #: Each move that was made, after the wavelength that its tree left.
    made: list[tuple[int, Move]] = field(default_factory=list)
    #: The first move that could not be made.
    stuck: Move | None = None
    #: The moves that come after that one.
    later: tuple[Move, ...] = ()
    #: Why the ledger refuses the decision, if it does.
    refusal: RouteError | None = None
    #: Whether the refusal is of the stuck move, and not of the new tree.
    blames_move: bool = False


def misstep_of(case: EventSequence, finding: Mapping[str, Any]) -> Misstep | None:
    """A finding's misstep, if it names an event. Raises InputError if that does not fit the case.

    Every decision but the wrong one must be possible, and so must the better one.
    """
    misstep = Misstep.from_dict(finding)
    if misstep is None:
        return None
    if misstep.event >= len(case.events):
        there = count(len(case.events), "event")
        raise InputError(f'"event" is {misstep.event}, but the sequence has {there}, from 0')
    earlier = _arrivals_before(case, misstep)
    is_arrival = isinstance(case.events[misstep.event], Arrival)
    if not earlier <= len(misstep.decisions) <= earlier + is_arrival:
        listed = count(len(misstep.decisions), "decision")
        arrivals = count(earlier + is_arrival, "arrival")
        raise InputError(f'"decisions" has {listed} for {arrivals} up to "event" {misstep.event}')
    try:
        state_after(case, misstep.decisions, misstep.event)
    except RouteError as error:
        raise InputError(f'a decision before "event" is impossible: {error}') from None
    if misstep.better and not is_arrival:
        raise InputError('"event" is a departure, which can have no "optimal_decision"')
    if misstep.better and (refusal := attempt(case, misstep, misstep.better).refusal):
        raise InputError(f'"optimal_decision" is impossible: {refusal}')
    return misstep


def is_decided(case: EventSequence, misstep: Misstep) -> bool:
    """Whether the last decision is the wrong one. If not, the policy gave none that can be read."""
    return len(misstep.decisions) > _arrivals_before(case, misstep)


def _arrivals_before(case: EventSequence, misstep: Misstep) -> int:
    return sum(isinstance(event, Arrival) for event in case.events[: misstep.event])


def attempt(case: EventSequence, misstep: Misstep, decision: Decision | None) -> Attempt:
    """What comes of a decision at the failing event. With None, nothing changes."""
    tried = Attempt(state_after(case, misstep.decisions, misstep.event))
    request = case.events[misstep.event]
    if decision is None or not isinstance(request, Arrival):
        return tried
    try:
        state_after(case, misstep.decisions, misstep.event).admit(request, decision)
    except RouteError as error:
        tried.refusal = error
    for move in decision.moves:
        lit = tried.ledger.live.get(move.id)
        try:
            tried.ledger.move(move)
        except RouteError as error:
            tried.stuck = move
            tried.later = decision.moves[len(tried.made) + 1 :]
            # The ledger refuses links that are no tree before it comes to the moves.
            tried.blames_move = str(error) == str(tried.refusal)
            break
        assert lit is not None
        tried.made.append((lit.wavelength, move))
    return tried


def discord(case: EventSequence, misstep: Misstep, kind: object) -> str | None:
    """How the ledger contradicts the kind of a finding, or None if it does not.

    Neither a variant's rule nor a bound is asked, so they may be all that a decision breaks.
    """
    if not is_decided(case, misstep):
        needs_decision = kind in ("missed", "bound")
        return f"it is {kind}, but has no decision for its event" if needs_decision else None
    decision = misstep.decisions[-1]
    refusal = attempt(case, misstep, decision).refusal
    if kind == "invalid" and not refusal and not (decision and case.needs_code):
        return "it is invalid, but its last decision is possible"
    if kind == "missed" and decision is not None:
        return "it is missed, but its last request was admitted"
    if kind == "bound" and (decision is None or refusal):
        return "it is bound, but its last decision is no valid admission"
    if kind in ("missed", "bound") and misstep.better is None:
        return f'it is {kind}, but has no "optimal_decision"'
    return None
