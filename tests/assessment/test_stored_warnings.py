"""Fishery files hold these fits' warnings in English, to be translated when they are shown."""

from string import Formatter

import numpy as np
import pandas as pd
import pytest

from abm.assessment import dynamic, production
from abm.assessment.series import name_years
from abm.assessment.stored_warnings import STORED
from abm.languages import language
from abm.messages import Message
from abm.restating import restate, restate_stored
from abm.translation import catalogue, say

pytestmark = pytest.mark.parametrize("code", ["pt", "es"])
SOURCES = {"assessment/production/fit.py", "assessment/dynamic/fit.py"}


def logbook(effort, rate):
    effort = np.array(effort, float)
    years = 2000 + np.arange(len(effort))
    return pd.DataFrame({"year": years, "catch": effort * rate, "effort": effort})


def test_every_sentence_of_the_fits_is_restated_as_it_would_be_said(code):
    def filled(template):
        words = {"name": "Fox", "changes": Message("without {year} it is {msy}", year=7, msy=7)}
        words |= {"parameter": "K", "years": name_years(range(2001, 2010))}
        parts = Formatter().parse(template)
        slots = {slot: words.get(slot, 0.62 if form else 7) for _, slot, form, _ in parts if slot}
        return say(template, **slots)

    ours = [each.id for each in catalogue(code) if SOURCES & dict(each.locations).keys()]
    sentences = [each for each in (*ours, *STORED) if each.endswith(".")]
    assert len(sentences) > 30
    for template in sentences:
        english = filled(template)
        with language(code):
            assert restate(english) == filled(template) != english
            assert restate_stored(english, "caveats") == filled(template)


@pytest.mark.parametrize(
    "table",
    [
        logbook([100, 200, 300, 400], [90.5, 30, 80, 50]),
        logbook([10, 12, 14, 30], [0.9, 0.95, 1.0, 0.4]),
        logbook([0] * 8 + [10, 20, 30], 2.0),
    ],
)
def test_warnings_that_list_years_are_restated_whole(code, table):
    english = production(table).warnings + dynamic(table).warnings
    assert any("without 20" in each or "more years" in each for each in english)
    with language(code):
        assert list(map(restate, english)) == production(table).warnings + dynamic(table).warnings
        assert [restate_stored(each, "caveats") for each in english] == list(map(restate, english))
