"""What the commands that judge a target share: starting it, and handing over a report."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn

import typer

from wrm.cli.console import EXITS, Exit, say, warn
from wrm.errors import InputError
from wrm.files import check_writable, write_atomically
from wrm.given import Judging, OneTarget, Reporting
from wrm.options import MANNERS
from wrm.text import count

if TYPE_CHECKING:
    from wrm.properties.judging.trial import Setup
    from wrm.properties.results.report import Report
    from wrm.properties.targets.target import Target


class Manners(NamedTuple):
    """How a program is spoken to: the values of the table's MANNERS."""

    persistent: bool = False
    protocol: str | None = None
    stop_after: float | None = None

    @classmethod
    def of(cls, given: Judging) -> Manners:
        """Those that a command was given."""
        return cls(given.persistent, given.protocol, given.stop_after)

    @property
    def stated(self) -> dict[str, Any]:
        """Those that the user gave, by their names in Python."""
        return {name: value for name, value in self._asdict().items() if value}


def targets_of(names: Iterable[str], commands: Sequence[str], manners: Manners) -> list[Target]:
    """The distinct targets of a command that takes several: those named, then each --command."""
    from wrm.properties.targets.target import Target

    for option in MANNERS:
        if option.name in manners.stated and not commands:
            raise InputError(f"{option.label} goes with --command")
    programs = [Target.of(None, line, **manners.stated) for line in commands]
    return list(dict.fromkeys([*map(Target, names), *programs]))


def check_names(names: Sequence[str], targets: Sequence[Target]) -> None:
    """Refuse --names unless they tell the targets apart."""
    if names and not len(names) == len(set(names)) == len(targets):
        wanted = count(len(targets), "different name")
        raise InputError(f"--names must give {wanted}, one for each target")


def check_workers(workers: int, scheduler: str | None) -> None:
    """Refuse, before a run, the workers that it cannot have."""
    if scheduler and workers > 1:
        raise InputError("--workers is for this machine; a cluster brings its own")


def refuse_attributes(given: Judging, remedy: str) -> None:
    """Refuse an extra that is to come from a topology, in a run that has none."""
    from wrm.problems.variants.settings import parse

    for text in given.terms.get("extra", ()):
        _, _, attribute = parse(text)
        if attribute:
            raise InputError(f"--extra {text} needs a topology; {remedy}")


def check_outputs(
    corpus: Path, files: Iterable[Path | None] = (), folder: Path | None = None
) -> None:
    """Refuse, before a run, the places that it cannot write to. None was not asked for."""
    if corpus.exists() and not corpus.is_dir():
        raise InputError(f"{corpus}: the corpus must be a folder")
    outputs = [path for path in (*files, folder) if path is not None]
    for path in outputs:
        if outputs.count(path) > 1:
            raise InputError(f"{path}: is given for two reports; each needs a file of its own")
        check_writable(path, folder=path is folder)


def setup_for(target: Target, given: Judging) -> Setup:
    """A target with its options."""
    from wrm.properties.judging.trial import Setup

    limits = (given.timeout, given.memory, given.stated_limits)
    return Setup(target, given.terms, *limits, defaulted=given.defaulted)


def setup_of(given: OneTarget) -> Setup:
    """The target of TARGET or --command, with its options. Checks the command's outputs too."""
    from wrm.properties.targets.target import Target

    target = Target.of(given.target, given.command, **Manners.of(given).stated)
    reports = (given.junit, given.html) if isinstance(given, Reporting) else ()
    check_outputs(given.corpus, reports)
    return setup_for(target, given)


def deliver(given: Reporting, report: Report) -> NoReturn:
    """Print the report, write the files asked for, and exit with the code of its verdict."""
    from wrm.formats.writing import dump_json
    from wrm.properties.reports import junit, terminal

    if given.json:
        print(dump_json(report.to_dict()))
        for problem in report.obstacles:
            warn(f"problem: {problem}")
    else:
        say(terminal.render(report))
    if given.junit:
        write_atomically(given.junit, junit.render(report))
    if given.html:
        from wrm.properties.reports import html

        write_atomically(given.html, html.render(report.to_dict()))
    code = EXITS[report.verdict]
    raise typer.Exit(Exit.BAD_INPUT if report.bad_input and code == Exit.NO_VERDICT else code)
