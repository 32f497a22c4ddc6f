"""What is drawn: a case of any problem, with its own words and its own weights."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from wrm.decimals import shifted
from wrm.errors import InputError, VariantError
from wrm.model import Node, Position, Problem, Solution
from wrm.model.problem import ruled_part
from wrm.problems import rules_of
from wrm.problems.diagrams import Diagram
from wrm.problems.folding import span
from wrm.problems.rules import Rules
from wrm.text import show

# 2 ** 64 with its commas. A longer weight would crowd out the picture, and goes in the legend.
_LONGEST_WEIGHT = 26


@dataclass(frozen=True)
class Subject:
    """A problem whose weights are shown with so many `decimals`, and where its nodes stand.

    If `folded`, a large case's twins and repeated parts are drawn once.
    """

    problem: Problem
    decimals: int = 0
    positions: Mapping[Node, Position] = field(default_factory=dict)
    folded: bool = False
    #: Whether the picture is set in matplotlib's font alone, with none to fall back on.
    own_font: bool = False
    #: What a saved case says of its rule, for when the rule's code is not at hand.
    statement: str = ""
    #: Whether a sequence's picture holds its story. A page tells that in text of its own.
    tells_story: bool = True

    @property
    def rules(self) -> Rules:
        """The rules of its problem."""
        return rules_of(self.problem)

    @cached_property
    def diagram(self) -> Diagram:
        """What there is to draw, which for a sequence is its network.

        Raises InputError if its problem has no picture.
        """
        if (diagram := rules_of(ruled_part(self.problem)).diagram()) is None:
            raise InputError(f"the problem {show(self.problem.kind)} has no picture")
        return diagram

    @cached_property
    def is_weighted(self) -> bool:
        """Whether any weight is other than 1."""
        return bool(set(self.problem.weights) - {10**self.decimals})

    def check(self, links: Any) -> Solution:
        """The solution made of these links. Raises RouteError."""
        try:
            return self.rules.check(links)
        except VariantError:
            raise
        except InputError:
            # A variant's saved case comes without its code, so only its base's rules are known.
            return rules_of(self.problem.plain).check(links)

    def figure(self, cost: int) -> str:
        """A weight or a cost, with every digit."""
        value = shifted(cost, -self.decimals)
        return f"{value:,}" if isinstance(value, int) else f"{value:,f}"

    @cached_property
    def footnotes(self) -> dict[int, str]:
        """A short name for each weight that is too long for a label, the lightest first."""
        weights = sorted(set(self.problem.weights))
        long = [weight for weight in weights if len(self.figure(weight)) > _LONGEST_WEIGHT]
        return {weight: f"w{number}" for number, weight in enumerate(long, 1)}

    def label(self, places: Iterable[int]) -> str:
        """The weights at these places, as one figure or a range. No two weights look alike."""
        weights = [self.problem.weights[at] for at in places]
        return span(weights, lambda weight: self.footnotes.get(weight) or self.figure(weight))
