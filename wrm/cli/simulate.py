"""`wrm simulate`."""

from __future__ import annotations

import contextlib
import sys
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

import typer

from wrm import api
from wrm.cli import judging
from wrm.cli.console import EXITS, choose_seed, say, warn
from wrm.cli.inputs import parse_names, parse_sizes, topology_of
from wrm.cli.parsing import with_options
from wrm.errors import InputError
from wrm.files import write_atomically
from wrm.given import SimulateOptions
from wrm.text import count

if TYPE_CHECKING:
    from wrm.properties.online.simulation.plan import SimulationPlan

_DESTINATIONS = 3
_REPLICATIONS = 10


@with_options(SimulateOptions)
def command(given: SimulateOptions) -> None:
    """Run the on-line scheme under random traffic.

    Every algorithm or policy meets the same traffic, beside no rerouting. Each of its answers
    is judged, and a wrong one is shrunk, saved and reported as a finding.

    \b
    Example:
      wrm simulate --topology nobel-us --wavelengths 16 --load 30,40 --algorithm reference,exact
      wrm simulate --topology nobel-us --wavelengths 16 --load 30,40 --algorithm hops.py:solve \\
        --problem hops.py:hop_limited --extra hops=3,4,5
    """
    from wrm.formats.writing import dump_json
    from wrm.pictures.output import picture_format
    from wrm.properties.online.simulation.cases import examine_stoppages, save_harvest
    from wrm.properties.online.simulation.run import simulate
    from wrm.properties.reports import simulation as reports
    from wrm.properties.reports import simulation_latex

    judging.check_outputs(given.corpus, (given.csv, given.latex, given.plot), given.save_instances)
    extension = picture_format(given.plot) if given.plot else ""
    plan = _plan(given)
    with _progress_bar() as on_progress:
        simulation = simulate(plan, workers=given.workers, on_progress=on_progress)
    examine_stoppages(simulation, given.corpus)
    try:
        if given.save_instances:
            save_harvest(simulation, given.save_instances)
            warn(f"saved {count(simulation.saved, 'instance')} in {given.save_instances}")
        if given.csv and simulation.rows:
            write_atomically(given.csv, reports.to_csv(simulation))
        if given.latex and simulation.rows:
            write_atomically(given.latex, simulation_latex.render(simulation))
        if given.plot and simulation.rows:
            from wrm.properties.reports import simulation_plot

            write_atomically(given.plot, simulation_plot.plot(simulation, extension))
    finally:
        # A file that cannot be written must not cost the user the results.
        say(dump_json(reports.to_dict(simulation)) if given.json else reports.to_text(simulation))
    raise typer.Exit(EXITS[simulation.verdict])


def _plan(given: SimulateOptions) -> SimulationPlan:
    """What the options ask for. Raises InputError, also for a target that does not fit."""
    from wrm.problems.loading import variant_of_wrm
    from wrm.properties.online.simulation import entrants
    from wrm.properties.online.simulation.plan import NO_REROUTING, SimulationPlan, algorithms_of

    names = parse_names("--algorithm", given.algorithm)
    terms = _terms(given, names)
    if not names and not given.command:
        # The paper's algorithms know nothing of a rule.
        names = ["exact" if variant_of_wrm(terms.get("problem")) else "reference"]
    rerouting = [name for name in names if name != NO_REROUTING]
    targets = judging.targets_of(rerouting, given.command, judging.Manners(given.persistent))
    judging.check_names(given.names, targets)
    if given.save_instances and not targets:
        raise InputError("--save-instances needs an algorithm: without rerouting, none arises")
    network = topology_of(given, given.topology)
    nodes = len(network.nodes)
    sizes: tuple[int, ...] = (min(_DESTINATIONS, nodes - 1),)
    if given.destinations is not None:
        sizes = parse_sizes(given.destinations, nodes)

    terms, promises = entrants.agree(targets, terms, given.timeout)
    policies = [target for target, promise in promises.items() if promise.is_online]
    if given.save_instances and policies == targets:
        raise InputError("--save-instances needs an algorithm: a policy is given no instances")
    labels = given.names or [target.name for target in targets]
    plan = SimulationPlan(
        topology=network,
        directed=given.directed or given.keep_directions,
        wavelengths=given.wavelengths,
        loads=tuple(dict.fromkeys(given.load)),
        algorithms=algorithms_of(
            dict(zip(targets, labels, strict=True)),
            policies,
            under_variant=variant_of_wrm(terms.get("problem")) is not None,
            with_none=NO_REROUTING in names,
        ),
        sizes=sizes,
        requests=given.requests,
        replications=given.replications or max(2, min(_REPLICATIONS, given.requests)),
        warm_up=given.warm_up,
        seed=choose_seed(given.seed),
        timeout=given.timeout,
        harvest=given.max_instances if given.save_instances else 0,
        terms=terms,
        oracle_seconds=given.oracle_seconds,
        shrink_seconds=given.shrink_seconds,
    )
    for target, promise in promises.items():
        plan.check_promise(target, promise)
    return plan


def _terms(given: SimulateOptions, names: list[str]) -> dict[str, Any]:
    """The terms, without the project's defaults if those are for a problem that cannot be meant."""
    from wrm.problems.loading import resolve

    if "problem" not in given.defaulted:
        return given.terms
    problem = resolve(given.problem)
    only_the_papers = names and not given.command and set(names) <= set(api.APPROXIMATE)
    if problem.kind == "wrm" or (problem.base == "wrm" and not only_the_papers):
        return given.terms
    warn(f"note: this simulation is of plain WRM, so it takes no defaults for {problem.kind}")
    return {name: value for name, value in given.terms.items() if name not in given.defaulted}


@contextlib.contextmanager
def _progress_bar() -> Iterator[Callable[[int, int], object]]:
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("simulating", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
