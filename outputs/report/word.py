"""report.docx: the same blocks as the PDF's, as Word's own headings, tables, captions and lists."""

import io
from pathlib import Path
from typing import Any

import numpy as np
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.shared import Cm, RGBColor
from docx.table import Table
from docx.text.paragraph import Paragraph
from PIL import Image

from outputs.figures.sheet import text_width_cm
from outputs.figures.style import CM_PER_INCH, DPI, PAGE_WIDTH_CM
from outputs.report.story import Block, Report
from outputs.report.word_styles import CREAM, TABLE_STYLE, element, empty_document, shading

# Word moves a picture that does not fit to the next page, so its height is the size of the hole that it can leave.
_TALLEST_PICTURE_CM, _SMALLEST_SCALE = 9.5, 0.75
_CELL_MARGINS_CM = 0.25
_LONGEST_WHOLE_TABLE = 8


def write_word(report: Report, figures: Path, path: Path) -> None:
    """`figures` is the folder of the report's PNG files."""
    writer = _Writer(report, figures)
    writer.summary(report.summary)
    for block in report.blocks:
        getattr(writer, block["kind"])(block)
    writer.footer(report.footer)
    properties = writer.document.core_properties
    properties.title, properties.language = report.summary["title"][:255], report.lang
    properties.author = properties.comments = properties.last_modified_by = ""
    properties.created = properties.modified = report.created
    writer.document.save(str(path))


class _Writer:
    """Has a method for each kind of block."""

    def __init__(self, report: Report, figures: Path) -> None:
        self.report, self.folder = report, figures
        self.document = empty_document(report.lang)
        # python-docx searches all the styles each time that one is named.
        self.styles = {style.name: style.style_id for style in self.document.styles}

    def summary(self, page: Block) -> None:
        self._add(f"{page['kicker']} · {page['date']}", "Caption")
        self._add(page["title"], "Title")
        self._add(page["lede"], "Subtitle")
        keys = self.document.add_table(0, len(page["keys"]))
        for cell, (title, value, unit, remark) in zip(keys.add_row().cells, page["keys"], strict=True):
            self._fill(cell.paragraphs[0], title, "Table Heading")
            self._fill(cell.add_paragraph(), value, "Key Figure")
            self._fill(cell.add_paragraph(), f"{unit}\n{remark}".strip(), "Table Text")
        self._picture(self._add("", "Picture"), page["map"], PAGE_WIDTH_CM)
        self._add(page["map"]["caption"], "Caption")
        if page["sites"]:
            self._add(page["sites"]["title"], "Heading 2")
            self._data_table(page["sites"])
            self._add(page["sites"]["note"], "Caption")
        self._add(page["advice_title"], "Heading 2")
        for lead, words in page["advice"]:
            paragraph = self._add("")
            paragraph.add_run(f"{lead} ").bold = True
            paragraph.add_run(words)
        self._add(page["trust_title"], "Heading 2")
        for words in page["trust"]:
            self._add(words)

    def contents(self, block: Block) -> None:
        """A real table of contents. It has no page numbers, since only Word could work them out."""
        self._add(block["text"], "TOC Heading")
        entries = [self._add("", "toc 1") for each in self.report.blocks if each["kind"] == "chapter"]
        _begin_field(entries[0], r'TOC \o "1-1" \h \n')
        chapters = (each["text"] for each in self.report.blocks if each["kind"] == "chapter")
        for entry, title in zip(entries, chapters, strict=True):
            entry.add_run(title)
        _end_field(entries[-1])

    def chapter(self, block: Block) -> None:
        self._add(block["text"], "Heading 1")

    def section(self, block: Block) -> None:
        self._add(block["text"], "Heading 2")

    def paragraph(self, block: Block) -> None:
        self._add(block["text"])

    def callout(self, block: Block) -> None:
        self._add(block["text"], "Callout")

    def bullet(self, block: Block) -> None:
        self._add(block["text"], "List Bullet")

    def figures(self, block: Block) -> None:
        """One across the page, or two side by side in a table without rules."""
        if len(block["items"]) == 1 and not block["note"]:
            self._picture(self._add("", "Picture"), block["items"][0], PAGE_WIDTH_CM)
            self._caption(self._add("", "Caption"), block["items"][0])
            return
        row = self.document.add_table(0, 2).add_row()
        row._tr.get_or_add_trPr().append(element("cantSplit"))
        for cell, item in zip(row.cells, block["items"], strict=False):
            self._picture(self._fill(cell.paragraphs[0], "", "Picture"), item, PAGE_WIDTH_CM / 2 - 0.4)
            cell.paragraphs[0].paragraph_format.keep_with_next = False  # in a table, it would chain the rows
            self._caption(self._fill(cell.add_paragraph(), "", "Caption"), item)
        if block["note"]:
            self._fill(row.cells[1].paragraphs[0], block["note"], "Callout")

    def table(self, block: Block) -> None:
        caption = self._add("", "Caption")
        caption.paragraph_format.keep_with_next = True
        self._caption(caption, block)
        self._data_table(block)
        self._add("", "Table Text")  # Word puts no space under a table

    def footer(self, words: str) -> None:
        footer = self.document.sections[0].footer.paragraphs[0]
        footer.paragraph_format.tab_stops.add_tab_stop(Cm(PAGE_WIDTH_CM), WD_TAB_ALIGNMENT.RIGHT)
        footer.add_run(f"{words}\t")
        _field(footer, "PAGE", "1")

    def _add(self, words: str, style: str = "Normal") -> Paragraph:
        return self._fill(self.document.add_paragraph(), words, style)

    def _fill(self, paragraph: Paragraph, words: str, style: str) -> Paragraph:
        paragraph._p.style = self.styles[style]
        if words:
            paragraph.add_run(words)
        return paragraph

    def _caption(self, paragraph: Paragraph, item: Block) -> None:
        """Its number is a field, so Word counts on from the figures of a document that it is pasted into."""
        paragraph.add_run(f"{item['label']} ")
        _field(paragraph, rf"SEQ {item['label']} \* ARABIC", str(item["number"]))
        for run in paragraph.runs:
            run.bold = True
        paragraph.add_run(f" {item['caption']}")

    def _picture(self, paragraph: Paragraph, item: Block, widest_cm: float) -> None:
        light = io.BytesIO()
        with Image.open(self.folder / f"{item['name']}.png") as picture:
            width_cm, height_cm = (pixels / DPI * CM_PER_INCH for pixels in picture.size)
            # 256 colours make the file a third as large, for those who send it over a poor connection.
            picture.convert("RGB").quantize().save(light, "png")
        scale = min(1, widest_cm / width_cm, max(_TALLEST_PICTURE_CM / height_cm, _SMALLEST_SCALE))
        shape = paragraph.add_run().add_picture(light, width=Cm(scale * width_cm))
        shape._inline.docPr.set("descr", item["caption"])
        paragraph.alignment, paragraph.paragraph_format.keep_with_next = WD_ALIGN_PARAGRAPH.CENTER, True

    def _data_table(self, block: Block) -> None:
        table = self.document.add_table(0, len(block["columns"]), TABLE_STYLE)
        table.autofit = False
        for column, width_cm in zip(table.columns, _column_widths_cm(block), strict=True):
            column.width = Cm(width_cm)
        titles = [column["title"] for column in block["columns"]]
        self._row(table, block, titles, "Table Heading", held=True).append(element("tblHeader"))
        for cell, column in zip(table.rows[0].cells, block["columns"], strict=True):
            if column["unit"]:
                cell.paragraphs[0].add_run(f"\n{column['unit']}").bold = False
        for number, cells in enumerate(block["rows"]):
            held = number + 1 < len(block["rows"]) and (number < 2 or len(block["rows"]) <= _LONGEST_WHOLE_TABLE)
            self._row(table, block, cells, "Table Text", held=held, marked=number in block["bold"])

    def _row(self, table: Table, block: Block, values: list, style: str, *, held: bool, marked: bool = False) -> Any:
        """Add a row that is `held` on the page of the next or not, and give its properties."""
        row = table.add_row()
        for cell, column, value in zip(row.cells, block["columns"], values, strict=True):
            paragraph = self._fill(cell.paragraphs[0], "", style)
            if isinstance(value, dict):
                paragraph.add_run("● ").font.color.rgb = RGBColor.from_string(value["colour"][1:])
            run = paragraph.add_run(_words(value))
            if column["numeric"]:
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
            if held:
                paragraph.paragraph_format.keep_with_next = True
            if marked:
                run.bold = True
                cell._tc.get_or_add_tcPr().append(shading(CREAM))
        properties = row._tr.get_or_add_trPr()
        properties.append(element("cantSplit"))
        return properties


def _words(cell: str | Block) -> str:
    return cell["text"] if isinstance(cell, dict) else cell


def _column_widths_cm(block: Block) -> list[float]:
    """Each column has room for its longest word or number, and if the page allows, for its longest cell."""
    least, wanted = [], []
    for column, cells in zip(block["columns"], zip(*block["rows"], strict=True), strict=True):
        texts = [column["unit"], *(f"● {cell['text']}" if isinstance(cell, dict) else cell for cell in cells)]
        unbroken = [*column["title"].split(" "), *(texts if column["numeric"] else " ".join(texts).split(" "))]
        least.append(min(_width_cm(unbroken), PAGE_WIDTH_CM / 4))
        wanted.append(min(_width_cm([column["title"], *texts]), PAGE_WIDTH_CM))
    spare = PAGE_WIDTH_CM - sum(wanted)
    if spare > 0:
        shares = np.array([1 if column["grow"] else 0.1 for column in block["columns"]])
        return list(wanted + spare * shares / shares.sum())
    widths = np.add(least, np.subtract(wanted, least) * max(1 + spare / max(sum(wanted) - sum(least), 0.1), 0))
    return list(widths * PAGE_WIDTH_CM / widths.sum())


def _width_cm(texts: list[str]) -> float:
    """With room for a font wider than ours, on a machine that lacks it; an m counts twice."""
    return max(text_width_cm(text + "i" * text.count("m"), 10.3) for text in texts) + _CELL_MARGINS_CM


def _field(paragraph: Paragraph, instruction: str, result: str) -> None:
    """Text that Word works out, with the result to show until it does."""
    _begin_field(paragraph, instruction)
    paragraph.add_run(result)
    _end_field(paragraph)


def _begin_field(paragraph: Paragraph, instruction: str) -> None:
    code = element("instrText")
    code.text = instruction
    for part in (element("fldChar", fldCharType="begin"), code, element("fldChar", fldCharType="separate")):
        paragraph.add_run()._r.append(part)


def _end_field(paragraph: Paragraph) -> None:
    paragraph.add_run()._r.append(element("fldChar", fldCharType="end"))
