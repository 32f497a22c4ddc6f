"""A simulation as a plot: blocking against load, and what rerouting gains."""

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from wrm.online.intervals import Estimate
from wrm.problems.diagrams import show_extras
from wrm.properties.online.simulation.plan import Algorithm
from wrm.properties.online.simulation.run import Simulation, SimulationRow
from wrm.properties.reports import plots
from wrm.properties.reports.simulation import describe_network, describe_variant
from wrm.text import show

_INK = "#444444"


def plot(simulation: Simulation, extension: str) -> bytes:
    """The picture as `.svg`, `.png` or `.pdf`. The same results give the same bytes."""
    return plots.render(lambda: draw(simulation), extension)


def draw(simulation: Simulation) -> Figure:
    """Blocking on the left and, if any algorithm rerouted, its paired gain on the right.

    Each choice of the extras has its own curves against the load. If there is only one load,
    the choices take its place on the axis.
    """
    plan, rows = simulation.plan, simulation.rows
    by_choice = len(plan.loads) == 1 and bool(plan.extras.swept)
    curves: dict[tuple[str, Algorithm], list[tuple[float, SimulationRow]]] = {}
    for row in rows:
        extras = "" if by_choice else show_extras(plan.extras.swept_at(row.choice))
        place = row.choice if by_choice else row.load
        curves.setdefault((extras, row.algorithm), []).append((place, row))
    # A target's own baseline is drawn with the target's curve, and has no entry in the legend.
    own_baselines = {each for each in plan.algorithms if each.target and not each.reroutes}
    named = [key for key in curves if key[1] not in own_baselines]

    panels = 1 + any(row.gain for row in rows)
    # Under a variant the labels are longer.
    columns = panels + 1 if plan.variant else 2 * panels
    height = 4.4 + 0.24 * (len(named) // columns)
    figure = Figure(figsize=(2.6 + 3.8 * panels, height), layout="constrained")
    title = filter(None, [describe_network(plan), describe_variant(plan)])
    figure.suptitle("\n".join(plots.short(line, 110) for line in title), fontsize=11)
    axes = [figure.add_subplot(1, panels, place + 1) for place in range(panels)]
    styles = plots.styles()
    none = "fewest hops, no rerouting" if plan.variant else "no rerouting"
    handles, labels = [], []
    for extras, algorithm in named:
        colour, marker = (_INK, "o") if algorithm.target is None and not extras else next(styles)
        style: Any = {"color": colour, "marker": marker, "fillstyle": "none", "linewidth": 1.2}
        _draw_rows(axes, curves[extras, algorithm], style)
        if algorithm.baseline in own_baselines:
            dashed = style | {"linestyle": "--", "marker": ".", "linewidth": 0.9}
            _draw_rows(axes, curves[extras, algorithm.baseline], dashed)
        handles.append(Line2D([], [], **style))
        name = plots.short(algorithm.name) if algorithm.target else none
        labels.append(f"{name}, {plots.short(extras)}" if extras else name)
    if own_baselines:
        handles.append(Line2D([], [], linestyle="--", marker=".", linewidth=0.9, color=_INK))
        labels.append("the same, with no rerouting")
    if not all(row.blocking.value for row in rows):
        handles.append(Line2D([], [], marker="v", linestyle="", color=_INK))
        labels.append("none blocked: upper limit")
    plots.legend(figure, handles, labels, columns)
    _label(axes)
    if by_choice:
        _label_choices(axes, simulation)
    return figure


def _draw_rows(
    axes: Sequence[Axes], rows: Sequence[tuple[float, SimulationRow]], style: Any
) -> None:
    """One algorithm's rows, each at its place on the horizontal axis."""
    rows = sorted(rows, key=lambda each: each[0])
    _curve(axes[0], [(x, row.blocking) for x, row in rows if row.blocking.value], style)
    _curve(axes[-1], [(x, row.gain) for x, row in rows if row.gain], style)
    # Zero has no place on a logarithmic axis, so its upper limit is drawn.
    unseen = {x: 100 * row.blocking.high for x, row in rows if not row.blocking.value}
    axes[0].plot(list(unseen), list(unseen.values()), "v", color=style["color"])


def _curve(axes: Axes, points: Sequence[tuple[float, Estimate]], style: Any) -> None:
    if points:
        below = [100 * max(e.value - e.low, 0) for _, e in points]
        above = [100 * max(e.high - e.value, 0) for _, e in points]
        loads, values = [load for load, _ in points], [100 * e.value for _, e in points]
        axes.errorbar(loads, values, yerr=[below, above], capsize=3, **style)


def _label(axes: Sequence[Axes]) -> None:
    blocking, *gains = axes
    blocking.set_yscale("log")
    low, high = blocking.get_ylim()
    blocking.set_ylim(min(low, high / 4), high)
    blocking.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 1e3 * low else (1,)))
    blocking.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}%"))
    blocking.yaxis.set_minor_formatter(NullFormatter())
    blocking.set_ylabel("requests blocked")
    blocking.set_title("Blocking, with 95% intervals", fontsize=10)
    for gain in gains:
        gain.axhline(0, color=_INK, linewidth=0.8)
        gain.set_ylabel("percentage points")
        gain.set_title("Fall in blocking, on the same traffic", fontsize=10)
    for each in axes:
        each.set_xlabel("offered load (Erlangs)")


def _label_choices(axes: Sequence[Axes], simulation: Simulation) -> None:
    plan = simulation.plan
    places = range(len(plan.extras.choices))
    values = [", ".join(map(show, plan.extras.swept_at(choice).values())) for choice in places]
    for each in axes:
        each.set_xticks(places, [plots.short(text, 16) for text in values])
        each.set_xlabel(f"{', '.join(plan.extras.swept)}, at {plan.loads[0]:g} Erlangs")
