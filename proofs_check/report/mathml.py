"""LaTeX to MathML that is safe to embed, and that can break across lines."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from html import escape, unescape
from itertools import pairwise
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markupsafe import Markup

_TAGS = "mrow mi mn mo mtext mspace mfrac msqrt mroot msub msup msubsup munder mover munderover mtable mtr mtd mstyle"
_ATTRIBUTES = "mathvariant stretchy fence form accent linethickness width columnalign displaystyle minsize maxsize"
_NESTING = re.compile(r" ?\\left| \\sum|\\right(?![a-z])|\\begin|\\end|(?<!\\)[{}()]| [-+=] |\\le |\\q?quad")
_SUM_SIGN = re.compile(r"\\sum_\{[^{}]*\}\^\{[^{}]*\}$")
_DEPTHS = dict.fromkeys(("{", "(", r"\left", r"\begin"), 1) | dict.fromkeys(("}", ")", r"\right", r"\end"), -1)
_SHORTEST_TERMS, _SHORTEST_FACTORS = 24, 110
"""The characters of LaTeX that stay together before a break between terms, and between factors."""
_GREEK = {"lam": "λ", "mu": "μ", "theta": "θ", "gamma": "γ", "nu": "ν", "omega": "ω", "xi": "ξ", "beta": "β"}
_GREEK |= {"sigma": "σ", "kappa": "κ", "rho": "ρ", "zeta": "ζ", "iota": "ι", "delta": "δ"}
_GREEK |= {"alpha": "α", "alpha1": "α₁", "alpha2": "α₂"}
_GREEK |= {"!=": "≠", "<=": "≤", ">=": "≥", "+/-": "±"}


@cache
def mathml(latex: str) -> Markup:
    """One <math> for each top-level term, because browsers break lines between them and never within."""
    try:
        trees = [convert_to_element(piece, display="block") for piece in _pieces(latex)]
    except Exception:  # The converter has no common error class, and a researcher's LaTeX may be anything.
        return Markup("<code>{}</code>").format(latex)
    return Markup(" ".join(f'<math displaystyle="true">{"".join(map(_written, tree))}</math>' for tree in trees))


def greek(text: object) -> Markup:
    """The audit's plain-text letters and subscripts, as the paper prints them."""
    words = r"(?<![\w.])(?<!\w-)[a-z]+[12]?(?![A-Za-z\d]|-[a-z])|[!<>]=|\+/-"
    lettered = escape(re.sub(words, lambda word: _GREEK.get(word[0], word[0]), str(text)).replace("`", ""))
    lettered = re.sub(r"\b([^\W_])\^([^\W_])\b", r"\1<sup>\2</sup>", lettered)
    return Markup(re.sub(r"\b([^\W_])_(?:([^\W_])\b|\(([^)]*)\))", r"\1<sub>\2\3</sub>", lettered))


def _pieces(latex: str) -> Iterator[str]:
    depth = start = 0
    for token in _NESTING.finditer(latex):
        change = _DEPTHS.get(token[0].strip(), 0)
        between_factors = token[0].startswith(" \\")
        long_enough = token.start() - start > (_SHORTEST_FACTORS if between_factors else _SHORTEST_TERMS)
        after_a_sum_sign = _SUM_SIGN.search(latex, start, token.start())
        if depth == 0 and (between_factors or not change) and long_enough and not after_a_sum_sign:
            yield ("{}" if start else "") + latex[start : token.start()]
            start = token.start()
        depth += change
    yield ("{}" if start else "") + latex[start:]


def _tighten(row: Element) -> None:
    """Browsers pad a stretchy bracket and a leading minus. Stretch only around something tall."""
    tall = any(inner.tag in ("mfrac", "mtable", "munderover", "msubsup") for inner in row.iter())
    for before, item in pairwise([row, *row]):
        if item.tag == "mo" and item.get("stretchy") == "true" and not tall:
            item.set("stretchy", "false")
        if unescape(item.text or "") == "\N{MINUS SIGN}" and before.get("form") == "prefix":
            item.set("form", "prefix")


def _written(element: Element) -> str:
    """Only known tags and attributes, and all text escaped."""
    _tighten(element)
    tag = element.tag if element.tag in _TAGS.split() else "mrow"
    attributes = {name: value for name, value in element.attrib.items() if name in _ATTRIBUTES.split()}
    text = unescape(element.text or "")
    if tag == "mo" and text == "^":  # Browsers draw the combining hat better than the caret.
        text, attributes = "\N{MODIFIER LETTER CIRCUMFLEX ACCENT}", {"stretchy": "false"}
    if tag == "msup" and unescape(element[-1].text or "") == "\N{PRIME}":
        tag = "mrow"  # The glyph is raised already, and as a superscript it shrinks to a speck.
    if element.tag == "menclose":
        attributes["class"] = "differs"
    if tag == "mover":
        attributes["accent"] = "true"
    if tag == "mtd":
        attributes["displaystyle"] = "true"
    listed = "".join(f' {name}="{escape(value)}"' for name, value in attributes.items())
    return f"<{tag}{listed}>{escape(text)}{''.join(map(_written, element))}</{tag}>"
