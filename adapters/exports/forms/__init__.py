"""The county plans' forms, filled in from the ledger."""

from adapters.exports.case import Case
from adapters.exports.forms import activity, beds, hospitals, patients, scene
from adapters.exports.table import Form


def fill_forms(case: Case) -> list[Form]:
    return [
        patients.level_one(case),
        beds.worksheet(case, out_of_county=False),
        beds.worksheet(case, out_of_county=True),
        beds.reconciliation(case),
        patients.transportation(case),
        scene.counts(case),
        patients.treatment_areas(case),
        patients.morgue(case),
        scene.uninjured(case),
        scene.staging(case),
        scene.requests(case),
        hospitals.transfers(case),
        *hospitals.tracking(case),
        *activity.logs(case),
    ]
