"""A MkDocs hook that turns LaTeX into MathML, which browsers draw with no script and no network."""

import html
import logging
import re
from typing import Any

from latex2mathml.converter import convert

log = logging.getLogger("mkdocs.hooks.formulas")
_FORMULA = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)


def on_page_content(content: str, page: Any, **_: Any) -> str:
    def as_mathml(found: re.Match[str]) -> str:
        tag, latex = found[1], html.unescape(found[2])
        mathml = convert(latex, display="block" if tag == "div" else "inline")
        mathml = mathml.replace("<mo>&#x0002F;</mo>", '<mo lspace="0" rspace="0">/</mo>')  # As TeX sets it.
        if unknown := re.search(r">(\\[A-Za-z]+)<", mathml):
            log.warning("%s: the formula %s has the unknown command %s", page.file.src_uri, latex, unknown[1])
        return f'<{tag} class="arithmatex">{mathml}</{tag}>'

    return _FORMULA.sub(as_mathml, content)
