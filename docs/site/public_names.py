"""A Griffe extension for the public names that reading the source does not explain."""

import importlib
import inspect
import re
import textwrap
from typing import Any

import griffe


def _function(name: str, value: Any) -> griffe.Function:
    """A callable object, such as a statement of the paper, shown as the function that it stands for."""
    parameters = [
        griffe.Parameter(
            own.name,
            kind=griffe.ParameterKind[own.kind.name.lower()],
            default=None if own.default is own.empty else repr(own.default),
        )
        for own in inspect.signature(value).parameters.values()
    ]
    docstring = griffe.Docstring(inspect.getdoc(value) or "", parser="google")
    return griffe.Function(name, parameters=griffe.Parameters(*parameters), docstring=docstring)


def _with_examples_section(text: str) -> str:
    """Only the heading "Examples:" makes doctests code. Without it, Markdown takes >>> for a quotation."""
    before, prompt, rest = text.partition("\n>>> ")
    if prompt:
        return f"{before}\nExamples:{textwrap.indent(prompt + rest, '    ')}"
    return re.sub(r"^Example:$", "Examples:", text, flags=re.MULTILINE)


class PublicNames(griffe.Extension):
    def on_instance(self, *, obj: griffe.Object, **_: Any) -> None:
        if obj.docstring:
            obj.docstring.value = _with_examples_section(obj.docstring.value)

    def on_package(self, *, pkg: griffe.Module, **_: Any) -> None:
        package = importlib.import_module(pkg.name)
        for name in package.__all__:
            if name not in pkg.members:
                pkg.set_member(name, _function(name, getattr(package, name)))
                self.on_instance(obj=pkg[name])
