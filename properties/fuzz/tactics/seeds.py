"""The tactic `seeds`: try given cases once each, so that the pool has good ones to mutate.

They are the known hard cases, real networks and the built-in corpus, and later some cases from the
Hypothesis strategies. Each source is loaded only when its turn comes, since a shallow fault is
found sooner than they load. Workers divide the known cases among them.
"""

from collections.abc import Iterable
from random import Random

from wrm import corpus
from wrm.model import Instance, Problem
from wrm.problems import definition_of
from wrm.properties import spaces
from wrm.properties.cases.domain import Domain
from wrm.properties.fuzz import tuning
from wrm.properties.fuzz.proposals import Candidate, Proposals, Purpose
from wrm.properties.fuzz.state import SearchState
from wrm.properties.spaces.real_networks import BACKBONES, real_cases


def given_cases(state: SearchState) -> Proposals:
    """Propose the curated cases, the quick ones first, and then those of the strategies."""
    if state.curated:
        curated = _curated(state.promise, state.rng, built_in=state.built_in)
        own = curated[state.worker :: state.workers]
        quick = [case for case in own if case.size.extent <= tuning.QUICK_SEED_EXTENT]
        slow = [case for case in own if case.size.extent > tuning.QUICK_SEED_EXTENT]
        yield from _smallest_first(state, quick)
        yield from _smallest_first(state, slow)
    yield from state.rest(tuning.STRATEGIES_AFTER_CASES - state.tried)
    yield from _smallest_first(state, _from_strategies(state.promise, state.rng))


def _curated(domain: Domain, rng: Random, *, built_in: bool) -> list[Problem]:
    """The tight families, real networks and, with `built_in`, the built-in corpus."""
    from wrm.reductions.families import known_instances

    known: list[Problem] = [case for case, _ in known_instances()]
    if built_in:
        base = Instance.kind if domain.is_online else definition_of(domain.problem).base
        kind = base or domain.problem
        files = corpus.built_in_files(kind, weighted=domain.max_weight is not None)
        known += [corpus.read_case(file).instance for file in files]
    fitted = [spaces.built_in(case, domain) for case in dict.fromkeys(known)]
    real = real_cases(BACKBONES[: tuning.SEED_BACKBONES], domain, rng, each=1)
    return [*filter(None, fitted), *real]


def _from_strategies(domain: Domain, rng: Random) -> list[Problem]:
    from wrm.properties.strategies.generated import generated

    return generated(domain, tuning.STRATEGY_CASES, rng.getrandbits(32))


def _smallest_first(state: SearchState, cases: Iterable[Problem]) -> Proposals:
    """Propose each case once, and then give way for a turn."""
    waiting = sorted(cases, key=lambda case: case.size.m, reverse=True)
    while waiting:
        yield [Candidate(case) for case in _take_batch(state, waiting)]
    yield []


def _take_batch(state: SearchState, waiting: list[Problem]) -> list[Problem]:
    """Take from the end of `waiting` some small cases, or a large one if there is time for it."""
    batch: list[Problem] = []
    most = state.batch_size(tuning.BATCH)
    while waiting and len(batch) < most and waiting[-1].size.extent <= tuning.SMALL:
        batch.append(waiting.pop())
    if not batch and waiting[-1].size.m <= state.most_links(Purpose.BUILT):
        batch.append(waiting.pop())
    return batch
