"""A report as one self-contained web page, with no script and no outside request."""

import base64
import hashlib
from collections.abc import Sequence
from importlib import resources
from xml.etree.ElementTree import Element, tostring

from wrm import __version__
from wrm.problems import from_dict
from wrm.properties.reports import extents, html_cases, html_charts
from wrm.properties.reports.html_elements import (
    badge,
    cost,
    disclosure,
    element,
    facts,
    number,
    section,
    table,
)
from wrm.properties.reports.text import percent
from wrm.properties.results.report import Json
from wrm.text import count, ratio


def render(report: Json) -> str:
    """The page for a report in its JSON form. Parts with nothing to show are left out."""
    target = report["target"]
    return page(
        f"{report['verdict']}: wrm {report['command']} {target}",
        _summary(report),
        notes("Problems", report["problems"], "caution"),
        html_cases.findings(report["findings"], target, advice=not report.get("unanswered")),
        _workload(report),
        _claims(report["claims"]),
        _suites(report["suites"]),
        html_charts.by_size(report),
        _worst(report["worst"], target),
        _closest(report),
        _rivalry(report["against"], target),
        html_charts.spread(report),
        html_charts.progress(report["progress"], extents.measure(report)),
        notes("Remarks", extents.remarks(report), "card"),
    )


def page(title: str, *parts: Element | None) -> str:
    """A whole document around some parts."""
    main = element("main", *parts, element("footer", f"wrm {__version__}"))
    whole = element("html", _head(title), element("body", main), lang="en")
    return f"<!DOCTYPE html>\n{tostring(whole, encoding='unicode', method='html')}\n"


def _head(title: str) -> Element:
    style = element("style")
    style.text = resources.files(__package__).joinpath("html.css").read_text(encoding="utf-8")
    digest = base64.b64encode(hashlib.sha256(style.text.encode()).digest()).decode()
    policy = (
        f"default-src 'none'; img-src data:; style-src 'sha256-{digest}'; "
        "base-uri 'none'; form-action 'none'"
    )
    return element(
        "head",
        element("meta", charset="utf-8"),
        element("meta", http_equiv="Content-Security-Policy", content=policy),
        element("meta", name="viewport", content="width=device-width, initial-scale=1"),
        element("title", title),
        # Without an icon of its own, a browser asks the server for one.
        element("link", rel="icon", href="data:,"),
        style,
    )


def _summary(report: Json) -> Element:
    seed, unanswered = report["seed"], extents.unanswered(report)
    settings = f"The target{extents.terms(report)}." + (
        f" The seed was {seed}." * (seed is not None)
    )
    rising = [] if report["verdict"] == "fail" else extents.rising(report)
    worst = None if report["findings"] else report["worst_ratio"]
    answers = "rescues" if report.get("workload") else "answers"
    figures = [
        ("cases judged", number(report["cases"])),
        ("seconds", number(report["seconds"])),
        (f"worst {extents.measure(report)}", ratio(worst) if worst else None),
        (f"{answers} optimal", percent(report["optimal_share"])),
        ("mean size", number(report["mean_nodes"])),
        ("set aside", number(report.get("set_aside") or None)),
        ("unsettled", number(report["unsettled"] or None)),
    ]
    return element(
        "header",
        element("p", f"wrm {report['command']}", class_="muted"),
        element("h1", badge(report["verdict"]), " ", element("code", report["target"])),
        element("p", unanswered, class_="caution message") if unanswered else None,
        element("p", report["statement"], class_="message") if report.get("statement") else None,
        element("p", _meaning(report), class_="lead"),
        *(element("p", f"{each.capitalize()}.", class_="caution") for each in rising),
        element("p", settings, class_="muted"),
        facts(figures, "figures"),
    )


def _meaning(report: Json) -> str:
    cases = count(report["cases"], "case")
    if report["verdict"] == "pass":
        largest = extents.largest(report)
        return f"Nothing wrong was found in {cases}{f' of {largest}' if largest else ''}."
    if report["verdict"] == "inconclusive":
        why = "part of the run was left open" if report["cases"] else "no case was judged"
        return f"No verdict: {why}."
    if report["findings"]:
        return f"{count(len(report['findings']), 'finding')} in {cases}."
    failed = [p["name"] for p in (*report["claims"], *report["suites"]) if p["verdict"] == "fail"]
    return f"Failed: {', '.join(failed)}."


def notes(title: str, lines: Sequence[str], class_: str) -> Element | None:
    """A titled list, or None if it would be empty."""
    items = [element("li", line) for line in lines]
    return section(title, element("ul", *items, class_=class_)) if items else None


def _workload(report: Json) -> Element | None:
    if not (counts := report.get("workload")):
        return None
    figures = [
        ("requests", counts["arrivals"]),
        ("blocked", counts["blocked"]),
        ("blocked, though Figure 1 could serve them", counts["passed_over"] or None),
        ("rescued by moving trees", counts["rescued"]),
        ("rescued where Figure 1 could not", counts["beyond_figure_1"] or None),
        ("most trees moved for one request", counts["most_moved"]),
        ("most moves of one tree", counts["most_moves_of_a_tree"]),
    ]
    untested = "No request was rescued by moving trees, so no rerouting was tested."
    # A wrong decision is in no count, and may itself have moved trees.
    is_tested = counts["rescued"] or report["findings"]
    return section(
        "What the policy was put through",
        element("p", "Only sound decisions are counted.", class_="muted"),
        None if is_tested else element("p", untested, class_="caution"),
        facts([(name, number(value)) for name, value in figures], "figures"),
    )


def _claims(claims: Sequence[Json]) -> Element | None:
    if not claims:
        return None
    rows = [
        (
            _described(claim["name"], claim["statement"], claim["message"], *claim["remarks"]),
            number(claim["cases"]),
            number(claim["nontrivial"]),
            percent(claim["closest"]),
            badge(claim["verdict"]),
        )
        for claim in claims
    ]
    headings = ("Claim", "Cases", "Non-trivial", "Closest to bound", "Verdict")
    counterexamples = [
        element(
            "article",
            element("h3", f"Counterexample to {claim['name']}"),
            element("p", claim["message"], class_="message"),
            html_cases.picture(from_dict(claim["instance"])),
            class_="card finding",
        )
        for claim in claims
        if claim["instance"]
    ]
    listed = element("div", table(headings, rows, range(1, 4)), class_="card")
    return section("The paper's claims", listed, *counterexamples)


def _suites(suites: Sequence[Json]) -> Element | None:
    if not suites:
        return None
    rows = [
        (
            _described(suite["name"], suite["message"]),
            number(suite["cases"]),
            badge(suite["verdict"]),
        )
        for suite in suites
    ]
    listed = table(("Part", "Cases", "Verdict"), rows, range(1, 2))
    if len(rows) > 20:
        passed = sum(suite["verdict"] == "pass" for suite in suites)
        listed = disclosure(f"{passed:,} of {len(rows):,} pass", listed)
    return section("Parts of the run", element("div", listed, class_="card"))


def _described(name: str, *lines: str) -> Element:
    below = (element("p", line, class_="muted") for line in lines if line)
    return element("div", element("strong", name), *below)


def _worst(worst: Json | None, target: str) -> Element | None:
    if not worst or worst["cost"] == worst["optimum"]:
        return None
    costs = f"Cost {cost(worst['cost'])} where the optimum is {cost(worst['optimum'])}."
    return section(
        "The worst ratio seen",
        element("p", costs, class_="muted"),
        html_cases.witness(worst, target),
    )


def _closest(report: Json) -> Element | None:
    if report["findings"] or not report.get("closest"):
        return None
    cards = [html_cases.near_miss(label, miss) for label, miss in report["closest"].items()]
    return section("How near the claim came to failing", *cards)


def _rivalry(against: Json | None, target: str) -> Element | None:
    if not against:
        return None
    scores = [("cheaper", "wins"), ("the same", "ties"), ("dearer", "losses")]
    return section(
        f"Against {against['rival']}",
        facts([(name, number(against[key])) for name, key in scores], "figures"),
        against["witness"] and html_cases.witness(against["witness"], target, against["rival"]),
    )
