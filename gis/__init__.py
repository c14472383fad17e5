"""The ground under an atlas.

An outline from `land` gives the `grid`, whose cells get their height and horizons from `relief`. `interpolation`
carries values from stations to any place. `eligibility` says what may be built on, and `planning` sums the finished
cells by country, zone and region. `siting` chooses where to build and where to measure.
All of them draw on `geometry`.
"""
