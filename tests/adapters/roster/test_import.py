import csv
import io
import shutil

import pytest
from openpyxl import Workbook
from openpyxl.styles import Font

from adapters.roster.importer import import_roster
from bot.errors import UserError
from bot.region.loader import example_region_path, load_region

HEADER = "Name,Role,Hospital,Phone\n"
CONTACTS = """\
Name,Role,Hospital,Phone,Slack,Telegram,Call sign
José Placeholder,"triage, treatment",,(805) 555-0150,U0JOSE,,
Night nurse,Hospital,los robles,8055550151,,,
VCMC charge nurse,hospital,Ventura County Medical Center,805.555.0152,,5550001,
Radio Placeholder,radio,,,,,n0call-9
"""
ROWS = list(csv.reader(io.StringIO(CONTACTS)))


@pytest.fixture
def region(tmp_path):
    return shutil.copy(example_region_path(), tmp_path / "region.toml")


@pytest.fixture
def run(tmp_path, region):
    def run(contacts, **options):
        path = tmp_path / "contacts"
        if isinstance(contacts, Workbook):
            contacts.save(path)
        else:
            path.write_bytes(contacts.encode() if isinstance(contacts, str) else contacts)
        return import_roster(path, region, **options)

    return run


def as_csv(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


def as_workbook(rows):
    book = Workbook()
    for row in rows:
        book.active.append([float(cell) if cell.isdigit() else cell or None for cell in row])
    return book


def person(region, id):
    found = load_region(region).person(id)
    return sorted(found.roles), found.hospital, [address.id for address in found.addresses]


FORMS = {
    "plain": CONTACTS,
    "byte-order mark": CONTACTS.encode("utf-8-sig"),
    "Excel's Unicode text": as_csv(ROWS, delimiter="\t").encode("utf-16"),
    "Windows-1252 with semicolons": as_csv(ROWS, delimiter=";").encode("cp1252"),
    "all quoted": as_csv(ROWS, quoting=csv.QUOTE_ALL),
    "title and empty rows": "MCI contacts; county, 2026\n\n" + CONTACTS.replace("\n", "\n,,,\n\n"),
    "columns reversed": as_csv(row[::-1] for row in ROWS),
    "other headings": CONTACTS.replace("Name,Role,", "NAME , Roles:,").replace("Phone", "mobile #"),
    "heading repeated": as_csv([*ROWS[:3], ROWS[0], *ROWS[3:]]),
    "number with decimals": CONTACTS.replace("8055550151", "8055550151.0"),
    "number in full scientific form": CONTACTS.replace("8055550151", "8.055550151E+09"),
    "workbook with number cells": as_workbook(ROWS),
    "workbook with a title and a margin": as_workbook([["Contacts"], [], *(["", *row] for row in ROWS)]),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_the_list_gives_the_same_people(run, region, form):
    assert "3 added, 1 updated, 0 unchanged" in run(FORMS[form])
    assert load_region(region).person("jose-placeholder").name == "José Placeholder"
    assert person(region, "jose-placeholder") == (["treatment", "triage"], None, ["+18055550150", "U0JOSE"])
    assert person(region, "night-nurse") == (["hospital"], "LRHMC", ["+18055550151"])
    assert person(region, "vcmc") == (["hospital"], "VCMC", ["+18055550152", "5550001"])
    assert person(region, "radio-placeholder") == (["radio"], None, ["N0CALL-9"])


def test_importing_twice_changes_nothing(run, region):
    run(CONTACTS)
    once = region.read_bytes()
    assert "0 added, 0 updated, 4 unchanged" in run(CONTACTS)
    assert region.read_bytes() == once


def test_a_dry_run_reports_and_writes_nothing(run, region):
    assert "sms +18055550152 (was +18055550121)" in run(CONTACTS, dry_run=True)
    assert region.read_bytes() == example_region_path().read_bytes()


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_only_the_changed_values_are_touched(run, region, newline):
    old = 'sms = "+18055550129"'
    before = region.read_text().replace(old, f"# The desk.\n{old}  # Nights too.\n\n# Rooms follow.")
    region.write_text(before, newline=newline)
    run("Name,Phone,Slack\nCHLA charge nurse,805-555-0170,U0CHLA")
    after = before.replace(f"{old}  # Nights too.", 'sms = "+18055550170"  # Nights too.\nslack = "U0CHLA"')
    assert region.read_bytes() == after.replace("\n", newline).encode()


def test_an_empty_cell_takes_nothing_away_and_the_order_of_delivery_stays(run, region):
    run("Name,Role,Phone,Telegram\nmedcomm,,805-555-0170; 805-555-0171,n/a")
    assert person(region, "medcomm") == (["medcomm"], None, ["1001", "+18055550170", "+18055550171"])


def test_one_title_at_two_hospitals_is_two_people(run, region):
    contacts = HEADER + "Charge nurse,hospital,CMH,8055550170\nCharge nurse,hospital,Ojai,8055550171"
    run(contacts)
    assert person(region, "charge-nurse-ovch") == (["hospital"], "OVCH", ["+18055550171"])
    assert "2 unchanged" in run(contacts)


def test_a_row_for_each_role_is_one_person(run, region):
    run(HEADER + "Chief,Incident Commander,,8055550170\nChief,duty officer,,8055550170")
    assert person(region, "chief") == (["duty", "ic"], None, ["+18055550170"])


def test_two_people_can_swap_phones(run, region):
    run("Name,Phone\nTriage,8055550107\nTreatment,8055550106")
    assert person(region, "triage")[2] + person(region, "treatment")[2] == ["+18055550107", "+18055550106"]


def test_an_id_column_renames_a_person(run, region):
    run("mcibot id,First name,Last name,Phone\nduty,Day,Placeholder,8055550104")
    assert load_region(region).person("duty").name == "Day Placeholder"


def test_what_was_not_read_is_named(run):
    book = as_workbook([["Name", "Phone", "Email"], ["Triage", "8055550170", "triage@example.org"]])
    book.create_sheet("Notes").append(["Reviewed yearly"])
    report = run(book)
    assert "Columns not read: Email." in report
    assert "without headings: Notes." in report
    assert "Not in the list, and kept: medcomm, transport" in report


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("B,crew,,805-555-0170", 'already belongs to "A" in row 2'),
        ("B,crew,,805-555-0104", 'already belongs to "EMS duty officer" in the region file'),
        ("a,crew,,805-555-0171", '"a" is also in row 2'),
        ("B,traige,,805-555-0171", 'Did you mean "triage"?'),
        ("B,transport group,,805-555-0171", "unknown role"),
        ("B,,,805-555-0171", "has no role"),
        ("B,hospital,,805-555-0171", "no hospital"),
        ("B,hospital,Valley,805-555-0171", 'unknown hospital "Valley"'),
        ("B,crew,,", "has no phone"),
        ("B,crew,,#N/A", "not a phone number"),
        ("B,crew,,805-555-0171 ext 4", "not a phone number"),
        ("B,crew,,8.05556E+09", "rounded by the spreadsheet"),
        (",crew,,805-555-0171", "has no name"),
        ("Placeholder, B,crew,,805-555-0171", "beyond the last heading"),
        ('"B,crew,,805-555-0171\nC,crew,,805-555-0172', "quotation mark"),
    ],
)
def test_a_doubtful_row_is_named_and_nothing_is_written(run, region, row, cause):
    with pytest.raises(UserError) as error:
        run(f"{HEADER}A,crew,,8055550170\n\n{row}\n")
    assert "contacts, row 4: " in str(error.value)
    assert cause in str(error.value)
    assert region.read_bytes() == example_region_path().read_bytes()


def test_a_name_that_fits_two_people_is_refused(run, region):
    region.write_text(region.read_text().replace('name = "Treatment"', 'name = "Triage"'))
    with pytest.raises(UserError, match="could be triage or treatment"):
        run("Name,Phone\nTriage,8055550170")


def test_two_phone_columns_must_agree(run):
    assert "1 added" in run("Name,Role,Phone,Mobile\nA,crew,8055550170,(805) 555-0170")
    with pytest.raises(UserError, match="row 2: the columns Phone and Mobile disagree"):
        run("Name,Role,Phone,Mobile\nA,crew,8055550170,8055550171")


def test_struck_out_rows_and_uncalculated_formulas_are_refused(run):
    book = as_workbook(ROWS)
    book.active["A2"].font = Font(strike=True)
    book.active["D4"] = "=Z9"
    with pytest.raises(UserError, match=r'row 2: is struck out.*\n.*row 4: "=Z9"'):
        run(book)


@pytest.mark.parametrize(
    ("contacts", "cause"),
    [
        (b"", "no row of headings"),
        (b"A,crew,8055550170", "no row of headings"),
        (HEADER, "nobody under them"),
        (b"PK\x03\x04 cut short", "is damaged"),
        (b"\xd0\xcf\x11\xe0", "old .xls workbook"),
    ],
)
def test_a_file_that_is_no_contact_list_is_refused(run, contacts, cause):
    with pytest.raises(UserError, match=cause):
        run(contacts)
