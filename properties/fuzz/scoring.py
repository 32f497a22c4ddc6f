"""From a judgement to a case's scores, which are all that the tactics learn of the target.

Every case that the target got through has the score `COST`. For an algorithm that is its cost
against its bound, and for a policy the trees that it moves against the fewest. For a claim it is
flat, and each comparison adds a score of its own name.
"""

from wrm.model import Problem
from wrm.properties.editing.traps import Trap
from wrm.properties.fuzz import tuning
from wrm.properties.fuzz.comparison_scores import Scale, has_score
from wrm.properties.fuzz.scores import COST, Score, score_of, score_of_course
from wrm.properties.judging.judge import Judgement
from wrm.properties.judging.promise import Promise


class Scorer:
    """Scores the cases of one search."""

    def __init__(self, promise: Promise) -> None:
        self._promise = promise
        self._scales: dict[str, Scale] = {}
        #: The names of the comparisons that some case has met exactly, with sides other than 0.
        self.attained: set[str] = set()
        #: Whether a case has been scored by comparisons or assertions, and not against an optimum.
        self.has_compared = False

    @property
    def names(self) -> list[str]:
        """The scores to climb on: the comparisons that have been seen, or else the cost."""
        return list(self._scales) or [COST]

    def of_trap(self, trap: Trap) -> Score:
        """The score of an algorithm's solution beside the best one known."""
        return score_of(trap, self._promise.bounds.get(trap.case.directed))

    def scores(self, case: Problem, judgement: Judgement, trap: Trap | None) -> dict[str, Score]:
        """A judged case's scores, by name."""
        if trap is not None:
            return {COST: self.of_trap(trap)}
        if judgement.course is not None and not (judgement.fault or judgement.is_open):
            return {COST: score_of_course(case, judgement.course)}
        if not judgement.upholds_claim:
            return {}
        self.has_compared = True
        scores = {COST: Score(case)}
        for sides in filter(has_score, judgement.comparisons):
            # A comparison that is only ever 0 against 0 must not take the turns of the others.
            if sides.name not in self._scales and not (sides.left or sides.right):
                continue
            if sides.name not in self._scales and len(self._scales) < tuning.MOST_SCORES:
                self._scales[sides.name] = Scale()
            if scale := self._scales.get(sides.name):
                scores[sides.name] = scale.score(case, sides)
                if sides.nearness >= 1:
                    self.attained.add(sides.name)
        return scores
