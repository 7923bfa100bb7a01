"""A fishery from an uploaded logbook."""

import base64
import re
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from abm.calibration.request import shares_of
from abm.calibration.workflow import Outcome, fit_table
from abm.dashboard.form import COLUMNS, EXTRAS, FIGURES, HINTS, UNDER
from abm.dashboard.menu import DRAWS, MOST_BYTES
from abm.errors import InputError
from abm.messages import Message, renamed
from abm.readers import Reading
from abm.readers.amounts import read_amount, read_count
from abm.readers.cells.words import parse_pairs, parse_priors
from abm.readers.inspection import first_cells
from abm.readers.logbook.read import read_in_detail
from abm.scenario.files import parse_value
from abm.text import printable

Form = Mapping[str, Any]  # the fields, and the file's `name`, `size` and base64 `content`
_SIGN = r"[A-Za-z]{0,3}[$€£¥₹₦₱₲₡₵]|[Ss]/\.?|Bs\.?|[KTU][Ss]h|[A-Z]{3}|reais|soles|pesos"


@dataclass(frozen=True)
class Upload:
    """A form, and what came of it."""

    form: Form = field(default_factory=dict)
    headings: tuple[str, ...] = ()
    reading: Reading | None = None
    question: Message | None = None  # why it cannot be read
    fitted: Outcome | Message | None = None  # or why it cannot be fitted

    def after(self, form: Form, fitted: Outcome | Message | None) -> "Upload":
        """A fit shows for as long as its file stays, and a refusal as long as its whole form."""
        keys = ("name", "content") if isinstance(fitted, Outcome) else form
        stands = all(self.form.get(key) == form[key] for key in keys)
        return replace(self, fitted=fitted if stands else None)


def read(form: Form) -> Upload:
    headings: tuple[str, ...] = ()
    try:
        with uploaded(form) as path:
            options = _options(form)
            headings = tuple(filter(None, dict.fromkeys(first_cells(path, options)[0])))
            by_species = bool(str(form.get("by-species", "")).strip())
            return Upload(form, headings, read_in_detail(path, by_species, **options)[0].reading)
    except InputError as error:
        return Upload(form, headings, question=error.message)


def fit(form: Form) -> Outcome:
    name, options = name_of(form), _options(form)
    typed = {key: str(form.get(key, ""))[:400].strip() for key in FIGURES | EXTRAS}
    if typed["under"] not in ("", *UNDER):  # a visitor never names a file on the server
        raise InputError("Choose the rules from the list.")
    currency = printable(typed["currency"])[:8]
    (price, sign), (cost, other) = (money_in(typed[key], currency) for key in ("price", "cost"))
    days, settings = typed["days-per-effort"], parse_pairs("--set", _parts(typed["set"]))
    with uploaded(form) as path:
        return fit_table(
            path,
            name=re.sub(r"(?<=.)\.[A-Za-z]{1,4}$", "", name),
            source=name,
            price=price or None,
            cost=cost or None,
            cost_measured=bool(typed["cost-measured"]),
            days_per_effort=read_amount("--days-per-effort", days, options["decimal"], False),
            fishers=typed["fishers"] or None,
            coverage=shares_of(typed["coverage"]) if typed["coverage"] else None,
            under=typed["under"] or None,
            currency=currency or sign or other,
            by_species=read_count("--by-species", typed["by-species"], None),
            priors=parse_priors(_parts(typed["prior"])),
            settings={key: parse_value(values[-1]) for key, values in settings.items()},
            draws=DRAWS,
            **options,
        )


def money_in(text: str, currency: str) -> tuple[str, str]:
    """The number and the sign of an amount as people write it: R$ 8,50, or 8.50 €/kg."""
    sign = f"{re.escape(currency)}|{_SIGN}" if currency else _SIGN
    found = re.fullmatch(rf"({sign})?\s*(\d[\d.,' ]*?)\s*({sign})?\s*(?:/\s*kg)?", text)
    return (found[2], found[1] or found[3] or "") if found else (text, "")


def name_of(form: Form) -> str:
    return printable(str(form["name"]))[-80:]


def _parts(text: str) -> list[str]:
    return [part.strip() for part in text.split(";") if part.strip()]


def _options(form: Form) -> dict[str, Any]:
    """The reader's arguments. Quotes copied from a message are dropped."""
    typed = {key: str(form.get(key, "")).strip().strip('"') for key in HINTS}
    only, pool = (_parts(typed.pop(key)) for key in ("only", "pool"))
    options = {key.replace("-", "_"): text or None for key, text in typed.items()}
    options |= {key: str(form.get(key, "")) or None for key in COLUMNS}
    return {**options, "only": parse_pairs("--only", only), "pool": pool}


@contextmanager
def uploaded(form: Form) -> Iterator[Path]:
    """The file, on disk for as long as it is read. Errors give it the visitor's name for it."""
    name, content = name_of(form), base64.b64decode(form["content"])
    if max(form["size"], len(content)) > MOST_BYTES:
        raise InputError(
            "{name} is over the page's limit of {most_bytes:g} MB. Use `piracema "
            "calibrate`, and open its file with `piracema dashboard`.",
            name=name,
            most_bytes=MOST_BYTES / 1000000.0,
        )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "fishery")  # the visitor's name for it is never a path
        path.write_bytes(content)
        try:
            yield path
        except InputError as error:
            raise InputError(renamed(error.message, {str(path): name})) from None
