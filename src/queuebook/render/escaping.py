"""Keeping text as text in CSV and LaTeX."""

import re
from typing import Any

_LATEX = {character: "\\" + character for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "\n": " ",
}
_FORMULA_START = ("=", "+", "-", "@", "\t", "\r")


def spreadsheet_safe(value: Any) -> Any:
    """`value`, behind an apostrophe if it is text that a spreadsheet would evaluate."""
    risky = isinstance(value, str) and value.startswith(_FORMULA_START)
    return (
        f"'{value}" if risky and not re.fullmatch(r"[-+]([\d.]+(e[-+]?\d+)?|inf)", value) else value
    )


def escape_latex(text: str) -> str:
    """`text` as LaTeX that prints it literally."""
    return "".join(_LATEX.get(character, character) for character in text)
