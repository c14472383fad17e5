"""From a place and a day to the sun's position and the `Atmosphere` that the models take."""
