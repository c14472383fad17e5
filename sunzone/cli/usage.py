"""The commands' help and usage errors, in the user's language. Typer's own words are in English only."""

import re
from collections.abc import Callable, Iterable
from difflib import get_close_matches
from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup

from sunzone.cli.console import warn
from sunzone_base.languages import current_language
from sunzone_base.messages import InputError, Phrase, either, joined, notice, phrase

Command = Callable[..., None]
UsageError: Any = typer.BadParameter.__base__  # of Typer's own copy of Click

_HELP = phrase("Show this message and exit.")  # Typer's words for --help, here so that they are in the catalogue
_WANTED = {"N": phrase("a whole number"), "X": phrase("a number, with a decimal point")}


class _TranslatedHelp:
    """A `help` is the English of a phrase, and so the key to its translation."""

    def format_help(self: Any, context: Any, formatter: Any) -> None:
        parameters = self.get_params(context)
        arguments = [each for each in parameters if each.param_type_name == "argument"]
        commands = getattr(self, "commands", {})
        rest = [phrase("COMMAND")] * bool(commands) + [_name(each) for each in arguments]
        formatter.write_usage(context.command_path, " ".join(["[OPTIONS]", *map(str, rest)]), f"{phrase('Usage:')} ")
        formatter.write_paragraph()
        formatter.write_text(str(phrase(self.help)))
        sections = {
            phrase("Arguments:"): [(_name(each), each.help) for each in arguments],
            phrase("Options:"): [(_with_value(each), each.help) for each in parameters if each not in arguments],
            phrase("Commands:"): [(name, each.help) for name, each in commands.items()],
        }
        for title, rows in sections.items():
            if rows:
                formatter.write(f"\n{title}\n")
                with formatter.indentation():
                    formatter.write_dl([(name, str(phrase(words))) for name, words in rows])


class _Command(_TranslatedHelp, TyperCommand):
    def parse_args(self, context: Any, words: list[str]) -> list[str]:
        """Click keeps only the last value of an option that is given twice, and says nothing."""
        words = [part for word in words for part in (word.split("=", 1) if word.startswith("--") else [word])]
        for option in self.params:
            name = option.opts[0]
            places = [at + 1 for at, word in enumerate(words[:-1]) if word == name and name.startswith("--")]
            values = list(dict.fromkeys(words[at] for at in places))
            if len(values) < 2 or option.multiple or getattr(option, "is_flag", False):
                continue
            if option.metavar == "LIST":
                words[places[-1]] = ",".join(values)
            elif option.metavar == "FILE":
                raise InputError(
                    "{option} takes one file, not {files}. Merge them, or keep one.",
                    option=name,
                    files=joined(values, phrase(" and ")),
                )
            else:
                told = notice(
                    "option_twice",
                    "{option} was given more than once; {value} is used.",
                    option=name,
                    value=words[places[-1]],
                )
                warn([told], current_language())
        return super().parse_args(context, words)


class _Group(_TranslatedHelp, TyperGroup):
    pass


app = typer.Typer(cls=_Group, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)


def command(summary: Phrase, *, negative_numbers: bool = False) -> Callable[[Command], Command]:
    """Add a command. With `negative_numbers`, a word that starts with a minus sign may be an argument."""
    return app.command(cls=_Command, help=summary.en, context_settings={"ignore_unknown_options": negative_numbers})


def explained(error: Any) -> Phrase:
    """What is wrong with the words typed."""
    option, parameter = getattr(error, "option_name", None), getattr(error, "param", None)
    if hasattr(error, "possibilities"):
        return phrase("No such option: {option}.{hint}", option=option, hint=_hint(option, error.possibilities or []))
    if option and "not take" in error.message:
        return phrase("The option {option} takes no value.", option=option)
    if option:
        return phrase("The option {option} needs a value.", option=option)
    if parameter and type(error).__name__ == "MissingParameter":
        return phrase("{name} is missing.", name=_name(parameter))
    if parameter:
        return phrase("Invalid value for {name}: give {wanted}.", name=_name(parameter), wanted=_wanted(parameter))
    if extra := re.search(r"extra argument\S* \((.*)\)", error.message):
        if option := re.search(r"--[\w-]+", extra[1]):  # a command that takes negative numbers lets it through
            return phrase("No such option: {option}.{hint}", option=option[0], hint="")
        return phrase("Too many arguments: {extra}. Put a name with spaces in quotes.", extra=extra[1])
    if unknown := re.search(r"such command \W(.*?)['\"]", error.message):
        return phrase(
            "No such command: {name}.{hint}", name=unknown[1], hint=_hint(unknown[1], error.ctx.command.commands)
        )
    return phrase("A command is missing.")


def _hint(typed: Any, known: Iterable[str]) -> Phrase | str:
    close = get_close_matches(typed, known, n=1)
    return phrase(" Did you mean {suggestions}?", suggestions=close[0]) if close else ""


def _name(parameter: Any) -> str:
    return (
        (parameter.metavar or parameter.name.upper()) if parameter.param_type_name == "argument" else parameter.opts[0]
    )


def _with_value(option: Any) -> str:
    names = " / ".join([*option.opts, *option.secondary_opts])
    return names if option.is_flag else f"{names} {option.metavar or 'NAME'}"


def _wanted(parameter: Any) -> Phrase:
    metavar = parameter.metavar or ""
    return either(metavar.split("|")) if "|" in metavar else _WANTED.get(metavar, phrase("a path that can be read"))
