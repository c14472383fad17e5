"""`sunzone models`: the catalogue."""

import json
from typing import Annotated

import typer

from sunzone.cli.console import out
from sunzone.cli.usage import command
from sunzone_base.messages import phrase

_KEYS = ("name", "kind", "inputs", "reference", "status")


@command(phrase("List the radiation models."))
def models(
    as_json: Annotated[bool, typer.Option("--json", help=phrase("Print JSON, with each model's inputs.").en)] = False,
) -> None:
    from irradiance.models import catalogue

    found = catalogue.models()
    if as_json:
        typer.echo(json.dumps([{key: getattr(model, key) for key in _KEYS} for model in found], indent=2))
        return
    width = max(len(model.name) for model in found)
    name, kind, status, reference = map(str, (phrase("name"), phrase("kind"), phrase("status"), phrase("reference")))
    out.print(f"{name:{width}}  {kind:9}  {status:11}  {reference}", style="bold")
    for model in found:
        out.print(f"{model.name:{width}}  {model.kind:9}  {model.status:11}  {model.reference}")
    out.print()
    out.print(str(phrase("unconfirmed: no independent source was found for some of the model's coefficients.")))
