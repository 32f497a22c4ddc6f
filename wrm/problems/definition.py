"""What a problem is, apart from any one case, and the register of the problems that are known."""

import copyreg
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from wrm.errors import InputError
from wrm.model import Problem, Solution
from wrm.problems.kinds import Kind, namesakes
from wrm.problems.rules import Classic, Rules, Vocabulary
from wrm.problems.structures import Covers, Trees
from wrm.text import count, show, suggest

#: A solution in words, a line for each part, given a way to write a weight.
Listing = Callable[[Any, Solution, Callable[[int], object]], Iterable[str]]


class Reference(NamedTuple):
    """The paper's algorithm that solves a problem, and the bound that it is proved to keep."""

    algorithm: str
    bound: str


@dataclass(frozen=True, kw_only=True)
class Definition:
    """The half of a problem's description that reading, solving and checking need.

    `wrm.properties.problems` adds the half that a search needs.
    """

    #: The name that --problem takes, which each case has as its `kind`.
    kind: str
    case_type: type[Problem]
    from_dict: Callable[[Mapping[str, Any]], Problem]
    rules: Callable[[Any], Rules]
    #: What a solution is called.
    noun: str
    terms: Vocabulary
    #: The names of a Python target's positional arguments.
    call: str
    listing: Listing
    #: "undirected", "directed" or "both".
    networks: str
    #: Whether a target is handed weights when no --max-weight is given.
    weighted: bool = True
    #: Whether links are grouped in light-trees, so that --max-tree-nodes and --fill apply.
    has_trees: bool = False
    #: The least n and k of any case.
    min_nodes: int = 1
    min_destinations: int = 1
    #: The JSON form of its one case without a node, if it has one. Only --min-nodes 0 draws it.
    empty: Mapping[str, Any] | None = field(default=None, compare=False)
    #: Whether what k counts is among what n counts, so that a limit on n limits the whole case.
    k_within_n: bool = True
    #: Whether the two count the very same, so that a limit on k does so too.
    k_is_n: bool = False
    #: None where the paper has no one algorithm for the problem.
    reference: Reference | None = None
    #: The name of the format in which a PACE contest poses the problem, if any does.
    contest: str | None = None
    #: What a case's solutions are made of. Without it, the problem can have no variants.
    structure: Callable[[Any], Trees | Covers] | None = None
    #: For a variant: the kind of its base, and the names of a target's keyword arguments.
    base: str | None = None
    keywords: tuple[str, ...] = ()
    #: Whether a case is a sequence of requests, which has no one solution and no optimum.
    is_online: bool = False
    #: The n up to which a search goes unless told otherwise, if larger cases are seldom settled.
    max_nodes: int | None = None


def define(case_type: type[Classic], **fields: Any) -> Definition:
    """The definition of a problem whose cases are their own rules."""
    # A user's file may be imported under another name in each process, so cases travel by kind.
    copyreg.pickle(case_type, lambda case: (_restore, (case.kind, vars(case))))
    return Definition(
        kind=case_type.kind,
        case_type=case_type,
        from_dict=case_type.from_dict,
        rules=lambda case: case,
        noun=case_type.noun,
        terms=case_type.terms,
        call=case_type.call,
        networks="directed" if case_type.directed else "undirected",
        **fields,
    )


def _restore(kind: str, attributes: Mapping[str, Any]) -> Any:
    case = object.__new__(definition_of(kind).case_type)
    vars(case).update(attributes)
    return case


def heading(number: int, noun: str, remark: str = "") -> str:
    """The line of a listing that stands above so many parts."""
    return count(number, noun) + (f"{remark}:" if number else "")


_REGISTERED: dict[str, Definition] = {}


def register(definition: Definition) -> None:
    """Make a problem known by its kind."""
    _REGISTERED[definition.kind] = definition


def definitions() -> list[Definition]:
    """Every registered problem, WRM first."""
    return list(_REGISTERED.values())


def definition_of(kind: object) -> Definition:
    """The problem of this name. Raises InputError if there is none, or more than one."""
    found: Definition | None = None
    if isinstance(kind, Kind):
        found = kind.local().definition
    elif isinstance(kind, str):
        found = _REGISTERED.get(kind)
        if found and found.base and len(rules := namesakes(kind)) > 1:
            raise InputError(
                f"{len(rules)} rules are called {kind}; say which, with --problem FILE.py:NAME, "
                "with problem=RULE, or with RULE.case(case)"
            )
    if found is not None:
        return found
    hint = suggest(str(kind), list(_REGISTERED)) or f"; choose from {', '.join(_REGISTERED)}"
    raise InputError(f"there is no problem {show(kind)}{hint}")


def rules_of(case: Problem) -> Rules:
    """The rules of a case of any problem.

    >>> from wrm.problems import SetCover
    >>> rules_of(SetCover([1, 2], [[1, 2]])).to_instance().destinations
    (2, 3)
    """
    return case if isinstance(case, Rules) else definition_of(case.kind).rules(case)
