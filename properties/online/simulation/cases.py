"""The saved cases that a simulation leaves: its findings, shrunk, and its harvest."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from wrm import corpus
from wrm.errors import InputError
from wrm.online.traffic import events_of
from wrm.problems.sequences.case import EventSequence
from wrm.properties.judging.judge import SET_ASIDE
from wrm.properties.judging.trial import Setup
from wrm.properties.online.simulation.job import Stoppage
from wrm.properties.online.simulation.plan import SimulationPlan
from wrm.properties.online.simulation.run import Simulation
from wrm.properties.pursuing.afterwards import pursue_afterwards
from wrm.properties.pursuing.failure import Failure, fault_of
from wrm.properties.pursuing.history import shows_alone


def examine_stoppages(simulation: Simulation, folder: Path) -> None:
    """Make a finding or a problem of each stoppage. Findings are shrunk, and saved in `folder`."""
    for stop in simulation.stoppages:
        name, fault = stop.job.algorithm.name, stop.judgement.fault
        if fault is None:
            what = "set a case aside" if stop.judgement.doubt == SET_ASIDE else 'answered "unknown"'
            simulation.problems.append(f"{name} {what} {stop.place}")
        elif fault.kind == "timeout" and stop.target.is_built_in:
            # A slow exact method is not a wrong one.
            simulation.problems.append(f"{name}, {stop.place}: {fault.message}; raise --timeout")
        else:
            _pursue(simulation, stop, folder)


def _pursue(simulation: Simulation, stop: Stoppage, folder: Path) -> None:
    setup, failure = _failure_of(simulation.plan, stop)
    report, simulation.interrupted = pursue_afterwards(
        setup,
        [failure],
        folder,
        interrupted=simulation.interrupted,
        shrink_seconds=simulation.plan.shrink_seconds,
    )
    simulation.findings.append((stop, report.findings[0]))
    simulation.remarks += report.remarks


def _failure_of(plan: SimulationPlan, stop: Stoppage) -> tuple[Setup, Failure]:
    """The case to blame, and how the target is run on it.

    That is the traffic so far. Only a step whose one instance is enough is blamed on that alone.
    """
    setup = plan.setup_of(stop.target)
    if stop.instance is None:
        sequence = _traffic_until(plan, stop)
        # The run saw only the last few events at a time, so it cannot tell the whole story.
        untold = replace(fault_of((sequence, stop.judgement)), misstep=None)
        failure = _played_again(setup, sequence)
        return setup, failure or (sequence, stop.judgement._replace(fault=untold))
    on_its_own = stop.instance, stop.judgement
    # A program, or a variant's function, is no step on a sequence, and its finding has a history.
    can_be_played = not stop.target.is_command and plan.variant is None
    if can_be_played and not _shows_alone(setup, on_its_own):
        as_step = setup.under({"problem": EventSequence.kind})
        if failure := _played_again(as_step, _traffic_until(plan, stop)):
            return as_step, failure
    return setup, on_its_own


def _traffic_until(plan: SimulationPlan, stop: Stoppage) -> EventSequence:
    return plan.sequence(stop.job.choice, events_of(plan.traffic(stop.job), stop.request))


def _played_again(setup: Setup, sequence: EventSequence) -> Failure | None:
    """The failure of a fresh process on a sequence, if there is one."""
    with suppress(InputError), setup.open() as trial:
        judgement = trial.run(sequence)
        return (sequence, judgement) if judgement.fault else None
    return None


def _shows_alone(setup: Setup, failure: Failure) -> bool:
    with suppress(InputError), setup.open() as trial:
        return shows_alone(trial, failure)
    return True


def save_harvest(simulation: Simulation, folder: Path) -> None:
    """Save the instances that were kept, each with its optimum. Raises InputError."""
    plan = simulation.plan
    origin = {"topology": plan.topology.name, "wavelengths": plan.wavelengths, "seed": plan.seed}
    note = f"Arose in simulated traffic on {plan.topology.name}."
    for instance, optimum in simulation.harvest.best():
        corpus.save(corpus.Case(instance, optimum, note, origin={"simulation": origin}), folder)
        simulation.saved += 1
