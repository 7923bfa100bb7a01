"""Users' files into clean tables. Importing this package does not import pandas."""

from abm.readers.logbook import Logbook, read_logbook
from abm.readers.text import read_text

__all__ = ["Logbook", "read_logbook", "read_text"]
