"""The same case, with its lists in other orders.

An editor's shuffle reorders the editor's own lists, which are not quite those of the case: it
holds the first terminal apart, for one. This module works on the JSON form, which has every list
that a target can see, and so it also serves every variant.

A reordering has the same parts with the same weights and extras. It is a sample of the orders,
but in a short list each item comes first in one of them, and last in one.
"""

import json
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from random import Random
from typing import Any

from wrm.model import Problem
from wrm.problems import definition_of
from wrm.problems.loading import as_problem, problem_of

_Form = dict[str, Any]
#: Given the length of a list, the places from which its new order takes the items.
_Order = Callable[[int], Sequence[int]]
#: It puts one sort of list of a JSON form into an order.
_Edit = Callable[[_Form, _Order], None]

# The lists at the top of a JSON form. Those that a target is likeliest to start from come first.
_LISTS = ("terminals", "destinations", "sets", "elements", "nodes", "edges", "links", "trees")
# The lists that a list of `weights` may run beside.
_WEIGHTED = ("sets", "nodes")
# Each rotation costs a call of the target, so a long list gets only its first few.
_MOST_ROTATIONS = 8
# Rotations keep neighbours together, and shuffles part them.
_SHUFFLES = 4
# A fault may go away only when several lists change at once.
_JOINT_SHUFFLES = 8

#: What the reorderings that change every list are called.
ALL_LISTS = "another order of all lists at once"


def reorderings_of(case: Problem) -> dict[str, Iterator[Problem]]:
    """Reorderings, by the words for their change. No two are the same, and none is the case."""
    original = case.to_dict()
    edits = _edits(original, case.directed)
    seen = {_spelling(original)}
    rng = Random(0)

    def edited(chosen: Sequence[_Edit], orders: Sequence[_Order]) -> Iterator[Problem]:
        for order in orders:
            form = case.to_dict()
            for edit in chosen:
                edit(form, order)
            spelling = _spelling(form)
            if spelling not in seen:
                seen.add(spelling)
                yield _under_the_rule_of(case, form)

    shuffle = partial(_shuffled, rng)
    rotations = [partial(_rotated, steps) for steps in range(1, _MOST_ROTATIONS + 1)]
    orders: list[_Order] = [_reversed, *rotations, *[shuffle] * _SHUFFLES]
    found = {f"another order of {name}": edited([edit], orders) for name, edit in edits.items()}
    found[ALL_LISTS] = edited(list(edits.values()), [_reversed, *[shuffle] * _JOINT_SHUFFLES])
    return found


def _under_the_rule_of(case: Problem, form: _Form) -> Problem:
    """A form only names its rule, and two rules may share a name."""
    reordered = definition_of(case.kind).from_dict(form)
    return as_problem(reordered, problem_of(case)) if case.needs_code else reordered


def _edits(form: _Form, directed: bool) -> dict[str, _Edit]:
    """An edit for each sort of list that the form has."""
    edits: dict[str, _Edit] = {
        f"the {key}": partial(_reorder_list, key) for key in _LISTS if key in form
    }
    if "sets" in form:
        edits["the elements within a set"] = _reorder_within_sets
    if "trees" in form:
        edits["the links within a tree"] = _reorder_within_trees
    for key, noun in (("links", "a link"), ("edges", "an edge")):
        if key in form and not directed:
            edits[f"the ends of {noun}"] = partial(_reorder_ends, key)
    return edits


def _reorder_list(key: str, form: _Form, order: _Order) -> None:
    places = order(len(form[key]))
    form[key] = [form[key][place] for place in places]
    if key in _WEIGHTED and "weights" in form:
        form["weights"] = [form["weights"][place] for place in places]


def _reorder_within_sets(form: _Form, order: _Order) -> None:
    form["sets"] = [_in_order(members, order) for members in form["sets"]]


def _reorder_within_trees(form: _Form, order: _Order) -> None:
    for tree in form["trees"]:
        tree["links"] = _in_order(tree["links"], order)


def _reorder_ends(key: str, form: _Form, order: _Order) -> None:
    """Write undirected links the other way round. A weight that follows the ends stays last."""
    in_trees = [link for tree in form.get("trees", ()) for link in tree["links"]]
    for link in (*form[key], *in_trees):
        link[:2] = _in_order(link[:2], order)


def _in_order(items: Sequence[Any], order: _Order) -> list[Any]:
    return [items[place] for place in order(len(items))]


def _reversed(length: int) -> Sequence[int]:
    return range(length)[::-1]


def _rotated(steps: int, length: int) -> Sequence[int]:
    return [(place + steps) % length for place in range(length)]


def _shuffled(rng: Random, length: int) -> Sequence[int]:
    return rng.sample(range(length), length)


def _spelling(form: _Form) -> str:
    return json.dumps(form, default=repr)
