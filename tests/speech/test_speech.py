"""Real sound through the real model."""

import pytest

from adapters.channels.settings import Settings
from adapters.service.checkup import check_channels
from adapters.speech import models
from adapters.speech.notes import Unheard
from bot.channel import Finding
from bot.desk import Desk
from bot.messages import Speech
from storage import Store
from tests.faults.site import MEDCOMM, PATIENCE, VCMC, Site
from tests.providers import TelegramEmulator
from tests.speech.voices import MODEL, what_is_missing

if missing := what_is_missing():
    pytest.skip(missing, allow_module_level=True)

import numpy as np

from adapters.speech.audio import RATE, decode
from adapters.speech.whisper import Whisper
from tests.scene import example_region
from tests.speech import studio

REPORT = "Tag four eight two one, immediate, male, thirty four years old, going to {}, medic twelve."


@pytest.fixture(scope="module")
def hear():
    whisper = Whisper(MODEL)
    return lambda audio: whisper.transcribe(audio, example_region().hospitals)


def why_unheard(read, audio):
    with pytest.raises(Unheard) as caught:
        read(audio)
    return caught.value.why


def test_a_report_through_radio_noise_is_recorded_once_confirmed(hear, scene):
    words = hear(studio.pack(studio.through_radio(studio.speak(REPORT.format("Los Robles")), decibels=25)))
    scene.say("medcomm", words, speech=Speech.WORDS)
    assert scene.patients == {}
    scene.say("medcomm", "1")
    fields = scene.patient("4821", "category", "sex", "age", "hospital", "unit")
    assert fields == ("immediate", "male", 34, "LRHMC", "M12")


def test_words_after_a_long_pause_are_heard(hear):
    parts = studio.speak("Tag one two three four."), studio.silence(40), studio.speak("Delayed, female.")
    words = hear(studio.pack(np.concatenate(parts))).lower()
    assert "one two three four" in words and "female" in words


@pytest.mark.parametrize("loudness", [0, 0.02, 0.3])
def test_silence_and_static_have_no_words(hear, loudness):
    assert why_unheard(hear, studio.pack(loudness * studio.static(5 * studio.RATE))) is Speech.SILENCE


@pytest.mark.parametrize(("container", "codec"), [("ogg", "libopus"), ("webm", "libopus"), ("mp4", "aac")])
def test_what_phones_send_is_decoded(container, codec):
    assert len(decode(studio.pack(studio.silence(2), container, codec))) == pytest.approx(2 * RATE, rel=0.05)


def test_the_length_is_measured_whatever_the_app_said():
    assert len(decode(studio.pack(studio.silence(60)))) > 59 * RATE
    assert why_unheard(decode, studio.pack(studio.silence(62))) is Speech.TOO_LONG


def test_a_damaged_file_is_named_as_such():
    whole = studio.pack(0.1 * studio.static(5 * studio.RATE))
    holed = whole[: len(whole) // 2] + bytes(50) + whole[len(whole) // 2 + 50 :]
    for audio in (b"", b"<html>Sign in</html>", whole[:60], whole[::-1], holed):
        assert why_unheard(decode, audio) is Speech.DAMAGED


def test_a_playlist_is_not_followed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "other.ogg").write_bytes(studio.pack(studio.silence(1)))
    assert why_unheard(decode, b"ffconcat version 1.0\nfile other.ogg\n") is Speech.DAMAGED


def test_a_model_that_is_absent_or_cut_short_is_found_out(tmp_path):
    assert "lacks model.bin" in models.check(str(tmp_path)).text
    for name in ("model.bin", "config.json", "tokenizer.json"):
        (tmp_path / name).write_text("{}")
    finding = models.check(str(tmp_path))
    assert not finding.ok and "does not load" in finding.text


async def test_the_service_hears_a_note_and_records_it_at_a_tap(tmp_path):
    audio = studio.pack(studio.speak(REPORT.format("Valley County Medical Center")))
    async with Site(tmp_path) as site:
        site.env["MCIBOT_VOICE_MODEL"] = str(models.folder_of(MODEL))
        await site.start()
        await site.open_incident()
        site.telegram.speak(MEDCOMM, audio)
        question = await site.telegram.wait_for(MEDCOMM, "NOT recorded yet", PATIENCE)
        assert site.tags() == []
        await site.telegram.press(MEDCOMM, question, "1 right, record it")
        await site.twilio.wait_for(VCMC, "4821 Immediate, male 34", PATIENCE)


async def test_doctor_loads_the_model(monkeypatch):
    for name in Settings.model_fields:
        monkeypatch.delenv(name.upper(), raising=False)
    async with TelegramEmulator() as telegram:
        values = {name.lower(): value for name, value in telegram.env().items()}
        settings = Settings(_env_file=None, mcibot_voice_model=MODEL, **values)
        with Store.open() as store:
            sections = await check_channels(settings, Desk(store, example_region()))
    assert sections["telegram"][-1] == Finding(True, f"The speech model in {models.folder_of(MODEL)} loads.")
