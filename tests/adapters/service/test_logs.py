import json
import logging

import pytest

from adapters.service.logs import JsonFormatter
from bot.channel import TryLater

TOKEN = "4200:secret-token"


def line(logger, message, error=None, **extra):
    caught = error and (type(error), error, error.__traceback__)
    record = logging.getLogger(logger).makeRecord(logger, 40, "sdk.py", 7, message, (), caught, "post", extra)
    return JsonFormatter([TOKEN]).format(record)


def test_a_line_is_json_with_its_facts():
    logged = json.loads(line("bot.courier", "Not delivered", outgoing=12, reason="Twilio error 30005"))
    assert logged.pop("time").endswith("+00:00")
    assert logged == {
        "level": "error",
        "logger": "bot.courier",
        "event": "Not delivered",
        "outgoing": 12,
        "reason": "Twilio error 30005",
    }


@pytest.mark.parametrize("number", ["+18055550121", "%2B18055550121", "(805) 555-0121", "805.555.0121"])
def test_only_the_end_of_a_phone_number_is_shown(number):
    logged = json.loads(line("adapters.channels", f"to {number}", to=number))
    assert (logged["event"], logged["to"]) == ("to ***0121", "***0121")


def test_a_token_is_hidden_wherever_it_is():
    assert TOKEN not in line("adapters.channels", f"/bot{TOKEN}/getMe", TryLater(TOKEN), url=TOKEN)


def test_a_librarys_words_are_replaced_by_their_place():
    logged = line("slack_bolt", "Unhandled: name 4821 Jane Doe", body="Jane Doe")
    assert "Jane" not in logged
    assert "sdk.py:7" in logged


def test_a_traceback_keeps_its_places_and_causes_but_not_its_words():
    try:
        try:
            int("Jane Doe")
        except ValueError as cause:
            raise KeyError("Jane Doe") from cause
    except KeyError as error:
        logged = line("bot.desk", "A rule failed", error)
    assert "Jane" not in logged
    errors = json.loads(logged)["errors"]
    assert [error["type"] for error in errors] == ["KeyError", "ValueError"]
    assert errors[0]["stack"][0].startswith("service/test_logs.py:")
