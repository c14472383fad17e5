"""Notices about the files and sheets that were not read."""

import os
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from stations.files.limits import NothingToRead
from sunzone_base.messages import Notice, Phrase, listed, notice


def skipped_notices(errors: Iterable[NothingToRead], folder: Path) -> list[Notice]:
    """One notice for each reason. Notices travel with the results, so paths are told only from `folder` on."""
    names: dict[Phrase, list[str]] = defaultdict(list)
    for error in errors:
        names[error.reason].append(str(error.place).removeprefix(f"{folder}{os.sep}"))
    return [
        notice("not_read", "Passed over {names}: {reason}", names=listed(alike), reason=reason)
        for reason, alike in names.items()
    ]


def cut_short(path: Path) -> Notice:
    return notice(
        "cut_short", "{file}: its last line is cut short, and was left out. More may be missing.", file=path.name
    )
