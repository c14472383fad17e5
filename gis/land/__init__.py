"""From a country's name or a user's files to the outline of the land, the regions fitted to it, and its towns."""
