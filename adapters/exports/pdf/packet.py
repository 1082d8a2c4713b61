"""The packet: the after-action report, then every form, then a record for each patient."""

from adapters.exports.case import Case, printable
from adapters.exports.document import Document
from adapters.exports.forms import fill_forms
from adapters.exports.forms.records import Records, patient_records
from adapters.exports.pdf.press import breakable, typeset
from adapters.exports.pdf.report import report
from adapters.exports.pdf.tables import cell, is_one_line, laid_out
from adapters.exports.table import Form
from bot.views import Json
from prompts import say

_VITALS = ("time", "pulse", "pressure", "breathing", "oxygen", "coma_score")
_RECORD_COLUMN, _PADDING = 88, 8  # Points.


def packet_pdf(case: Case) -> Document:
    incident = case.incident
    content = {
        "name": breakable(printable(incident.name)),
        "date": case.date_and_time(incident.opened_at),
        "drill": say("paperwork.drill") if incident.drill else None,
        "footer": say(
            "paperwork.footer", i=incident, names=case.names, made=case.date_and_time(case.made_at)
        ),
        "empty": say("paperwork.empty"),
        "report": report(case),
        "forms": [_form(case, form) for form in fill_forms(case)],
        "records": [_records(case, records) for records in patient_records(case)],
        "vitals": [say(f"column.{key}") for key in _VITALS],
        "blanks": [say("column.treatment"), say("column.signature")],
    }
    return typeset("packet.typ", content)


def _form(case: Case, form: Form) -> Json:
    return {
        "title": form.title,
        "subject": form.subject,
        "note": form.note,
        "filled_by": say("paperwork.filled_by", names=form.filled_by),
        "verdict": form.verdict,
        "tables": [laid_out(case, table) for table in form.tables],
    }


def _records(case: Case, records: Records) -> Json:
    patients = [[cell(case, value) for value in patient] for patient in records.patients]
    rooms = [span * _RECORD_COLUMN - _PADDING for span in records.fields.values()]
    return {
        **_form(case, Form(records.key, [], records.filled_by)),
        "fields": [(say(f"column.{key}"), span) for key, span in records.fields.items()],
        "patients": patients,
        "one_line": [is_one_line(patient, rooms) for patient in patients],
    }
