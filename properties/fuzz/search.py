"""One worker's search: let a tactic propose cases, have them judged, and learn from that.

This module only joins the steps of a turn, each of which has a module of its own:

1. `turns` says whose turn it is, and that tactic proposes a batch.
2. `admission` drops the cases that are outside the target's domain, and `repeats` those that
   have been judged before.
3. `tracing` says whether to watch the target's branches, and `evaluation` has the batch judged.
4. `RoundResult.count` tallies each case, and keeps a new fault, which ends the round.
5. `feedback` and `scores` say what to offer to the `pool`.
6. `rewards` values what was news there, and `schedule` weighs that against the turn's cost.

Invariants:

- Unless the search is timed, its cases depend on its seed and on the target's replies alone. Where
  a round ends makes no difference, because the search is a generator that the next round resumes.
- A round ends right after the case that shows a new fault, so no fault is overwritten.
- The clock never ends a round before a fault that has been seen is counted. One hang can use up
  the whole budget, and the run would pass.
"""

import time
from collections import Counter
from collections.abc import Generator, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from itertools import compress
from random import Random

from wrm.collector import without_full_collections
from wrm.model import Problem
from wrm.properties.fuzz import tactics, tuning
from wrm.properties.fuzz.admission import Doorkeeper
from wrm.properties.fuzz.evaluation import Evaluation, Evaluator
from wrm.properties.fuzz.feedback import Feedback
from wrm.properties.fuzz.pace import price
from wrm.properties.fuzz.proposals import Batch, Candidate, Scores
from wrm.properties.fuzz.repeats import Memory
from wrm.properties.fuzz.rewards import Rewards
from wrm.properties.fuzz.rounds import Round, RoundResult, SearchPlan
from wrm.properties.fuzz.scores import COST, Elite
from wrm.properties.fuzz.state import Moment, SearchState
from wrm.properties.fuzz.tactics import Tactic
from wrm.properties.fuzz.tracing import should_trace
from wrm.properties.fuzz.turns import RunningTactic, Turns
from wrm.properties.judging.judge import ORACLE_SECONDS
from wrm.properties.judging.trial import Trial
from wrm.properties.results.findings import Symptom


class Searcher:
    """A worker of a campaign. It starts the plan's target, unless it is given a `trial` of it."""

    def __init__(self, plan: SearchPlan, first: Round, trial: Trial | None = None) -> None:
        with ExitStack() as stack:
            trial = trial or stack.enter_context(plan.setup.open())
            rival = stack.enter_context(plan.rival.open()) if plan.rival else None
            oracle_seconds = tuning.ORACLE_SECONDS if plan.timed else ORACLE_SECONDS
            self._trial = replace(trial, oracle_seconds=oracle_seconds, known={})
            self._state = _first_state(plan, first, trial)
            self._doorkeeper = Doorkeeper(trial.promise)
            self._turns = Turns(self._state, self._doorkeeper, plan.without)
            self._targets = stack.pop_all()
        self._evaluator = Evaluator(self._trial, self._state)
        self._feedback = Feedback(trial.promise, rival)
        self._rewards = Rewards()
        self._memory = Memory()
        self._round = first
        self._result = RoundResult()
        self._step_started = 0.0
        self._steps = self._search(first.resumed)

    def run(self, round: Round) -> RoundResult:
        """Search for one round."""
        self._begin(round)
        result = self._result
        deadline = time.monotonic() + round.seconds
        with without_full_collections():
            while result.tried < round.cases and result.failure is None:
                self._step()
                result.gave_up = self._doorkeeper.admits_nothing
                result.exhausted = self._memory.is_exhausted
                if result.gave_up or result.exhausted:
                    break
                if time.monotonic() >= deadline and not self._evaluator.holds_a_fault:
                    break
        result.notes = self._trial.runner.notes
        self._trial.runner.notes = Counter()
        return result

    def close(self) -> None:
        """End the targets that this searcher started."""
        self._targets.close()

    def _begin(self, round: Round) -> None:
        """Take in what the campaign has learnt since the last round."""
        state = self._state
        self._round = round
        self._result = RoundResult()
        self._trial.skip_known_hangs = round.skip_known_hangs
        broken = [assumption for symptom in round.known for assumption in symptom.broken]
        state.within_assumptions = state.promise.assuming(broken)
        state.failed_scores = {_score_failed_by(each) for each in round.known if not each.broken}
        for entry in round.news:
            state.pool.add(entry)

    def _step(self) -> None:
        self._step_started = time.monotonic()
        next(self._steps)
        self._state.seconds += time.monotonic() - self._step_started

    def _seconds_now(self) -> float:
        """The seconds of search, in the middle of a step. The time between rounds is left out."""
        return self._state.seconds + time.monotonic() - self._step_started

    def _search(self, resumed: Sequence[Problem]) -> Iterator[None]:
        """The whole search. It pauses after each case and each idle turn, so a round can end."""
        empty = self._state.promise.empty_case
        given = resumed if empty is None or empty in resumed else [empty, *resumed]
        for case in filter(self._doorkeeper.admits, dict.fromkeys(given)):
            batch = [Candidate(case)]
            traced = should_trace(batch, self._state)
            for evaluation in self._evaluator.evaluate(batch, traced, meanwhile=None):
                self._learn(evaluation, tactics.SEEDS.name)
                yield
        while True:
            yield from self._turn()

    def _turn(self) -> Iterator[None]:
        opener = self._turns.opener()
        running = opener or self._turns.scheduled()
        name = running.tactic.name
        started = self._seconds_now()
        batch = running.propose()
        reward = 0.0
        if batch:
            reward = yield from self._try(running, batch)
        # The opening is free, or its tactic would wait long for its next turn.
        if opener is None:
            cost = self._cost(running.tactic, batch, started)
            self._turns.scheduler.charge(name, cost, reward)
            self._result.effort[name] += cost
        if not batch:
            self._turns.scheduler.defer(name)
            yield

    def _cost(self, tactic: Tactic, batch: Batch, started: float) -> float:
        if self._state.timed:
            return self._seconds_now() - started
        # Where the budget is in cases, those that are most wanted are not held back for their size.
        if tactic.seeks_hard_cases and self._state.seems_exact:
            return len(batch)
        return sum(price(candidate.case.size) for candidate in batch)

    def _try(self, running: RunningTactic, batch: Batch) -> Generator[None, None, float]:
        """Have a batch judged, and tell its tactic what came of it. Returns the reward."""
        state = self._state
        tactic = running.tactic
        # A probe without a valid answer goes on to be judged, since that answer may be a fault.
        if batch[0].is_probe and (score := self._evaluator.probe(batch[0])):
            running.tell([score])
            yield
            return 0.0
        traced = tactic.always_traced or should_trace(batch, state)
        # While new branches come fast, each batch should learn from the one before it.
        may_work_ahead = state.cases_since_new_branch > tuning.WORK_AHEAD_AFTER_CASES
        meanwhile = running.work_ahead if tactic.works_ahead and may_work_ahead else None
        reward = 0.0
        are_new = self._memory.which_are_new(batch)
        new = list(compress(batch, are_new))
        state.repeats += len(batch) - len(new)
        # A tactic whose cases were all judged before has still been used.
        self._result.cases.setdefault(tactic.name, 0)
        scores: Scores = []
        for evaluation in self._evaluator.evaluate(new, traced, meanwhile):
            scores.append(evaluation.scores.get(evaluation.candidate.focus))
            reward += self._learn(evaluation, tactic.name)
            yield
        running.tell(self._memory.with_repeats(batch, are_new, scores))
        if not new:
            yield
        return reward

    def _learn(self, evaluation: Evaluation, tactic: str) -> float:
        """Count a case, and offer it to the pool. Returns its reward."""
        state = self._state
        result = self._result
        state.tried += 1
        self._memory.remember(evaluation)
        result.count(evaluation, tactic, state.promise, self._round.known)
        if evaluation.judgement is None:
            state.overrun = evaluation.candidate.case
        if evaluation.reached_new_branch:
            state.last_new_branch = Moment(state.tried, state.seconds)
            result.branches = set(self._trial.runner.branches)
        reward = 0.0
        for entry in self._feedback.entries(evaluation, result.rivalry):
            is_news = state.pool.add(entry)
            if not is_news:
                continue
            result.news.append(entry)
            if isinstance(entry, Elite) and self._rewards.is_record(entry):
                result.note_record(entry, tactic)
            # One case is often news for several goals at once, and is still one discovery.
            reward = max(reward, self._rewards.grant(entry))
        return reward


def _score_failed_by(symptom: Symptom) -> str | None:
    """The name of the score that has passed its limit where a fault shows, if any has."""
    return {"bound": COST, "refuted": symptom.cause}.get(symptom.kind)


def _first_state(plan: SearchPlan, first: Round, trial: Trial) -> SearchState:
    worker, workers = first.place
    return SearchState(
        promise=trial.promise,
        within_assumptions=trial.promise,
        rng=Random(first.seed),
        timed=plan.timed,
        timeout=trial.runner.timeout,
        worker=worker,
        workers=workers,
        curated=plan.curated,
        built_in=plan.built_in,
    )
