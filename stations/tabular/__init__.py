"""From a table of any layout, long or wide, to readings with one row for each station and time."""
