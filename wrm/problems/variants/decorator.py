"""`wrm.variant`, which makes a problem of a rule."""

import inspect
from collections.abc import Callable, Mapping
from functools import partial, update_wrapper
from types import FunctionType
from typing import Any

from wrm.errors import InputError
from wrm.model import Problem
from wrm.model.problem import OnNetwork
from wrm.problems import SetCover, from_dict
from wrm.problems.definition import Definition, definition_of, definitions, register
from wrm.problems.kinds import namesakes, new_kind
from wrm.problems.variants.case import VariantCase
from wrm.problems.variants.extras import Extra
from wrm.problems.variants.variant import Variant
from wrm.text import show

# The nodes up to which nearly every optimum is found in time: by listing every solution, by
# listing them with pruning, and by the user's own solver.
_LISTED, _PRUNED, _SOLVED = 8, 12, 30
# Under a cost of the user's own, the base's optimum is no help, and more must be listed.
_LISTED_BY_COST, _PRUNED_BY_COST = 7, 10


def variant(
    base: str,
    *,
    extras: Mapping[str, Any] | None = None,
    hereditary: bool = False,
    exact: Callable[..., Any] | None = None,
    cost: Callable[..., Any] | None = None,
) -> Callable[[Callable[..., Any]], Any]:
    """Make a problem of a rule that forbids some of a built-in problem's solutions.

    The rule is called with the arguments of a target of `base`, then with an answer that is valid
    for `base`, then with the extras by keyword. It returns whether the answer is allowed.

    Parameters
    ----------
    base : str
        A kind that --problem takes.
    extras : mapping, optional
        For each name, a sequence of JSON values, or `each_node`, `each_link` or `each_tree`
        of one.
    hereditary : bool, default False
        Whether every answer breaks the rule if a part of it does. The rule is then given parts too.
    exact : callable, optional
        A solver that is called as a target is, and gives the optimum of larger cases.
    cost : callable, optional
        Takes the place of the sum of the weights. It is called as the rule is, and returns a number
        from 0 up, or a tuple of such numbers, which are compared in order. With `hereditary` it
        is given parts too, and a part must never cost more than the whole.

    Returns
    -------
    decorator
        It returns the rule itself, whose `case(base_case, **extras)` makes a case of the variant.
        Given a case with extras, such as `wrm.load` gives, it keeps those that are not named.

    Raises
    ------
    InputError
        For an unknown base, a wrong extra, or a function that cannot take its arguments.

    Examples
    --------
    >>> import wrm
    >>> @variant("set-cover", extras={"most": range(1, 4)}, hereditary=True)
    ... def few_sets(elements, sets, weights, answer, *, most):
    ...     return len(answer) <= most
    >>> cover = wrm.problems.SetCover([1, 2], [[1], [2], [1, 2]], [1, 1, 5])
    >>> wrm.solve(few_sets.case(cover, most=1), "exact").cost
    5
    """
    if not isinstance(base, str):
        raise InputError('a variant names its base, as in @wrm.variant("wrm")')
    parent = None if namesakes(base) else definition_of(base)
    if parent is None or parent.structure is None:
        raise InputError(f"the problem {base} can have no variants")
    if not isinstance(extras, Mapping | None) or type(hereditary) is not bool:
        raise InputError("extras must be a dictionary, and hereditary True or False")
    specs = {name: _extra(name, given, parent) for name, given in (extras or {}).items()}

    def attach(rule: Any) -> Any:
        if not inspect.isfunction(rule):
            raise InputError(f"a variant's rule is a function, not {show(rule)}")
        name = rule.__name__
        if any(each.kind == name and each.base is None for each in definitions()):
            raise InputError(f"a variant cannot be called {name}, as a built-in problem is")
        _check_call(rule, f"the rule {name}", f"{parent.call}, answer", specs)
        if exact is not None:
            _check_call(exact, f"the exact solver of {name}", parent.call, specs)
        if cost is not None:
            _check_call(cost, f"the cost of {name}", f"{parent.call}, answer", specs)
        if "definition" in vars(rule):
            rule = _copy_of(rule)
        kind = new_kind(rule)
        case = partial(_case, kind, base, specs, cost is not None)
        own = {
            "kind": kind,
            "case_type": VariantCase,
            "from_dict": lambda data: case(from_dict(data)),
            "listing": lambda each, *more: parent.listing(each.base, *more),
            "base": base,
            "keywords": tuple(specs),
            "max_nodes": _SOLVED if exact else _most_listed(hereditary, cost is not None),
        }
        fields: dict[str, Any] = vars(parent) | own | dict.fromkeys(_NOT_INHERITED)
        definition = Variant(
            **fields, rule=rule, extras=specs, hereditary=hereditary, exact=exact, cost=cost
        )
        kind.definition = definition
        register(definition)
        vars(rule).update(definition=definition, case=case)
        return rule

    return attach


# The paper's algorithms and the contests' formats know nothing of a rule.
_NOT_INHERITED = ("reference", "contest", "structure")


def _most_listed(hereditary: bool, has_own_cost: bool) -> int:
    if has_own_cost:
        return _PRUNED_BY_COST if hereditary else _LISTED_BY_COST
    return _PRUNED if hereditary else _LISTED


def _copy_of(rule: FunctionType) -> FunctionType:
    """A function holds one variant, so a second variant of the same rule needs a copy of it."""
    twin = FunctionType(rule.__code__, rule.__globals__, None, rule.__defaults__, rule.__closure__)
    twin.__kwdefaults__ = rule.__kwdefaults__
    update_wrapper(twin, rule)
    return twin


def _extra(name: Any, given: Any, base: Definition) -> Extra:
    if not isinstance(name, str) or not name.isidentifier():
        raise InputError(f"an extra is passed by keyword, so it cannot be called {show(name)}")
    extra = given if isinstance(given, Extra) else Extra.of("case", given)
    if extra.scope == "each_link" and issubclass(base.case_type, SetCover):
        raise InputError(f"the extra {name} is for each link, and {base.kind} has no links")
    if extra.scope == "each_tree" and not base.has_trees:
        raise InputError(f"the extra {name} is for each light-tree, and {base.kind} has none")
    return extra


def _check_call(function: Any, what: str, call: str, extras: Mapping[str, Extra]) -> None:
    try:
        inspect.signature(function).bind(*call.split(", "), **extras)
    except TypeError:
        keywords = f", *, {', '.join(extras)}" if extras else ""
        raise InputError(f"{what} cannot be called with ({call}{keywords})") from None


def _case(
    name: str, base: str, specs: Mapping[str, Extra], has_own_cost: bool, case: Any, /, **given: Any
) -> Problem:
    if isinstance(case, OnNetwork):
        # Trees come and go on a network, so it has no value for any.
        of_trees = [key for key, extra in specs.items() if extra.scope == "each_tree"]
        no_trees: dict[str, Any] = {key: {} for key in of_trees}
        return case.on(_case(name, base, specs, has_own_cost, case.network, **no_trees | given))
    if isinstance(case, VariantCase):
        given = case.extras | given
        case = case.base
    if getattr(case, "kind", None) != base:
        found = f"a {case.kind} problem" if isinstance(case, Problem) else show(case)
        raise InputError(f"{name} is a variant of {base}, and was given {found}")
    scopes = {key: extra.scope for key, extra in specs.items()}
    return VariantCase.checked(name, case, scopes, given, has_own_cost)
