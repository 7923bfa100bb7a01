"""Stock assessment: a table in, a typed result out."""

from abm.assessment.biomass_dynamic import Dynamic, dynamic
from abm.assessment.equilibrium import Production, production

__all__ = ["Dynamic", "Production", "dynamic", "production"]
