"""A MkDocs hook that sets formulas at build time, so that browsers need no script and no network.

LaTeX between dollar signs or in a `math` block becomes MathML. In plain text, μ_α and b^(gw) get their subscripts and
superscripts.
"""

import html
import logging
import re
from typing import Any

from latex2mathml.converter import convert
from markdown import Extension, Markdown
from markdown.inlinepatterns import SimpleTextInlineProcessor
from mkdocs.plugins import event_priority

log = logging.getLogger("mkdocs.hooks.formulas")
_LATEX = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)
_NOT_TEXT = r"<(?P<tag>pre|code|math|h\d)\b.*?</(?P=tag)>|<[^>]*>"
_ONE_LETTER = r"(?<![A-Za-z_])(?:wal|tr|⟩|[^\W\d_]\u0302?)"
_INDEX = r"(?:\d+[α-ω]?|alpha|[^\W\d_]|∞)(?![^\W²³])"
_SUBSCRIPT = rf"(?P<letter>{_ONE_LETTER})_(?P<sub>\{{[^{{}}<]*\}}|\([^()<]*\)|{_INDEX})"
_SUPERSCRIPT = r"\^(?P<sup>\{[^{}<]*\}|\((?:[^()<]|\([^()<]*\))*\)|[-−]?(?:\d+[α-ω]?|[^\W\d_]+(?:_\d)?|⊥)(?!\w))"
_SCRIPTS = re.compile(f"{_NOT_TEXT}|{_SUBSCRIPT}|{_SUPERSCRIPT}", re.DOTALL)


class _PlainUnderscores(Extension):
    def extendMarkdown(self, md: Markdown) -> None:
        """Emphasis, at priority 60, would set the text between two subscripts in italics."""
        md.inlinePatterns.register(SimpleTextInlineProcessor("(_)"), "plain_underscore", 65)


@event_priority(100)  # Before mkdocstrings copies the list.
def on_config(config: Any) -> None:
    config.markdown_extensions.append(_PlainUnderscores())


def on_page_markdown(markdown: str, **_: Any) -> str:
    """A fenced `math` block, which Git hosts set without damage from Markdown, becomes one between double dollars."""
    return re.sub(r"^( *)```math\n(.*?)^ *```$", r"\n\1$$\n\2\1$$\n", markdown, flags=re.MULTILINE | re.DOTALL)


def _as_script(found: re.Match[str]) -> str:
    kind = next((kind for kind in ("sub", "sup") if found[kind]), None)
    if kind is None:
        return found[0]
    inner = found[kind][1:-1] if found[kind][0] in "({" else found[kind]
    return f"{found['letter'] or ''}<{kind}>{_SCRIPTS.sub(_as_script, inner)}</{kind}>"


def on_page_content(content: str, page: Any, **_: Any) -> str:
    def as_mathml(found: re.Match[str]) -> str:
        tag, latex = found[1], html.unescape(found[2])
        mathml = convert(latex, display="block" if tag == "div" else "inline")
        if unknown := re.search(r">(\\[A-Za-z]+)<", mathml):
            log.warning("%s: the formula %s has the unknown command %s", page.file.src_uri, latex, unknown[1])
        mathml = mathml.replace("<mo>&#x0002F;</mo>", '<mo lspace="0" rspace="0">/</mo>')  # As TeX sets it.
        # Browsers do not stretch the bar of a conjugate, so style.css draws it.
        mathml = mathml.replace('<mo accent="true">&#x02015;</mo>', '<mo class="overline"></mo>')
        return f'<{tag} class="arithmatex">{mathml}</{tag}>'

    return _SCRIPTS.sub(_as_script, _LATEX.sub(as_mathml, content))
