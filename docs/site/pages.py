"""A MkDocs hook for the pages that are not files of docs/: the README, and the reference of every public name."""

import importlib
import inspect
import pkgutil
import posixpath
import re
import sys
from collections import defaultdict
from functools import cache
from pathlib import Path
from typing import Any

from mkdocs.structure.files import File, Files

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT))

# exactnet's own names get a page for each folder that defines them. Every public module below it gets one too.
TOPICS = {
    "_net": "Nets and digits",
    "_constructions": "Constructions",
    "_duality": "Duals and weights",
    "_walsh": "Walsh functions",
    "_merit": "Errors and figures of merit",
    "_formats": "Files",
    "_support": "Limits and exceptions",
}
ELSEWHERE = {"sobol": "_constructions", "WEIGHT_METHODS": "_duality"}
SHARING_A_PAGE = {"_examples": "_constructions", "_points": "_formats"}
NUMBERING = (
    "Sections, definitions and lemmas are those of Goda, Suzuki and Yoshiki, *An explicit construction of optimal "
    "order quasi-Monte Carlo rules for smooth integrands*."
)


def _public_modules() -> list[Any]:
    modules = []
    for package in map(importlib.import_module, ("exactnet", "proofs_check")):
        below = sorted(found.name for found in pkgutil.iter_modules(package.__path__) if found.name[0] != "_")
        modules += [package, *(importlib.import_module(f"{package.__name__}.{name}") for name in below)]
    return modules


@cache
def _reference() -> dict[str, dict[str, Any]]:
    """For each page's title, its public objects by their full names."""
    pages: dict[str, dict[str, Any]] = defaultdict(dict, {title: {} for title in TOPICS.values()})
    for module in _public_modules():
        for name in sorted(module.__all__):
            if not inspect.ismodule(value := getattr(module, name)):
                title = module.__name__
                if title == "exactnet":
                    folder = ELSEWHERE.get(name) or value.__module__.split(".")[1]
                    title = TOPICS[SHARING_A_PAGE.get(folder, folder)]
                pages[title][f"{module.__name__}.{name}"] = value
    return pages


def _address(title: str) -> str:
    return "reference/" + re.sub(r"\W+", "-", title.lower()) + ".md"


def _summary(value: Any) -> str:
    """The first line of a docstring, fit for a table. A constant has only that of its type."""
    is_constant = not callable(value) or hasattr(value, "__origin__")
    first = "" if is_constant else " ".join((inspect.getdoc(value) or "").partition("\n\n")[0].split())
    parts = re.split(r"(\$.*?\$)", first.removesuffix(":"))
    return "".join(part.replace("|", r"\vert " if part.startswith("$") else r"\|") for part in parts)


def _reference_page(title: str, members: dict[str, Any]) -> str:
    opening = f"Import these names from `exactnet`. {NUMBERING}"
    if title not in TOPICS.values():
        opening = f"::: {title}\n    options: {{members: false, show_root_heading: false, show_root_toc_entry: false}}"
    inherited = title == TOPICS["_net"]  # Nets have their points from a private class.
    entries = (f"::: {path}\n    options: {{heading_level: 2, inherited_members: {inherited}}}" for path in members)
    return "\n\n".join([f"# {title}", opening, *entries])


def _reference_index() -> str:
    lines = ["# All public names", "", "Each entry has the definition, the arguments and a tested example.", NUMBERING]
    for title, members in _reference().items():
        lines += ["", f"## {title}", "", "| name | what it is |", "|---|---|"]
        lines += [f"| [`{path.rpartition('.')[2]}`][{path}] | {_summary(value)} |" for path, value in members.items()]
    return "\n".join(lines)


def on_files(files: Files, config: Any) -> Files:
    sections = {title: pages for entry in config.nav if isinstance(entry, dict) for title, pages in entry.items()}
    written = sorted(file.src_uri for file in files.documentation_pages())
    benchmarks = sections["Benchmarks"]
    benchmarks += [page for page in written if page.startswith("benchmarks/") and page not in benchmarks]
    reference = {"reference/index.md": _reference_index()}
    reference |= {_address(title): _reference_page(title, members) for title, members in _reference().items()}
    sections["Reference"][:] = reference
    sources = {"index.md": ROOT / "README.md", "style.css": Path(__file__).with_name("style.css")}
    for address, text in (reference | {own: path.read_text(encoding="utf-8") for own, path in sources.items()}).items():
        files.append(File.generated(config, address, content=text))
    return files


def on_page_markdown(markdown: str, page: Any, **_: Any) -> str:
    """Links are written for the repository. Point them into the site; one to a source file keeps only its text."""
    address = page.file.src_uri
    folder = "" if address == "index.md" else posixpath.dirname(f"docs/{address}")

    def relink(found: re.Match[str]) -> str:
        text, target, anchor = found.groups()
        path = posixpath.normpath(posixpath.join(folder, target)).replace("README.md", "docs/index.md")
        if not path.startswith("docs/") or path.startswith("docs/site/"):
            return text
        return f"[{text}]({posixpath.relpath(path, posixpath.dirname(f'docs/{address}'))}{anchor})"

    return re.sub(r"\[([^]\n]*)\]\((?!\w+:)([^)#\s]+\.\w+)(#[^)\s]*|)\)", relink, markdown)


def on_page_content(content: str, **_: Any) -> str:
    """Link each mention of a public name to its entry, unless it could be an ordinary word."""
    paths = {path.rpartition(".")[2]: path for members in reversed(_reference().values()) for path in members}

    def link(found: re.Match[str]) -> str:
        name, call = found["name"], found["call"]
        if name not in paths or not (call or "_" in name or name[0].isupper()):
            return found[0]
        return f'<autoref identifier="{paths[name]}" optional>{found[0]}</autoref>'

    untouched = r"<(pre|a|autoref|h\d)\b.*?</\1>"
    mention = r"<code>(?:en\.|exactnet\.|oracle\.)?(?P<name>\w+)(?P<call>\([^<]*)?</code>"
    return re.sub(f"{untouched}|{mention}", link, content, flags=re.DOTALL)
