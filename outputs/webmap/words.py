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
    "hintWithSites": phrase("Click or tap any place, or a numbered site."),
    "show": phrase("Show"),
    "stations": phrase("Stations"),
    "zones": phrase("Zone limits"),
    "regions": phrase("Regions"),
    "towns": phrase("Towns"),
    "sites": phrase("Candidate sites"),
    "onCost": phrase("Ranked on cost, with the connection"),
    "onResource": phrase("Ranked on resource: no power lines given"),
    "next": phrase("Where to measure next"),
    "network": phrase("Power lines"),
    "substations": phrase("Substations"),
    "bestSites": phrase("The best sites"),
    "aboutFigures": phrase("About these figures"),
    "search": phrase("Town, or latitude, longitude"),
    "searchLabel": phrase("Search for a place"),
    "notFound": phrase("No such place on this map. Try a larger town, or coordinates such as {example}."),
    "town": phrase("Town"),
    "region": phrase("Region"),
    "fromTown": phrase("{km}\u00a0km from {town}"),
    "restsOn": phrase("What the atlas rests on"),
    "against": phrase("Each station’s yearly GHI against the background’s (kWh/m²/day). On the diagonal they agree."),
    "background": phrase("Background"),
    "backgroundHere": phrase("The background’s GHI here (kWh/m²/day)"),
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
        "{name} over the year: {value} ±\u00a0{percent}\u00a0% "
        "(90\u00a0%\u00a0interval:\u00a0{low}\u00a0to\u00a0{high})."
    ),
    "lessCertain": phrase("A single month is less certain."),
    "nationalUncertainty": phrase(
        "The country’s mean GHI is uncertain by ±\u00a0{percent}\u00a0% (90\u00a0% interval), and a place’s by more."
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
    "resource": phrase("Solar resource"),
    "land": phrase("Land and cost"),
    "method": phrase("How the map was made"),
    "inputs": phrase("Made from {files}."),
    "made": phrase("Sunzone {version}, {date}."),
    "cells": phrase("Map cells: {year:g}\u00a0km."),
    "twoCells": phrase("Map cells: {year:g}\u00a0km for the year, {months:g}\u00a0km for months."),
    "averaged": phrase("Larger cells are means of the GeoTIFFs’ {km:g}\u00a0km cells."),
}
