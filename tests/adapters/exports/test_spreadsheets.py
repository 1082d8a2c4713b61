import csv
import io
from dataclasses import replace
from datetime import datetime

import pytest
from openpyxl import load_workbook

from adapters.exports.register import as_csv
from adapters.exports.workbook import as_workbook
from tests.adapters.exports.story import PRIVATE, play


def read_csv(case):
    text = as_csv([case], names=case.names).content.decode("utf-8-sig")
    return {row["tag"]: row for row in csv.DictReader(io.StringIO(text))}


def read_workbook(case):
    return load_workbook(io.BytesIO(as_workbook(case).content))


def cells(book):
    return [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value is not None]


def injured_by(text):
    """Set in the ledger, since the language may tidy what is typed."""
    case = play("14:00 medcomm: mci Rice Ave\n14:01 medcomm: tag 0042 I M 34")
    patients = case.incident.roll.all
    patients[1] = replace(patients[1], injuries=text)
    return case


def test_csv_has_the_values_of_the_json_export(case):
    row = read_csv(case)["0042"]
    assert (row["category"], row["age"], row["status"], row["drill"]) == (
        "immediate",
        "34",
        "arrived",
        "false",
    )
    assert (row["arrived_at"], row["disposition"]) == ("2026-03-02T14:16:00-08:00", "surgery")


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1"])
def test_typed_text_never_becomes_a_formula(text):
    case = injured_by(text)
    assert read_csv(case)["0042"]["injuries"].startswith("'")
    written = [cell for cell in cells(read_workbook(case)) if str(cell.value).strip() == text.strip()]
    assert {cell.data_type for cell in written} == {"s"}


def test_a_control_character_does_not_spoil_the_workbook():
    assert "cut here" in [cell.value for cell in cells(read_workbook(injured_by("cut\x0bhere")))]


def test_the_workbook_keeps_tags_as_text_and_times_as_times(case):
    book = read_workbook(case)
    first = dict(zip(next(book["Patients"].values), book["Patients"][2], strict=True))
    assert (first["tag"].value, first["tag"].number_format) == ("0042", "@")
    assert first["departed_at"].value == datetime.fromisoformat("2026-03-02 14:06")
    assert {"Beds in county", "Transportation", "HICS 254", "ICS 214"} <= set(book.sheetnames)


def test_names_appear_only_when_asked_for(case, named_case):
    everything = repr([read_csv(case), [cell.value for cell in cells(read_workbook(case))]])
    assert [word for word in PRIVATE if word in everything] == []
    assert read_csv(named_case)["4823"]["name"] == "示例姓名"
    assert "Образец Имени" in [cell.value for cell in cells(read_workbook(named_case))]
