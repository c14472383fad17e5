"""The report. Each chapter adds plain blocks to a `Story`; pdf.py and word.py then set the same blocks."""
