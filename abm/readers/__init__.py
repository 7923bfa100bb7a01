"""Users' files into clean tables. Importing this package does not import pandas."""

from abm.readers.depletion import Removals, read_depletion
from abm.readers.gauge import Gauge, read_gauge
from abm.readers.interviews import Answers, read_interviews
from abm.readers.length_samples import LengthSamples, read_lengths
from abm.readers.logbook import Logbook, read_logbook
from abm.readers.text import read_text

__all__ = [
    "Answers",
    "Gauge",
    "LengthSamples",
    "Logbook",
    "Removals",
    "read_depletion",
    "read_gauge",
    "read_interviews",
    "read_lengths",
    "read_logbook",
    "read_text",
]
