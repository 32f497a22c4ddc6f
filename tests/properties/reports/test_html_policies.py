"""A policy's report, as a page and as JUnit XML."""

import base64
from collections import Counter
from dataclasses import replace
from xml.etree import ElementTree

from tests.pictures.cases import MARKUP, networks, words
from tests.pictures.sequences import blocked
from tests.properties.reports.test_html import Page
from wrm.problems.sequences.course import DecisionCounts
from wrm.problems.sequences.decisions import Misstep
from wrm.properties.judging.judge import NOT_ASKED
from wrm.properties.reports import junit
from wrm.properties.results.findings import Finding
from wrm.properties.results.report import Report
from wrm.properties.results.tally import Tally
from wrm.properties.targets.fault import Fault

CASE, MISSED = blocked()
FAULT = Fault("missed", "missed", MARKUP, misstep=Misstep.from_dict(MISSED))
BUSY = DecisionCounts(1900, 470, rescued=26, most_moved=3, most_moves_of_a_tree=2)


def report(workload, *faults):
    tally = Tally(cases=90, workload=workload, ratios=+Counter({(2, 1): workload.rescued}))
    findings = [Finding("1", fault, CASE, NOT_ASKED) for fault in faults]
    return Report("fuzz", "mine", problem=CASE.kind, tally=tally, findings=findings)


def pictures(page):
    addresses = [attributes["src"] for tag, attributes in page.tags if tag == "img"]
    return [base64.b64decode(each.split(",")[1]).decode() for each in addresses]


def test_a_finding_has_its_picture_and_its_story_as_text():
    page = Page(report(BUSY, FAULT))
    assert "Blocked a request that could be served" in page.text
    assert "event 2 ✗|request 2 from a to c: blocked" in page.text
    assert MARKUP in page.text
    assert "<script" not in page.source
    (picture,) = pictures(page)
    assert len(networks(picture)) == 4
    assert not words(picture, "story")
    assert "source" in dict(page.tags)


def test_a_finding_with_no_event_is_shown_too():
    page = Page(report(BUSY, replace(FAULT, kind="timeout", misstep=None)))
    assert "event 2|request 2 from a to c|" in page.text
    assert len(networks(*pictures(page))) == 1


def test_the_figures_are_in_a_policy_s_words():
    text = Page(report(BUSY)).text
    assert "requests|1,900|blocked|470|rescued by moving trees|26" in text
    assert "Spread of trees moved / fewest" in text
    assert "cost / opt" not in text
    assert "no rerouting was tested" not in text


def test_a_pass_without_a_rescue_says_that_rerouting_was_not_tested():
    idle = DecisionCounts(40, 3)
    assert "no rerouting was tested" in Page(report(idle)).text
    assert "no rerouting was tested" not in Page(report(idle, FAULT)).text


def test_junit_tells_the_story_and_the_workload():
    root = ElementTree.fromstring(junit.render(report(BUSY, FAULT)).encode())
    assert "request 2 from a to c: blocked" in root.find(".//failure").text
    assert "1,900 requests, 470 blocked, 26 rescued" in root.find(".//system-out").text
