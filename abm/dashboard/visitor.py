"""Each visitor's own language."""

import solara

from abm import translation
from abm.dashboard import menu

# Solara keeps a value of this for each visitor, and redraws whatever has read it.
chosen = solara.reactive("")
translation.advisers.append(lambda: chosen.value or menu.OPENING["language"])
