"""The page's figures: cost / opt by size, its spread, and the search's progress."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from xml.etree.ElementTree import Element

from wrm.problems.sequences.case import EventSequence
from wrm.properties.reports import extents
from wrm.properties.reports.extents import words_of
from wrm.properties.reports.html_elements import element, embedded, number, section, table
from wrm.properties.reports.text import percent
from wrm.properties.results.report import Json

_EDGES = (1, 1.25, 1.5, 2, 3, 5, 10)
_BINS = (
    "1 (optimal)",
    *(f"over {low}, to {high}" for low, high in pairwise(_EDGES)),
    f"over {_EDGES[-1]}",
)
_SERIES = {
    "cases": "Cases judged",
    "branches": "Branches of the target reached",
    "worst_ratio": "Worst {measure}",
    "findings": "Findings",
}
_MOST_POINTS = 500


def by_size(report: Json) -> Element | None:
    """The worst ratio for each range of sizes. Older reports have no such figures."""
    if not (ranges := report.get("by_size")):
        return None
    # A sequence has no one ratio, so the table would be empty.
    if report.get("problem") == EventSequence.kind:
        return None
    terms = words_of(report)
    measure = f"{terms.n}s" if terms.n == "node" else f"{terms.n}s or {terms.k}s, whichever is more"
    note = (
        f"Size is the number of {measure}. The ratio is cost / opt and the gap cost - opt; "
        "where no optimum was proved, the best solution known stands for it. "
        "The worst figures take in the shrunk cases on this page, and the counts do not."
    )
    ratios = [row["worst_ratio"] or 0 for row in ranges]
    listed = _with_bars(extents.HEADINGS, extents.rows(report), ratios)
    return section("Worst ratio by size", element("p", note, class_="muted"), listed)


def spread(report: Json) -> Element | None:
    """How many answers, or rescued requests, fell in each range of ratios, up to the worst seen."""
    is_policy = bool(report.get("workload"))
    measure = extents.measure(report)
    counts, needless = [0] * len(_BINS), 0
    for row in report["ratios"]:
        if row["optimum"] or not row["cost"]:
            ratio = row["cost"] / row["optimum"] if row["optimum"] else 1
            counts[bisect_left(_EDGES, ratio)] += row["cases"]
        else:
            needless += row["cases"]
    total = sum(counts) + needless
    if not total:
        return None
    last = max((index for index, cases in enumerate(counts) if cases), default=0)
    bins = dict(zip(_BINS[: last + 1], counts, strict=False))
    if needless:
        bins["no move was needed" if is_policy else "opt 0, cost more"] = needless
    rows = [(name, f"{cases:,}", percent(cases / total)) for name, cases in bins.items()]
    counted, note = "cases", f"Valid answers with a proved optimum: {total:,}."
    if is_policy:
        counted = "requests"
        note = (
            f"Rescued requests that the paper's Figure 1 could serve too: {total:,}. "
            "The fewest are the trees that it would move, unless the policy moved fewer."
        )
    return section(
        f"Spread of {measure}",
        element("p", note, class_="muted"),
        _with_bars((measure, counted, "share"), rows, list(bins.values())),
    )


def _with_bars(
    headings: Sequence[str], rows: Sequence[Sequence[str | None]], values: Sequence[float]
) -> Element:
    # A rare bad ratio is what the reader came for, so its bar never shrinks to nothing.
    shares = [value and max(value / max(values), 0.006) for value in values]
    bars = [element("meter", value=f"{share:.3f}", aria_hidden="true") for share in shares]
    cells = [(*row, bar) for row, bar in zip(rows, bars, strict=True)]
    return element("div", table((*headings, ""), cells, range(len(headings))), class_="card bars")


def progress(moments: Sequence[Json], measure: str) -> Element | None:
    """A small plot against time for each figure that ever left zero. `measure` names a ratio."""
    if len(moments) < 2 or not moments[-1]["seconds"]:
        return None
    # Matplotlib's figures take half a second to import, and only a search has any progress.
    from wrm.properties.reports import plots

    moments = [*moments[: -1 : len(moments) // _MOST_POINTS + 1], moments[-1]]
    figures = []
    for key, words in _SERIES.items():
        title = words.format(measure=measure)
        points = [(m["seconds"], m[key]) for m in moments if m[key] is not None]
        if any(value for _, value in points):
            seconds, final = map(number, points[-1])
            plot = plots.render(partial(plots.over_time, points, steps=key != "cases"), ".svg")
            image = element("img", src=embedded(plot), alt=f"{title}: {final} after {seconds} s")
            caption = element("figcaption", title, element("strong", final))
            figures.append(element("figure", caption, image, class_="card"))
    if not figures:
        return None
    return section("Progress of the search", element("div", *figures, class_="charts"))
