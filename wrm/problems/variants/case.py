"""A case of a variant: a case of its base, with a value for each extra."""

import copy
import json
import keyword
import math
from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, Self

from wrm.errors import InputError, InstanceError, RouteError, VariantError
from wrm.limits import MAX_DECIMALS
from wrm.model import Instance, Link, Problem, Route, Solution
from wrm.model.cost import Cost, first_number, show_cost
from wrm.model.dict_form import held_by
from wrm.problems.definition import definition_of, definitions, rules_of
from wrm.problems.diagrams import Diagram
from wrm.problems.kinds import Kind, namesakes
from wrm.problems.networks import show_arc
from wrm.problems.rules import Row, Rules
from wrm.problems.structures import Covers, Trees
from wrm.problems.variants.extras import SPREAD, Scope, json_value, read_value
from wrm.problems.variants.solutions import Tick, Watch, cheapest_first, unwatched
from wrm.problems.variants.stated import as_stated, decimals_of, in_whole_weights, with_decimals
from wrm.problems.variants.variant import Variant
from wrm.text import show, show_name, show_some

# The keys that a variant adds to the JSON form of its base's case.
_KEYS = ("variant", "extras")
#: The kind of a file's case that has extras, and does not say of which variant.
UNNAMED = "variant"
_FEASIBLE_STEPS = 5000


class VariantCase(Problem, Rules):
    """It knows its variant by name alone, so it is read and drawn without running any code.

    `values` has each extra with its scope. Those of the links follow the links as they are listed.
    `weights` and their sums are whole: the file's, times ten to the power of `decimals`. The rule,
    a target and a cost of the variant's own get the file's weights, so such a cost is not scaled.
    """

    needs_code = True

    def __init__(
        self,
        kind: str,
        base: Problem,
        values: Mapping[str, tuple[Scope, Any]],
        has_own_cost: bool = False,
    ) -> None:
        self.base, self.values = base, values
        self.has_own_cost = has_own_cost
        self.decimals = decimals_of(base)
        self.directed, self.size, self.weights = base.directed, base.size, base.weights
        self._rules = rules = rules_of(base)
        vars(self).update(kind=kind, parts=base.parts, noun=rules.noun, terms=rules.terms)

    @classmethod
    def checked(
        cls, kind: str, base: Problem, scopes: Mapping[str, Scope], given: Any, has_own_cost: bool
    ) -> Self:
        """The case with the values that a user or a file gave. Raises InstanceError."""
        for name in sorted(scopes.keys() ^ given.keys(), key=lambda name: name not in scopes):
            if name in scopes:
                raise InstanceError(f'the extra {show(name)} of {kind} is missing from "extras"')
            raise InstanceError(f"{kind} has no extra {show(name)}")
        values = {}
        for name, scope in scopes.items():
            parts = parts_of(base, scope)
            values[name] = scope, read_value(name, scope, given[name], parts, base.directed)
        return cls(kind, base, values, has_own_cost)

    @classmethod
    def around(cls, base: Problem, data: Mapping[str, Any]) -> Self:
        """The case in a JSON form, whose other keys have been read as `base`."""
        header, given = data.get("variant", {"name": UNNAMED}), data.get("extras", {})
        header = {"name": header} if isinstance(header, str) else header
        if not isinstance(given, Mapping):
            raise InstanceError(f'"extras" must be an object, not {show(given)}')
        if not isinstance(header, Mapping) or not isinstance(header.get("name"), str):
            raise InstanceError(f'"variant" must be an object with a "name", not {show(header)}')
        if any(each.kind == header["name"] and not each.base for each in definitions()):
            raise InstanceError(f"{header['name']} is a problem of its own, and no variant")
        scopes: dict[str, Scope] = dict.fromkeys(given, "case")
        for scope in SPREAD:
            names = header.get(scope, [])
            if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
                raise InstanceError(f'"{scope}" must be a list of names, not {show(names)}')
            scopes |= dict.fromkeys(names, scope)
        decimals = header.get("decimals", 0)
        if type(decimals) is not int or not 0 <= decimals <= MAX_DECIMALS:
            raise InstanceError(
                f'"decimals" is {show(decimals)}, not a whole number from 0 to {MAX_DECIMALS}'
            )
        has_own_cost = header.get("cost", False)
        if type(has_own_cost) is not bool:
            raise InstanceError(f'"cost" in "variant" is {show(has_own_cost)}, not true or false')
        base = with_decimals(base, decimals)
        return cls.checked(header["name"], base, scopes, given, has_own_cost)

    @property
    def plain(self) -> Problem:
        return self.base

    def with_decimals(self, decimals: int) -> "VariantCase":
        """The case whose file states these weights divided by ten to the power of `decimals`."""
        base = with_decimals(self.base, decimals)
        return VariantCase(self.kind, base, self.values, self.has_own_cost)

    def variant(self) -> Variant:
        """Its definition. Raises InputError if that has not been loaded, or is of other cases."""
        kind = self.kind
        is_loaded = kind.local().definition if isinstance(kind, Kind) else namesakes(kind)
        found = definition_of(kind) if is_loaded else None
        if not isinstance(found, Variant):
            name = "NAME" if self.kind == UNNAMED else self.kind
            raise InputError(f"the case needs its variant's rule; give --problem FILE.py:{name}")
        scopes = {name: extra.scope for name, extra in found.extras.items()}
        if found.base != self.base.kind or scopes != {n: s for n, (s, _) in self.values.items()}:
            raise InputError(f"the case is of another version of {self.kind}, with other extras")
        if self.has_own_cost != (found.cost is not None):
            raise InputError(f"the case is of another version of {self.kind}, with another cost")
        return found

    @cached_property
    def structure(self) -> Trees | Covers:
        """What its solutions are made of."""
        return structure_of(self._stated)

    @cached_property
    def _stated(self) -> Problem:
        return as_stated(self.base)

    @property
    def extras(self) -> dict[str, Any]:
        """A fresh copy of its extras, as the rule and a target are given them."""
        extras = {}
        for name, (scope, value) in self.values.items():
            if scope == "each_link" and not self.directed:
                value = value | {(v, u): each for (u, v), each in value.items()}
            inner = [value] if scope == "case" else value.values()
            nested = not {list, dict}.isdisjoint(map(type, inner))
            extras[name] = copy.deepcopy(value) if nested else copy.copy(value)
        return extras

    def to_dict(self) -> dict[str, Any]:
        data = self._with_extras(self.base)
        if self.decimals:
            data["variant"]["decimals"] = self.decimals
        return data

    def stated_dict(self) -> dict[str, Any]:
        """The JSON form with the file's own weights, as a program is given it."""
        return self._with_extras(self._stated)

    def _with_extras(self, base: Problem) -> dict[str, Any]:
        header: dict[str, Any] = {"name": str(self.kind)}
        for name, (scope, _) in self.values.items():
            if scope != "case":
                header.setdefault(scope, []).append(name)
        if self.has_own_cost:
            header["cost"] = True
        extras = {name: json_value(*each) for name, each in self.values.items()}
        return base.to_dict() | {"variant": header, "extras": copy.deepcopy(extras)}

    @cached_property
    def _key(self) -> Hashable:
        return self.kind, self.base, self.decimals, self.has_own_cost, repr(self.values)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, VariantCase) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def __reduce__(self) -> tuple[Any, ...]:
        return VariantCase, (self.kind, self.base, self.values, self.has_own_cost)

    def __repr__(self) -> str:
        """An expression that makes an equal case."""
        if self.kind == UNNAMED or not _is_name(self.kind):
            return f"wrm.problems.from_dict({self.to_dict()!r})"
        extras = "".join(
            f", {name}={value!r}" if _is_name(name) else f", **{ {name: value}!r}"
            for name, value in self.extras.items()
        )
        # No constructor takes weights with decimals, so they are shown as wrm holds them.
        decimals = f".with_decimals({self.decimals})" if self.decimals else ""
        return f"{self.kind}.case({self.base!r}{extras}){decimals}"

    def allows(self, links: Any) -> bool:
        """Whether the rule allows a solution of the base, or a part of one. Raises VariantError."""
        try:
            arguments = (*self.arguments(), self.structure.answer(links))
            return self._variant.allows(arguments, self.extras)
        except VariantError as error:
            raise self.blame(str(error), error.cause, links) from None

    def own_cost(self, links: Any) -> Cost:
        """The variant's own cost of a solution or a part that is allowed. Raises VariantError."""
        try:
            arguments = (*self.arguments(), self.structure.answer(links))
            return self._variant.cost_of(arguments, self.extras)
        except VariantError as error:
            raise self.blame(str(error), error.cause, links) from None

    @cached_property
    def _variant(self) -> Variant:
        return self.variant()

    def blame(self, message: str, cause: str, links: Any = None) -> VariantError:
        """The error that tells of a fault in the variant, with this case and an answer."""
        rows = self.describe() + ([] if links is None else [("answer", self.describe_links(links))])
        shown = "".join(f"\n  {label:<14} {text}" for label, text in rows)
        return VariantError(f"{message}{shown}", cause, self, links)

    def check(self, links: Any) -> Solution:
        found = self._rules.check(links)
        if not self.allows(found.links):
            said = self._variant.statement
            quote = f', which says "{said}"' if said else ""
            message = f"the {self.noun} breaks the rule {self.kind}{quote}"
            raise RouteError(message, "rule", self._first_link_too_many(found.links))
        if not self.has_own_cost:
            return Solution(self, found.links, found.rerouted, found.cost)
        cost = self.own_cost(found.links)
        return Solution(self, found.links, found.rerouted, first_number(cost), cost)

    def _first_link_too_many(self, links: Any) -> list[Link]:
        """The link at which a forbidden tree breaks the rule, as it grows from its source.

        Only a hereditary rule may be asked about a part, so for any other the list is empty.
        """
        if not (self._variant.hereditary and isinstance(self.structure, Trees)):
            return []
        arcs = self.structure.in_order(links)
        parts = range(1, len(arcs))
        allowed = bisect_left(parts, True, key=lambda size: not self.allows(arcs[:size]))
        return arcs[allowed : allowed + 1]

    def arguments(self) -> tuple[Any, ...]:
        return rules_of(self._stated).arguments()

    def keywords(self) -> dict[str, Any]:
        return self.extras

    def read(self, value: Any) -> list[Any]:
        return self._rules.read(value)

    def in_whole_weights(self, figure: Any) -> Any:
        if self.has_own_cost or not self.decimals:
            return figure
        return in_whole_weights(figure, self.decimals)

    def paid(self, solution: Solution) -> set[int]:
        return self._rules.paid(solution)

    def to_instance(self) -> Instance:
        """The base's, whose optimum is at best a lower bound."""
        return self._rules.to_instance()

    def from_route(self, route: Route) -> Solution:
        """Raises RouteError if the rule forbids it."""
        return self.check(self._rules.from_route(route).links)

    def breaks(self, assumption: str, first: int = 0) -> bool:
        return self._rules.breaks(assumption, first) or (
            assumption == "feasible" and not self._is_feasible
        )

    @cached_property
    def _is_feasible(self) -> bool:
        """Whether an allowed solution turns up soon. If none does, none can be promised."""
        steps = iter(range(_FEASIBLE_STEPS))

        def tick(*_: object) -> None:
            if next(steps, None) is None:
                raise TimeoutError

        try:
            return next(self.allowed(math.inf, tick), None) is not None
        except TimeoutError:
            return False

    def allowed(
        self, floor: float, tick: Tick, watch: Watch = unwatched
    ) -> Iterator[tuple[Any, ...]]:
        """The solutions that the rule allows, as `cheapest_first` gives them."""
        hereditary = self._variant.hereditary
        yield from cheapest_first(
            self.structure,
            self.weights,
            self.allows,
            hereditary=hereditary,
            floor=floor,
            tick=tick,
            watch=watch,
        )

    def summary(self) -> str:
        return self._rules.summary()

    def describe(self) -> list[Row]:
        rows = self._rules.describe()
        for name, (scope, value) in self.values.items():
            pairs = [] if scope == "case" else value.items()
            named = [
                (show_arc(p, self.directed) if scope == "each_link" else show_name(p), v)
                for p, v in pairs
            ]
            shown = show_some([f"{part}:{json.dumps(v)}" for part, v in named], "  ") or "none"
            rows.append((show_name(name), json.dumps(value) if scope == "case" else shown))
        if self.decimals:
            scaled = "weights" if self.has_own_cost else "weights and costs"
            rows.append(("unit", f"{scaled} are shown times {10**self.decimals:,}"))
        return rows

    def describe_links(self, links: Iterable[Any]) -> str:
        return self._rules.describe_links(links)

    def describe_solution(self, solution: Solution) -> str:
        if self.has_own_cost:
            return super().describe_solution(solution)
        return self._rules.describe_solution(solution)

    def describe_cost(self, solution: Solution) -> str:
        if self.has_own_cost:
            return f"its {self.noun} costs {show_cost(solution.whole_cost)}"
        return self._rules.describe_cost(solution)

    def diagram(self) -> Diagram | None:
        one, nodes, links, trees = (
            {name: value for name, value in self.extras.items() if self.values[name][0] == scope}
            for scope in ("case", *SPREAD)
        )
        own = self._rules.diagram()
        extras = {"extras": one, "node_extras": nodes, "link_extras": links, "tree_extras": trees}
        return own and replace(own, variant=self.kind, statement=self.statement(), **extras)

    def statement(self) -> str:
        try:
            return self._variant.statement
        except InputError:
            return ""


def _is_name(text: str) -> bool:
    """Whether Python takes a text for the name of a variable or of an argument."""
    return text.isidentifier() and not keyword.iskeyword(text)


def read_with_extras(data: Any, read_base: Callable[[Any], Problem]) -> Problem:
    """The case in a JSON form, which is a variant's if it has a variant's keys."""
    data = held_by(data)
    if not isinstance(data, Mapping) or data.keys().isdisjoint(_KEYS):
        return read_base(data)
    return VariantCase.around(read_base({k: v for k, v in data.items() if k not in _KEYS}), data)


def parts_of(base: Problem, scope: Scope) -> Sequence[Any]:
    """The nodes, the links or the ids of the trees to which an extra gives values."""
    if scope == "each_tree":
        return [tree.id for tree in base.trees] if isinstance(base, Instance) else []
    structure = structure_of(base)
    return structure.nodes if scope == "each_node" else structure.links


def structure_of(case: Problem) -> Trees | Covers:
    """What a case's solutions are made of. Raises InputError if its problem does not say."""
    if (structure := definition_of(case.kind).structure) is None:
        raise InputError(f"the problem {case.kind} can have no variants")
    return structure(case)
