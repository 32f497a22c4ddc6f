"""A simulation as LaTeX tables that need no package."""

from wrm.properties.online.simulation.run import Simulation
from wrm.properties.reports import latex
from wrm.properties.reports import simulation as reports


def render(simulation: Simulation) -> str:
    """The table of results and, for two algorithms or more, that of the pairs."""
    plan = simulation.plan
    setting = [reports.describe_network(plan), reports.describe_variant(plan)]
    caption = f"Blocking on {', '.join(filter(None, setting))}: {reports.describe_effort(plan)}."
    if reports.has_thin_figures(simulation):
        caption += " A figure with a star rests on few blocked requests."
    if simulation.interrupted:
        caption += " The run was interrupted."
    tables = latex.tables(reports.results(simulation), caption)
    caption = "The blocking of each algorithm less that of its rival, with the 95% margin."
    tables += latex.tables(reports.pairs(simulation), caption)
    return latex.document([*reports.describe_extras(plan), *reports.notes(simulation)], tables)
