"""From the text of one cell or heading to a number, a time, a coordinate, a unit or a meaning."""
