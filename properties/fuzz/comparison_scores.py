"""The scores of a claim's comparisons, so that the search can climb on them as on a ratio.

An algorithm's score starts from the optimum, which is what it pays on a dull case. A comparison
has no such mark: `at_most(opt, 12 * lp)` is at a twelfth of its bound where the gap is nothing. So
the first cases show what is *usual*, and a score says how far a case has come from there.

The ratio of the sides is the main measure. Their difference is the other, since it is what copies
of a case add up: `at_most(cost, opt + 20)` falls to 21 copies of a case whose ratio is poor.

An exact equality that holds is no nearer to failing on one case than on another, and has no score.
The tactic `symmetry` needs none.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from wrm.comparisons import Number, Sides
from wrm.model import Problem
from wrm.properties.fuzz import tuning
from wrm.properties.fuzz.scores import Elite, Goal, Score, size_class

# Sides beyond this cannot be subtracted as floats, and a slope is no use so far out.
_LARGEST_SIDE = 10**150


def has_score(sides: Sides) -> bool:
    """Whether a comparison that held says anything of how to make it fail."""
    if not sides.has_slope or not sides.is_finite:
        return False
    return all(-_LARGEST_SIDE < side < _LARGEST_SIDE for side in (sides.left, sides.right))


def closeness(sides: Sides) -> float:
    """A comparison's nearness as a number above 0. It fails above 1."""
    if sides.nearness > 0:
        return sides.nearness
    # The sides have no ratio, and the nearness is their difference.
    return tuning.CLOSENESS_WITHOUT_RATIO / (1 - sides.nearness)


def _room(sides: Sides) -> float:
    return float(Fraction(sides.right) - Fraction(sides.left))


@dataclass
class Scale:
    """Scores the comparisons of one name, from what was usual in the first of them."""

    _sample: list[Sides] = field(default_factory=list)
    _usual_closeness: float = tuning.MOST_USUAL_CLOSENESS
    _usual_room: float = 0.0

    def score(self, case: Problem, sides: Sides) -> Score:
        """The score of a comparison that held on a case."""
        # A case with nothing to solve makes both sides 0, and says nothing of what is usual.
        if len(self._sample) < tuning.USUAL_SAMPLE and (sides.left or sides.right):
            self._take_in(sides)
        gained = max(0.0, closeness(sides) - self._usual_closeness)
        room = _room(sides)
        return Score(
            case,
            sides.name,
            excess=gained / self._usual_closeness,
            progress=min(1.0, gained / (1 - self._usual_closeness)),
            gap=max(0.0, self._usual_room - room),
            has_limit=True,
            closeness=closeness(sides),
            room=room,
        )

    def _take_in(self, sides: Sides) -> None:
        self._sample.append(sides)
        number = len(self._sample)
        rising = sorted(map(closeness, self._sample))
        usual = rising[int(tuning.USUAL_QUANTILE * number)]
        self._usual_closeness = min(usual, tuning.MOST_USUAL_CLOSENESS)
        self._usual_room = sorted(map(_room, self._sample))[number // 2]


def elites(score: Score, sides: Sides) -> Iterator[Elite]:
    """A comparison's score for each goal. Those of closeness compare between workers."""
    case = score.case
    size = case.size
    # Small sides come close easily, and would crowd out every other case.
    magnitude = min(abs(int(sides.left)), tuning.CELL_SIDES)
    cell = (case.directed, magnitude, size_class(case))
    yield Elite(case, Goal.OPTIMUM, cell, score.closeness, score)
    if size.extent <= tuning.SMALL:
        # A claim's bound may depend on any measure of the case, and be tightest at just one value.
        destinations = min(size.k, tuning.CELL_DESTINATIONS)
        cell = (case.directed, destinations, size.B)
        yield Elite(case, Goal.BOUND, cell, score.closeness, score)
        if max(abs(int(sides.left)), abs(int(sides.right))) < tuning.SHAPE_OPTIMUM:
            # A gadget may be far from the bound by itself, and break it once it is repeated.
            kind = (case.directed, size.B, _grade(sides.left), _grade(sides.right))
            yield Elite(case, Goal.SIDES, kind, 1 / (size.extent + size.m), score)
    if score.gap and size.extent <= tuning.LARGE:
        yield Elite(case, Goal.GAP, (case.directed, size.extent.bit_length()), score.density, score)


def _grade(side: Number) -> int:
    """Small whole numbers each have a grade of their own, and larger ones share theirs."""
    return round(math.copysign(tuning.GRADES_IN_A_DOUBLING * math.log2(1 + abs(float(side))), side))
