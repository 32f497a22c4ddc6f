"""The description of sequences of events, the cases of an on-line policy."""

from wrm.model import Instance, Problem
from wrm.problems.sequences.rules import SEQUENCE
from wrm.properties.editing.sequences import SEQUENCES
from wrm.properties.editing.sequences.from_instances import built_up
from wrm.properties.problems.description import Description


def describe() -> Description:
    """Sequences have no optimum, so no relation and no tight family of their own."""
    return Description(definition=SEQUENCE, space=SEQUENCES, translate=_as_sequence)


def _as_sequence(case: Problem) -> Problem | None:
    if isinstance(case, Instance) and case.destinations and not case.is_weighted:
        return built_up(case).build()
    return None
