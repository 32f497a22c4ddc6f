"""The saved cases that a simulation leaves: its findings, shrunk, and its harvest."""

from __future__ import annotations

from pathlib import Path

from wrm import corpus
from wrm.properties.judging.judge import SET_ASIDE
from wrm.properties.online.simulation.job import Stoppage
from wrm.properties.online.simulation.run import Simulation
from wrm.properties.pursuing.afterwards import pursue_afterwards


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
    setup = simulation.plan.setup_of(stop.target)
    failure = stop.instance, stop.judgement
    report, simulation.interrupted = pursue_afterwards(
        setup, [failure], folder, interrupted=simulation.interrupted
    )
    simulation.findings.append((stop, report.findings[0]))
    simulation.remarks += report.remarks


def save_harvest(simulation: Simulation, folder: Path) -> None:
    """Save the instances that were kept, each with its optimum. Raises InputError."""
    plan = simulation.plan
    origin = {"topology": plan.topology.name, "wavelengths": plan.wavelengths, "seed": plan.seed}
    note = f"Arose in simulated traffic on {plan.topology.name}."
    for instance, optimum in simulation.harvest.best():
        corpus.save(corpus.Case(instance, optimum, note, origin={"simulation": origin}), folder)
        simulation.saved += 1
