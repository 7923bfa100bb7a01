"""The limits on a number that the user gives."""

from abm.errors import InputError


def check_range(name: str, value: float | None, low: float, high: float, unit: str = "") -> None:
    """Refuse a value outside its limits, NaN included. None is a value not given."""
    if value is not None and not low <= value <= high:
        limits = f"{low:g} to {high:g} {unit}".rstrip()
        raise InputError(f"{name} is {value}. Give a number from {limits}.")
