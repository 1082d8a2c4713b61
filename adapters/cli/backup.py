from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from adapters.cli.options import DEFAULT_DB, DbOption
from bot.errors import UserError
from prompts import say

if TYPE_CHECKING:
    from bot.ledger.state import Ledger
    from storage import Store


def backup(
    destination: Annotated[str, typer.Argument(help=say("operator.backup_destination"))],
    db: DbOption = DEFAULT_DB,
) -> None:
    from storage import Store

    with Store.open(db, read_only=True) as source:
        if "://" in destination:
            name, ledger = _copy(source, destination)
        else:
            name, ledger = destination, _copy_to_file(source, Path(destination))
    typer.echo(say("operator.backup_done", source=source.name, copy=name, incidents=len(ledger.incidents)))


def _copy(source: "Store", url: str) -> tuple[str, "Ledger"]:
    """The copy is read back, since a backup that nobody has opened is only a hope."""
    from bot.desk import fold
    from storage import Store
    from storage.copy import copy

    with Store.open(url) as target:
        if not target.durable:
            raise UserError(say("operator.backup_in_memory"))
        copy(source, target)
        return target.name, fold(target)


def _copy_to_file(source: "Store", path: Path) -> "Ledger":
    """The file appears whole or not at all."""
    import os
    from tempfile import TemporaryDirectory

    try:
        # A log left by an earlier database of this name would be played into the copy.
        for taken in (path, Path(f"{path}-wal")):
            if taken.exists():
                raise UserError(say("operator.backup_exists", path=taken))
        with TemporaryDirectory(dir=path.parent, prefix=".mcibot-backup-") as folder:
            draft = Path(folder, "copy.db")
            _, ledger = _copy(source, f"sqlite:///{draft}")
            draft.rename(path)
        parent = os.open(path.parent, os.O_RDONLY)
        os.fsync(parent)
        os.close(parent)
    except OSError as error:
        raise UserError(say("operator.backup_failed", path=path, cause=error.strerror)) from None
    return ledger
