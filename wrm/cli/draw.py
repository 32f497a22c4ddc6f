"""`wrm draw`: a picture of an instance, a problem or a saved case."""

import dataclasses
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from wrm.cli.console import Exit, say, warn
from wrm.cli.inputs import file_to_solve
from wrm.cli.parsing import with_options
from wrm.errors import InputError
from wrm.given import DrawOptions

if TYPE_CHECKING:
    from wrm.formats.problem_file import ProblemFile
    from wrm.pictures.panels import Panel
    from wrm.pictures.subject import Subject


@with_options(DrawOptions)
def command(given: DrawOptions) -> None:
    """Draw an instance, a file of another problem, or a saved case.

    A case saved from a finding shows the target's answer beside an optimal one, with twins and
    repeated parts drawn once. A policy's finding shows each wavelength at the failing event.
    Exits 3 if --optimal runs out of time; the picture then shows the best solution known.

    \b
    Example:
      wrm generate --topology germany50 --seed 1 | wrm draw - --optimal -o germany.svg
      wrm draw wrm-corpus/20d2be97.json --unfolded -o case.png
    """
    from wrm.formats.reading import located, source_name
    from wrm.pictures.output import picture_format, write_picture
    from wrm.pictures.panels import Panel, best_panel, finding_panels
    from wrm.pictures.subject import Subject

    picture_format(given.output)
    if given.file == given.answer == "-":
        raise InputError("standard input can give the instance or the answer, not both")
    # A variant's saved case is drawn without the variant's code, unless it must be solved.
    needs_solution = given.optimal or given.answer is not None
    file = file_to_solve(
        given, given.file, given.from_, needs_code=given.optimal, needs_solution=needs_solution
    )
    found = None if given.plain else file.data.get("finding")
    folded = bool(found) and not given.unfolded
    statement = str(file.data.get("statement", ""))
    subject = Subject(file.problem, file.decimals, file.positions, folded, statement=statement)
    panels: list[Panel] = []
    if given.answer is not None:
        panels = [_answer_panel(subject, file, given.answer)]
    elif found is not None:
        with located(source_name(given.file)):
            # A case leaves out its optimum if the oracle did not prove it.
            settled = "optimum" in file.data
            optimum = file.data.get("optimum")
            panels = finding_panels(subject, found, settled=settled, optimum=optimum)
    proved = True
    if given.optimal:
        from wrm import oracles

        best = oracles.solve(file.problem, "exact", given.seconds)
        proved = best.optimal
        if panel := best_panel(subject, best.links, proved=proved):
            panels = [*panels[:1], panel]
    write_picture(given.output, subject, panels or [Panel()])
    say(f"wrote {given.output}")
    if not proved:
        warn(f"time ran out before a {file.rules.noun} was proved optimal; give more --seconds")
        raise typer.Exit(Exit.NO_VERDICT)


def _answer_panel(subject: "Subject", file: "ProblemFile", path: str) -> "Panel":
    from wrm.formats.answer_file import read_answer
    from wrm.formats.reading import located, source_name
    from wrm.pictures.panels import Panel, refusal_panel, route_panel

    stated = read_answer(path, file)
    name = "Answer" if path == "-" else Path(path).name
    if stated.status == "no-route":
        return refusal_panel(subject, name)
    if stated.status != "routed":
        return Panel(f"{name}: found no {file.rules.noun} in time")
    with located(source_name(path)):
        panel = route_panel(subject, stated.links, name)
    # Without a variant's code, its own cost is not known.
    solution = panel.solution
    is_priced = solution and solution.instance.has_own_cost == file.problem.has_own_cost
    if solution and is_priced and stated.misstates(solution):
        note = f"it stated cost {file.shown(stated.cost)}"
        return dataclasses.replace(panel, wrong=True, note=note)
    return panel
