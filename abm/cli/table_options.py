"""The flags of the commands that read a table, declared once and named as the readers have them."""

import functools
from collections.abc import Callable
from inspect import Parameter, Signature, signature
from pathlib import Path
from typing import Annotated, Any

import typer

from abm.cli.output import AsJson, Force, Out
from abm.cli.present import present
from abm.paths import held
from abm.readers.cells.words import parse_pairs

Command = Callable[..., None]
Options = dict[str, Any]  # a reader's keyword arguments
TablePath = Annotated[Path, typer.Argument(metavar="TABLE", help="A CSV file or a workbook.")]
Priors = Annotated[
    list[str] | None,
    typer.Option("--prior", metavar="NAME=LOW:HIGH", help="Your own 95% range, as in r=0.3:1.2."),
]

_FLAGS = {
    "year": ("COLUMN", "The column of years or dates."),
    "date": ("COLUMN", "The column of dates."),
    "time": ("COLUMN", "The column of dates or period numbers."),
    "catch": ("COLUMN", "The column of catches; A+B adds two."),
    "effort": ("COLUMN", "The column of effort; A*B multiplies two."),
    "index": ("COLUMN", "The column of an abundance index."),
    "species": ("COLUMN", "The column of species."),
    "length": ("COLUMN", "The column of lengths or midpoints."),
    "count": ("COLUMN", "The column of numbers of fish."),
    "weight": ("COLUMN", "The column of weights."),
    "level": ("COLUMN", "The column of river levels."),
    "columns": ("NAME=HEADING", "Your heading for a column of the form."),
    "only": ("COLUMN=VALUE", "Keep only these rows. It can be repeated."),
    "only_species": ("NAME", "The species to take, of several."),
    "species_names": ("CODE=NAME", "The species that a code stands for. It can be repeated."),
    "pool": ("COLUMN", "Its values are parts of one stock or record."),
    "trip": ("COLUMN|row", "What marks the rows of one trip; A+B for two columns."),
    "repeated_catch": ("once|each", "How to count a catch that a trip's rows repeat."),
    "undated": ("skip|above", "Leave out rows with no date, or date them as the row above."),
    "sheet": ("NAME", "A workbook's sheet, or a zip's file."),
    "catch_unit": ("kg|t|kt|g|lb", "The unit of the table's catches."),
    "length_unit": ("cm|mm|m|in", "The unit of the table's lengths."),
    "weight_unit": ("g|kg|lb", "The unit of the table's weights."),
    "unit": ("m|cm|mm|ft", "The unit of the river levels."),
    "decimal": ("point|comma", "The table's decimal mark."),
    "date_order": ("dmy|mdy|ymd", "The order of day, month and year."),
    "encoding": ("NAME", "The text's encoding, such as mac-roman."),
}
_PAIRS = ("columns", "species_names")  # each flag gives one pair, so it is in the singular
_REPEATED = (*_PAIRS, "only", "pool")


def flags_of(*readers: Callable[..., Any], into: str = "table") -> Callable[[Command], Command]:
    """Give a command its readers' flags, which it gets as one argument. For any other argument
    than `table`, the flags start with its name."""
    names = [n for n in _FLAGS if any(n in signature(each).parameters for each in readers)]
    prefix = "" if into == "table" else f"{into.removesuffix('_table')}_"

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def gathered(**arguments: Any) -> None:
            options = {name: _parsed(name, arguments.pop(prefix + name)) for name in names}
            command(**arguments, **{into: options})

        parameters = []
        for parameter in signature(command).parameters.values():
            added = [_parameter(name, prefix) for name in names] if parameter.name == into else []
            parameters += added or [parameter]
        return _taking(gathered, parameters)

    return decorate


def reported(command: Callable[..., Any]) -> Command:
    """Give a command --json, --out and --force, and present the answer that it returns."""

    def shown(as_json: AsJson = False, out: Out = None, force: Force = False, **rest: Any) -> None:
        with held(out, force):
            present(command(**rest), as_json, out)

    *flags, _ = signature(shown).parameters.values()
    return _taking(
        functools.wraps(command)(shown), [*signature(command).parameters.values(), *flags]
    )


def _taking(command: Command, parameters: list[Parameter]) -> Command:
    """Set the parameters that Typer sees."""
    keywords = [each.replace(kind=Parameter.KEYWORD_ONLY) for each in parameters]
    command.__signature__ = Signature(keywords)  # type: ignore[attr-defined]
    command.__annotations__ = {each.name: each.annotation for each in parameters}
    return command


def _flag(name: str) -> str:
    return "--" + (name[:-1] if name in _PAIRS else name).replace("_", "-")


def _parameter(name: str, prefix: str) -> Parameter:
    metavar, text = _FLAGS[name]
    if prefix:
        text = f"As the flag of this name in `piracema {prefix[:-1]}`."
    option = typer.Option(_flag(prefix + name), metavar=metavar, help=text)
    kind = list[str] | None if name in _REPEATED else str | None
    annotation = Annotated[kind, option]  # type: ignore[valid-type]
    return Parameter(prefix + name, Parameter.KEYWORD_ONLY, default=None, annotation=annotation)


def _parsed(name: str, value: Any) -> Any:
    if name == "only":
        return parse_pairs("--only", value or [])
    if name in _PAIRS:
        return {key: values[-1] for key, values in parse_pairs(_flag(name), value or []).items()}
    return (value or []) if name == "pool" else value
