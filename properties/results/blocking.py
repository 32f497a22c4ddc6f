"""How often a target that may block did so: it gave no solution, and there was one."""

from dataclasses import dataclass
from typing import Any

from wrm.model import Solution
from wrm.model.problem import listed
from wrm.problems import rules_of
from wrm.properties.judging.judge import Judgement
from wrm.text import count

# A target that blocks more than this share has shown too few solutions for a verdict on them.
_NEARLY_ALL = 0.9


def is_nearly_all(blocked: int, solved: int) -> bool:
    """Whether so many blocked cases, beside so many that were solved, leave no verdict."""
    return blocked > _NEARLY_ALL * (blocked + solved)


@dataclass
class Blocking:
    """The `blocked` cases, among the `solvable` ones that the target answered without a fault."""

    blocked: int = 0
    solvable: int = 0
    #: A solution of the smallest blocked case, and where that case is saved.
    smallest: Solution | None = None
    path: str | None = None

    def add(self, judgement: Judgement) -> None:
        """Count one judgement."""
        if solution := judgement.passed_over:
            self.blocked += 1
            self.solvable += 1
            self._keep_smallest(solution)
        elif judgement.route is not None and judgement.fault is None:
            self.solvable += 1

    def merge(self, other: "Blocking") -> None:
        """Add another's counts to these."""
        self.blocked += other.blocked
        self.solvable += other.solvable
        if other.smallest is not None:
            self._keep_smallest(other.smallest)

    def _keep_smallest(self, solution: Solution) -> None:
        if self.smallest is None or solution.instance.size.m < self.smallest.instance.size.m:
            self.smallest = solution

    def remark(self) -> str | None:
        """The share that was blocked, and the smallest such case. None if there is none."""
        if not self.blocked:
            return None
        share = f"{100 * self.blocked / self.solvable:.3g}%"
        if self.smallest is None:
            # A policy's request is no case of its own, so none is kept.
            served = count(self.solvable, "request")
            return f"it blocked {self.blocked:,} of the {served} that could be served ({share})"
        rules = rules_of(self.smallest.instance)
        rows = [*rules.describe(), (f"a {rules.noun}", rules.describe_solution(self.smallest))]
        if self.path:
            rows.append(("saved as", self.path))
        return (
            f"it blocked {self.blocked:,} of the {count(self.solvable, 'case')} known to have a "
            f"{rules.noun} ({share}); the smallest:"
            + "".join(f"\n  {label:<14} {text}" for label, text in rows)
        )

    def to_dict(self) -> dict[str, Any]:
        """The keys of a report."""
        smallest = None
        if self.smallest is not None:
            case = self.smallest.instance
            solution = listed(self.smallest.links)
            smallest = {"instance": case.to_dict(), case.parts: solution, "path": self.path}
        return {
            "blocked": self.blocked,
            "blocked_share": self.blocked / self.solvable if self.solvable else None,
            "smallest_blocked": smallest,
        }
