"""Why a target may answer no case at all. The likely cause is how it is called, and no bug."""

import json
from random import Random

from wrm.claiming import ClaimOutcome
from wrm.formats.answer_json import StatedAnswer
from wrm.formats.pace import contests_of
from wrm.model import Problem, Solution
from wrm.problems import definition_of, rules_of
from wrm.properties import spaces
from wrm.properties.judging.judge import judge
from wrm.properties.judging.trial import Trial
from wrm.properties.targets.fault import AlgorithmReply, Fault, Played
from wrm.properties.targets.replies import solution_in
from wrm.properties.targets.runner import Runner, is_slow, is_timeout
from wrm.properties.targets.target import Target, call_of
from wrm.text import show

# So many plain cases must all go unanswered. They are drawn at these extents.
_CASES, _EXTENTS = 5, (5, 6, 8) * 20
# On fewer nodes, a mask of 0 and 1 may happen to be a valid answer.
_LEAST_NODES = 4
_ORACLE_SECONDS = 1.0
_QUOTED = 200


def diagnose(trial: Trial) -> str | None:
    """What is likely wrong, and the form that is wanted. None if it solves any plain case."""
    if trial.promise.is_claim or trial.promise.is_online:
        return None
    failures: list[tuple[Solution, AlgorithmReply]] = []
    domain = trial.promise.assuming(["feasible", "connected", "numbered", "simple", "plain"])
    rng = Random(0)
    for extent in _EXTENTS:
        case = spaces.fit(spaces.fresh(domain, extent, rng), domain, extent, rng)
        is_tiny = case.size.n < domain.node_cap(_LEAST_NODES)
        if is_tiny or not domain.admits(case) or (right := _solution(case)) is None:
            continue
        reply = trial.measure(case)[0]
        if isinstance(reply, ClaimOutcome | Played) or solution_in(reply, case) is not None:
            return None
        if isinstance(reply, Fault) or reply.status in ("routed", "no-route"):
            failures.append((right, reply))
        if len(failures) == _CASES or is_slow(reply):
            return _likely_cause(trial, *failures[0])
    return None


def _likely_cause(trial: Trial, right: Solution, reply: AlgorithmReply) -> str:
    if trial.program is None:
        return _of_limit(trial.runner, reply) if is_slow(reply) else _of_function(right, reply)
    causes = _of_program(trial.program, right, reply)
    return f"{_of_limit(trial.runner, reply)}\n{causes}" if is_slow(reply) else causes


def _of_limit(runner: Runner, reply: AlgorithmReply) -> str:
    if is_timeout(reply):
        return (
            f"It gave no answer in {runner.timeout:g} s, even on a small case. If it is slow to "
            "start, as when its first call compiles or loads something, give a larger --timeout."
        )
    return (
        f"It ran out of memory, even on a small case. If it needs more than {runner.memory:,} MB "
        "for any case, give a larger --memory."
    )


def _solution(case: Problem) -> Solution | None:
    """A solution that is not empty, since an answer of any form may get an empty one right."""
    best = judge(case, StatedAnswer.of(None), seconds=_ORACLE_SECONDS).best
    return best.route if best and best.links else None


def _of_function(right: Solution, reply: AlgorithmReply) -> str:
    case, noun = right.instance, rules_of(right.instance).noun
    if isinstance(reply, Fault) and reply.kind != "invalid":
        call = call_of(definition_of(case.kind))
        cause = f"It is called with ({call}). If it expects other arguments, give its --problem."
    elif isinstance(reply, Fault):
        cause = f"Its answer has the wrong form: {reply.message}."
    elif reply.links is None:
        cause = f'It returned None, which means "no {noun}". Is a return statement missing?'
    elif len(reply.links) > 2 and all(part in (0, 1) for part in reply.links):
        cause = f"It returned {show(reply.links)}, which looks like a mask of booleans."
    else:
        cause = f"It returned {show(reply.links)}, which is no {noun}."
    return (
        f"{cause}\nwrm wants a list of the chosen {case.parts} and nothing else, such as "
        f'{show(list(right.links), _QUOTED)}, or None for "no {noun}".'
    )


def _of_program(program: Target, right: Solution, reply: AlgorithmReply) -> str:
    case, contests = right.instance, contests_of(right.instance.kind)
    if program.protocol == "json":
        sent = "as a line of JSON"
        form = f"a line such as {json.dumps({case.parts: right.links})}"
        causes = ["If it reads a PACE contest's format, give --protocol pace."]
    else:
        sent = f"in the format of --protocol {program.protocol}"
        form = contests[program.protocol].answer_form
        others = [name for name in contests if name != program.protocol]
        causes = [f"If it reads another track's format, give --protocol {name}." for name in others]
    causes.append("If it solves another problem, give --problem.")
    if is_slow(reply) and program.persistent:
        causes.append("It must flush each answer's line.")
    elif is_slow(reply) and not program.stop_after:
        causes.append("If it does not exit when its input ends, give --persistent or --stop-after.")
    causes.append("If it needs arguments, such as the file /dev/stdin, put them in --command.")
    return "\n".join(
        [
            f"It was sent each {case.kind} case on standard input, {sent}.",
            *causes,
            f"wrm wants its answer on standard output: {form}.",
        ]
    )
