"""An instance, or one of the other problems, from the JSON of a file."""

import json
from collections.abc import Iterable, Mapping
from itertools import chain
from typing import Any

from wrm import limits, problems
from wrm.errors import InstanceError
from wrm.model import Instance, Problem
from wrm.model.dict_form import arguments, held_by, instance_object
from wrm.problems.rules import Classic
from wrm.problems.sequences.case import EventSequence, is_sequence
from wrm.problems.variants.case import read_with_extras
from wrm.text import show


def instance_from_json(data: Any) -> Instance:
    """Like `Instance.from_dict`, for a document that came from a file.

    The limits on size hold, and names must be strings or integers.
    """
    data = instance_object(data)
    limits.check_limit(len(data["links"]), limits.MAX_LINKS, "links")
    limits.check_limit(len(data.get("nodes", ())), limits.MAX_NODES, "nodes")
    limits.check_limit(len(data["destinations"]), limits.MAX_NODES, "nodes")
    limits.check_limit(len(data.get("trees", ())), limits.MAX_LINKS, "trees")
    # Before building, where true and 1.0 would pass for the node 1.
    for key in ("nodes", "destinations"):
        _check_names(data.get(key, ()), key)
    _check_names([data["source"]], "source")
    _check_names(_ends(data["links"]), "links")
    _check_names((row[0] for row in data.get("positions", ())), "positions")
    for index, tree in enumerate(data.get("trees", ())):
        _check_names([tree["id"], tree["root"], *_ends(tree["links"])], f"trees[{index}]")
    instance = Instance(**arguments(data))
    limits.check_limit(len(instance.nodes), limits.MAX_NODES, "nodes")
    return instance


def problem_from_json(data: Any) -> Problem:
    """As `instance_from_json`, for a document that may hold any problem."""
    if is_sequence(data):
        return sequence_from_json(data)
    return read_with_extras(data, _plain_problem)


def sequence_from_json(data: Any) -> EventSequence:
    """As `instance_from_json`, for a sequence of events or a saved case of one."""
    data = held_by(data)
    lists = {key: value for key, value in data.items() if type(value) is list}
    limits.check_limit(len(lists.get("nodes", ())), limits.MAX_NODES, "nodes")
    for key in ("links", "events"):
        limits.check_limit(len(lists.get(key, ())), limits.MAX_LINKS, key)
    _check_names(lists.get("nodes", ()), "nodes")
    _check_names(_ends(lists.get("links", [])), "links")
    for index, event in enumerate(lists.get("events", ())):
        if type(event) is dict:
            names = [event[key] for key in ("arrive", "depart", "source") if key in event]
            group = event.get("destinations")
            _check_names(names + (group if type(group) is list else []), f"events[{index}]")
    return EventSequence.from_dict(data)


def _plain_problem(data: Any) -> Problem:
    if not problems.is_classic(data):
        return instance_from_json(data)
    problem = problems.from_dict(data)
    assert isinstance(problem, Classic)
    limits.check_limit(problem.size.m, limits.MAX_LINKS, "edges or members of sets")
    limits.check_limit(problem.size.extent, limits.MAX_NODES, "nodes, sets or elements")
    _check_names(problem.names(), f"the {problem.kind} problem")
    return problem


def check_lengths(data: Mapping[str, Any]) -> None:
    """Refuse a problem with lists beyond the limits, before anything is made of them."""
    lists = {key: value for key, value in data.items() if type(value) is list}
    for key in ("nodes", "elements", "sets", "weights", "terminals"):
        limits.check_limit(len(lists.get(key, ())), limits.MAX_NODES, "nodes, sets or elements")
    members = sum(len(each) for each in lists.get("sets", ()) if type(each) is list)
    edges = len(lists.get("edges", ()))
    limits.check_limit(max(members, edges), limits.MAX_LINKS, "edges or members of sets")


def _ends(links: list[Any]) -> Iterable[Any]:
    # What is no pair is left for the model to report, with its place.
    return chain.from_iterable(link for link in links if type(link) is list and len(link) == 2)


def _check_names(names: Iterable[Any], where: str) -> None:
    for name in names:
        if type(name) is not str and type(name) is not int:
            shown = json.dumps(name) if name is None or type(name) is bool else show(name)
            raise InstanceError(f"{where}: {shown} cannot be a name; use a string or an integer")
