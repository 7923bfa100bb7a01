"""Stock assessment: a table in, a typed result out."""

from abm.assessment.depletion.fit import Depletion, depletion
from abm.assessment.dynamic.fit import Dynamic, dynamic
from abm.assessment.interviews import Interviews, interviews
from abm.assessment.lengths.fit import Lengths, lengths
from abm.assessment.production.fit import Production, production
from abm.assessment.river import FloodPulse, flood_pulse
from abm.assessment.state_space.fit import StateSpace, state_space
from abm.assessment.ypr import YieldPerRecruit, ypr

__all__ = [
    "Depletion",
    "Dynamic",
    "FloodPulse",
    "Interviews",
    "Lengths",
    "Production",
    "StateSpace",
    "YieldPerRecruit",
    "depletion",
    "dynamic",
    "flood_pulse",
    "interviews",
    "lengths",
    "production",
    "state_space",
    "ypr",
]
