"""Points and shapes on the globe: read from users' files, kept whole across 180°, and laid on cells."""
