"""An incident with something for every form, and a few things left undone."""

from datetime import date

import pypdfium2

from adapters.exports.case import open_case, read_entries
from adapters.exports.forms import fill_forms
from adapters.rehearsal.rehearsal import Rehearsal
from adapters.rehearsal.transcript import parse_transcript
from tests.scene import example_region

PRIVATE = ("Placeholder", "Образец", "示例", "red scarf", "Standin", "555-0142", "5550142")

STORY = """\
14:00 medcomm: mci Rice Ave, train derailment, 20 patients
14:00:30 vcmc: 1 2 3
14:01 lrhmc: 3 6 8
14:01:30 sjrmc: 2 4 6
14:02 staging: stage M12 als AMR
14:02 staging: stage M14 bls Gold Coast
14:03 triage: count 3 3 4 1 dead
14:04 triage: tag 0042 I M 34 head injury
    tag 4822 I F 60 crush
    tag 4823 D F 8mo #panic("x") $ <b>&
    tag 4824 M M 19
    tag 4825 dead M 70
    tag 4826 expectant F 80
    tag 4827 D M 45
    tag 4828 M F 22
14:05 treatment: tarps 2 2 2
14:06 medcomm: send 0042 to VCMC unit M12 eta 10
14:08 vcmc: red 0
14:10 medcomm: send 4822 to VCMC unit M14 eta 10
14:11 medcomm: send 4823 to SJRMC unit M15
14:11 medcomm: send 4826 to LRHMC unit M16
14:12 medcomm: send 4827 to LRHMC
14:13 treatment: release 4824 ama
14:14 family: name 0042 Placeholder Alpha
14:14 family: name 4822 Образец Имени
14:14 family: name 4823 示例姓名
14:14 family: describe 4827 red scarf
14:15 duty: blue Standin Bravo, 40, F, 805-555-0142
14:16 vcmc: arrived 0042
14:17 medcomm: log family of Placeholder Alpha is at the gate
14:18 sjrmc: arrived 4823
14:19 sjrmc: walkin D F 40
14:20 vcmc: need 10 units O neg
14:21 lrhmc: arrived 4826
14:21 lrhmc: arrived 9999
14:22 lrhmc: diversion on CT down
14:23 vcmc: dispo 0042 surgery
14:25 sjrmc: transfer 4823 to CHLA emergent
14:30 sjrmc: depart 4823 unit M20
14:39 triage: tga 4830 minor male 30
"""


def rehearse(story):
    region = example_region()
    rehearsal = Rehearsal(region)
    rehearsal.play(parse_transcript(story, region, date(2026, 3, 2)))
    return rehearsal


def play(story, incident=None, *, names=False):
    rehearsal = rehearse(story)
    entries = read_entries(rehearsal.desk.store)
    return open_case(entries, rehearsal.region, incident, rehearsal.now, names=names)


def form(case, key, subject=""):
    return next(f for f in fill_forms(case) if f.key == key and (f.subject or "").startswith(subject))


def rows(case, table):
    """With times as they are printed."""
    return [[case.clock(cell) if hasattr(cell, "tzinfo") else cell for cell in row] for row in table.rows]


def pages(pdf):
    return [" ".join(page.get_textpage().get_text_range().split()) for page in pypdfium2.PdfDocument(pdf)]
