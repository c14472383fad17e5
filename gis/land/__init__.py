"""From a country's name or a user's file to the outline of the land, and the regions fitted to it."""
