"""The problems that wrm knows: each one's data, its rules, and its map to WRM."""

from collections.abc import Mapping
from typing import Any

from wrm.errors import InputError
from wrm.model import Instance, Problem
from wrm.model.dict_form import held_by
from wrm.problems.definition import definition_of as definition_of
from wrm.problems.definition import definitions as definitions
from wrm.problems.definition import register
from wrm.problems.definition import rules_of as rules_of
from wrm.problems.graph_covers import DOMINATING_SET, VERTEX_COVER, DominatingSet, VertexCover
from wrm.problems.node_steiner import NODE_STEINER, NodeSteiner
from wrm.problems.rerouting import WRM
from wrm.problems.rules import FORMAT, Classic, Vocabulary
from wrm.problems.sequences.case import EventSequence, is_sequence
from wrm.problems.sequences.rules import SEQUENCE
from wrm.problems.set_cover import SET_COVER, SetCover
from wrm.problems.steiner import DIRECTED_STEINER, STEINER, DirectedSteiner, Steiner
from wrm.problems.variants.case import read_with_extras

__all__ = [
    "DirectedSteiner",
    "DominatingSet",
    "NodeSteiner",
    "SetCover",
    "Steiner",
    "VertexCover",
    "from_dict",
]

for _each in (
    WRM,
    STEINER,
    DIRECTED_STEINER,
    NODE_STEINER,
    SET_COVER,
    DOMINATING_SET,
    VERTEX_COVER,
    SEQUENCE,
):
    register(_each)

#: The built-in problems that have an optimum. `definitions` has all, and a user's own too.
KINDS = tuple(each.kind for each in definitions() if not each.is_online)
#: Those other than WRM, with their classes.
CLASSICS = {d.kind: d.case_type for d in definitions() if issubclass(d.case_type, Classic)}


def terms_of(kind: str) -> Vocabulary:
    """The words of the problem of this name."""
    return definition_of(kind).terms


def is_classic(data: Any) -> bool:
    """Whether a document is, or is a saved case of, a problem other than WRM."""
    data = held_by(data)
    return isinstance(data, Mapping) and data.get("format", "kind" in data and FORMAT) == FORMAT


def from_dict(data: Mapping[str, Any]) -> Problem:
    """The problem or the instance in its JSON form, or in that of a saved case.

    Parameters
    ----------
    data : mapping
        What `to_dict` gives. Names in it may be any hashable values.

    Returns
    -------
    wrm.Instance, wrm.online.EventSequence, or one of the classes here

    Raises
    ------
    InputError
        Naming the key, edge or set at fault.

    Examples
    --------
    >>> from_dict({"kind": "steiner", "edges": [[0, 1, 5]], "terminals": [0, 1]})
    Steiner(nodes=(0, 1), edges=((0, 1, 5),), terminals=(0, 1))
    """
    if is_sequence(data):
        return EventSequence.from_dict(data)
    return read_with_extras(data, _plain_from_dict)


def _plain_from_dict(data: Mapping[str, Any]) -> Problem:
    if not is_classic(data):
        return Instance.from_dict(data)
    if "kind" not in data:
        raise InputError(f'the key "kind" is missing; it is one of {", ".join(CLASSICS)}')
    if data["kind"] == Instance.kind:
        raise InputError('a WRM instance has the format "wrm-instance" and no "kind"')
    return definition_of(data["kind"]).from_dict(data)
