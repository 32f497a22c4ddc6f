"""What can be wrong with a target's answer. It is a value, where an error of wrm's is raised."""

from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from wrm.claiming import ClaimOutcome
from wrm.comparisons import Sides
from wrm.formats.answer_json import StatedAnswer
from wrm.model import Node, Problem
from wrm.problems.sequences.case import EventSequence
from wrm.problems.sequences.decisions import Decision, Misstep

Kind = Literal["invalid", "missed", "miscounted", "bound", "refuted", "crash", "timeout"]


@dataclass(frozen=True)
class Fault:
    """One thing wrong with one answer.

    `cause` tells faults of one kind apart, and is the same wherever the fault shows. `links` are
    those given, if they could be read; `fault_links` and `fault_nodes` say where it went wrong.
    """

    kind: Kind
    cause: str
    message: str
    links: tuple[Any, ...] | None = None
    fault_links: tuple[Any, ...] = ()
    fault_nodes: tuple[Node, ...] = ()
    output: str = ""
    #: For a claim that is refuted: the assertion's label, and the numbers if it compared any.
    label: str = ""
    sides: Sides | None = None
    #: For a policy: the event at which it went wrong, and its decisions until then.
    misstep: Misstep | None = None
    #: For a policy that hung or died, and so told no decision: its sequence up to the fatal event.
    reached: EventSequence | None = field(default=None, compare=False, repr=False)
    #: The cases that the same process had been given before, oldest first.
    earlier: tuple[Problem, ...] = field(default=(), compare=False, repr=False)

    @property
    def key(self) -> tuple[str, str]:
        """What merges repeats into one finding."""
        return self.kind, self.cause

    def after(self, case: Problem, begun: int) -> "Fault":
        """The fault of a call that never returned, once so many of a case's events had begun."""
        if isinstance(case, EventSequence) and begun:
            return replace(self, reached=case.until(begun))
        return self

    def reached_in(self, case: Problem) -> EventSequence | None:
        """`reached`, if that is how this case starts. A suspect may carry another case's fault."""
        if self.reached is None or not isinstance(case, EventSequence):
            return None
        return self.reached if case.until(self.reached.size.m) == self.reached else None


class Played(NamedTuple):
    """What a policy made of some events."""

    #: One for each arrival that it got through.
    decisions: tuple[Decision | None, ...]
    #: The events that it got through, or None if its constructor failed.
    events: int | None
    #: The time that it took for the arrivals.
    seconds: float
    #: Why it got no further, unless that was for want of time.
    fault: Fault | None = None


# What comes of calling an algorithm: an answer, or the fault of giving none.
AlgorithmReply = StatedAnswer | Fault
# What comes of calling any target.
Reply = AlgorithmReply | ClaimOutcome | Played
