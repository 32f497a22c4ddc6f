"""The story of a policy that hung or died.

Its decisions were lost with its process, and only the fatal event is known. The decisions are had
again by playing the events before that one.
"""

from collections.abc import Sequence
from dataclasses import replace

from wrm.model import Problem
from wrm.problems.sequences.decisions import Misstep
from wrm.properties.judging.policies import judge_policy
from wrm.properties.judging.trial import Trial
from wrm.properties.pursuing.failure import Failure, fault_of
from wrm.properties.targets.fault import Fault, Played


def without_unplayed_events(failure: Failure) -> Failure:
    """The same failure, with no event after the fatal one. It needs no call to confirm it."""
    case, judgement = failure
    reached = fault_of(failure).reached_in(case)
    return failure if reached is None or reached == case else (reached, judgement)


def with_misstep(
    trial: Trial, case: Problem, fault: Fault, history: Sequence[Problem] = ()
) -> Fault:
    """The fault with its event and the decisions before it, if those can be had and are valid."""
    reached = fault.reached_in(case)
    if reached is None or fault.misstep is not None:
        return fault
    event = reached.size.m - 1
    before = reached.until(event)
    trial.runner.restart()
    trial.play(history)
    played, _ = trial.measure(before)
    if not isinstance(played, Played) or played.events != event:
        return fault
    if judge_policy(before, played, seconds=0, may_block=True).fault:
        return fault
    return replace(fault, misstep=Misstep(event, played.decisions))
