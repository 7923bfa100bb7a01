"""Stock assessment: a table in, a typed result out."""

from abm.assessment.biomass_dynamic import Dynamic, dynamic
from abm.assessment.equilibrium import Production, production
from abm.assessment.fisher_knowledge import Interviews, interviews
from abm.assessment.pulse import FloodPulse, flood_pulse
from abm.assessment.stock_depletion import Depletion, depletion

__all__ = [
    "Depletion",
    "Dynamic",
    "FloodPulse",
    "Interviews",
    "Production",
    "depletion",
    "dynamic",
    "flood_pulse",
    "interviews",
    "production",
]
