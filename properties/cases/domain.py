"""The inputs that a target is meant for. Every generator and every edit stays within them."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Self

from wrm.errors import InputError
from wrm.formats.leeway import NO_LEEWAY, PACE_2019, Leeway
from wrm.formats.pace import contest
from wrm.limits import MAX_JSON_INTEGER, MAX_WEIGHT
from wrm.model import Problem
from wrm.model.problem import OnNetwork, ruled_part
from wrm.options import TERMS
from wrm.problems import definition_of, definitions, rules_of
from wrm.problems.definition import Definition
from wrm.problems.loading import reference_to, resolve, variant_of_wrm
from wrm.problems.rules import ASSUMPTIONS, ASSUMPTIONS_ON_FILES, asides_of
from wrm.problems.sequences.rules import SEQUENCE
from wrm.problems.variants.settings import Setting, settings_for
from wrm.text import count, show, suggest

KINDS = {"undirected": (False,), "directed": (True,), "both": (False, True)}
DEFAULT_MAX_WEIGHT = 10**9
_LIMITS_ON_SIZE = ("min_nodes", "max_nodes", "min_destinations", "max_destinations")


@dataclass(frozen=True, kw_only=True)
class Domain:
    """A problem, limits on its size, and assumptions. None is no limit, but no `max_weight` means
    that every weight is 1. Under the assumption `numbered`, names start from `first`.
    `max_total` limits the sum of a case's weights, and so every cost."""

    problem: str = "wrm"
    networks: str = "both"
    max_nodes: int | None = None
    max_destinations: int | None = None
    max_tree_nodes: int | None = None
    max_weight: int | None = None
    assume: frozenset[str] = frozenset()
    min_nodes: int = 1
    min_destinations: int = 0
    #: The least m. Only a contest sets it, and no contest promises more than one.
    min_links: int = 0
    #: What the contest's files may hold, before any assumption. Other targets get no such thing.
    leeway: Leeway = NO_LEEWAY
    #: The case without a node, if --min-nodes 0 asks for it. It alone is below the lower limits,
    #: so that no generator and no edit need be ready for it.
    empty_case: Problem | None = None
    #: Why there is no such case, though --min-nodes 0 asks for it.
    why_no_empty_case: str | None = None
    first: int = 0
    max_total: int | None = None
    #: `max_nodes` again, if it is only how far the problem's optimum can be found quickly.
    settled_nodes: int | None = None
    #: What --extra says of the problem's extras.
    settings: tuple[Setting, ...] = ()
    #: For sequences of events: the variant of WRM, if any, whose rule holds for each lit tree.
    rule: str | None = None
    #: Where a user's own problem is defined, as `file.py:name` or `module:name`.
    loaded_from: str | None = field(default=None, compare=False)

    @staticmethod
    def checked(protocol: str | None = None, **terms: Any) -> dict[str, Any]:
        """The fields for what a user gave, with each problem's defaults. Raises InputError.

        `protocol` is that of a command, and None for a function.
        """
        in_contest = protocol not in (None, "json")
        default = next(each for each in definitions() if each.contest or not in_contest)
        named = terms.pop("problem", default.kind)
        problem = resolve(named)
        assume = assumptions(terms.pop("assume", ()))
        terms = {name: TERMS[name].checked(value, name) for name, value in terms.items()}
        if "extra" in terms:
            terms["settings"] = settings_for(problem, terms.pop("extra"))
        if problem.networks != "both":
            if (networks := terms.get("networks", "both")) not in ("both", problem.networks):
                raise InputError(f"networks {networks} does not go with the problem {problem.kind}")
            terms["networks"] = problem.networks
        if "max_tree_nodes" in terms and not problem.has_trees:
            raise InputError(f"max_tree_nodes does not go with the problem {problem.kind}")
        weighted, least = problem.weighted, (0, 0)
        if protocol and in_contest:
            posed = contest(protocol, problem.kind)
            if "max_weight" in terms and not posed.weighted:
                raise InputError(f"max_weight is given, but PACE's {problem.kind} has no weights")
            weighted, least = posed.weighted, (posed.min_nodes, posed.min_destinations)
            assume |= {*posed.assume}
            terms["min_links"] = posed.min_links
            terms["leeway"] = posed.leeway
        if weighted:
            terms.setdefault("max_weight", DEFAULT_MAX_WEIGHT)
        if terms.get("max_weight") == 0 and "positive" in assume:
            raise InputError("max_weight is 0; it must be 1 or more, as weights are positive")
        if protocol == "json" and "max_weight" in terms:
            most = min(terms["max_weight"], MAX_JSON_INTEGER)
            terms |= {"max_weight": most, "max_total": MAX_JSON_INTEGER}
        if (reference := reference_to(named)) != problem.kind:
            terms["loaded_from"] = reference
        fields = {"problem": problem.kind, "assume": assume, "first": int(in_contest)}
        if terms.get("min_nodes") == 0:
            terms |= _empty_case(problem, terms)
        terms |= _lower_limits(problem, terms, *least)
        if "max_nodes" not in terms and problem.max_nodes is not None:
            terms["max_nodes"] = terms["settled_nodes"] = max(problem.max_nodes, terms["min_nodes"])
        return {"networks": "both"} | terms | fields

    @classmethod
    def around(cls, case: Problem) -> "Domain":
        """The widest domain of cases like this one."""
        most = MAX_WEIGHT if case.carries_weights else None
        widest = Domain(**cls.checked(problem=ruled_part(case).kind))
        if isinstance(case, OnNetwork):
            widest = widest.of_sequences()
        if widest.broken_by(case) & ASSUMPTIONS_ON_FILES:
            widest = replace(widest, leeway=PACE_2019)
        return replace(widest, max_weight=most).for_given_cases()

    def of_sequences(self) -> Self:
        """The sequences of events whose requests are of this problem, and within these limits.

        Raises InputError unless that problem is WRM, or a variant of it.
        """
        variant = None if self.problem == SEQUENCE.kind else variant_of_wrm(self.problem)
        for name in ("max_weight", "max_tree_nodes"):
            if getattr(self, name) is not None:
                raise InputError(f"{name} does not go with a policy, which lights the trees itself")
        given = {name: getattr(self, name) for name in _LIMITS_ON_SIZE}
        limits = {name: value for name, value in given.items() if value}
        if self.max_destinations == 0:
            raise InputError("max_destinations is 0, and each request of a policy has one or more")
        least = _lower_limits(SEQUENCE, limits, 0, 0)
        return replace(
            self,
            problem=SEQUENCE.kind,
            rule=variant.kind if variant else self.rule,
            min_nodes=least["min_nodes"],
            min_destinations=least["min_destinations"],
        )

    def for_given_cases(self) -> Self:
        """The same, without the limit on nodes that is only for generated cases."""
        return replace(self, max_nodes=None, settled_nodes=None) if self.settled_nodes else self

    @property
    def reference(self) -> str:
        """What names the problem on a command line, or to another process."""
        return self.loaded_from or self.problem

    @property
    def is_online(self) -> bool:
        """Whether its cases are sequences of events, and not single requests."""
        return definition_of(self.problem).is_online

    @property
    def kinds(self) -> tuple[bool, ...]:
        """The values of `directed` that the target handles."""
        return KINDS[self.networks]

    @property
    def weight_range(self) -> tuple[int, int]:
        """The least and the greatest weight."""
        if self.max_weight is None:
            return 1, 1
        return int("positive" in self.assume), self.max_weight

    @property
    def numbered_from(self) -> int | None:
        """The first name, or None if names need not be numbers."""
        return self.first if "numbered" in self.assume else None

    @property
    def leeway_left(self) -> Leeway:
        """The oddities that a drawn or an edited case may have."""
        return self.leeway.assuming(self.assume) if self.leeway else NO_LEEWAY

    @property
    def caveats(self) -> list[str]:
        """Where the cases may fall short of what the user asked for."""
        found = []
        if self.max_total is not None and self.weight_range[1] > DEFAULT_MAX_WEIGHT:
            found += [
                "no case's weights add up to more than 2^53 - 1, past which JSON is not exact"
            ]
        if self.why_no_empty_case:
            least = count(self.min_nodes, definition_of(self.problem).terms.n)
            found.append(
                f"in spite of --min-nodes 0, every case had at least {least}, "
                f"because {self.why_no_empty_case}"
            )
        if self.settled_nodes:
            most = count(self.settled_nodes, definition_of(self.problem).terms.n)
            found.append(
                f"cases had at most {most}, because {self.rule or self.problem} is slow to solve "
                "exactly on more; for larger cases, give --max-nodes, or give the variant an exact "
                "solver"
            )
        return found

    @property
    def ceiling(self) -> int | None:
        """The greatest extent of a case, if there is one."""
        definition = definition_of(self.problem)
        n = self.max_nodes
        k = self.max_destinations
        if definition.k_is_n and k is not None:
            return self.node_cap(k)
        return n if definition.k_within_n else n and k and max(n, k)

    def node_cap(self, wanted: int) -> int:
        """`wanted`, or the target's limit on nodes if that is lower."""
        return wanted if self.max_nodes is None else min(wanted, self.max_nodes)

    def assuming(self, more: Iterable[str]) -> Self:
        """The same, with more assumptions."""
        return replace(self, assume=self.assume.union(more))

    def broken_by(self, case: Problem) -> frozenset[str]:
        """The assumptions that a case breaks, whether or not they are made here."""
        rules = rules_of(case)
        return frozenset([name for name in ASSUMPTIONS if rules.breaks(name, self.first)])

    def kept_by(self, case: Problem) -> frozenset[str]:
        """The other assumptions."""
        hopeless = ["positive"] if self.max_weight == 0 else []
        return frozenset(ASSUMPTIONS).difference(self.broken_by(case), hopeless)

    def admits(self, case: Problem) -> bool:
        """Whether the case is one that the target handles."""
        return self.misfit(case) is None

    def misfit(self, case: Problem) -> str | None:
        """The first option, or limit, that rules the case out. None if it is admitted."""
        size, weights, (low, high) = case.size, case.weights, self.weight_range
        if case.kind != self.problem:
            return f"--problem {self.problem}"
        fewest_destinations = size.k
        if isinstance(case, OnNetwork):
            if (case.network.kind if case.needs_code else None) != self.rule:
                return f"--problem {self.rule or self.problem}"
            fewest_destinations = case.fewest_destinations
        if self.empty_case is not None and case == self.empty_case:
            return None
        if case.directed not in self.kinds:
            return f"--networks {self.networks}"
        if size.m < self.min_links:
            links = count(self.min_links, definition_of(self.problem).terms.m)
            return f"the contest's promise of at least {links}"
        if fewest_destinations < self.min_destinations:
            return f"--min-destinations {self.min_destinations}"
        if size.n < self.min_nodes:
            return f"--min-nodes {self.min_nodes}"
        if self.max_nodes is not None and size.n > self.max_nodes:
            return f"--max-nodes {self.max_nodes}"
        if self.max_destinations is not None and size.k > self.max_destinations:
            return f"--max-destinations {self.max_destinations}"
        if self.max_tree_nodes is not None and self.max_tree_nodes < size.B:
            return f"--max-tree-nodes {self.max_tree_nodes}"
        if weights and (min(weights) < low or max(weights) > high):
            if self.max_weight is None:
                return "the lack of --max-weight"
            return "--assume positive" if min(weights) < low else f"--max-weight {high}"
        if self.max_total is not None and sum(weights) > self.max_total:
            return "JSON's limit on the sum of the weights"
        for setting in self.settings:
            if not setting.admits(case):
                return f"--extra {setting.text}"
        for name in ASSUMPTIONS:
            if name in self.assume and rules_of(case).breaks(name, self.first):
                return f"--assume {name}"
        if (asides := asides_of(case)) and self.leeway.allowed(asides) != asides:
            return "the protocol's rules on comments, blank lines and parallel edges"
        return None


def _empty_case(problem: Definition, terms: dict[str, Any]) -> dict[str, Any]:
    """The field that holds the case without a node, or else the one that says why there is none."""
    if terms.get("min_links"):
        why = "the contest has no empty case"
    elif problem.empty is None or problem.base:
        why = f"{problem.kind} has no empty case"
    elif terms.get("min_destinations"):
        why = f"--min-destinations is {terms['min_destinations']}"
    else:
        return {"empty_case": problem.from_dict(problem.empty)}
    return {"why_no_empty_case": why}


def _lower_limits(problem: Definition, terms: dict[str, Any], n: int, k: int) -> dict[str, int]:
    """The least size of a case, from `n` and `k` up. Raises InputError if that is above a limit."""
    k = max(k, problem.min_destinations, terms.get("min_destinations", 0))
    # Each destination beyond the fewest needs a node of its own.
    needed = max(n, problem.min_nodes + (k - problem.min_destinations) * problem.k_within_n)
    n = max(needed, terms.get("min_nodes", 0))
    for name, least, cause in [
        ("max_destinations", k, "min_destinations"),
        ("max_nodes", n, "min_nodes" if n > needed else "min_destinations"),
    ]:
        if terms.get(name, least) < least:
            why = f", as {cause} is {terms[cause]}" if cause in terms else ""
            raise InputError(f"{name} is {terms[name]}; it must be {least} or more{why}")
    return {"min_nodes": n, "min_destinations": k}


def assumptions(given: Any) -> frozenset[str]:
    """The names in a list, or in a string with commas. Raises InputError."""
    listed = [given] if isinstance(given, str) or not isinstance(given, Iterable) else given
    names = {name.strip() for each in listed for name in str(each).split(",")} - {""}
    for name in sorted(names.difference(ASSUMPTIONS)):
        hint = suggest(name, ASSUMPTIONS) or f"; choose from {', '.join(ASSUMPTIONS)}"
        raise InputError(f"there is no assumption {show(name)}{hint}")
    return frozenset(names)


def in_order(names: Iterable[str]) -> list[str]:
    """Assumptions, in the order in which the manual lists them."""
    return sorted(names, key=ASSUMPTIONS.index)
