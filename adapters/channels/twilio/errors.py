"""Twilio's error codes, sorted into those that pass and those that do not."""

from collections.abc import Mapping

from bot.channel import Receipt, SendError, TryLater, Unreachable
from prompts import say

_PASSING = {
    20429: "rate_limited",
    21611: "queue_full",
    30001: "queue_full",
    30036: "expired",
}
_LASTING = {
    20003: "credentials",
    21211: "bad_number",
    21610: "opted_out",
    21614: "not_mobile",
    30004: "blocked",
    30005: "bad_number",
    30006: "not_mobile",
    # These might clear in time, but a patient cannot wait: try another address, or tell a person.
    30003: "phone_off",
    30007: "filtered",
    30008: "undelivered",
    30034: "unregistered",
}


def refusal(status: int, code: int | None, retry_after: float | None) -> SendError:
    """The meaning of an error response. Twilio's own text quotes the phone number, and is not used."""
    if code in _PASSING or (code not in _LASTING and (status == 429 or status >= 500)):
        return TryLater(_reason(code or status, "provider_fault"), retry_after)
    return Unreachable(_reason(code or status, "refused"))


def receipt(callback: Mapping[str, str]) -> tuple[Receipt, str] | None:
    """The meaning of a status callback. Only final states count, so their order does not matter."""
    match callback.get("MessageStatus"), callback.get("CallStatus"):
        case "delivered" | "read", _:
            return Receipt.DELIVERED, ""
        case "undelivered" | "failed" | "canceled", _:
            digits = callback.get("ErrorCode", "")
            code = int(digits) if digits.isdecimal() else None
            outcome = Receipt.TRY_LATER if code in _PASSING else Receipt.UNREACHABLE
            return outcome, _reason(code, "undelivered")
        case _, "busy":
            return Receipt.TRY_LATER, say("channels.line_busy")
        case _, "no-answer" | "failed" | "canceled":
            return Receipt.UNREACHABLE, say("channels.not_picked_up")
    # "sent" means only that a carrier took the text, and a "completed" call may have met voicemail.
    return None


def _reason(code: int | None, otherwise: str) -> str:
    cause = say(f"channels.{(_PASSING | _LASTING).get(code or 0, otherwise)}")
    return say("channels.fault", cause=cause, provider="Twilio", code=code)
