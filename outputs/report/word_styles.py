"""An empty Word document in the report's style. Everything is a named style, so pasted parts take on their host's."""

from typing import Any

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Cm, Pt, RGBColor

from outputs.figures.style import ACCENT, INK, MUTED, NAVY, PAGE_WIDTH_CM, PALE, RULE
from sunzone_base.languages import Lang

CREAM = "#fdf5e6"
TABLE_STYLE = "Atlas Table"

_FONT = "Calibri"  # on every machine that has Word
# Size, colour, bold, and the points of space before and after.
_PARAGRAPHS = {
    "Normal": (10, INK, False, 0, 7),
    "Title": (26, NAVY, True, 0, 8),
    "Subtitle": (12, MUTED, False, 0, 8),
    "Heading 1": (18, NAVY, True, 20, 6),
    "Heading 2": (12, NAVY, True, 12, 4),
    "Caption": (8.5, MUTED, False, 6, 6),
    "List Bullet": (9.5, INK, False, 0, 4),
    "Footer": (8, MUTED, False, 0, 0),
    "TOC Heading": (12, NAVY, True, 14, 4),
    "toc 1": (10, INK, False, 0, 1),
    "Callout": (10, INK, False, 8, 10),
    "Picture": (10, INK, False, 8, 0),
    "Key Figure": (20, ACCENT, True, 0, 0),
    "Table Text": (8.5, INK, False, 1, 1),
    "Table Heading": (8.5, NAVY, True, 1, 1),
}


def element(tag: str, /, *children: Any, **attributes: object) -> Any:
    """An element of Word's own XML, for what python-docx has no call."""
    made = OxmlElement(f"w:{tag}", {qn(f"w:{name}"): str(value) for name, value in attributes.items()})
    made.extend(children)
    return made


def shading(colour: str) -> Any:
    return element("shd", val="clear", color="auto", fill=colour[1:])


def empty_document(lang: Lang) -> Document:
    """A4, with the text as wide as the PDF's, and spelling checked in the report's language."""
    document = docx.Document()
    page = document.sections[0]
    page.page_width, page.page_height = Cm(21), Cm(29.7)
    page.left_margin = page.right_margin = Cm((21 - PAGE_WIDTH_CM) / 2)
    page.top_margin, page.bottom_margin, page.footer_distance = Cm(1.7), Cm(1.9), Cm(1)
    for language in document.styles.element.xpath("w:docDefaults//w:lang"):
        language.set(qn("w:val"), {"en": "en-GB", "fr": "fr-FR"}.get(lang, lang))
    for mode in document.settings.element.xpath("//w:compatSetting[@w:name='compatibilityMode']"):
        mode.set(qn("w:val"), "15")  # or Word opens it as a document of 2010
    _add_paragraph_styles(document)
    _add_table_style(document)
    return document


def _add_paragraph_styles(document: Document) -> None:
    styles = document.styles
    for name, (size, colour, bold, before, after) in _PARAGRAPHS.items():
        if name not in styles:
            styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=name == "toc 1").base_style = styles["Normal"]
        style = styles[name]
        # The template's own fonts, rules and letter spacing would outrank ours.
        for own in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:tabs | w:pPr/w:contextualSpacing"):
            own.getparent().remove(own)
        style.font.name, style.font.size, style.font.bold = _FONT, Pt(size), bold
        style.font.color.rgb = RGBColor.from_string(colour[1:])
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1.0
    rule = element("pBdr", element("left", val="single", sz=18, space=6, color=ACCENT[1:]))
    for part in (shading(CREAM), rule):
        styles["Callout"].element.pPr.insert(0, part)


def _add_table_style(document: Document) -> None:
    style = document.styles.add_style(TABLE_STYLE, WD_STYLE_TYPE.TABLE).element
    rules = (element(side, val="single", sz=4, color=RULE[1:]) for side in ("bottom", "insideH"))
    margins = (element(side, w=60, type="dxa") for side in ("left", "right"))
    style.append(element("tblPr", element("tblBorders", *rules), element("tblCellMar", *margins)))
    under = element("tcBorders", element("bottom", val="single", sz=8, color=NAVY[1:]))
    style.append(element("tblStylePr", element("tcPr", under, shading(PALE)), type="firstRow"))
