"""How far each channel has caught up."""

from datetime import datetime

from sqlalchemy import select

from storage.batch import Batch
from storage.tables import marks


class Marks:
    def __init__(self, batch: Batch) -> None:
        self._batch = batch

    def get(self, channel: str) -> datetime | None:
        return self._batch.execute(select(marks.c.caught_up_to).where(marks.c.channel == channel)).scalar()

    def advance(self, channel: str, time: datetime) -> None:
        """A mark never moves back."""
        mark = self.get(channel)
        if mark is None:
            self._batch.add(marks, channel=channel, caught_up_to=time)
        elif time > mark:
            self._batch.execute(marks.update().where(marks.c.channel == channel).values(caught_up_to=time))
