"""A target held to its promise: the step from an instance to a judgement."""

import math
import shlex
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import takewhile
from typing import Any

from wrm import configuration
from wrm.claiming import TERMS_OF_ANSWERS
from wrm.errors import InputError
from wrm.formats.answer_json import StatedAnswer
from wrm.model import Instance, Problem, Solution
from wrm.options import MANNERS, TERMS, words_for
from wrm.problems import definition_of
from wrm.problems.loading import reference_to, resolve
from wrm.problems.sequences.case import EventSequence
from wrm.properties.cases.domain import Domain
from wrm.properties.judging import gate
from wrm.properties.judging.audit import audited
from wrm.properties.judging.comparisons import judge_claim
from wrm.properties.judging.judge import (
    ORACLE_SECONDS,
    SET_ASIDE,
    SKIPPED,
    Judgement,
    forgiven,
    judge,
    lapses_in,
)
from wrm.properties.judging.policies import judge_policy, promise_of_policy
from wrm.properties.judging.promise import Promise, check_terms
from wrm.properties.targets.fault import Reply
from wrm.properties.targets.local import LocalRunner
from wrm.properties.targets.places import places_of, places_of_function
from wrm.properties.targets.remote import open_runner
from wrm.properties.targets.replies import solution_in
from wrm.properties.targets.runner import (
    DEFAULT_MEMORY,
    DEFAULT_TIMEOUT,
    Meanwhile,
    Runner,
    is_slow,
    is_timeout,
)
from wrm.properties.targets.source import source_of, source_of_function
from wrm.properties.targets.target import Solver, Target, check_arguments

_KNOWN = 4
# The oracle's seconds where a problem's cases are settled at once, but for a rare hard case.
_LISTING_SECONDS = 1.0
# What comes of a case that the gate has stopped.
_NOT_RUN = Judgement(doubt=SET_ASIDE)


@dataclass
class Trial:
    """The only way to a target: each method that calls it puts the case through the gate.

    With `skip_known_hangs`, a case that looks like a hang already found is not waited for.
    """

    name: str
    runner: Runner
    promise: Promise
    oracle_seconds: float = ORACLE_SECONDS
    skip_known_hangs: bool = False
    #: Python that defines the target as `solve`, for a reproducer, if there is a way to.
    source: Callable[[], str | None] = lambda: None
    #: The target, if it is a program.
    program: Target | None = None
    #: The method that finds the optima by which the target is judged.
    oracle: str = "exact"
    #: What it was made from, by which the same target can be had under other options.
    setup: "Setup | None" = None
    known: dict[Problem, Solution] = field(default_factory=dict)
    #: What the target took for a case, the last time that it was explored or attempted.
    call_seconds: float = 0.0

    def patient(self) -> "Trial":
        """A copy that waits for every case."""
        return replace(self, skip_known_hangs=False)

    def run(self, instance: Problem, *, patient: bool = False) -> Judgement:
        """Call the target, and judge its reply."""
        if not self._passes_gate(instance):
            return _NOT_RUN
        probe = self.skip_known_hangs and not patient
        return self._judge(instance, self._caller.call(instance, probe=probe), probe)

    def run_after(self, history: Sequence[Problem], instance: Problem) -> Judgement:
        """The judgement on a fresh process that has been given some other cases first."""
        contained = None
        if self.setup and not self.runner.can_forget:
            contained = self.setup.contained(self.promise)
        if contained is not None:
            with suppress(InputError), contained.open() as worker:
                return worker.run_after(history, instance)
        self.runner.restart()
        self.play(history)
        return self.run(instance, patient=True)

    def play(self, history: Sequence[Problem]) -> None:
        """Call the target on each case, only for what that leaves behind in its process."""
        self._caller.play(list(filter(self._passes_gate, history)))

    def explore(
        self, instances: Sequence[Problem], traced: bool, meanwhile: Meanwhile = None
    ) -> list[tuple[Judgement, bool]]:
        """Judgements on at least the first instance, each with whether it reached a new branch."""
        admitted = list(takewhile(self._passes_gate, instances))
        if not admitted:
            return [(_NOT_RUN, False)]
        probe = self.skip_known_hangs
        start = time.perf_counter()
        answered = self._caller.explore(admitted, traced, probe, meanwhile)
        replies = list(zip(admitted, answered, strict=False))
        self.call_seconds = (time.perf_counter() - start) / len(replies)
        return [(self._judge(instance, reply, probe), new) for instance, (reply, new) in replies]

    def attempt(self, instance: Problem, seconds: float) -> Judgement | None:
        """The judgement, or None if the target needs more than `seconds`, which is no fault."""
        reply, self.call_seconds = self.measure(instance, seconds)
        return None if is_slow(reply) else self._judge(instance, reply, False)

    def measure(self, instance: Problem, seconds: float = math.inf) -> tuple[Reply, float]:
        """The target's reply within `seconds`, unjudged, and the seconds that it took."""
        if not self._passes_gate(instance):
            return StatedAnswer("skip"), 0.0
        return self._caller.measure(instance, seconds)

    def stopwatch(self, instance: Problem, seconds: float) -> float:
        """The seconds that one call takes; infinity if `seconds` or the memory is not enough."""
        if not self._passes_gate(instance):
            return 0.0
        return self._caller.stopwatch(instance, seconds)

    def lines(self, instance: Problem, seconds: float) -> tuple[Judgement, frozenset[str]] | None:
        """The judgement, and the target's own lines that ran for it, each as `file:number`.

        None for a program, and if the target dies or needs more than `seconds`.
        """
        if not self._passes_gate(instance):
            return None
        traced = self._caller.lines(instance, seconds)
        if traced is None or is_slow(traced[0]):
            return None
        return self._judge(instance, traced[0], False), traced[1]

    @property
    def _caller(self) -> Runner:
        """The runner, told of the oracle's time. Copies of a trial differ in that, and share it."""
        self.runner.oracle_seconds = self.oracle_seconds
        return self.runner

    def _passes_gate(self, instance: Problem) -> bool:
        return gate.lets_through(instance, self.promise, self.runner.notes)

    def offer(self, solution: Solution) -> None:
        """Keep a good solution, for when its case is judged and the oracle finds none so good."""
        self.known[solution.instance] = solution
        if len(self.known) > _KNOWN:
            del self.known[next(iter(self.known))]

    def _judge(self, instance: Problem, reply: Reply, probe: bool) -> Judgement:
        if probe and is_timeout(reply):
            return Judgement(doubt=SKIPPED)
        if self.promise.is_claim:
            judgement = judge_claim(reply)
        elif isinstance(instance, EventSequence):
            judgement = self._judge_policy(instance, reply)
        else:
            judgement = self._judge_answer(instance, reply)
        if judgement.fault is None:
            return judgement
        earlier = self.runner.log.before(instance)
        return judgement._replace(fault=replace(judgement.fault, earlier=earlier))

    def _judge_policy(self, case: EventSequence, reply: Reply) -> Judgement:
        promise = self.promise
        bound = promise.bounds.get(case.directed)
        seconds = min(self.oracle_seconds, _LISTING_SECONDS if promise.rule else math.inf)
        return judge_policy(case, reply, bound, seconds=seconds, may_block=promise.may_block)

    def _judge_answer(self, instance: Problem, reply: Reply) -> Judgement:
        bound = self.promise.bounds.get(instance.directed)
        known = self.known.get(instance) if self.known else None
        problem, seconds = definition_of(instance.kind), self.oracle_seconds
        if instance.size.n <= (problem.max_nodes or -1):
            seconds = min(seconds, _LISTING_SECONDS)
        strict = self.promise.strict
        judgement = judge(
            instance,
            reply,
            bound,
            method=self.oracle,
            seconds=seconds,
            known=known,
            strict=strict,
            may_block=self.promise.may_block,
        )
        for lapse in () if strict else lapses_in(reply, judgement):
            self.runner.notes[forgiven(lapse.remark)] += 1
        return judgement

    def route(self, instance: Problem) -> Solution | None:
        """The target's route, if it handles the instance and gives a valid one. No oracle runs."""
        if not self.promise.admits(instance):
            return None
        reply = self.runner.call(instance, probe=self.skip_known_hangs)
        self.skip_known_hangs |= is_timeout(reply)
        return solution_in(reply, instance)


@dataclass(frozen=True)
class Setup:
    """A target with the options given for it. `terms` override what it declares."""

    target: Target
    terms: Mapping[str, Any] = field(default_factory=dict)
    timeout: float = DEFAULT_TIMEOUT
    memory: int = DEFAULT_MEMORY
    #: Those of "timeout" and "memory" that the user gave, if only with their default values.
    stated_limits: frozenset[str] = frozenset()
    #: The target, if it is to be called in this process. `target` then only gives it a name.
    function: Solver | None = None
    #: The names of those terms that are only the defaults of `[tool.wrm]`.
    defaulted: frozenset[str] = frozenset()

    @contextmanager
    def open(self) -> Iterator[Trial]:
        """Start the target. Raises InputError if that fails, or if an option is wrong."""
        check_terms(self._given_terms)
        with self.start() as runner:
            trial = self.trial_on(runner)
            with audited(trial.promise):
                yield trial

    def start(self) -> Runner:
        """A new runner for the target. Raises InputError."""
        if self.function is not None:
            return LocalRunner(self.function, self.timeout)
        terms = self._given_terms
        if "problem" in terms:
            terms["problem"] = reference_to(terms["problem"])
        return open_runner(self.target, terms=terms, timeout=self.timeout, memory=self.memory)

    def trial_on(self, runner: Runner) -> Trial:
        """The trial of a runner that has this target. Raises InputError."""
        if runner.statement is not None:
            return self._for_claim(runner.declared)._trial_of_claim(runner)
        if runner.is_policy and (unmeant := self._unmeant_for_policy()):
            return self._without(unmeant).trial_on(runner)
        target = self.target
        program = target if target.is_command else None
        protocol = target.protocol if program else None
        promise = Promise.of(runner.declared, protocol=protocol, **self._given_terms)
        if runner.is_policy or promise.is_online:
            promise = promise_of_policy(target, promise, is_step=not runner.is_policy)
        if self.function is None:
            source = partial(source_of, target, with_wrm=promise.script_needs_wrm)
        else:
            check_arguments(target.name, self.function, promise.rule or promise.problem)
            source = partial(source_of_function, self.function, with_wrm=promise.script_needs_wrm)
        # An oracle is never its own judge.
        oracle = "sat" if self.function is None and target.is_exact_oracle else "exact"
        return Trial(
            target.name, runner, promise, source=source, program=program, oracle=oracle, setup=self
        )

    def _for_claim(self, declared: Mapping[str, Any]) -> "Setup":
        """The same, without the project's defaults that were not meant for this claim."""
        # A claim's own limits are part of what it says, so only a typed option overrides them.
        unmeant = self.defaulted.intersection([*TERMS_OF_ANSWERS, *declared])
        if "problem" in self.defaulted:
            problems = {resolve(each["problem"]).kind for each in (self.terms, declared)}
            # Defaults that were written for one problem say nothing of another.
            if len(problems) > 1:
                unmeant = self.defaulted
        return self._without(unmeant)

    def _unmeant_for_policy(self) -> frozenset[str]:
        """The project's defaults that were written for its algorithms, or for another problem."""
        if "problem" in self.defaulted:
            problem = resolve(self.terms["problem"])
            if Instance.kind not in (problem.kind, problem.base) and not problem.is_online:
                return self.defaulted
        return self.defaulted & {"max_weight", "max_tree_nodes"}

    def _without(self, unmeant: frozenset[str]) -> "Setup":
        kept = {name: value for name, value in self.terms.items() if name not in unmeant}
        return replace(self, terms=kept, defaulted=self.defaulted - unmeant)

    def _trial_of_claim(self, runner: Runner) -> Trial:
        name = self.target.name
        for term in TERMS_OF_ANSWERS:
            if self.terms.get(term) or runner.declared.get(term):
                raise InputError(
                    f"{TERMS[term].label} is for an algorithm's answers, and {name} is a claim; "
                    "state what must hold in the claim, with wrm.at_most"
                )
        promise = Promise.of(runner.declared, **self._given_terms)
        source = partial(source_of, self.target, with_wrm=True)
        if self.function is not None:
            check_arguments(name, self.function, promise.problem)
            source = partial(source_of_function, self.function, with_wrm=True)
        promise = replace(promise, statement=runner.statement)
        return Trial(name, runner, promise, source=source, setup=self)

    @property
    def _given_terms(self) -> dict[str, Any]:
        return {name: value for name, value in self.terms.items() if value is not None}

    @property
    def _given_limits(self) -> dict[str, Any]:
        limits: dict[str, Any] = {}
        if self.timeout != DEFAULT_TIMEOUT or "timeout" in self.stated_limits:
            limits["timeout"] = self.timeout
        if self.memory != DEFAULT_MEMORY or "memory" in self.stated_limits:
            limits["memory"] = self.memory
        return limits

    @property
    def options(self) -> dict[str, Any]:
        """All that the user gave, by the names in Python: terms, manners and limits."""
        return self._given_terms | self.target.manners | self._given_limits

    @property
    def is_built_in(self) -> bool:
        """Whether the target is one of wrm's own algorithms."""
        return self.function is None and self.target.is_built_in

    @cached_property
    def places(self) -> list[str]:
        """Where the target is defined, if it is a function of the user's."""
        if self.function is None:
            return places_of(self.target)
        return places_of_function(self.function)

    def under(self, options: Mapping[str, Any]) -> "Setup":
        """The same target with some more options. Raises InputError if they do not go together."""
        merged = self.options | dict(options)
        target = self.target
        if target.is_command:
            manners = {each.name: merged[each.name] for each in MANNERS if each.name in merged}
            target = Target.of(None, target.name, **manners)
        return replace(
            self,
            target=target,
            terms={name: value for name, value in merged.items() if name in TERMS},
            timeout=merged.get("timeout", self.timeout),
            memory=merged.get("memory", self.memory),
        )

    def contained(self, domain: Domain) -> "Setup | None":
        """A function that runs in this process, as a worker would load it. None if none can."""
        if self.function is None or not self.places:
            return None
        terms = {**self.terms, "problem": domain.reference}
        return replace(self, target=Target(self.places[0]), terms=terms, function=None)

    def like(self, domain: Domain) -> "Setup":
        """The same target on a domain's problem, and with its weights."""
        terms = {"problem": domain.reference, "max_weight": domain.max_weight}
        return replace(self, terms={**self.terms, **terms})

    def replay_command(self, path: str) -> str:
        """The shell command that judges the target on a saved case, under the same options."""
        words = ["wrm", "replay", *self.target.arguments, f"./{path}" if path[0] == "-" else path]
        words += words_for(self._given_terms | self._given_limits)
        # Every option that counts is spelt out, so a default from a file could only add to them.
        if configuration.exists():
            words.append("--no-config")
        return shlex.join(words)
