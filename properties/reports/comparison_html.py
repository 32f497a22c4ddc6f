"""A comparison as one self-contained web page."""

from collections.abc import Callable, Sequence
from xml.etree.ElementTree import Element

from wrm.properties.reports import comparison, comparison_plot, html, html_cases
from wrm.properties.reports.html_elements import (
    badge,
    disclosure,
    element,
    embedded,
    section,
    table,
)
from wrm.properties.reports.rows import Table
from wrm.properties.results.report import Json
from wrm.text import count

_MEANINGS = {"pass": "No answer was found wrong.", "inconclusive": "No verdict."}
_PAIRS = (
    "On the cases that both solved, the cheaper solution wins. The difference is the algorithm's "
    "ratio less its rival's, so below 0 the algorithm is the better."
)


def render(report: Json) -> str:
    """The page for a comparison in its JSON form."""
    verdict, summary = report["verdict"], comparison.summary(report)
    wrong = sum(finding["hits"] for finding in report["findings"])
    meaning = _MEANINGS.get(verdict) or f"{count(wrong, 'wrong answer')}, left out of every figure."
    header = element(
        "header",
        element("p", "wrm compare", class_="muted"),
        element("h1", badge(verdict), " ", summary),
        element("p", meaning, class_="lead"),
    )
    return html.page(
        f"{verdict}: wrm compare, {summary}",
        header,
        html.notes("Problems", report["problems"], "caution"),
        *(_figures(report) if report["cases"] else ()),
        html.notes("Notes", comparison.notes(report), "card"),
        *(_findings(report, name) for name in report["algorithms"]),
    )


def _figures(report: Json) -> list[Element]:
    def tables(key: str, make: Callable[[Sequence[Json]], Table]) -> list[Element]:
        each = _table(make(report[key]))
        if len(report["workloads"]) == 1:
            return [each]
        return [_table(make(report["overall"][key])), disclosure("By workload", each)]

    ratios = tables("results", comparison.results)
    parts = [section("Cost relative to the optimum", _plot(report), *ratios)]
    if report["pairs"]:
        meaning = element("p", _PAIRS, class_="muted")
        parts.append(section("Pair by pair", meaning, *tables("pairs", comparison.pairs)))
    return parts


def _table(shown: Table) -> Element:
    listed = table(shown.headings, shown.rows, range(shown.names, len(shown.headings)))
    return element("div", listed, class_="card wide")


def _plot(report: Json) -> Element:
    wide, stacked = (
        embedded(comparison_plot.plot(report, ".svg", stacked=s)) for s in (False, True)
    )
    description = "The mean ratio by workload, and the share of cases within each factor"
    if swept := report.get("swept"):
        description = f"The mean ratio, and any share blocked, against {swept}"
    narrow = element("source", media="(max-width: 760px)", srcset=stacked)
    image = element("img", src=wide, alt=description)
    return element("div", element("picture", narrow, image), class_="picture")


def _findings(report: Json, name: str) -> Element | None:
    part = html_cases.findings([f for f in report["findings"] if f["algorithm"] == name], name)
    if part is not None:
        part[0] = element("h2", f"{part[0].text} in ", element("code", name))
    return part
