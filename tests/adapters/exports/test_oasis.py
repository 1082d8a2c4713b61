from xml.etree.ElementTree import fromstring

from adapters.exports.cap import as_cap
from adapters.exports.have import as_have
from tests.adapters.exports.story import play


def text(element, path):
    return element.findtext("/".join(["."] + [f"/{{*}}{name}" for name in path.split("/")]))


def hospitals(case):
    root = fromstring(as_have(case).content)
    return dict(zip(case.hospitals, root, strict=True))


def counts(hospital, name):
    codes = hospital.findall(f".//{{*}}{name}/{{*}}TriageCode")
    return {code[0].text: int(code[1].text) for code in codes}


def test_have_gives_what_is_left_and_the_time_of_the_hospitals_own_report(case):
    vcmc = hospitals(case)["VCMC"]
    assert counts(vcmc, "EMSCapacity") == {"Red": 0, "Yellow": 2, "Green": 3}
    assert "Over capacity by 1 Immediate" in text(vcmc, "CommentText")
    assert text(vcmc, "LastUpdateTime") == "2026-03-02T14:08:00-08:00"


def test_have_shows_a_diversion_and_who_is_in_the_department(case):
    found = hospitals(case)
    assert (text(found["LRHMC"], "EMSTrafficStatus"), text(found["LRHMC"], "EMSTrafficReason")) == (
        "Closed",
        "CT down",
    )
    assert counts(found["SJRMC"], "EMSCensus") == {"Yellow": 1}


def test_have_never_turns_silence_into_zero_or_into_normal(case):
    silent = hospitals(case)["CHLA"]
    assert (counts(silent, "EMSCapacity"), text(silent, "EMSTrafficStatus")) == ({}, None)


def test_cap_is_restricted_and_carries_the_totals(case):
    alert = fromstring(as_cap(case).content)
    assert [text(alert, name) for name in ("status", "scope", "urgency")] == [
        "Actual",
        "Restricted",
        "Immediate",
    ]
    figures = {parameter[0].text: parameter[1].text for parameter in alert.findall(".//{*}parameter")}
    assert (figures["level"], figures["patients"], figures["immediate"]) == ("II", "10", "2")


def test_a_drill_is_marked_in_both():
    drill = play("14:00 duty: drill Harbor\n14:01 duty: close")
    alert = fromstring(as_cap(drill).content)
    assert (text(alert, "status"), text(alert, "responseType")) == ("Exercise", "AllClear")
    assert all(text(hospital, "CommentText").startswith("DRILL") for hospital in hospitals(drill).values())
