"""Text with LaTeX between dollar signs, as HTML with MathML. All else is escaped."""

import html
import re
from functools import cache
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markupsafe import Markup, escape

_FORMULA = re.compile(r"\$([^$]+)\$")
_CODE = re.compile(r"`([^`]+)`")
_UNSAFE_ATTRIBUTES = {"href", "style", "class", "xmlns"}


def typeset(text: str) -> Markup:
    """`text` as safe HTML, with `code` and $formulas$ set as such."""
    parts = _FORMULA.split(text)
    return Markup("".join(_math(x) if i % 2 else _prose(x) for i, x in enumerate(parts)))


def _prose(text: str) -> str:
    return _CODE.sub(r"<code>\1</code>", str(escape(text)))


@cache
def _math(latex: str) -> str:
    # The converter's own serialiser unescapes its output, which would let markup through.
    return f'<span class="math">{_serialised(convert_to_element(latex))}</span>'


def _serialised(element: Element) -> str:
    attributes = "".join(
        f' {name}="{escape(value)}"'
        for name, value in element.attrib.items()
        if name not in _UNSAFE_ATTRIBUTES
    )
    inner = str(escape(html.unescape(element.text or ""))) + "".join(map(_serialised, element))
    return f"<{element.tag}{attributes}>{inner}</{element.tag}>"
