"""What a run came to, and its verdict. Engines fill this in, and the reports show it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from wrm.model import Problem
from wrm.model.cost import first_number
from wrm.properties.judging.bound import Bound
from wrm.properties.judging.judge import GAVE_UP, UNDEFINED, UNSETTLED
from wrm.properties.results.blocking import is_nearly_all
from wrm.properties.results.claim_result import ClaimResult, Verdict
from wrm.properties.results.closest import NearMiss
from wrm.properties.results.findings import Finding, Rivalry, Witness
from wrm.properties.results.tally import Tally
from wrm.text import count

#: A report, or a part of one, in its JSON form.
Json = Mapping[str, Any]

_FEW_CASES = 10


@dataclass(frozen=True)
class Progress:
    """A moment of a search."""

    seconds: float
    cases: int
    branches: int
    worst_ratio: float | None
    findings: int


@dataclass
class SuiteResult:
    """One named part of a run: a suite of `check`, or a case of `replay`."""

    name: str
    cases: int
    verdict: Verdict | Literal["skipped"]
    message: str = ""


@dataclass
class Report:
    """All that a run of `check`, `fuzz` or `replay` has to say.

    `problems` are reasons why it cannot be a pass, and `remarks` are things worth knowing.
    `bad_input` is set if one of the problems is a file that could not be read.
    """

    command: str
    target: str
    seed: int | None = None
    bound: str | None = None
    networks: str = "both"
    problem: str = "wrm"
    #: For a policy, the variant whose rule holds for its trees.
    rule: str | None = None
    max_weight: int | None = None
    assume: tuple[str, ...] = ()
    #: The greatest extent that the target handles.
    ceiling: int | None = None
    bounds: tuple[Bound, ...] = ()
    #: The seconds after which a program was sent SIGTERM.
    stop_after: float | None = None
    strict: bool = False
    may_block: bool = False
    extra: tuple[str, ...] = ()
    #: If the target is a claim, what it says in words, which may be nothing. Otherwise None.
    statement: str | None = None
    #: Where the target answered no case at all: the likely cause, and the form that is wanted.
    unanswered: str | None = None
    seconds: float = 0.0
    tally: Tally = field(default_factory=Tally)
    #: The cases that each tactic of a search gave the target. The JSON form leaves this out.
    tactics: Counter[str] = field(default_factory=Counter)
    findings: list[Finding] = field(default_factory=list)
    suites: list[SuiteResult] = field(default_factory=list)
    claims: list[ClaimResult] = field(default_factory=list)
    progress: list[Progress] = field(default_factory=list)
    worst: Witness | None = None
    against: Rivalry | None = None
    problems: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    bad_input: bool = False

    def damaged(self, message: str) -> None:
        """Note a file that cannot be trusted. The run goes on, but it will not pass."""
        self.problems.append(message)
        self.bad_input = True

    def remark(self, remark: str) -> None:
        """Note something worth knowing, once."""
        if remark not in self.remarks:
            self.remarks.append(remark)

    @property
    def verdict(self) -> Verdict:
        """A pass needs a case judged in full, and no part of the run left open."""
        parts = {claim.verdict for claim in self.claims} | {suite.verdict for suite in self.suites}
        if self.findings or "fail" in parts:
            return "fail"
        return "inconclusive" if self.obstacles or "inconclusive" in parts else "pass"

    @property
    def obstacles(self) -> list[str]:
        """The problems, and those that the counts show."""
        tally, found = self.tally, list(self.problems)
        if not tally.settled:
            found.append("no case was judged in full")
        elif 2 * tally.doubts[UNSETTLED] > tally.cases:
            found.append(f"{UNSETTLED} on most cases")
        if tally.set_aside > tally.cases:
            found.append(
                "the target set most cases aside; say which it handles with --assume or a limit"
            )
        if self._blocks_nearly_everything:
            found.append("the target blocked nearly every case that has a solution")
        if tally.doubts[GAVE_UP]:
            found.append(f"{GAVE_UP} on {count(tally.doubts[GAVE_UP], 'case')}")
        if 2 * tally.doubts[UNDEFINED] > tally.ratios.total():
            found.append(f"{UNDEFINED} on most cases; look for ln(0) or a division by 0")
        return found

    @property
    def _blocks_nearly_everything(self) -> bool:
        tally = self.tally
        # The few cases of a replay may have been saved because the target gave up on them.
        if self.command == "replay" and tally.blocking.blocked <= _FEW_CASES:
            return False
        # An empty solution shows nothing of the target, so only the others count for it.
        return is_nearly_all(tally.blocking.blocked, tally.answered)

    @property
    def worst_ratio(self) -> float | None:
        """The largest cost / opt seen, in the search or in shrinking a finding or its witness."""
        ratios = [self.tally.worst_ratio, self.worst.ratio if self.worst else None]
        for finding in self.findings:
            best = finding.best.route
            if finding.cost is not None and finding.best.optimal and best and best.cost:
                ratios.append(first_number(finding.cost) / best.cost)
        return max([ratio for ratio in ratios if ratio is not None], default=None)

    @property
    def covered(self) -> dict[str, Any]:
        """How large the cases were, and how the cost went with their size, in the JSON form."""
        return self.tally.extents.including(self._costs()).to_dict(self.ceiling, self.bounds)

    def _costs(self) -> Iterator[tuple[Problem, Any, int]]:
        """The cases shown with two valid solutions, each with the target's cost and the other's."""
        for finding in self.findings:
            if finding.cost is not None and finding.best.route is not None:
                yield finding.instance, first_number(finding.cost), finding.best.route.cost
        for witness in filter(None, [self.worst, self.against.witness if self.against else None]):
            yield witness.route.instance, witness.route.cost, witness.better.cost

    @property
    def closest(self) -> Mapping[str, NearMiss]:
        """By label, the nearest miss of each comparison of a claim that no finding refutes."""
        refuted = {each.fault.cause for each in self.findings if each.fault.kind == "refuted"}
        misses = self.tally.closest.by_label().items()
        return {label: miss for label, miss in misses if miss.sides.name not in refuted}

    def _cases(self) -> list[Problem]:
        witnesses = filter(None, [self.worst, self.against.witness if self.against else None])
        held: list[Any] = [*self.findings, *self.claims, *(witness.route for witness in witnesses)]
        cases = [each.instance for each in held if each.instance is not None]
        return cases + [miss.case for miss in self.closest.values()]

    def to_dict(self) -> dict[str, Any]:
        """The JSON form."""
        tally, against = self.tally, self.against
        return {
            "format": "wrm-report",
            "version": max([case.holder_version for case in self._cases()], default=1),
            "verdict": self.verdict,
            "command": self.command,
            "target": self.target,
            "statement": self.statement,
            "networks": self.networks,
            "problem": self.problem,
            **({"rule": self.rule} if self.rule else {}),
            "max_weight": self.max_weight,
            "assume": list(self.assume),
            "bound": self.bound,
            "stop_after": self.stop_after,
            "strict": self.strict,
            "may_block": self.may_block,
            "extra": list(self.extra),
            "unanswered": self.unanswered,
            "seed": self.seed,
            "cases": tally.cases,
            "unsettled": tally.doubts.total(),
            "unsettled_because": dict(tally.doubts),
            "set_aside": tally.set_aside,
            "outside": tally.outside,
            "seconds": round(self.seconds, 3),
            "mean_nodes": round(tally.nodes / tally.cases, 2) if tally.cases else None,
            "worst_ratio": self.worst_ratio,
            "optimal_share": tally.optimal_share,
            "ratios": [
                {"cost": cost, "optimum": opt, "cases": number}
                for (cost, opt), number in sorted(tally.ratios.items())
            ],
            **tally.blocking.to_dict(),
            **({"workload": tally.workload.to_dict()} if tally.workload.arrivals else {}),
            **self.covered,
            "findings": [finding.to_dict() for finding in self.findings],
            "worst": self.worst and self.worst.to_dict(),
            "closest": {label: miss.to_dict() for label, miss in self.closest.items()},
            "against": against
            and {**vars(against), "witness": against.witness and against.witness.to_dict("rival")},
            "suites": [asdict(suite) for suite in self.suites],
            "claims": [claim.to_dict() for claim in self.claims],
            "progress": [asdict(moment) for moment in self.progress],
            "problems": self.obstacles,
            "remarks": list(self.remarks),
        }
