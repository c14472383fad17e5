"""How a long step tells how far it is."""

from collections.abc import Callable

Progress = Callable[[str, int, int], None]
"""Called with a step's name, in the current language, the parts of it that are done, and their number."""


def silently(step: str, done: int, total: int) -> None:
    """The `Progress` that shows nothing."""
