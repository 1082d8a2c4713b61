from collections import Counter

from hypothesis import given
from hypothesis import strategies as st

from bot.advice.planner import Case, Offer, plan
from bot.ledger.patients import BED_CATEGORIES

RED, YELLOW, GREEN = BED_CATEGORIES
TRAUMA = frozenset({"trauma"})


def offer(code, beds=(3, 6, 8), **details):
    return Offer(code, dict(zip(BED_CATEGORIES, beds, strict=True)), **details)


def chosen(cases, offers, **details):
    return [advice.offer and advice.offer.code for advice in plan(cases, offers, **details)]


def test_a_trauma_center_outranks_a_nearer_hospital_until_it_is_full():
    offers = [offer("NEAR", minutes=3), offer("FAR", (1, 0, 0), capabilities=TRAUMA, minutes=30)]
    assert chosen([Case(n, RED, ("trauma",)) for n in range(2)], offers) == ["FAR", "NEAR"]


def test_among_equals_the_nearer_the_fresher_and_the_hospitals_own_figure_win():
    case = [Case(1, RED)]
    assert chosen(case, [offer("A", minutes=25), offer("B", minutes=10)]) == ["B"]
    assert chosen(case, [offer("A", (9, 9, 9), stale=frozenset({RED})), offer("B", (1, 0, 0))]) == ["B"]
    assert chosen(case, [offer("A", planned=frozenset({RED})), offer("B")]) == ["B"]
    assert chosen(case, [offer("A", mutual_aid=True), offer("B", load=9)]) == ["B"]


def test_the_load_is_spread_in_proportion_to_the_beds():
    offers = [offer("BIG", (0, 0, 20)), offer("SMALL", (0, 0, 10))]
    assert Counter(chosen([Case(n, GREEN) for n in range(15)], offers)) == {"BIG": 10, "SMALL": 5}


def test_a_near_hospital_is_not_flooded():
    offers = [offer("NEAR", (0, 10, 0), minutes=3), offer("FAR", (0, 10, 0), minutes=40)]
    assert Counter(chosen([Case(n, YELLOW) for n in range(12)], offers)) == {"NEAR": 6, "FAR": 6}


def test_an_adult_leaves_the_only_pediatric_bed_to_a_child_further_down():
    both = offer("BOTH", (1, 0, 0), capabilities=TRAUMA | {"pediatric"}, minutes=5)
    offers = [both, offer("ADULT", (1, 0, 0), capabilities=TRAUMA, minutes=15)]
    cases = [Case(1, RED, ("trauma",), adult=True), Case(2, RED, ("trauma", "pediatric"))]
    assert chosen(cases, offers) == ["ADULT", "BOTH"]


def test_trauma_centers_are_spared_while_immediate_patients_are_still_to_be_tagged():
    offers = [offer("CENTER", capabilities=TRAUMA, minutes=5), offer("OTHER", minutes=20)]
    assert chosen([Case(1, YELLOW)], offers) == ["CENTER"]
    assert chosen([Case(1, YELLOW)], offers, untagged_immediate=2) == ["OTHER"]


@given(
    categories=st.lists(st.sampled_from(BED_CATEGORIES), max_size=30),
    beds=st.lists(st.tuples(*[st.integers(-2, 5)] * 3), max_size=5),
    barred=st.sets(st.tuples(st.integers(0, 29), st.sampled_from("01234"))),
    untagged=st.integers(0, 9),
)
def test_nobody_goes_over_capacity_or_is_left_out_while_a_suitable_bed_is_free(
    categories, beds, barred, untagged
):
    offers = [
        offer(str(n), each, capabilities=TRAUMA if n % 2 else frozenset()) for n, each in enumerate(beds)
    ]
    cases = [Case(n, category, ("trauma",) * (n % 3 == 0)) for n, category in enumerate(categories)]
    advice = plan(
        cases, offers, lambda case, code: (case.id, code) not in barred, untagged_immediate=untagged
    )
    used = Counter((each.offer.code, each.case.category) for each in advice if each.offer)
    assert [each.case for each in advice] == cases
    for each in advice:
        case = each.case
        suitable = [o for o in offers if (case.id, o.code) not in barred]
        if each.offer:
            assert each.offer in suitable
            assert used[each.offer.code, case.category] <= each.offer.left[case.category]
        else:
            assert all(used[o.code, case.category] >= o.left[case.category] for o in suitable)
