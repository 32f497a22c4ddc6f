"""A bandit scheduler: which tactic has the next turn.

No tactic is best for all targets, nor all through one search. So the tactics are the arms of a
multi-armed bandit, and one that has lately earned more reward for its cost gets more effort (for
fuzzing, see Woo, Cha, Gottlieb and Brumley, "Scheduling Black-box Mutational Fuzzing", 2013).

Turns differ in cost by orders of magnitude, so they are not drawn by lot. They are dealt by stride
scheduling (Waldspurger and Weihl, "Stride Scheduling: Deterministic Proportional-Share Resource
Management", 1995): each arm has a virtual time, which runs at its cost over its weight, and the arm
that is furthest behind goes next.

Invariants:

- An arm's weight is from 1 to 1 + REWARD_BONUS times its share, so no tactic starves.
- A tactic that had nothing to try has saved up no turns.
- Nothing here is random.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from wrm.properties.fuzz import tuning


@dataclass
class _Arm:
    share: float
    virtual_time: float = 0.0
    recent_reward: float = 0.0
    recent_cost: float = 0.0


class Scheduler:
    """Deals turns by the `shares`. What a tactic did fades by half as it spends `half_life`."""

    def __init__(self, shares: Mapping[str, float], half_life: float) -> None:
        self._arms = {name: _Arm(share) for name, share in shares.items()}
        self._half_life = half_life

    def reshare(self, shares: Mapping[str, float]) -> None:
        """Give the tactics other shares from now on. A new one starts level with the next."""
        now = min([arm.virtual_time for arm in self._arms.values()], default=0.0)
        for name, share in shares.items():
            self._arms.setdefault(name, _Arm(share, now)).share = share

    def choose(self) -> str:
        """The tactic whose turn it is. Of equals, it is the first."""
        return min(self._arms, key=lambda name: self._arms[name].virtual_time)

    def charge(self, name: str, cost: float, reward: float) -> None:
        """Record a turn."""
        arm = self._arms[name]
        fading = 0.5 ** (cost / self._half_life)
        arm.recent_reward = arm.recent_reward * fading + reward
        arm.recent_cost = arm.recent_cost * fading + cost
        arm.virtual_time += cost / self._weight(arm)

    def defer(self, name: str) -> None:
        """Put a tactic that has nothing to try just behind the one that is next."""
        arm = self._arms[name]
        others = [other.virtual_time for other in self._arms.values() if other is not arm]
        caught_up = max(arm.virtual_time, min(others, default=0.0))
        arm.virtual_time = caught_up + self._half_life / tuning.DEFERRALS_IN_A_HALF_LIFE

    def _weight(self, arm: _Arm) -> float:
        best_rate = max(map(self._reward_rate, self._arms.values()))
        if not best_rate:
            return arm.share
        bonus = tuning.REWARD_BONUS * self._reward_rate(arm) / best_rate
        return arm.share * (1 + bonus)

    def _reward_rate(self, arm: _Arm) -> float:
        prior_cost = self._half_life / tuning.PRIOR_COSTS_IN_A_HALF_LIFE
        return arm.recent_reward / (arm.recent_cost + prior_cost)
