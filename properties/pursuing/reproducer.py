"""What shows a fault by itself: a script for a function, and the very input for a program.

An algorithm's script needs no wrm. A claim's does, since the claim is written with it, and so
does a policy's, since only wrm's ledger can tell that a decision is wrong.
"""

import math
import os
import pprint
import re
import shlex
import sys
import textwrap
from collections.abc import Sequence
from contextlib import closing
from functools import partial

from wrm.claiming import RETURNED_FALSE
from wrm.model import Answer, Problem
from wrm.problems import rules_of
from wrm.problems.rules import Classic
from wrm.properties.judging.bound import Bound, exceeds
from wrm.properties.judging.promise import Promise
from wrm.properties.judging.trial import Trial
from wrm.properties.targets import process, protocols
from wrm.properties.targets.fault import Fault
from wrm.properties.targets.replies import OUT_OF_MEMORY
from wrm.properties.targets.source import source_of
from wrm.properties.targets.target import Target

_CALL = """import asyncio, inspect
answer = solve(*arguments)
stated = answer = asyncio.run(answer) if inspect.iscoroutine(answer) else answer
answer = answer.get("{parts}") if isinstance(answer, dict) else answer"""
# For each lapse of a returned graph, the check that fails on it.
_ON_GRAPHS = {
    "lacking-node": 'assert set(terminals) <= set(answer), f"it has only {answer.nodes}"',
    "stray-node": 'assert set(nx.isolates(answer)) <= set(terminals), f"no tree: {answer.nodes}"',
    "undirected": 'assert answer.is_directed(), "its graph is undirected"',
}
_END = "\n\n\nreproduce()\n"
# A script has these seconds for its imports. A hang, which is known already, gets only the second.
_LOAD_SECONDS, _HANG_SECONDS = 20.0, 0.5
_TRACE_BYTES = 2**16
_REFUTATIONS = ("\nAssertionError", "\nwrm.comparisons.Refuted")
_DEATHS = ("exit ", "SIG", "signal ")
_PLACE = re.compile(r"(?: at|, from) (.+?), line (\d+)")


def program_rerun(program: Target, calls: Sequence[Problem], fault: Fault) -> tuple[str, str]:
    """A program's input for some cases in turn, and the command that feeds it the next file."""
    words = program.words()
    if program.stop_after:
        # A slow start must not pass for the fault, but more time might mend a dear answer.
        seconds = program.stop_after + (fault.kind != "bound")
        words = ["timeout", "--preserve-status", f"{seconds:g}", *words]
    text = "".join(protocols.write(program.protocol, case).decode() for case in calls)
    return text, f"{shlex.join(words)} <"


def confirmed_reproducer(
    trial: Trial, case: Problem, fault: Fault, best: Answer, history: Sequence[Problem] = ()
) -> str | None:
    """The script for a function's fault, if a run of that script shows this very fault."""
    source, runner, bound = trial.source(), trial.runner, trial.promise.bounds.get(case.directed)
    if trial.promise.is_claim:
        write = partial(_for_claim, _with_rule(source, trial.promise), [*history, case], fault)
    elif trial.promise.is_online:
        source = _with_rule(source, trial.promise)
        write = partial(_for_policy, source, [*history, case], fault, trial.promise)
    else:
        write = partial(reproducer, _with_earlier_calls(source, history), case, fault, best, bound)
    script = write(min(runner.timeout, _HANG_SECONDS))
    # Without wrm nothing limits the memory, so a script would only fill the reader's machine.
    if script is None or fault.key == OUT_OF_MEMORY.key or not process.is_supported():
        return None
    ending = _run(script, runner.timeout + _LOAD_SECONDS, runner.memory)
    shows = _shows_judged if trial.promise.is_online and not trial.promise.is_claim else _shows
    if ending is None or not shows(fault, ending, script):
        return None
    return write(runner.timeout)


def _for_claim(
    source: str | None, cases: Sequence[Problem], fault: Fault, timeout: float
) -> str | None:
    """A script that calls the claim, which `source` defines as `solve`, on each case in turn."""
    if source is None:
        return None
    *history, case = [f"wrm.problems.from_dict({_literal(each)})" for each in cases]
    lines = [f"solve({each})" for each in history]
    lines += [f"case = {case}", *_watchdog(fault, timeout)]
    if fault.cause == RETURNED_FALSE.cause:
        lines += ["import numpy", 'assert numpy.all(solve(case)), "it returned False"']
    else:
        lines.append("solve(case)")
    return _script(f"import wrm\n{source}", "\n".join(lines), cases[-1], fault)


def _for_policy(
    source: str | None, cases: Sequence[Problem], fault: Fault, promise: Promise, timeout: float
) -> str | None:
    """A script that has wrm judge the policy, which `source` defines, on each sequence in turn."""
    if source is None:
        return None
    *history, case = [f"wrm.problems.from_dict({_literal(each)})" for each in cases]
    terms = promise.as_keywords(cases[-1])
    lines = [f"assert_correct(solve, {each}{terms})" for each in history]
    lines += [f"case = {case}", *_watchdog(fault, timeout), f"assert_correct(solve, case{terms})"]
    imports = "import wrm\nfrom wrm.properties import assert_correct"
    return _script(f"{imports}\n{source}", "\n".join(lines), cases[-1], fault)


def _with_rule(source: str | None, promise: Promise) -> str | None:
    """The same code, which first loads any variant's rule. A case only names its rule."""
    if source is None or promise.loaded_from is None:
        return source
    return f"{source_of(Target(promise.loaded_from), with_wrm=True, name='rule')}\n{source}"


def _literal(case: Problem) -> str:
    text = pprint.pformat(case.to_dict(), width=88, compact=True, sort_dicts=False)
    return f"\n{textwrap.indent(text, '    ')}\n"


def _watchdog(fault: Fault, timeout: float) -> list[str]:
    """The lines that end a hang, and show where it was."""
    if fault.kind != "timeout":
        return []
    return ["import faulthandler", f"faulthandler.dump_traceback_later({timeout:g}, exit=True)"]


def _script(source: str, body: str, case: Problem, fault: Fault) -> str:
    remark = f"{fault.kind}: {fault.message}"
    if isinstance(case, Classic) and any(type(name) is not int for name in case.names()):
        seed = os.environ.get("PYTHONHASHSEED", "0")
        remark += f"\nRun it with PYTHONHASHSEED={seed}, which fixes the order of a set of names."
    head = "".join(f"# {line}\n" for line in remark.splitlines())
    # In a function, its names cannot clash with the target's.
    return f"{head}{source}\n\n\ndef reproduce():\n{textwrap.indent(body, '    ')}{_END}"


def _with_earlier_calls(source: str | None, history: Sequence[Problem]) -> str | None:
    """The code that defines `solve`, and then calls it on each case of a fault's history."""
    for number, case in enumerate(history, 1):
        script = rules_of(case).script()
        if source is None or script is None:
            return None
        body = textwrap.indent(f"{script.rstrip()}\n\n{_CALL.format(parts=case.parts)}", "    ")
        source += f"\n\n\ndef earlier_call_{number}():\n{body}\n\n\nearlier_call_{number}()"
    return source


def _run(script: str, seconds: float, memory: int) -> Fault | None:
    # The script goes through a pipe, since a full disk must not cost the finding.
    words = [sys.executable, "-B", "-P", "-"]
    with closing(process.ProcessGroup()) as group:
        child = process.Child(words, group, memory, (), _TRACE_BYTES)
        try:
            code = script.encode(errors="replace")
            return child.exchange(code, lambda _: None, seconds, last=True)
        finally:
            child.stop()


def _shows_judged(fault: Fault, ending: Fault, script: str) -> bool:
    """As `_shows`, where `assert_correct` turns each fault that it survives into an assertion."""
    if fault.kind == "timeout" or fault.cause.startswith(_DEATHS):
        return _shows(fault, ending, script)
    return _is_at_last_line(ending, script) and f"\nAssertionError: {fault.kind}: " in ending.output


def _is_at_last_line(ending: Fault, script: str) -> bool:
    last = script.removesuffix(_END).count("\n") + 1
    return f"line {last}, in reproduce" in ending.output


def _shows(fault: Fault, ending: Fault, script: str) -> bool:
    """Whether the script's `ending` is the fault, and no mishap on the way there."""
    trace = ending.output
    if fault.kind == "timeout":
        return "Timeout (" in trace
    if fault.kind == "refuted":
        # The one line that calls a claim may fail in other ways too.
        return "in reproduce" in trace and any(name in trace for name in _REFUTATIONS)
    if fault.kind != "crash":
        return _is_at_last_line(ending, script)
    if fault.cause.startswith(_DEATHS):
        return ending.key == fault.key and "Traceback" not in trace
    # An exception's cause is its name, and the lines from which it came.
    places = [f'{file}", line {line},' for file, line in _PLACE.findall(fault.cause)]
    return all(text in trace for text in ["in reproduce", fault.cause.split()[0], *places])


def reproducer(
    source: str | None,
    case: Problem,
    fault: Fault,
    best: Answer,
    bound: Bound | None,
    timeout: float,
) -> str | None:
    """`source` defines the target as `solve`. None if it cannot be called without wrm.

    Where the fault lies in the answer, the script's last check is the check that fails.
    """
    rules = rules_of(case)
    script = rules.script()
    if source is None or script is None:
        return None
    lines = [*_watchdog(fault, timeout), _CALL.format(parts=case.parts)]
    if fault.kind == "invalid" and fault.cause in _ON_GRAPHS:
        lines += ["if isinstance(answer, nx.Graph):", f"    {_ON_GRAPHS[fault.cause]}"]
    elif best.route is None:
        lines.append(f'assert answer is None, f"there is no {rules.noun}, yet it gave {{answer}}"')
    else:
        lines += [
            f"better = {list(best.route.links)!r}",
            f'assert answer is not None, f"it found no {rules.noun}, yet {{better}} is one"',
        ]
        if fault.kind != "missed":
            lines += ["found = cost(answer)", *_on_cost(case, fault, best.route.cost, bound)]
    body = "\n\n".join([script.rstrip().replace("\n\n\n", "\n\n"), "\n".join(lines)])
    return _script(source, body, case, fault)


def _on_cost(case: Problem, fault: Fault, least: int, bound: Bound | None) -> list[str]:
    why = 'f"it costs {found}, and {better} costs {cost(better)}"'
    if fault.cause == "cost":
        return ['assert stated["cost"] == found, f"it costs {found}, but it stated {stated}"']
    if fault.cause == "lower-bound":
        return ['assert stated["lower_bound"] <= cost(better), f"{better} is below {stated}"']
    if fault.cause == "optimal":
        return [f'assert not stated["optimal"] or found <= cost(better), {why}']
    if fault.cause != "bound" or bound is None or (value := bound.value(case, least)) is None:
        return []
    if bound.is_exact:
        return [f"assert found <= cost(better), {why}"]
    most = math.floor(value) + (not exceeds(math.floor(value) + 1, value))
    return [f"assert found <= {most}, {why}  # {' '.join(bound.text.split())}"]
