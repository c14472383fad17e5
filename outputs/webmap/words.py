"""The web map's own words."""

from sunzone_base.messages import phrase

# Sent to the page, which fills what stands in braces.
WORDS = {
    "layer": phrase("Layer"),
    "period": phrase("Period"),
    "year": phrase("Year"),
    "yearlyMean": phrase("mean of the year"),
    "sameColours": phrase("Same colours for all months"),
    "hint": phrase("Click or tap a place for its values."),
    "show": phrase("Show"),
    "stations": phrase("Stations"),
    "zones": phrase("Zone limits"),
    "regions": phrase("Regions"),
    "baseMap": phrase("Base map (needs the internet)"),
    "baseMapFailed": phrase("The base map could not be reached."),
    "more": phrase("Options and sources"),
    "close": phrase("Close"),
    "zoomIn": phrase("Zoom in"),
    "zoomOut": phrase("Zoom out"),
    "accuracy": phrase("How far to trust this map"),
    "warnings": phrase("Warnings"),
    "credits": phrase("Sources and credits"),
    "zone": phrase("Zone {zone}"),
    "model": phrase("Clear-sky model: {model}"),
    "outside": phrase("The atlas has no value here."),
    "nextCell": phrase("This place is on the border: the values are those of the next cell."),
    "range": phrase(
        "{name} over the year: {value} ±\u00a0{percent}\u00a0%, with nine chances in ten between {low} and {high}."
    ),
    "lessCertain": phrase("A single month is less certain."),
    "deviation": phrase("± is one standard deviation."),
    "nationalUncertainty": phrase(
        "The country’s mean GHI is uncertain by ±\u00a0{percent}\u00a0%, and a single place’s by more."
    ),
    "narrow": phrase(
        "The colours span only {span}\u00a0%: differences between places are small beside the uncertainty."
    ),
    "nearest": phrase("An estimate. Nearest station: {name}, {km}\u00a0km away; its radiation is {how}."),
    "nearestMeasured": phrase("Nearest measured radiation: {name}, {km}\u00a0km away."),
    "beyondReach": phrase("No station is near enough to vouch for this place."),
    "station": phrase("Station"),
    "radiation": phrase("Radiation {how}"),
    "otherSource": phrase("; {how} for {months}"),
    "stationTable": phrase("The station’s monthly values"),
    "mapHere": phrase("The map at this place"),
    "compass": phrase("NSEW"),
    "oldBrowser": phrase(
        "This map needs JavaScript and a browser from 2023 or later. Save the file and open it in Chrome, Edge, "
        "Firefox or Safari."
    ),
}

# Filled before the page is written.
SENTENCES = {
    "ghi": phrase("Mean sunlight (GHI)"),
    "pvout": phrase("Mean PV output"),
    "inputs": phrase("Made from {files}."),
    "made": phrase("Sunzone {version}, {date}."),
    "cells": phrase("Map cells: {year:g}\u00a0km."),
    "twoCells": phrase("Map cells: {year:g}\u00a0km for the year, {months:g}\u00a0km for months."),
    "averaged": phrase("Larger cells are means of the GeoTIFFs’ {km:g}\u00a0km cells."),
}
