"""Findings and instances in plain words, for a terminal, a JUnit file or a failed test."""

import math
import pprint
import re
import shlex
import textwrap
from collections.abc import Sequence
from functools import partial

from wrm.model import Instance, Problem, Solution
from wrm.model.cost import show_cost
from wrm.problems import rules_of
from wrm.problems.folding import worth_folding
from wrm.problems.sequences.rules import SequenceRules
from wrm.properties.judging.promise import Promise
from wrm.properties.reports.explanations import folded_rows, folded_solution, reasons
from wrm.properties.results.claim_result import ClaimResult
from wrm.properties.results.closest import NearMiss
from wrm.properties.results.findings import Finding, Witness
from wrm.properties.targets.runner import is_slow, is_timeout
from wrm.text import count, printable

_WIDTH = 96
# A saved case is listed only if it fits in so many lines.
_FINDING_LINES, _WITNESS_LINES = 30, 20
# So many of the calls before a fault are listed, each in full if it fits in so many lines.
_LISTED_CALLS = 3
_CALL_LINES = 8
# Up to this size, the size of a case is no excuse for a crash or a timeout.
_SMALL = 8


def percent(share: float | None) -> str | None:
    """A share, to the nearest tenth of a percent. Only none reads as 0%, and only all as 100%."""
    if share is None:
        return None
    tenths = math.floor(1000 * share + 0.5)
    if 0 < share < 0.001:
        return "<0.1%"
    if tenths == 1000 and share != 1:
        return ">99.9%" if share < 1 else ">100%"
    return f"{tenths / 10:g}%"


def table(rows: Sequence[Sequence[str]], align: str) -> str:
    """Rows in columns. `align` has a < or a > for each."""
    widths = [max(len(row[at]) for row in rows) for at in range(len(align))]
    lines = (
        "  ".join(
            f"{cell:{side}{width}}" for cell, side, width in zip(row, align, widths, strict=True)
        )
        for row in rows
    )
    return "\n".join(line.rstrip() for line in lines)


def _row(label: str, text: str) -> str:
    lead = f"  {label:<14} "
    # A flag and its value stay on one line, so that they can be copied. `printable` leaves no NUL.
    joined = re.sub(r"(--[a-z-]+) ", "\\1\0", printable(text))
    # A count stays with its group, or that would read as a single part.
    joined = joined.replace(" ×", "\0×")
    return textwrap.fill(
        joined,
        _WIDTH,
        initial_indent=lead,
        subsequent_indent=" " * len(lead),
        break_on_hyphens=False,
        break_long_words=False,
    ).replace("\0", " ")


def _verbatim(label: str, text: str) -> str:
    return f"  {label:<14} " + printable(text).replace("\n", "\n" + " " * 17)


def _case_rows(
    case: Problem, answers: dict[str, Solution | str], path: str | None = None, most: int = 0
) -> list[str]:
    """A case and its labelled answers. Those that are no solution come as text.

    If the case is saved at `path` and takes more than `most` lines, it is only summed up.
    """
    rules = rules_of(case)
    solutions = {label: each for label, each in answers.items() if isinstance(each, Solution)}
    # An invalid answer is about particular nodes, which folding would hide.
    folding = worth_folding(case, *solutions.values()) if solutions == answers else None
    describe = partial(folded_solution, folding) if folding else rules.describe_solution
    about = [_row(*row) for row in (folded_rows(case, folding) if folding else rules.describe())]
    listed = [_row(label, a if isinstance(a, str) else describe(a)) for label, a in answers.items()]
    rows = about + listed
    if path and sum(row.count("\n") + 1 for row in rows) > most:
        costs = [
            _row(label, f"cost {show_cost(each.whole_cost)}") for label, each in solutions.items()
        ]
        rows = about[:2] + listed if folding else about[:1] + costs
        if isinstance(rules, SequenceRules):
            rows = [_row("sequence", rules.summary())]
    return rows


def _file_rows(path: str | None) -> list[str]:
    if path is None:
        return []
    draw = shlex.join(["wrm", "draw", path, "-o", "case.svg"])
    return [_verbatim("saved as", path), _verbatim("draw with", draw)]


def _limits(finding: Finding, command: str) -> str | None:
    """At some size an exact solver runs out of time, of memory, or of the bits in a mask."""
    size, fault = finding.instance.size, finding.fault
    if fault.kind not in ("timeout", "crash") or size.extent <= _SMALL:
        return None
    if command == "simulate":
        # There the network is given, and no limit on its size can be.
        return "if the target is only slow, give a larger --timeout" if is_timeout(fault) else None
    terms = rules_of(finding.instance).terms
    flags = [f"--max-nodes={size.n - 1}"] * (size.n > 2)
    flags += [f"--max-destinations={size.k - 1}"] * (size.k > 2 and terms.k != terms.n)
    advice = f"if the target is not meant for this size, give {' or '.join(flags)} or less"
    if is_slow(fault):
        return f"{advice}, or a larger {'--timeout' if is_timeout(fault) else '--memory'}"
    return advice


def _history_rows(finding: Finding) -> list[str]:
    """The calls that come before the finding's case."""
    history = finding.history or ()
    rows = []
    for number, case in enumerate(history[:_LISTED_CALLS], 1):
        rows.append(f"  call {number}")
        rows += [f"  {row}" for row in _case_rows(case, {}, finding.path, _CALL_LINES)]
    if len(history) > _LISTED_CALLS:
        rows.append(_row("…", count(len(history) - _LISTED_CALLS, "more call")))
    if history:
        rows.append(f"  call {len(history) + 1}, which goes wrong")
    return rows


def describe_finding(finding: Finding, *, advice: bool = True, command: str = "fuzz") -> str:
    """What is wrong and why, the case, the answer given, a better one, and how to replay it.

    Without `advice`, no cause is suggested, since the caller knows of a likelier one. `command` is
    the one whose options the hints name.
    """
    fault, case, best = finding.fault, finding.instance, finding.best
    rules, answers = rules_of(case), dict[str, Solution | str]()
    rows = [printable(f"{fault.kind}{' (flaky)' if finding.flaky else ''}: {fault.message}")]
    if fault.kind == "refuted" and finding.promise and finding.promise.statement:
        rows.append(_row("the claim", finding.promise.statement))
    if advice:
        rows += [_row(*row) for row in reasons(case, finding.to_dict())]
        rows += [_row("too large?", limits)] if (limits := _limits(finding, command)) else []
    if fault.links is not None and finding.cost is not None:
        answers["answer given"] = rules.check(fault.links)
    elif fault.links is not None:
        answers["answer given"] = rules.describe_links(fault.links)
    elif fault.kind == "missed":
        answers["answer given"] = f"no {rules.noun}"
    if best.route is not None or best.optimal:
        label = "optimal" if best.optimal else "best known"
        answers[label] = best.route or f"no {rules.noun} exists"
    rows += _history_rows(finding)
    if isinstance(rules, SequenceRules):
        rows += [_row(*row) for row in rules.describe(fault.misstep)]
    else:
        rows += _case_rows(case, answers, finding.path, _FINDING_LINES)
    if finding.minimal:
        terms = rules.terms
        rows.append(_row("smallest", f"no {terms.case} with fewer {terms.m}s shows this fault"))
    elif finding.cut_short:
        hint = f"for a smaller case, run wrm {command} with a larger --shrink-seconds"
        rows.append(_row("shrinking", f"ran out of time; {hint}"))
    if fault.output:
        rows.append(_verbatim("output", "\n".join(fault.output.splitlines()[-12:])))
    rows += _file_rows(finding.path)
    needs_wrm = finding.promise is not None and finding.promise.script_needs_wrm
    last = {
        "replay with": finding.replay,
        "script" if needs_wrm else "without wrm": finding.rerun,
        "family script": finding.family_path,
    }
    rows += [_verbatim(label, text) for label, text in last.items() if text]
    return "\n".join(rows)


def describe_witness(witness: Witness, better: str) -> list[str]:
    """Why the target does badly, the case, and both solutions, the cheaper labelled `better`."""
    case = witness.route.instance
    answers: dict[str, Solution | str] = {"answer given": witness.route, better: witness.better}
    rows = [_row(*row) for row in reasons(case, witness.to_dict())]
    return rows + _case_rows(case, answers, witness.path, _WITNESS_LINES) + _file_rows(witness.path)


def describe_near_miss(miss: NearMiss) -> list[str]:
    """The case on which a comparison came nearest to failing, if one stands out."""
    if not miss.sides.has_slope:
        return []
    return _case_rows(miss.case, {}, miss.path, _WITNESS_LINES) + _file_rows(miss.path)


def describe_claim(result: ClaimResult) -> str:
    """A claim that did not pass, with its counterexample."""
    head = f"{result.name}: {result.message or 'no case exercised it'}"
    return "\n".join(
        [printable(head), *(_case_rows(result.instance, {}) if result.instance else [])]
    )


def pasteable_test(finding: Finding, subject: str) -> str:
    """A test that fails on this finding. `subject` is source code for the algorithm."""
    promise = finding.promise or Promise.of()
    promised = promise.as_keywords(finding.instance)
    place, _, name = (promise.loaded_from or "").rpartition(":")
    remark = f"  # Also import {name} from {place}." if place else ""
    calls = [
        f"    instance = {_source_of(case)}\n"
        f"    wrm.properties.assert_correct({subject}, instance{promised})\n"
        for case in (*(finding.history or ()), finding.instance)
    ]
    return (
        "To keep it as a test of its own, paste:\n\n"
        f"def test_{finding.fault.kind}_{finding.id}():\n"
        f"    import wrm{remark}\n\n{''.join(calls)}"
    )


def _source_of(case: Problem) -> str:
    """An expression for a case, indented for the body of a function."""
    literal = pprint.pformat(case.to_dict(), width=80, compact=True, sort_dicts=False)
    reader = "Instance" if isinstance(case, Instance) else "problems"
    return f"wrm.{reader}.from_dict(\n{textwrap.indent(literal, ' ' * 8)}\n    )"
