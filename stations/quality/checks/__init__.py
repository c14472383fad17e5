"""Each check takes rows of stations, sets aside what looks wrong, and records it in the journal."""
