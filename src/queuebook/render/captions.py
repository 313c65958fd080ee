"""Parameter values in a few words."""

from collections.abc import Mapping
from typing import Any


def describe_parameters(parameters: Mapping[str, Any], longest: int = 60) -> str:
    """Names and values; a value of more than `longest` characters is left to the config."""
    parts = []
    for name, value in parameters.items():
        words, text = name.replace("_", " "), describe_value(value)
        parts.append(f"{words} {text}" if len(text) <= longest else f"{words} (see config)")
    return "; ".join(parts)


def describe_value(value: Any) -> str:
    """A number, range, list or mapping as running text."""
    if isinstance(value, Mapping) and "from" in value and value.keys() & {"step", "points"}:
        span = f"{describe_value(value['from'])} to {describe_value(value['to'])}"
        return f"{span} by {describe_value(value['step'])}" if "step" in value else span
    if isinstance(value, Mapping):
        items = (f"{name} {describe_value(x)}".removeprefix("kind ") for name, x in value.items())
        return f"({', '.join(items).replace('_', ' ')})"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(describe_value, value))}]"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:g}" if isinstance(value, float) else str(value)
