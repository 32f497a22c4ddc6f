"""A simulation as a table, as JSON and as CSV."""

import json
import math
from typing import Any

from wrm.online.intervals import CONFIDENCE, Estimate
from wrm.problems.diagrams import show_extras
from wrm.problems.networks import show_arc
from wrm.problems.variants.extras import SPREAD, json_value
from wrm.properties.online.simulation.plan import SimulationPlan
from wrm.properties.online.simulation.run import Simulation, SimulationPair, SimulationRow
from wrm.properties.reports.rows import MISSING, Table, csv_text, one_line
from wrm.properties.reports.text import describe_finding, table
from wrm.text import count, show, show_name

# Below this many blocked requests, a few bursts decide the figure.
_FEW = 20
# So many of the values that were drawn for the nodes or the links are shown.
_SHOWN = 4
_FIGURES = (
    "blocked %",
    "95% interval",
    "gain, points",
    "rescued",
    "moved each",
    "ms/request",
    "ms/rescue",
)


def describe_network(plan: SimulationPlan) -> str:
    """The network and the group sizes, on one line."""
    sizes = sorted(plan.sizes)
    if len(sizes) == 1:
        groups = count(sizes[0], "destination")
    elif sizes == list(range(sizes[0], sizes[-1] + 1)):
        groups = f"{sizes[0]} to {sizes[-1]} destinations"
    else:
        groups = f"{', '.join(map(str, sizes[:-1]))} or {sizes[-1]} destinations"
    kind = "directed" if plan.directed else "undirected"
    return f"{plan.topology.name}, {kind}, {count(plan.wavelengths, 'wavelength')}, {groups}"


def describe_variant(plan: SimulationPlan) -> str | None:
    """The variant, if there is one, with the single values that are the same in every row."""
    if plan.variant is None:
        return None
    extras = plan.extras
    fixed = {name: value for name, value in extras.choices[0].items() if name not in extras.swept}
    return f"under {plan.variant.kind}" + f" with {show_extras(fixed)}" * bool(fixed)


def describe_effort(plan: SimulationPlan) -> str:
    """The requests and the seed, on one line."""
    requests = count(plan.requests, "request")
    return f"{requests} a row in {plan.replications} replications, seed {plan.seed}"


def describe_extras(plan: SimulationPlan) -> list[str]:
    """A line for each extra that the seed or the topology decided, or that all parts share."""
    extras = plan.extras
    settings = {setting.name: setting for setting in plan.domain.settings}
    lines = []
    for name, scope in extras.scopes.items():
        if name in extras.drawn:
            lines.append(f"{name} was drawn from the seed{_drawn_values(plan, name)}")
        elif attribute := settings[name].attribute:
            lines.append(f"{name} is each {SPREAD[scope]}'s {show(attribute)}")
        elif name in extras.of_parts:
            lines.append(f"{name} is {show(settings[name].values[0])} for every {SPREAD[scope]}")
        if scope == "each_tree":
            lines.append(f"{name} is the same for every tree")
    return lines


def _drawn_values(plan: SimulationPlan, name: str) -> str:
    extras = plan.extras
    if name not in extras.of_parts:
        return f"; to choose it, give --extra {name}=VALUE"
    on_links = extras.scopes[name] == "each_link"
    named = [
        f"{show_arc(part, plan.directed) if on_links else show_name(part)}:{show(value)}"
        for part, value in extras.of_parts[name].items()
    ]
    more = f" and {len(named) - _SHOWN:,} more, which --json lists" * (len(named) > _SHOWN)
    return f": {'  '.join(named[:_SHOWN])}{more}"


def to_dict(simulation: Simulation) -> dict[str, Any]:
    """The JSON form. Shares are fractions, and times are seconds."""
    plan = simulation.plan
    extras = plan.extras
    return {
        "format": "wrm-simulation",
        "version": 1,
        "seed": plan.seed,
        "verdict": simulation.verdict,
        "topology": plan.topology.name,
        "nodes": len(plan.topology.nodes),
        "links": len(plan.links),
        "directed": plan.directed,
        "wavelengths": plan.wavelengths,
        "destinations": list(plan.sizes),
        "problem": plan.domain.reference,
        "extra": list(plan.terms.get("extra", ())),
        "drawn": list(extras.drawn),
        "network_extras": {
            name: json_value(extras.scopes[name], value) for name, value in extras.of_parts.items()
        },
        "algorithms": [each.name for each in plan.algorithms],
        "targets": [each.target and each.target.name for each in plan.algorithms],
        "confidence": CONFIDENCE,
        "seconds": round(simulation.seconds, 3),
        "interrupted": simulation.interrupted,
        "results": [_result(plan, row) for row in simulation.rows],
        "pairs": [_pair(plan, pair) for pair in simulation.pairs],
        "findings": [
            {
                "algorithm": stop.job.algorithm.name,
                "load": _plain(stop.job.load),
                "extras": dict(extras.choices[stop.job.choice]),
                "replication": stop.job.replication + 1,
                "request": stop.request,
                **finding.to_dict(),
            }
            for stop, finding in simulation.findings
        ],
        "saved_instances": simulation.saved,
        "unsettled": simulation.unsettled,
        "problems": list(simulation.problems),
        "remarks": list(simulation.remarks),
    }


def _result(plan: SimulationPlan, row: SimulationRow) -> dict[str, Any]:
    blocking, gain = row.blocking, row.gain
    return {
        "algorithm": row.algorithm.name,
        "load": _plain(row.load),
        "blocking": blocking.value,
        "interval": [blocking.low, blocking.high],
        "gain": gain and gain.value,
        "gain_interval": gain and [gain.low, gain.high],
        "requests": row.total("requests"),
        "replications": len(row.runs),
        "warm_up": plan.warm_up_at(row.load),
        "blocked": row.total("blocked"),
        "rescued": row.total("rescued"),
        "moved": row.total("moved"),
        "moved_per_rescue": row.per_rescue("moved"),
        "most_moved": max(run.most_moved for run in row.runs),
        "decision_seconds": row.total("seconds") / row.total("requests"),
        "rescue_seconds": row.per_rescue("rescue_seconds"),
        "longest_seconds": max(run.longest_seconds for run in row.runs),
        "blocked_by_replication": [run.blocked for run in row.runs],
        "baseline": row.algorithm.baseline and row.algorithm.baseline.name,
        "answers": sum(run.routed + run.declined for run in row.answers),
        "declined": sum(run.declined for run in row.answers),
        "unsettled": sum(run.unsettled for run in row.answers),
        "extras": dict(plan.extras.choices[row.choice]),
    }


def _pair(plan: SimulationPlan, pair: SimulationPair) -> dict[str, Any]:
    difference = pair.difference
    return {
        "algorithm": pair.first.algorithm.name,
        "rival": pair.second.algorithm.name,
        "load": _plain(pair.first.load),
        "extras": dict(plan.extras.choices[pair.first.choice]),
        "difference": difference.value,
        "interval": [difference.low, difference.high],
    }


def _plain(load: float) -> float:
    return int(load) if load == int(load) < 2**53 else load


def to_csv(simulation: Simulation) -> str:
    """A line for each row, of which there must be one. Each line stands on its own."""
    plan = simulation.plan
    lines = []
    for row in simulation.rows:
        line = {
            "topology": plan.topology.name,
            "directed": plan.directed,
            "wavelengths": plan.wavelengths,
            "destinations": " ".join(map(str, plan.sizes)),
            "seed": plan.seed,
        }
        for key, value in _result(plan, row).items():
            if key.endswith("interval"):
                measure = "blocking" if key == "interval" else "gain"
                line[f"{measure}_low"], line[f"{measure}_high"] = value or (None, None)
            elif not isinstance(value, list | dict):
                line[key] = value
        line["problem"] = plan.domain.reference
        for name, value in plan.extras.choices[row.choice].items():
            is_scalar = isinstance(value, str | int | float)
            line[f"extra_{name}"] = value if is_scalar else json.dumps(value)
        lines.append(line | _differences(simulation, row))
    return csv_text(lines)


def _differences(simulation: Simulation, row: SimulationRow) -> dict[str, float | None]:
    """Three columns for each rival, if there are several: the row's blocking less that rival's."""
    rivals = simulation.plan.rivals
    alike = {
        each.algorithm: each
        for each in simulation.rows
        if (each.choice, each.load) == (row.choice, row.load) and each is not row
    }
    columns: dict[str, float | None] = {}
    for rival in rivals if len(rivals) > 1 else ():
        other = alike.get(rival)
        figures = SimulationPair(row, other).difference if other else (None, None, None)
        for word, figure in zip(("difference", "low", "high"), figures, strict=True):
            columns[f"{word}_vs_{one_line(rival.name)}"] = figure
    return columns


def to_text(simulation: Simulation) -> str:
    """The tables, what their columns mean, and any findings."""
    plan = simulation.plan
    heading = ", ".join(filter(None, [describe_network(plan), describe_variant(plan)]))
    lines = [heading, describe_effort(plan), *describe_extras(plan)]
    for each in (results(simulation), pairs(simulation)):
        if each.rows:
            sides = (">" * each.grouped).ljust(each.names, "<").ljust(len(each.headings), ">")
            lines += ["", table([each.headings, *each.rows], sides)]
    if said := notes(simulation):
        lines += ["", *said]
    for stop, finding in simulation.findings:
        lines += [
            "",
            f"FAIL: {one_line(stop.job.algorithm.name)} was stopped {stop.place}",
            describe_finding(finding, command="simulate"),
        ]
    return "\n".join(lines)


def results(simulation: Simulation) -> Table:
    """A row for each algorithm, grouped by the swept extras and the load."""
    plan = simulation.plan
    groups = [*plan.extras.swept, "load"]
    rows = [
        [*_group(plan, row), one_line(row.algorithm.name), *_figures(row)]
        for row in simulation.rows
    ]
    return Table([*groups, "algorithm", *_FIGURES], rows, len(groups) + 1, len(groups))


def pairs(simulation: Simulation) -> Table:
    """A row for each two algorithms, grouped likewise."""
    plan = simulation.plan
    groups = [*plan.extras.swept, "load"]
    rows = [
        [
            *_group(plan, pair.first),
            one_line(pair.first.algorithm.name),
            one_line(pair.second.algorithm.name),
            _with_margin(pair.difference),
        ]
        for pair in simulation.pairs
    ]
    headings = [*groups, "algorithm", "rival", "difference, points"]
    return Table(headings, rows, len(groups) + 2, len(groups))


def notes(simulation: Simulation) -> list[str]:
    """What the columns mean, and what a reader must know before trusting them."""
    plan, rows = simulation.plan, simulation.rows
    said = []
    if any(row.gain for row in rows):
        baseline = "no rerouting" if plan.variant else "`none`"
        said += [
            f"gain: the fall in blocking from {baseline} on the same traffic, with its 95% margin.",
            "rescued: admitted by moving trees. moved each: trees moved for a rescue.",
        ]
    if simulation.pairs:
        said.append("difference: the algorithm's blocking less the rival's, on the same traffic.")
    if has_thin_figures(simulation):
        said.append(
            f"* fewer than {_FEW} were blocked. Blocking comes in bursts, so the interval "
            "may be too narrow: raise --requests."
        )
    if simulation.interrupted:
        said.append("Interrupted. Only finished replications are counted.")
        said += [
            f"{row.algorithm.name} at load {row.load:g} has {len(row.runs)} replications."
            for row in rows
            if len(row.runs) < plan.replications
        ]
    if simulation.unsettled:
        said.append(
            f"Unsettled: for {count(simulation.unsettled, 'answer')}, the oracle had no time to "
            'check the cost or the "no route". Every route was checked for validity. '
            "To judge more, give a higher --oracle-seconds."
        )
    said += [f"No verdict: {problem}" for problem in simulation.problems]
    return said + simulation.remarks


def has_thin_figures(simulation: Simulation) -> bool:
    """Whether some figure is marked with a star, for resting on few blocked requests."""
    return any(row.total("blocked") < _FEW for row in simulation.rows)


def _group(plan: SimulationPlan, row: SimulationRow) -> list[str]:
    swept = plan.extras.swept_at(row.choice).values()
    values = [one_line(json.dumps(value, ensure_ascii=False)) for value in swept]
    return [*values, f"{row.load:g}"]


def _figures(row: SimulationRow) -> list[str]:
    blocking, gain = row.blocking, row.gain
    moved, seconds = row.per_rescue("moved"), row.per_rescue("rescue_seconds")
    places = _places(blocking)
    few = "*" if row.total("blocked") < _FEW else ""
    return [
        f"{few}{blocking.value * 100:.{places}f}",
        f"{blocking.low * 100:.{places}f} to {blocking.high * 100:.{places}f}",
        MISSING if gain is None else _with_margin(gain),
        MISSING if gain is None else f"{row.total('rescued'):,}",
        MISSING if moved is None else f"{moved:.2f}",
        f"{row.total('seconds') / row.total('requests') * 1000:.3f}",
        MISSING if seconds is None else f"{seconds * 1000:.3f}",
    ]


def _with_margin(gain: Estimate) -> str:
    places, margin = _places(gain), max(gain.high - gain.value, gain.value - gain.low)
    return f"{gain.value * 100:.{places}f} +/- {margin * 100:.{places}f}"


def _places(estimate: Estimate) -> int:
    """Decimals of a percentage: two, or as many as show the interval's width."""
    return max(2, 1 - math.floor(math.log10((estimate.high - estimate.low) * 100)))
