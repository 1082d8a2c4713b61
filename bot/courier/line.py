"""The letters that wait for one person in one place, oldest first."""

from bisect import insort
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, takewhile

from bot.courier.letter import Letter
from bot.messages import Priority

_BACKLOG = 600  # Characters: about what one text can carry.


class Line:
    """Nothing overtakes in a line: "diverted" must not arrive before "on the way"."""

    def __init__(self) -> None:
        self.letters: list[Letter] = []
        self.busy = False
        self._priorities: Counter[Priority] = Counter()

    def add(self, letter: Letter) -> None:
        insort(self.letters, letter, key=lambda letter: letter.id)
        self._priorities[letter.outgoing.priority] += 1

    def remove(self, letter: Letter) -> None:
        self.letters.remove(letter)
        self._priorities[letter.outgoing.priority] -= 1

    @property
    def priority(self) -> Priority:
        """An urgent letter lifts those ahead of it."""
        return min(priority for priority, count in self._priorities.items() if count)

    @property
    def turn(self) -> tuple[Priority, bool, int]:
        """The least goes first. A lifted backlog must not hold up someone else's urgent letter."""
        priority = self.priority
        ahead = takewhile(lambda letter: letter.outgoing.priority > priority, self.letters)
        sizes = accumulate(len(letter.outgoing.text) for letter in ahead)
        buried = priority is Priority.URGENT and any(size > _BACKLOG for size in sizes)
        return priority, buried, self.letters[0].id

    def lifted(self) -> Iterator[Letter]:
        """The letters up to the last of those that give the line its priority."""
        priority = self.priority
        left = self._priorities[priority]
        for letter in self.letters:
            yield letter
            left -= letter.outgoing.priority == priority
            if not left:
                return
