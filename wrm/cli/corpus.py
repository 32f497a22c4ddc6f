"""`wrm corpus`."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

import typer

from wrm.cli import judging
from wrm.cli.console import Exit, say, warn
from wrm.cli.inputs import problem_for
from wrm.cli.parsing import with_options
from wrm.errors import InputError
from wrm.given import (
    CorpusAddOptions,
    CorpusListOptions,
    CorpusMinimiseOptions,
    CorpusVerifyOptions,
)
from wrm.text import count, show

if TYPE_CHECKING:
    from wrm.corpus import Case

command = typer.Typer(rich_markup_mode=None)


@command.callback()
def _about() -> None:
    """List, add, verify and minimise saved cases.

    \b
    Example:
      wrm corpus list --built-in
    """


def _existing(folder: Path) -> Path:
    if not folder.is_dir():
        raise InputError(f"{folder}: there is no such folder, so no case has been saved there")
    return folder


def _cases(folder: Path, built_in: bool, problems: list[str]) -> Iterator[tuple[Path, Case]]:
    from wrm.corpus import BUILT_IN, case_files, read_cases

    return read_cases(case_files(BUILT_IN if built_in else _existing(folder)), problems.append)


def _finish(
    rows: list[tuple[str, dict[str, Any]]], problems: list[str], as_json: bool, code: Exit = Exit.OK
) -> NoReturn:
    """Print each row, as its line of text or in one JSON document."""
    from wrm.formats.writing import dump_json

    if as_json:
        cases = [row for _, row in rows]
        header = {"format": "wrm-corpus", "version": 2 if any("kind" in c for c in cases) else 1}
        print(dump_json(header | {"cases": cases, "problems": problems}))
    elif rows:
        say("\n".join(line for line, _ in rows))
    for problem in problems:
        warn(f"error: {problem}")
    raise typer.Exit(Exit.BAD_INPUT if problems and code != Exit.FINDING else code)


def _row(path: Path, case: Case) -> tuple[str, dict[str, Any]]:
    from wrm.formats.problem_file import saved_file
    from wrm.formats.reading import located, source_name
    from wrm.problems import definition_of

    problem, size = case.instance, case.instance.size
    with located(source_name(path)):
        file = saved_file(problem, case.origin)
    kind = problem.kind
    if kind == "wrm":
        kind = "directed" if problem.directed else "undirected"
    optimum, terms = file.written(case.optimum), file.rules.terms
    stated = f"no {file.rules.noun}" if optimum is None else f"opt {file.shown(case.optimum)}"
    definition = definition_of(problem.plain.kind)
    if definition.is_online:
        stated = count(size.m, terms.m)
    elif not case.settled:
        stated = "opt ?"
    is_network = definition.k_within_n
    sizes = {f"{terms.n}s": size.n}
    sizes |= {f"{terms.m}s": size.m} if is_network else {f"{terms.k}s": size.k}
    line = (
        f"{path.name}  {kind:<10}  {count(size.n, terms.n):>9}  "
        f"{stated:<8}  {' '.join(case.note.split())}"
    )
    # A row without a kind is, as in the first version of the format, a WRM case without weights.
    which = {"kind": problem.kind} if problem.carries_weights else {}
    known = {"optimum": optimum} if case.settled else {}
    row = {"path": str(path), **which, "directed": problem.directed, **sizes, **known}
    return line, row | {"note": case.note}


@command.command("list")
@with_options(CorpusListOptions)
def _list(given: CorpusListOptions) -> None:
    """List saved cases.

    \b
    Example:
      wrm corpus list --corpus tests/cases
    """
    problems: list[str] = []
    rows = []
    for path, case in _cases(given.corpus, given.built_in, problems):
        try:
            rows.append(_row(path, case))
        except InputError as error:
            problems.append(str(error))
    _finish(rows, problems, given.json)


@command.command("add")
@with_options(CorpusAddOptions)
def _add(given: CorpusAddOptions) -> None:
    """Save instances or problems as cases, each with its optimum.

    \b
    Example:
      wrm generate --topology polska | wrm corpus add - --note "a full ring"
    """
    from dataclasses import replace

    from wrm.corpus import Case, read_case, save
    from wrm.formats.reading import located, source_name
    from wrm.problems.loading import as_problem, resolve

    if given.problem:
        # Loading the variant comes first, since its faults are not a file's.
        resolve(given.problem)
    cases = []
    for name in given.file:
        case = read_case(name, format=given.from_)
        kind = problem_for(given, case.instance)
        with located(source_name(name)):
            cases.append(replace(case, instance=as_problem(case.instance, kind)))
    rows = []
    for case in cases:
        solved = Case.solved(case.instance, given.note or case.note, seconds=given.seconds)
        # Weights of 1.5 and of 15 make the same problem, and must not share a file.
        suffix = f"-e{decimals}" if (decimals := case.origin.get("decimals")) else ""
        path = save(replace(solved, origin=case.origin), given.corpus, suffix=suffix)
        rows.append(_row(path, read_case(path)))
    _finish(rows, [], given.json)


@command.command("verify")
@with_options(CorpusVerifyOptions)
def _verify(given: CorpusVerifyOptions) -> None:
    """Check that each case opens, and that two oracles confirm its optimum.

    A sequence of events has none. Its recorded decisions are played again, up to the fault.

    \b
    Example:
      wrm corpus verify --built-in
    """
    from wrm.problems.loading import resolve

    kind = resolve(given.problem).kind if given.problem else None
    problems: list[str] = []
    rows = []
    for path, case in _cases(given.corpus, given.built_in, problems):
        verdict, message = _confirm(case, kind, given.seconds)
        rows.append(
            (f"{path.name}  {message}", {"path": str(path), "verdict": verdict, "message": message})
        )
    verdicts = {row["verdict"] for _, row in rows}
    code = (
        Exit.FINDING if "fail" in verdicts else Exit.OK if verdicts == {"pass"} else Exit.NO_VERDICT
    )
    _finish(rows, problems, given.json, code)


def _confirm(case: Case, kind: str | None, seconds: float) -> tuple[str, str]:
    """The verdict on a case's stated optimum, and the reason."""
    from wrm import oracles
    from wrm.corpus.case import is_optimum_of
    from wrm.problems.loading import as_problem
    from wrm.problems.sequences.case import EventSequence

    is_of_a_claim = "statement" in case.finding or case.fault_kind == "closest"
    if is_of_a_claim and not case.settled:
        return "pass", "it opens; a claim's case states no optimum"
    if isinstance(case.instance, EventSequence):
        return _retrace(case)
    try:
        problem = as_problem(case.instance, kind if case.instance.kind == kind else None)
    except InputError as error:
        return "inconclusive", str(error)
    if not is_optimum_of(case, problem):
        return "inconclusive", f"its optimum is that of the rule {show(case.origin['rule'], 200)}"
    answers = [oracles.solve(problem, method, seconds) for method in ("exact", "smt")]
    if discord := next(filter(None, map(case.discord, answers)), None):
        return "fail", discord
    if case.settled and all(answer.optimal for answer in answers):
        return "pass", "confirmed"
    return "inconclusive", "an oracle ran out of time" if case.settled else "it states no optimum"


def _retrace(case: Case) -> tuple[str, str]:
    """The verdict on the decisions that a sequence's findings record, and the reason."""
    from wrm.corpus.case import findings_of
    from wrm.problems.sequences.retracing import discord, misstep_of

    if case.settled:
        return "fail", 'it states an "optimum", but a sequence of events has none'
    message = "it opens, and records no decisions"
    for finding in findings_of(case):
        try:
            misstep = misstep_of(case.instance, finding)
        except InputError as error:
            return "fail", f"finding: {error}"
        if misstep is None:
            continue
        if reason := discord(case.instance, misstep, finding.get("kind")):
            return "fail", f"finding: {reason}"
        message = "its decisions replay up to the fault"
        if case.instance.needs_code:
            message += "; the rule is not asked"
    return "pass", message


@command.command("minimise")
@with_options(CorpusMinimiseOptions)
def _minimise(given: CorpusMinimiseOptions) -> None:
    """Set aside repeated cases and, given a target, shrink those that it gets wrong.

    What is set aside moves to the hidden folder .superseded in the corpus.

    \b
    Example:
      wrm corpus minimise mine.py:solve --bound opt
    """
    from contextlib import ExitStack

    from wrm.properties.checks.minimise import minimise

    problems: list[str] = []
    with ExitStack() as stack:
        trial = None
        if given.target or given.command:
            trial = stack.enter_context(judging.setup_of(given).open())
        moves = list(minimise(_existing(given.corpus), trial, problems.append))
    warn(f"{count(sum(not old.exists() for old, _ in moves), 'case')} set aside")
    rows = [(f"{old} -> {new}", {"path": str(new), "from": str(old)}) for old, new in moves]
    _finish(rows, problems, given.json)
