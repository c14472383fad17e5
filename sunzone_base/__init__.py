"""What every package shares, and none owns: arrays and months, the base of settings, progress, memory, messages.

A message is written in English where it is used (`messages`), and looked up in a catalogue of `locale/` only when it
is shown (`languages`).
"""

__version__ = "1.0.0"
