"""Names for the tables' columns."""


def column(method: str, tolerance: float) -> str:
    """A column's key, such as `buffer_occupancy_1e-4`."""
    mantissa, exponent = _scientific(tolerance)
    return f"{method.replace(' ', '_')}_{mantissa:g}e{exponent}"


def power(tolerance: float) -> str:
    """A tolerance in LaTeX, such as `10^{-4}`."""
    mantissa, exponent = _scientific(tolerance)
    return ("" if mantissa == 1 else rf"{mantissa:g} \times ") + f"10^{{{exponent}}}"


def _scientific(value: float) -> tuple[float, int]:
    mantissa, exponent = f"{value:e}".split("e")
    return float(mantissa), int(exponent)
