"""A comparison as LaTeX tables that need no package."""

from wrm.properties.reports import comparison, latex
from wrm.properties.reports.rows import Table
from wrm.properties.results.report import Json


def render(report: Json) -> str:
    """The table of results and, for two algorithms or more, that of the pairs."""
    results, summary = (
        comparison.results(comparison.with_overall(report)),
        comparison.summary(report),
    )
    if len(report["workloads"]) == 1:
        # The caption says as much, and a page is narrow.
        summary += f", from {results.rows[0][0]}"
        results = _without(results, "workload", "cases")
    caption = f"Cost relative to the optimum: {summary}."
    if any(row["unproved"] for row in report["results"]):
        caption += " Where an optimum is unproved, a ratio is given as its range."
    if report["interrupted"]:
        caption += " The run was interrupted."
    tables = latex.tables(results, caption)
    if pairs := report["overall"]["pairs"]:
        caption = "Each pair on the cases that both solved. The cheaper solution wins."
        tables += latex.tables(comparison.pairs(pairs), caption)
    return latex.document(comparison.notes(report), tables)


def _without(table: Table, *headings: str) -> Table:
    kept = [at for at, heading in enumerate(table.headings) if heading not in headings]
    head, *rows = ([row[at] for at in kept] for row in (table.headings, *table.rows))
    return Table(head, rows, sum(at < table.names for at in kept))
