"""Stock assessment: a table in, a typed result out."""

from abm.assessment.biomass_dynamic import Dynamic, dynamic
from abm.assessment.equilibrium import Production, production
from abm.assessment.fisher_knowledge import Interviews, interviews
from abm.assessment.length_frequency import Lengths, lengths
from abm.assessment.per_recruit import YieldPerRecruit, ypr
from abm.assessment.pulse import FloodPulse, flood_pulse
from abm.assessment.stock_depletion import Depletion, depletion

__all__ = [
    "Depletion",
    "Dynamic",
    "FloodPulse",
    "Interviews",
    "Lengths",
    "Production",
    "YieldPerRecruit",
    "depletion",
    "dynamic",
    "flood_pulse",
    "interviews",
    "lengths",
    "production",
    "ypr",
]
