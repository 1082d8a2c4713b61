"""`python -m tests.corpus` lists what was not read as intended, and prints the score."""

from collections import Counter

from tests.corpus.labels import load_samples
from tests.corpus.scorer import Outcome, score, share_understood

results = list(score(load_samples()))
for result in results:
    if not result.as_intended:
        print(result, end="\n\n")

for title, ambiguous in (("unambiguous", False), ("ambiguous", True)):
    outcomes = Counter(result.outcome for result in results if (result.sample.intent == "ask") == ambiguous)
    print(f"{outcomes.total()} {title}:", ", ".join(f"{outcomes[outcome]} {outcome}" for outcome in Outcome))
print(f"{share_understood(results):.1%} of the unambiguous were understood. The corpus is model-labelled.")
