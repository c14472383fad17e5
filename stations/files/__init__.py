"""From a path to sheets of text cells, whatever the folder, archive, encoding or workbook."""
