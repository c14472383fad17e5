"""The command line. No command imports a scientific library until it is called."""

import io
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from sunzone import __version__
from sunzone.cli import atlas, check, models, site  # noqa: F401  (each adds its commands)
from sunzone.cli.console import err, fail
from sunzone.cli.usage import UsageError, app, explained
from sunzone_base.languages import Lang, declared_language, languages, speaking
from sunzone_base.memory import tune_memory
from sunzone_base.messages import InputError, known_language, phrase

_WITHOUT_LANG = ("init", "models", "qgis-plugin")


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"sunzone {__version__}")
        raise typer.Exit


@app.callback(
    help=phrase(
        "A solar atlas from a country's weather-station records. Start with `sunzone demo`. Add --lang fr for French."
    ).en
)
def _sunzone(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help=phrase("Show the version.").en)
    ] = False,
) -> None:
    pass


def main() -> None:
    tune_memory()
    # Tiles already use every core. Idle threads of linear algebra would spin beside them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Redirected output is UTF-8 whatever the locale; a terminal shows what it can.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    lang, arguments = _language_and_arguments(sys.argv[1:] or ["--help"])
    with speaking(lang):
        sys.exit(_exit_code(lang, arguments) or (0 if sys.argv[1:] else 2))


def _exit_code(lang: Lang | None, arguments: list[str]) -> int | None:
    try:
        known_language(lang or "en")
        return app(arguments, prog_name="sunzone", standalone_mode=False)
    except InputError as error:
        fail(error.words)
    except UsageError as error:
        fail(explained(error))
        err.print(str(phrase("Try '{command} --help'.", command=error.ctx.command_path if error.ctx else "sunzone")))
    return 2


def _language_and_arguments(words: list[str]) -> tuple[Lang | None, list[str]]:
    """The language is wanted before anything is parsed. --lang may stand anywhere, and goes with any command."""
    words = [part for word in words for part in (word.split("=", 1) if word.startswith("--lang=") else [word])]
    lang = None
    while "--lang" in words[:-1]:
        at = words.index("--lang")
        lang, words = words[at + 1], words[:at] + words[at + 2 :]
    if lang:
        takes_it = words and not words[0].startswith("-") and words[0] not in _WITHOUT_LANG
        return lang, [words[0], "--lang", lang, *words[1:]] if takes_it else words
    declared = (declared_language(Path(word)) for word in words if word.lower().endswith(".toml"))
    return next((lang for lang in declared if lang in languages()), None), words
