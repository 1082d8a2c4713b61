"""The least that any durable webhook can do: read the form and insert one row. No signature, no rules."""

import sqlite3
from urllib.parse import parse_qsl

from fastapi import FastAPI, Request, Response

app = FastAPI()
database = sqlite3.connect("rival.db", isolation_level=None, check_same_thread=False)
database.execute("PRAGMA journal_mode=WAL")
database.execute("PRAGMA synchronous=FULL")
database.execute("CREATE TABLE inbox (key TEXT UNIQUE, sender TEXT, text TEXT)")


@app.post("/twilio/sms")
async def receive(request: Request) -> Response:
    form = dict(parse_qsl((await request.body()).decode()))
    database.execute("INSERT INTO inbox VALUES (:MessageSid, :From, :Body)", form)
    return Response("<Response />", media_type="text/xml")
