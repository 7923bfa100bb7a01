"""Users' files into clean tables. Importing this package does not import pandas."""

from abm.readers.depletion.read import Removals, read_depletion
from abm.readers.files.text import read_text
from abm.readers.gauge.read import Gauge, read_gauge
from abm.readers.interviews import Answers, read_interviews
from abm.readers.lengths.read import LengthSamples, read_lengths
from abm.readers.logbook.read import Logbook, read_logbook
from abm.readers.reading import Reading

__all__ = [
    "Answers",
    "Gauge",
    "LengthSamples",
    "Logbook",
    "Reading",
    "Removals",
    "read_depletion",
    "read_gauge",
    "read_interviews",
    "read_lengths",
    "read_logbook",
    "read_text",
]
