"""The terminal: data on stdout; progress and warnings on stderr."""

import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from rich.console import Console

from sunzone_base.languages import Lang
from sunzone_base.messages import Notice, Phrase, phrase
from sunzone_base.severity import severity_rank

# Markup and emoji are off, so that a station called [b] or :sun: prints as it is written.
out = Console(markup=False, emoji=False, highlight=False, soft_wrap=True)
err = Console(markup=False, emoji=False, highlight=False, soft_wrap=True, stderr=True)


def warn(notices: Iterable[Notice], lang: Lang) -> None:
    """One line each, worst first."""
    for told in sorted(notices, key=lambda told: severity_rank(told.code)):
        text = " ".join(told.text(lang).splitlines())
        if not _told_to_a_program("warning", text, code=told.code):
            err.print(f"{phrase('Warning:').text(lang)} {text}", style="yellow")


def fail(cause: Phrase) -> None:
    if not _told_to_a_program("error", str(cause)):
        err.print(str(phrase("Error: {error}", error=cause)), style="red")


def _told_to_a_program(kind: str, text: str, **more: object) -> bool:
    """With SUNZONE_PROGRESS=json, as the QGIS plugin sets it, stderr has one JSON object a line."""
    if asked := os.environ.get("SUNZONE_PROGRESS") == "json":
        print(json.dumps({"kind": kind, "text": text, **more}), file=sys.stderr, flush=True)
    return asked


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    """A progress callback: a live bar on a terminal, and one line a step in a log."""
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

    columns = TextColumn("{task.description}"), BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
    with Progress(*columns, console=err, transient=True, refresh_per_second=4, disable=not err.is_terminal) as bar:
        task = bar.add_task("")

        def show(step: str, done: int, total: int) -> None:
            if _told_to_a_program("progress", step, done=done, total=total):
                return
            if not err.is_terminal and step != bar.tasks[0].description:
                err.print(f"{step}...")
            bar.update(task, description=step, completed=done, total=total)

        yield show
