"""Notices edits to the region file, so that a roster change needs no restart."""

import logging
from pathlib import Path

from bot.errors import UserError
from bot.region.loader import load_region
from bot.region.model import Region

log = logging.getLogger(__name__)


class RegionFile:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._seen = self._tried = self._bytes()
        self.region = load_region(path)
        self.ok = True

    def look(self) -> Region:
        """The last region that could be read."""
        before, self._seen = self._seen, self._bytes()
        # Only once it is the same twice: half a saved file may be a valid, shorter roster.
        if self._seen == before and self._seen != self._tried:
            self._tried = self._seen
            self._reload()
        return self.region

    def _reload(self) -> None:
        try:
            self.region = load_region(self._path)
        except UserError:
            self.ok = False
            # The cause may quote a name or a number.
            log.error(
                "The region file cannot be read, so the last good one stays. `mcibot doctor` names the fault",
                extra={"file": self._path},
            )
        else:
            self.ok = True
            log.info("The region file was reloaded", extra={"people": len(self.region.people)})

    def _bytes(self) -> bytes | None:
        try:
            return self._path.read_bytes()
        except OSError:
            return None
