import re

import pytest

from tests.pictures.cases import MARKUP, having, networks, parse, texts, words
from tests.pictures.sequences import blocked, case_of, finding, found, lit
from tests.policies.registry import faulty
from wrm import InputError, problems
from wrm.online import Arrival, EventSequence
from wrm.pictures import save, svg
from wrm.pictures.lettering import text_width

POLICIES = {name: each for name, each in faulty("tuned").items() if not each.extras}


def each_panel(picture, role):
    """How many shapes of a role each panel has."""
    return [len(having(panel, role)) for panel in networks(picture)]


def tags(picture):
    return [sorted(set(texts(panel, "tag"))) for panel in networks(picture)]


def wavelengths(picture):
    headings = [each.text for group in having(parse(picture), "heading") for each in group]
    return [text for text in headings if re.fullmatch(r"λ(\d+|.* does not exist)", text)]


@pytest.mark.parametrize("name", POLICIES)
def test_a_real_finding_shows_its_fault_or_what_was_better(name):
    case, wrong = found(POLICIES[name])
    picture = svg(case, finding=wrong)
    assert wrong["message"] in words(picture)
    assert f"event {len(case.events)} ✗" in words(picture, "story")
    is_invalid = wrong["kind"] == "invalid"
    assert ("Figure 1 could have lit it" in words(picture)) != is_invalid
    assert sum(map(bool, each_panel(picture, "cross"))) == is_invalid
    places = {tuple(e.get("x") + e.get("y") for e in having(n, "name")) for n in networks(picture)}
    assert len(places) == 1


def test_a_blocked_request_is_shown_above_what_figure_1_could_do():
    case, wrong = blocked()
    picture = svg(case, finding=wrong)
    assert wavelengths(picture) == ["λ0", "λ1", "λ0", "λ1"]
    assert tags(picture) == [["#1"], [], ["#1"], []]
    assert each_panel(picture, "route") == [0, 0, 0, 2]
    assert each_panel(picture, "free") == [1, 2, 1, 2]
    assert each_panel(picture, "source") == each_panel(picture, "destination") == [1] * 4
    assert "Event 2, request 2 from a to c: the policy blocks it" in words(picture)


def test_a_move_is_shown_where_it_starts_and_where_it_ends():
    decisions = lit("ab", 0), lit("ab bc", 0, (1, 1))
    wrong = finding("bound", 1, *decisions, optimal_decision=lit("ab bc", 1))
    picture = svg(case_of("ab bc", 2, "a>b a>c"), finding=wrong)
    assert tags(picture) == [["#1 → λ1"], ["#1 ← λ0"], ["#1"], []]
    assert each_panel(picture, "left") == [1, 0, 0, 0]
    assert each_panel(picture, "move") == [0, 1, 0, 0]


def test_a_chain_is_drawn_as_far_as_its_wrong_move():
    chain = lit("ab", 0, (3, 3), (1, 1), (2, 2))
    wrong = finding("invalid", 3, lit("ab", 0), lit("ab", 1), lit("ab", 2), chain)
    picture = svg(case_of("ab", 4, "a>b a>b a>b a>b"), finding=wrong)
    assert tags(picture) == [["#1 → λ1"], ["#2"], ["#3 → λ3"], ["#3 ← λ2"]]
    assert each_panel(picture, "cross") == [0, 1, 0, 0]
    assert "#1 cannot move here; #2 is to leave later" in words(picture)


def test_a_tree_that_moves_twice_passes_through_a_wavelength():
    wrong = finding("invalid", 1, lit("ab", 0), lit("ab", 2, (1, 1), (1, 2)))
    picture = svg(case_of("ab", 3, "a>b a>b"), finding=wrong)
    assert tags(picture) == [["#1 → λ1"], ["#1 → λ2"], ["#1 ← λ1"]]
    assert each_panel(picture, "cross") == [0, 0, 1]


def test_trees_without_a_vacancy_are_named():
    decisions = lit("ab", 0), lit("ab", 1), lit("ab", 0, (1, 1))
    picture = svg(case_of("ab", 2, "a>b a>b a>b"), finding=finding("invalid", 2, *decisions))
    assert "not tunable: #1" in words(picture)


@pytest.mark.parametrize("absent", [2, -1, 99])
@pytest.mark.parametrize("by_move", [False, True])
def test_a_wavelength_that_does_not_exist_has_a_panel(absent, by_move):
    decision = lit("ab", 0, (1, absent)) if by_move else lit("ab", absent)
    picture = svg(
        case_of("ab", 2, "a>b a>b"), finding=finding("invalid", 1, lit("ab", 0), decision)
    )
    is_absent = [name.endswith("does not exist") for name in wavelengths(picture)]
    assert sorted(is_absent) == [False, False, True]
    assert each_panel(picture, "cross") == is_absent


def test_a_move_of_a_request_that_is_not_lit_is_named():
    picture = svg(case_of("ab", 2, "a>b"), finding=finding("invalid", 0, lit("ab", 0, (9, 1))))
    assert "#9 is to move here, but is not lit" in words(picture)


def test_links_that_are_no_tree_take_the_blame_before_a_wrong_move():
    wrong = finding("invalid", 1, lit("ab", 0), lit("ax", 1, (1, 0)))
    picture = svg(case_of("ab bc", 2, "a>b a>c"), finding=wrong)
    assert each_panel(picture, "stray") == each_panel(picture, "unknown") == [0, 1]
    assert each_panel(picture, "cross")[0] == 0 < each_panel(picture, "cross")[1]
    assert "no such link" in words(picture, "legend")


def test_a_crash_shows_the_state_that_the_policy_found():
    case = case_of("ab bc", 2, "a>b a>c -1")
    arriving = svg(case, finding=finding("crash", 1, lit("ab", 1)))
    assert tags(arriving) == [[], ["#1"]]
    assert "mine: crashed" in words(arriving)
    assert "blocks" not in words(arriving)
    departing = svg(case, finding=finding("crash", 2, lit("ab", 1), lit("ab bc", 0)))
    assert tags(departing) == [["#2"], ["#1 departs"]]
    assert each_panel(departing, "source") == [0, 0]


@pytest.mark.parametrize(("kind", "said"), [("timeout", "in time"), ("refuted", "mine: refuted")])
def test_a_finding_without_an_event_shows_the_network_and_every_event(kind, said):
    wrong = finding(kind, None, decisions=None, statement="Nothing is blocked.")
    picture = svg(case_of("ab bc", 2, "a>b -1"), finding=wrong)
    assert said in words(picture)
    assert "The claim: Nothing is blocked." in words(picture, "explanation")
    assert words(picture, "story") == "event 1 request 1 from a to b event 2 request 1 departs"
    assert each_panel(picture, "free") == [2]


def test_a_sequence_shows_itself_in_a_notebook():
    case = case_of("ab bc", 3, "a>b")
    assert case._repr_svg_() == svg(case)
    assert words(svg(case)) == "The network, with 3 wavelengths"
    assert words(svg(case_of("ab", 1, "")), "story") == "There is no event."
    with pytest.raises(InputError, match="no one solution"):
        svg(case, [("a", "b")])


def test_of_many_wavelengths_those_that_matter_are_drawn():
    earlier = [lit("ab", wavelength) for wavelength in range(50)]
    wrong = finding("invalid", 50, *earlier, lit("ab", 30, (30, 64)))
    picture = svg(case_of("ab", 65, "a>b " * 51), finding=wrong)
    assert wavelengths(picture) == ["λ0", "λ29", "λ30", "λ64"]
    assert "61 of the 65 wavelengths, 47 of them in use" in words(picture)
    assert words(picture, "story").startswith("… 11 earlier events event 12 ")


def test_opposite_arcs_hold_trees_of_their_own():
    case = case_of("ab ba", 1, "a>b b>a b>a", directed=True)
    picture = svg(case, finding=finding("invalid", 2, lit("ab", 0), lit("ba", 0), lit("ba", 0)))
    assert tags(picture) == [["#1", "#2"]]
    assert (each_panel(picture, "arrow"), each_panel(picture, "cross")) == ([2], [1])


@pytest.mark.parametrize("name", [MARKUP, "$\\frac{$", "東京\x00\n", "x" * 5000, ("a", 1)], ids=len)
def test_awkward_names_stay_text_and_on_the_sheet(name, tmp_path):
    events = [Arrival(name, name, ("b",)), Arrival(2, name, ("b",))]
    case = EventSequence([(name, "b")], wavelengths=2, events=events)
    taken = {"links": [[name, "b"]], "wavelength": 0, "moved": []}
    moving = taken | {"wavelength": 1, "moved": [[name, 1]]}
    wrong = finding("invalid", 1, taken, moving, target=str(name), message=str(name))
    root = parse(svg(case, finding=wrong))
    assert {each.tag.rpartition("}")[2] for each in root.iter()} <= {
        *("svg", "title", "g", "rect", "path", "text")
    }
    for group in having(root, "story") + having(root, "heading"):
        x = float(re.search(r"\((.*),", group.get("transform"))[1])
        for line in group:
            assert x + text_width(line.text, float(line.get("font-size"))) <= int(root.get("width"))
    save(tmp_path / "case.pdf", case, finding=wrong)
    assert (tmp_path / "case.pdf").read_bytes().startswith(b"%PDF")


DAMAGE = [
    ({"event": 2}, '"event" is 2, but the sequence has 2 events'),
    ({"event": "1"}, "not a whole number"),
    ({"decisions": []}, '"decisions" has 0 decisions for 2 arrivals'),
    ({"decisions": [None] * 3}, '"decisions" has 3 decisions for 2 arrivals'),
    ({"decisions": None}, '"decisions" must be a list'),
    ({"decisions": [{"links": []}, None]}, r"decisions\[0\]: .*wavelength"),
    ({"decisions": [lit("ac", 0), None]}, 'a decision before "event" is impossible'),
    ({"optimal_decision": lit("ab bc", 0)}, '"optimal_decision" is impossible: .* request 1 holds'),
    ({"optimal_decision": 3}, "optimal_decision: "),
    ({"fault_links": [["a"]]}, "fault_links"),
    ({"fault_nodes": "a"}, "fault_nodes must be a list"),
    ({"kind": 1}, "kind must be text"),
]


@pytest.mark.parametrize(("change", "message"), DAMAGE)
def test_a_damaged_finding_is_refused_with_its_cause(change, message):
    case, wrong = blocked()
    with pytest.raises(InputError, match=f"^finding: .*{message}"):
        svg(case, finding=wrong | change)


def test_a_misspelt_key_does_not_pass_for_one_left_out():
    case, wrong = blocked()
    wrong["evnet"] = wrong.pop("event")
    with pytest.raises(InputError, match="unknown key 'evnet'"):
        svg(case, finding=wrong)


def test_a_variant_shows_its_extras_without_its_code():
    case, wrong = blocked()
    data = case.to_dict() | {
        "variant": {"name": "not_loaded", "each_link": ["delay"]},
        "extras": {"hops": 2, "delay": [["a", "b", 3], ["b", "c", 4]]},
    }
    picture = svg(problems.from_dict(data), finding=wrong)
    assert "Variant not_loaded: hops=2" in words(picture, "legend")
    assert all(texts(panel, "extra") == ["delay=3", "delay=4"] for panel in networks(picture))
