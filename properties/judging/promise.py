"""What a target is held to: the instances that it handles, and the cost that it promises."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from wrm.model import Problem
from wrm.options import TERMS
from wrm.problems.variants import settings
from wrm.properties.cases.domain import KINDS, Domain
from wrm.properties.judging.bound import Bound


@dataclass(frozen=True)
class Promise(Domain):
    """`bounds` maps a value of `directed` to the bound there; without one, validity is enough."""

    bounds: Mapping[bool, Bound]
    #: Whether a lapse in the form of an answer is a fault.
    strict: bool = False
    #: Whether "no solution" is allowed where there is one.
    may_block: bool = False
    #: If the target is a claim, what it says in words, which may be nothing. Otherwise None.
    statement: str | None = None

    @classmethod
    def of(cls, declared: Mapping[str, Any] | None = None, **options: Any) -> "Promise":
        """The promise that a target declared, overridden by the options that are not None.

        A bound is an expression, or a mapping from `directed` to one. Raises InputError.
        """
        terms = {**(declared or {}), **{k: v for k, v in options.items() if v is not None}}
        bound = terms.pop("bound", {})
        strict = TERMS["strict"].checked(terms.pop("strict", False), "strict")
        may_block = TERMS["may_block"].checked(terms.pop("may_block", False), "may_block")
        checked = cls.checked(**terms)
        kinds = KINDS[checked["networks"]]
        texts = bound if isinstance(bound, Mapping) else dict.fromkeys(kinds, bound)
        bounds = {kind: Bound(texts[kind]) for kind in kinds if kind in texts}
        return cls(bounds, strict, may_block, **checked)

    def widened_to(self, case: Problem) -> "Promise":
        """The same promise, made for every case of the same problem as this one."""
        widest = replace(Domain.around(case), min_nodes=0, min_destinations=0)
        limits = {each.name: getattr(widest, each.name) for each in fields(Domain)}
        return replace(self, **limits)

    def as_keywords(self, case: Problem) -> str:
        """The end of a call of `assert_correct` that holds a target to this promise on a case."""
        bound = self.bounds.get(case.directed)
        keywords = f", bound={bound.text!r}" if bound else ""
        keywords += ", strict=True" if self.strict else ""
        keywords += ", may_block=True" if self.may_block else ""
        return keywords

    @property
    def script_needs_wrm(self) -> bool:
        """Whether a reproducer imports wrm: a claim is written with it, and a policy judged."""
        return self.is_claim or self.is_online

    @property
    def is_claim(self) -> bool:
        """Whether the target is a claim, which gives no answer and needs no oracle."""
        return self.statement is not None

    @property
    def is_exact(self) -> bool:
        """Whether the target promises the optimum."""
        return bool(self.bounds) and all(bound.is_exact for bound in self.bounds.values())

    @property
    def bound_text(self) -> str | None:
        """The bound as a reader would want it, or None for validity alone."""
        texts = {bound.text for bound in self.bounds.values()}
        if len(texts) <= 1:
            return texts.pop() if texts else None
        return f"{self.bounds[False].text} (undirected), {self.bounds[True].text} (directed)"


def check_terms(terms: Mapping[str, Any]) -> None:
    """Raise InputError for an option that is wrong whatever the target declares."""
    for name, value in terms.items():
        if name == "extra":
            # Which extras there are depends on the problem, which the target may declare.
            for text in TERMS[name].checked(value, name):
                settings.parse(text)
        else:
            Promise.of(None, **{name: value})
