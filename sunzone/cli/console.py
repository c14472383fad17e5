"""The terminal: data on stdout; progress and warnings on stderr."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from rich.console import Console

from sunzone_base.languages import Lang
from sunzone_base.messages import Phrase, phrase

# Markup and emoji are off, so that a station called [b] or :sun: prints as it is written.
out = Console(markup=False, emoji=False, highlight=False, soft_wrap=True)
err = Console(markup=False, emoji=False, highlight=False, soft_wrap=True, stderr=True)


def warn(notices: Iterable[Phrase], lang: Lang) -> None:
    label = phrase("Warning:").text(lang)
    for message in notices:
        err.print(f"{label} {message.text(lang)}", style="yellow")


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    """A progress callback: a live bar on a terminal, and one line a step in a log."""
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

    columns = TextColumn("{task.description}"), BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
    with Progress(*columns, console=err, transient=True, refresh_per_second=4, disable=not err.is_terminal) as bar:
        task = bar.add_task("")

        def show(step: str, done: int, total: int) -> None:
            if not err.is_terminal and step != bar.tasks[0].description:
                err.print(f"{step}...")
            bar.update(task, description=step, completed=done, total=total)

        yield show
