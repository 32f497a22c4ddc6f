"""`wrm compare`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from wrm.cli import judging
from wrm.cli.console import EXITS, choose_seed, say, warn
from wrm.cli.inputs import parse_names, parse_sizes, topology_of
from wrm.cli.parsing import with_options
from wrm.errors import InputError
from wrm.files import write_atomically
from wrm.given import CompareOptions

if TYPE_CHECKING:
    from wrm.properties.compare.run import Comparison

_CASES = 100


@with_options(CompareOptions)
def command(given: CompareOptions) -> None:
    """Measure algorithms against the optimum, and each other.

    Every target meets the same cases, and every answer is judged. A wrong one is shrunk, saved
    and reported, and counts towards no figure. Beside your own targets, built-in ones keep
    their own bounds whatever --bound says.

    \b
    Example:
      wrm compare reference mine.py:solve --topology germany50 --fill 0.7,0.9 --plot ratios.pdf
      wrm compare reference --command ./solver --protocol pace --files track1/*.gr
    """
    from wrm.formats.writing import dump_json
    from wrm.pictures.output import picture_format
    from wrm.properties.compare import document, entrants, workloads
    from wrm.properties.compare.run import ComparisonPlan, compare
    from wrm.properties.reports import comparison as reports
    from wrm.properties.reports.live import live_progress

    if bool(given.topology) == bool(given.files):
        raise InputError("give the cases one way: --topology or --files; try --topology polska")
    if given.files:
        _refuse_options_for_topologies(given)
    extension = picture_format(given.plot) if given.plot else ""
    names = parse_names("TARGET", given.target)
    targets = judging.targets_of(names, given.command, judging.Manners.of(given))
    if not targets:
        raise InputError("give one target or more: TARGET or --command")
    judging.check_workers(given.workers, given.scheduler)
    files = (given.html, given.csv, given.latex, given.plot)
    judging.check_outputs(given.corpus, files, given.save_instances)
    setups = [judging.setup_for(target, given) for target in targets]
    seed = choose_seed(given.seed)
    judging.check_names(given.names, targets)

    if given.files:
        read = workloads.from_files(given.files, given.cases)
        setups, domain = entrants.agree(setups, [case for each in read for case in each.problems])
        problem = given.problem or domain.loaded_from
        loads: list[workloads.Workload] = [replace(each, problem=problem) for each in read]
    else:
        networks = [topology_of(given, name) for name in dict.fromkeys(given.topology)]
        nodes = min(len(each.nodes) for each in networks)
        sizes = [k for value in given.destinations for k in parse_sizes(value, nodes)]
        setups, domain = entrants.agree(setups, directed=given.directed or given.keep_directions)
        loads = workloads.on_topologies(
            networks, domain, given.fill, sizes, cases=given.cases or _CASES, seed=seed
        )

    loads = workloads.with_extras(loads, domain.settings)
    plan = ComparisonPlan(
        setups,
        loads,
        domain.problem,
        seed,
        given.oracle_seconds,
        domain.caveats,
        given.names,
        extra=[setting.text for setting in domain.settings],
        swept=workloads.swept_by(domain.settings),
    )
    with live_progress() as listener:
        done = compare(
            plan, given.corpus, workers=given.workers, scheduler=given.scheduler, listener=listener
        )
    report = document.to_dict(done)
    try:
        _write(given, report, extension)
        if given.save_instances:
            _save_cases(done, given.save_instances)
    finally:
        # A file that cannot be written must not cost the user the results.
        findings = [finding for _, _, finding in done.findings]
        say(dump_json(report) if given.json else reports.to_text(report, findings))
    for problem in report["problems"] if given.json else ():
        warn(f"problem: {problem}")
    raise typer.Exit(EXITS[done.verdict])


def _refuse_options_for_topologies(given: CompareOptions) -> None:
    values = {
        "--fill": given.fill,
        "--destinations": given.destinations,
        "--directed": given.directed,
        "--keep-directions": given.keep_directions,
        "--encoding": given.encoding,
    }
    for flag, value in values.items():
        if value:
            raise InputError(f"{flag} goes with --topology, not with --files")


def _write(given: CompareOptions, report: dict[str, Any], extension: str) -> None:
    from wrm.properties.reports import comparison, comparison_latex

    writers: list[tuple[Path | None, Callable[[Any], str | bytes]]] = [
        (given.csv, comparison.to_csv),
        (given.latex, comparison_latex.render),
    ]
    if given.plot or given.html:
        from wrm.properties.reports import comparison_html, comparison_plot

        draw = partial(comparison_plot.plot, extension=extension)
        writers += [(given.plot, draw), (given.html, comparison_html.render)]
    for path, render in writers:
        if path and report["cases"]:
            write_atomically(path, render(report))


def _save_cases(done: Comparison, folder: Path) -> None:
    """A folder for each workload, numbered from 1, and in it a file named by each case's index."""
    from wrm.formats.writing import dump_json

    for index, at in done.measured:
        workload = done.plan.workloads[at]
        name = f"{index:0{len(str(workload.size))}}.json"
        text = dump_json(workload.case(index).to_dict())
        write_atomically(folder / str(at + 1) / name, f"{text}\n")
