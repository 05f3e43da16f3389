"""The options that name a net, which every subcommand shares."""

import copy
import inspect
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, fields
from functools import wraps
from itertools import product
from pathlib import Path
from typing import Annotated, Any

import typer

import exactnet as en

from .._formats.nets import READ_FORMATS
from .._net import DigitalNet, PointSet
from .._support.clock import checkpoint
from .._support.console import integer_list, optional_list
from .._support.exceptions import InvalidInput
from .._support.text import brief, to_text
from .effects import mark_read, refuse_a_misleading_verdict

# By name, so that only the one that is used is imported.
_CONSTRUCTIONS = {
    "gsy": "goda_suzuki_yoshiki",
    "optimal": "optimal_order_net",
    "chen-skriganov": "chen_skriganov",
    "faure": "faure",
    "sobol": "sobol",
    "niederreiter": "niederreiter",
    "hammersley": "hammersley",
    "polynomial-lattice": "polynomial_lattice",
    "random": "random_net",
}
_NET_HELP = f"A file, or one of {', '.join(_CONSTRUCTIONS)}. Without it, --beta means gsy and --w optimal."
_DEFINING = (
    "b",
    "s",
    "m",
    "n",
    "beta",
    "g",
    "w",
    "nodes",
    "modulus",
    "vector",
    "directions",
    "convention",
    "seed",
    "format",
)


@dataclass
class NetOptions:
    """To read an option here is to give it an effect, so read one only where it is used."""

    name: Annotated[str | None, typer.Argument(metavar="NET", help=_NET_HELP)] = None
    b: Annotated[int | None, typer.Option(help="The base: a prime, or a power of one.")] = None
    s: Annotated[int | None, typer.Option(help="The dimension; of a file, the first s coordinates.")] = None
    m: Annotated[str | None, typer.Option(help="The columns: N = b^m.", metavar="<int>")] = None
    n: Annotated[int | None, typer.Option(help="The rows: the digits of a coordinate.")] = None
    beta: Annotated[int | None, typer.Option(help="The interlacing order of gsy.")] = None
    g: Annotated[int | None, typer.Option(help="The nodes for each matrix.")] = None
    w: Annotated[str | None, typer.Option(help="The rows for each node: m = gw.", metavar="<int>")] = None
    alpha: Annotated[int | None, typer.Option(help="The order or smoothness, also of optimal.")] = None
    nodes: Annotated[str | None, typer.Option(help="The distinct nodes, j major, as in 0,1,5..8.")] = None
    modulus: Annotated[int | None, typer.Option(help="The modulus of a polynomial lattice, evaluated at b.")] = None
    vector: Annotated[str | None, typer.Option(help="Its generating vector, as in 1,800,839.")] = None
    directions: Annotated[Path | None, typer.Option(help="A file of direction numbers for sobol.")] = None
    convention: Annotated[str | None, typer.Option(help="Of niederreiter, as in bratley-fox.")] = None
    seed: Annotated[int | None, typer.Option(help="The seed of random.")] = None
    format: Annotated[str | None, typer.Option(help=f"The file's format: {', '.join(READ_FORMATS)}.")] = None
    project: Annotated[str | None, typer.Option(help="Then keep these coordinates, counted from 0.")] = None
    interlace: Annotated[int | None, typer.Option(help="Then interlace at this order.")] = None
    scramble: Annotated[int | None, typer.Option(help="Then scramble linearly with this seed.")] = None

    def __getattribute__(self, name: str) -> Any:
        mark_read(name)
        return super().__getattribute__(name)

    def each(self) -> Iterator["NetOptions"]:
        """One for each value of a list or range in --w or --m."""
        ws, ms = optional_list("--w", self.w) or [None], optional_list("--m", self.m) or [None]
        for w, m in product(ws, ms):
            checkpoint("building the nets")
            one = copy.copy(self)  # `dataclasses.replace` would read every option.
            one.w, one.m = (None if size is None else to_text(size) for size in (w, m))
            yield one

    @property
    def is_empty(self) -> bool:
        return self.name is None and all(getattr(self, option) is None for option in _DEFINING)

    @property
    def names_a_file(self) -> bool:
        return self.name is not None and self.name not in _CONSTRUCTIONS

    def _given(self) -> dict[str, Any]:
        given = {option: value for option in _DEFINING if (value := getattr(self, option)) is not None}
        for option in given.keys() & {"m", "w", "nodes", "vector"}:
            given[option] = values = integer_list(f"--{option}", given[option])
            if option in ("m", "w"):
                if len(values) != 1:
                    raise InvalidInput(f"--{option} must be one integer for this command, not {brief(values)}")
                given[option] = values[0]
        return given

    def build(self) -> DigitalNet:
        """The net. A subcommand that gives a verdict must have read any other option it uses by now."""
        name = self.name or ("gsy" if self.beta is not None else "optimal" if self.w else None)
        given, coordinates, order, seed = self._given(), self.project, self.interlace, self.scramble
        if name == "optimal":
            given["alpha"] = 2 if self.alpha is None else self.alpha
        if name is None:
            raise InvalidInput(f"name a net: a file, or one of {', '.join(_CONSTRUCTIONS)}")
        refuse_a_misleading_verdict()
        if name in _CONSTRUCTIONS:
            net = _called(getattr(en, _CONSTRUCTIONS[name]), name, given)
        elif name != "-" and not Path(name).exists():
            raise InvalidInput(f"{brief(name)} is neither a file nor one of {', '.join(_CONSTRUCTIONS)}")
        else:
            net = _called(en.read_net, "a file", {"path": name} | given)
        if coordinates is not None:
            net = net.project(integer_list("--project", coordinates))
        if order is not None:
            net = en.interlace(net, order)
        return net if seed is None else en.linear_scramble(net, seed=seed)


NET_OPTIONS = tuple(option.name for option in fields(NetOptions))


def _called(build: Callable[..., DigitalNet], name: str, given: dict[str, Any]) -> DigitalNet:
    """Where the construction has no m or n of its own, these truncate its net."""
    parameters = inspect.signature(build).parameters
    cuts = {size: given.pop(size) for size in ("m", "n") if size in given and size not in parameters}
    if unknown := [option for option in given if option not in parameters]:
        raise InvalidInput(f"--{unknown[0]} does not apply to {name}")
    if missing := [p.name for p in parameters.values() if p.default is p.empty and p.name not in given]:
        raise InvalidInput(f"{name} needs " + ", ".join(f"--{option}" for option in missing))
    net = build(**given)
    return net.truncate(**cuts) if cuts else net


def on_a_net(command: Callable[..., int | None]) -> Callable[..., int | None]:
    """Replace a command's parameter `source` by the options of `NetOptions`."""
    shared = inspect.signature(NetOptions).parameters
    own = inspect.signature(command).parameters

    @wraps(command)
    def wrapper(**options: Any) -> int | None:
        source = NetOptions(**{name: options.pop(name) for name in shared})
        return command(source=source, **options)

    set_parameters(wrapper, [p for name in own for p in (shared.values() if name == "source" else [own[name]])])
    wrapper.takes_a_net = True  # type: ignore[attr-defined]
    return wrapper


def set_parameters(function: Any, parameters: Iterable[inspect.Parameter]) -> None:
    """Make typer see these parameters on a function that takes `**options`."""
    by_keyword = [p.replace(kind=p.KEYWORD_ONLY) for p in parameters]
    function.__signature__ = inspect.Signature(by_keyword)
    function.__annotations__ = {p.name: p.annotation for p in by_keyword}


def shifted(net: DigitalNet, seed: int | None) -> PointSet:
    return net if seed is None else en.digital_shift(net, seed=seed)
