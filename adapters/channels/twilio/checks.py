"""What `mcibot doctor` asks of Twilio. Nothing here sends a text or places a call."""

from typing import Any
from urllib.parse import urlsplit

import aiohttp

from adapters.channels.twilio.account import RETRIES, SMS_PATH, STATUS_PATH, Account
from bot.channel import Finding, SendError
from prompts import say


async def texts(account: Account) -> list[Finding]:
    try:
        findings = [await _standing(account), await _webhook(account)]
    except SendError as error:
        findings = [Finding(False, say("channels.check_failed", provider="Twilio", reason=error))]
    return [*findings, await _public_url(account)]


async def calls(account: Account) -> list[Finding]:
    try:
        number = await _number(account)
    except SendError as error:
        return [Finding(False, say("channels.check_failed", provider="Twilio", reason=error))]
    ok = bool(number and number.capabilities.get("voice"))
    return [Finding(ok, say("channels.check_twilio_calls", ok=ok))]


async def _standing(account: Account) -> Finding:
    found = await account.rest.fetch_async()
    standing = "trial" if found.type == "Trial" else found.status
    return Finding(standing == "active", say("channels.check_twilio_account", standing=standing))


async def _webhook(account: Account) -> Finding:
    number = await _number(account)
    if number is None:
        return Finding(False, say("channels.check_twilio_no_number"))
    wanted = account.public_url + SMS_PATH
    url, _, overrides = (number.sms_url or "").partition("#")
    # A TwiML application on the number takes the place of its webhook.
    ours = url == wanted and number.sms_method == "POST" and not number.sms_application_sid
    retried = "5xx" in overrides or "rp=all" in overrides
    text = say("channels.check_twilio_webhook", ours=ours, retried=retried, wanted=wanted + RETRIES)
    return Finding(ours and retried, text)


async def _number(account: Account) -> Any:
    if not account.number.startswith("+"):
        codes = await account.rest.short_codes.list_async(short_code=account.number)
        for code in codes:  # A short code lacks these two fields of a number.
            code.capabilities, code.sms_application_sid = {}, None
        return next(iter(codes), None)
    return next(iter(await account.rest.incoming_phone_numbers.list_async(phone_number=account.number)), None)


async def _public_url(account: Account) -> Finding:
    """Posts a signed callback about nothing, which proves the address, the proxy and the token at once."""
    public = urlsplit(account.public_url)
    if public.scheme != "https" and public.hostname not in ("127.0.0.1", "localhost", "::1"):
        return Finding(False, say("channels.check_public_url_plain"))
    url = account.public_url + STATUS_PATH
    headers = {"X-Twilio-Signature": account.signer.compute_signature(url, {})}
    try:
        async with (
            aiohttp.ClientSession(timeout=aiohttp.ClientTimeout(account.timeout)) as session,
            session.post(url, headers=headers, allow_redirects=False) as response,
        ):
            status = response.status
    except (aiohttp.ClientError, TimeoutError):
        status = None
    return Finding(status == 204, say("channels.check_public_url", url=account.public_url, status=status))
