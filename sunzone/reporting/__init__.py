"""From an analysis to what a results folder records of it: tables, warnings, provenance and summary."""
