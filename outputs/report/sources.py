"""The last chapter: data, quality findings, warnings, assumptions, limits and references."""

import re
from collections.abc import Iterator

import pandas as pd

from irradiance.models.catalogue import models
from outputs.legends import BOUNDARIES
from outputs.report.findings import is_connected
from outputs.report.models import monthly_rows
from outputs.report.story import Column, Story
from outputs.results.folder import Results
from outputs.text.caveats import credit_lines, land_statement
from outputs.text.key_figures import assumption_table, input_table
from outputs.text.vocabulary import ACTIONS, MODEL_KINDS, term
from stations.quality.findings import GRAVEST_FIRST, detail_in
from sunzone_base.messages import Phrase, format_number, joined, phrase, phrase_in

_MOST_FILES = 15
_MOST_FINDINGS = 20
_MOST_WARNINGS = 40
_CHECKSUM_SHOWN = 12
_LINKING_WORDS = [
    phrase_in("citation", "with FAO-56's coefficients"),
    phrase_in("citation", " and "),
    phrase_in("citation", "After "),
    phrase_in("citation", ", after "),
    phrase_in("citation", ", as "),
    phrase_in("citation", ", by "),
    phrase_in("citation", ", model "),
]


def sources_chapter(story: Story, results: Results) -> None:
    story.chapter(phrase("Data, assumptions and limits"))
    story.section(phrase("Data"))
    _inputs(story, input_table(results, story.lang))
    built_in = (land_statement(results, subject) for subject in ("regions", "towns", "land_cover"))
    story.paragraph(*built_in, land_statement(results, "disclaimer") or BOUNDARIES)
    story.section(phrase("Quality control"))
    _findings(story, results.table("quality"))
    story.figure("records")
    _warnings(story, results.summary["warnings"])
    story.section(phrase("Assumptions"))
    _assumptions(story, assumption_table(results, story.lang))
    story.section(phrase("Limits"))
    story.bullets(_limits(results))
    story.section(phrase("References and credits"))
    story.bullets([*_references(results), *credit_lines(results, story.lang), _software(results)], small=True)


def _inputs(story: Story, inputs: pd.DataFrame) -> None:
    if inputs.empty:
        return
    name, role, stations, origin, checksum = inputs.columns
    story.table(
        phrase("The files that were read, with the start of their checksums."),
        [
            Column(name, inputs[name], grow=1),
            Column(role, inputs[role]),
            Column(stations, inputs[stations], ",.0f"),
            Column(origin, inputs[origin]),
            Column(checksum, inputs[checksum].str[:_CHECKSUM_SHOWN]),
        ],
        most=_MOST_FILES,
    )


def _findings(story: Story, findings: pd.DataFrame) -> None:
    if findings.empty:
        story.paragraph(phrase("The checks set no value aside."), leads=True)
        return
    # Findings that differ only in their variable would read the same.
    findings = findings.assign(words=detail_in(findings, story.lang))
    findings = findings.groupby(["station", "words", "action"], as_index=False, dropna=False)["count"].sum()
    gravity = pd.Categorical(findings["action"], GRAVEST_FIRST, ordered=True)
    findings = findings.assign(gravity=gravity).sort_values(["gravity", "count"], ascending=[True, False])
    story.table(
        phrase(
            "What the checks found, the gravest first. Stations concerned: {stations:,}.",
            stations=findings["station"].nunique(),
        ),
        [
            Column("Station", findings["station"], grow=1.8),
            Column(phrase("Finding"), findings["words"], grow=5),
            Column(phrase("Values"), findings["count"], ",.0f"),
            Column(
                phrase_in("short", "Action"), [term(ACTIONS, code, story.lang) for code in findings["action"]], grow=1.3
            ),
        ],
        most=_MOST_FINDINGS,
    )


def _warnings(story: Story, warnings: list[dict[str, str]]) -> None:
    if warnings:
        story.section(phrase("Warnings of this run"))
        story.bullets(warnings[:_MOST_WARNINGS])
    if len(warnings) > _MOST_WARNINGS:
        story.paragraph(phrase("All {count} are in tables/atlas.xlsx.", count=len(warnings)))


def _assumptions(story: Story, table: pd.DataFrame) -> None:
    """In two halves side by side."""
    title, value_title, _ = table.columns
    values = [
        story.say(
            value if isinstance(value, str) else format_number(value, ",.10g", story.lang).replace("-", "−"), unit
        )
        for _, value, unit in table.to_numpy()
    ]
    half, padding = (len(table) + 1) // 2, [""] * (len(table) % 2)
    names, values = [*table[title], *padding], [*values, *padding]
    halves = [
        (Column(title, names[rows], grow=1.55), Column(value_title, values[rows], "", grow=1))
        for rows in (slice(half), slice(half, None))
    ]
    caption = phrase("The settings behind the figures. Each can be changed in the study file.")
    story.table(caption, [*halves[0], *halves[1]])


def _limits(results: Results) -> Iterator[Phrase]:
    summary = results.summary
    sources = summary["radiation_sources"]
    yield phrase(
        "The maps show long-term means for the years of the records. A single year will differ, and the maps’ "
        "intervals do not include that: they are not the P90 yields that lenders ask for."
    )
    if sources.get("satellite") or sources.get("derived"):
        yield phrase(
            "Some radiation is satellite-derived or estimated by its provider, and brings that source’s own errors."
        )
    if sources.get("temperature") and not summary.get("background"):
        yield phrase("Radiation estimated from the daily range of temperature is the weakest evidence used here.")
    if {"dni", "dif", "gti", "pvout"} & set(results.layers):
        yield phrase(
            "The other layers of irradiation and output are modelled from GHI. This run did not test their maps "
            "against measurements; their intervals rest on assumed errors."
        )
    if summary["grid"]["elevation"] == "pvlib":
        yield phrase("Elevation comes from a world grid of 5′ (about 9 km), which smooths mountains and valleys.")
    if not summary["grid"]["terrain"]:
        yield phrase("The shadows of the terrain are not counted.")
    if is_connected(results):
        yield phrase("No account is taken of roads, land rights, or the room left on the power lines.")
    else:
        yield phrase("No account is taken of the power grid, roads or land rights, beyond any exclusions listed above.")


def _references(results: Results) -> Iterator[Phrase]:
    paper = "Guengane et al. 2019, Asian J. Sci. Technol. 10(12), 10545–10555"
    yield phrase("Zoning: after {paper}.", paper=paper)
    chosen = {zone["model"] for zone in results.summary["zones"]} | set(monthly_rows(results)["model"])
    for model in models():
        if model.name in chosen and model.reference:
            kind = MODEL_KINDS[model.kind]
            yield phrase("Model ({kind}): {a}.", kind=kind, a=_citation(model.reference))
    yield phrase("Default slope limit, power density and share of land: after IRENA’s Model Supply Regions.")
    yield phrase("Layer names and units follow the Global Solar Atlas (Solargis, World Bank and ESMAP).")


def _citation(reference: str) -> Phrase:
    """The catalogue's references are in English; their few linking words are all that needs translating."""
    linking = {words.en: words for words in _LINKING_WORDS}
    parts = re.split(f"({'|'.join(linking)})", reference.rstrip("."))
    return joined([linking.get(part, part) for part in parts], "")


def _software(results: Results) -> Phrase:
    versions = ", ".join(f"{name} {version}" for name, version in results.summary["versions"].items())
    return phrase("Software: {versions}.", versions=versions)
