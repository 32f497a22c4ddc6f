"""A saved case, and its JSON form."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from wrm import oracles
from wrm.errors import InputError
from wrm.formats.problems import read_file
from wrm.formats.reading import Source, located, source_name
from wrm.model import Answer, Problem
from wrm.model.answer import least_cost
from wrm.model.cost import Cost, as_cost, is_dearer, json_cost, show_cost
from wrm.problems import rules_of
from wrm.problems.loading import rule_of
from wrm.problems.sequences.case import EventSequence
from wrm.text import show

_OWN_KEYS = ("format", "version", "instance", "optimum", "note")


def identify(instance: Problem) -> str:
    """A short name for an instance, from its content. Positions take no part."""
    data = instance.to_dict()
    data.pop("positions", None)
    return hashlib.sha256(json.dumps(data, default=repr).encode()).hexdigest()[:8]


@dataclass(frozen=True)
class Case:
    """An instance worth keeping.

    Parameters
    ----------
    instance : Instance, or one of `wrm.problems`
    optimum : int or None
        None where there is no route. Under a variant's own cost, any number or a tuple.
    note : str, optional
    settled : bool, default True
        If false, the optimum is not known, and the file leaves it out.
    origin : mapping, optional
        The file's other keys, which say where the case came from.

    Examples
    --------
    >>> from wrm.reductions.families import greedy_trap
    >>> Case(greedy_trap(2), 2, "Two rows.").to_dict()["optimum"]
    2
    """

    instance: Any  # An Instance, or one of `wrm.problems`.
    optimum: Cost | None
    note: str = ""
    _: KW_ONLY
    settled: bool = True
    origin: Mapping[str, Any] = field(default_factory=dict)

    @classmethod
    def solved(cls, instance: Problem, note: str = "", *, seconds: float | None = None) -> Case:
        """A case with the optimum that the oracle finds.

        Parameters
        ----------
        instance : Instance, or one of `wrm.problems`
        note : str, optional
        seconds : float, optional
            The oracle's time limit.

        Returns
        -------
        Case
            Not `settled` if the time ran out, nor for a sequence of events, which has no optimum.

        Examples
        --------
        >>> from wrm.reductions.families import greedy_trap
        >>> Case.solved(greedy_trap(3)).optimum
        2
        """
        if isinstance(instance, EventSequence):
            return cls(instance, None, note, settled=False)
        answer = oracles.solve(instance, seconds=seconds)
        return cls(instance, answer.cost if answer.optimal else None, note, settled=answer.optimal)

    @property
    def id(self) -> str:
        """The name of its file, without the extension."""
        return identify(self.instance)

    @property
    def finding(self) -> Mapping[str, Any]:
        """The finding that it was saved for, in its JSON form. Empty if there is none."""
        finding = self.origin.get("finding")
        return finding if isinstance(finding, dict) else {}

    @property
    def fault_kind(self) -> object:
        """The kind of the finding that it was saved for, or None."""
        return self.finding.get("kind")

    def discord(self, answer: Answer) -> str | None:
        """How an oracle's answer contradicts the stated optimum, or None if it does not."""
        stated, cost = self.optimum, answer.cost
        if not self.settled or answer.status == "unknown":
            return None
        if stated is None or cost is None:
            agrees = stated == cost
        else:
            agrees = not is_dearer(least_cost(answer), stated) and not is_dearer(stated, cost)
        if agrees:
            return None
        found = "no route" if cost is None else f"{answer.lower_bound} to {show_cost(cost)}"
        found = show_cost(cost) if answer.optimal and cost is not None else found
        written = json.dumps(json_cost(stated))
        return f'"optimum" is {written}, but the oracle {answer.algorithm} finds {found}'

    def to_dict(self) -> dict[str, Any]:
        """The JSON form."""
        rule = rule_of(self.instance)
        statement = rules_of(self.instance).statement()
        return {
            "format": "wrm-case",
            "version": self.instance.holder_version,
            "note": self.note,
            **({"optimum": json_cost(self.optimum)} if self.settled else {}),
            "instance": self.instance.to_dict(),
            **self.origin,
            **({"rule": rule} if rule else {}),
            **({"statement": statement} if statement else {}),
        }


def is_optimum_of(case: Case, problem: Problem) -> bool:
    """Whether the optimum that a case states, if any, is meant for this problem.

    A variant's case names its rule by a name that other rules may share, so `rule` says which.
    """
    rule = rule_of(problem)
    return bool(problem == case.instance and case.origin.get("rule", rule) == rule)


def findings_of(case: Case) -> list[Mapping[str, Any]]:
    """Every finding that a case was saved for, the latest first."""
    earlier = case.origin.get("earlier_findings")
    listed = [case.finding, *(earlier if isinstance(earlier, list) else [])]
    return [finding for finding in listed if finding and isinstance(finding, dict)]


def read_case(path: Source, *, format: str | None = None) -> Case:
    """The case in a file.

    Parameters
    ----------
    path : str or path
        A saved case, or any other file that `wrm.load` reads.
    format : str, optional
        As for `wrm.load`.

    Returns
    -------
    Case
        A bare instance or problem is a case whose optimum is not settled.

    Raises
    ------
    InputError
        Naming the file, the place and the cause.

    Examples
    --------
    >>> from wrm.corpus import BUILT_IN, case_files
    >>> read_case(case_files(BUILT_IN)[0]).settled
    True
    """
    file = read_file(path, format=format)
    saved = file.data if "instance" in file.data else {}
    note, optimum = file.data.get("note", ""), saved.get("optimum")
    with located(source_name(path)):
        if not isinstance(note, str):
            raise InputError(f'"note" must be a string, not {show(note)}')
        if optimum is not None and file.problem.has_own_cost:
            optimum = _own_cost(optimum)
        elif optimum is not None and (type(optimum) is not int or optimum < 0):
            raise InputError(f'"optimum" must be a whole number or null, not {show(optimum)}')
    rows = [[node, *position] for node, position in file.positions.items()]
    origin = {key: v for key, v in (("decimals", file.decimals), ("positions", rows)) if v}
    origin |= {key: value for key, value in saved.items() if key not in _OWN_KEYS}
    settled = "optimum" in saved
    if settled and file.problem.needs_code and file.decimals:
        # Where the variant does not know of the decimals, its rule was shown other weights.
        header = saved["instance"].get("variant")
        settled = isinstance(header, dict) and "decimals" in header
    return Case(file.problem, optimum if settled else None, note, settled=settled, origin=origin)


def _own_cost(stated: Any) -> Cost:
    if (cost := as_cost(stated)) is None:
        wanted = "a number from 0 up, a list of such numbers, or null"
        raise InputError(f'"optimum" must be {wanted}, not {show(stated)}')
    return cost
