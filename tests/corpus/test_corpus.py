import pytest

from bot.messages import Kind, Outgoing
from tests.corpus.labels import Sample, intended, load_samples
from tests.corpus.scorer import Outcome, judge, score, share_understood


@pytest.fixture(scope="module")
def results():
    return list(score(load_samples()))


def test_the_corpus_is_large_and_has_no_repeats():
    samples = load_samples()
    assert len({(sample.sender, sample.text) for sample in samples}) == len(samples) >= 450


@pytest.mark.parametrize("outcome", [Outcome.MISREAD, Outcome.IGNORED])
def test_no_message_is(outcome, results):
    failures = [str(result) for result in results if result.outcome is outcome]
    assert not failures, "\n".join(failures)


def test_at_least_97_percent_of_unambiguous_messages_are_understood(results):
    assert share_understood(results) >= 0.97, "\n".join(str(r) for r in results if not r.as_intended)


@pytest.mark.parametrize(
    ("label", "recorded", "kind", "outcome"),
    [
        ("1 immediate male", "1 immediate male", Kind.REPLY, Outcome.UNDERSTOOD),
        ("1 immediate male", "1 minor male", Kind.QUESTION, Outcome.MISREAD),
        ("1 immediate male", "1 immediate male 34", Kind.REPLY, Outcome.MISREAD),
        ("1 immediate male", "1 immediate", Kind.REPLY, Outcome.MISREAD),
        ("1 hospital=CMH assigned", "1", Kind.QUESTION, Outcome.ASKED),
        ("1 immediate", "silence", Kind.REFUSAL, Outcome.ASKED),
        ("1 immediate", "silence", None, Outcome.IGNORED),
        ("ask; 1 34", "1 34", Kind.QUESTION, Outcome.ASKED),
        ("ask; 1 34", "1 34", Kind.REPLY, Outcome.MISREAD),
        ("ask; 1 34", "1 34 minor", Kind.QUESTION, Outcome.MISREAD),
        ("remark", "beds CMH 0 - -", Kind.REPLY, Outcome.MISREAD),
        ("remark", "silence", Kind.NOTICE, Outcome.UNDERSTOOD),
        ("silence", "silence", Kind.REFUSAL, Outcome.ASKED),
    ],
)
def test_the_scorer_tells_the_outcomes_apart(label, recorded, kind, outcome):
    sent = [Outgoing("medcomm", (), kind, "text")] if kind else []
    assert judge(Sample("", "medcomm", "", label), {}, intended(recorded, {}), sent) is outcome
