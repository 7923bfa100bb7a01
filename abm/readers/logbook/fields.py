"""The columns of a logbook, and the headings that they go by."""

from dataclasses import replace

from abm.readers.cells.words import names
from abm.readers.table.field import AN_AMOUNT, DAY, FISHER, MONTH, TRIP, Field

_YEAR = names("year, years, yr, ano, anos, anio")
_DATE = names("date, data, fecha")
_WEAK_DATE = names("landing date, trip date, season, safra, temporada, period, periodo")
CATCH = names(
    "catch, catches, landings, landing, yield, harvest, captura, capturas, desembarque, "
    "desembarques, desembarco, producao, produccion, production"
)
WEAK_CATCH = names("weight, peso, kg, t, tonnes, toneladas, pescado, quantidade, cantidad, landed")
# "esfor" is what an unexpected code page leaves of "esforço".
EFFORT = names("effort, fishing effort, esforco, esfor, esfuerzo")
WEAK_EFFORT = names(
    "trips, viagens, viajes, pescarias, days, dias, fishing days, days fished, dias pesca, "
    "fisher days, boat days, dias pescador, pescador dia, hours, horas"
)
CREW = names(
    "crew, crew size, fishers, fishermen, pescadores, tripulantes, tripulacao, tripulacion, "
    "qtd pescadores, quantidade pescadores"
)
_INDEX = names(
    "index, indice, cpue, abundance index, catch rate, catch per unit effort, catch per effort, "
    "catch per trip, captura por viagem, captura por viaje, captura por unidade esforco, "
    "captura por unidad esfuerzo"
)
INDEX = Field(
    "index", "--index", _INDEX, holds="number", loose_without=("effort",),
    unlike=("row number", "record number", "constant", "code", "error"),
)  # fmt: skip
PRICE = Field("price", "", (), unlike=("sale",))
VALUE = Field("value", "", (), unlike=("price",))
# Columns that tell what a row stands for.
LENGTH = Field("length", "", names("length, comprimento, talla, tl, sl, fl, ct, lt"), optional=True)
_SPECIES = names(
    "species, especie, especies, fish, peixe, taxon, scientific, common, cientifico, recurso"
)
_CLUES = (
    MONTH,
    DAY,
    Field("species", "", _SPECIES, optional=True, holds="name"),
    TRIP,
    FISHER,
    LENGTH,
)


def logbook_fields(
    year: str | None = None,
    catch: str | None = None,
    effort: str | None = None,
    index: str | None = None,
) -> list[Field]:
    return [
        Field("year", "--year", _YEAR, given=year),
        Field(
            "date", "--year", _DATE, _WEAK_DATE, optional=year is not None, holds="date",
            loose_without=("year",),
        ),
        Field(
            "catch", "--catch", CATCH, WEAK_CATCH, given=catch, holds="number", loose_without=(),
            unlike=(*AN_AMOUNT, "trip number"), summed=True, pooled=True,
        ),
        Field(
            "effort", "--effort", EFFORT, WEAK_EFFORT, given=effort, holds="number",
            loose_without=("index",), unlike=AN_AMOUNT, multiplied=True,
        ),
        replace(INDEX, given=index),
        *_CLUES,
    ]  # fmt: skip
