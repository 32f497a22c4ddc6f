"""Sequences that are grown against a policy's own decisions, within a domain."""

from random import Random

from wrm.model import Problem
from wrm.problems.sequences.case import EventSequence
from wrm.problems.sequences.course import Course, state_after
from wrm.properties import spaces
from wrm.properties.cases.domain import Domain
from wrm.properties.editing import sequences
from wrm.properties.editing.sequences import demands

#: Each step plays the whole sequence again, so one of this length is grown no further.
MOST_EVENTS = 60


def opening(domain: Domain, rng: Random) -> Problem:
    """A short sequence to start from."""
    editor = sequences.under_rule(demands.opening(domain, rng), domain)
    return spaces.fit(editor, domain, editor.extent, rng)


def grown(case: Problem, course: Course | None, domain: Domain, rng: Random) -> Problem | None:
    """The sequence with a few more events. None if it is long enough, or has no course."""
    if course is None or case.size.m >= MOST_EVENTS:
        return None
    assert isinstance(case, EventSequence)
    editor = sequences.edit(case)
    demands.grow(editor, state_after(case, course.decisions), rng)
    return spaces.fit(editor, domain, case.size.extent, rng)
