"""From a results folder to the lines that end a run: the answer first, then the warnings, worst first."""
