"""The options that name a net, which every subcommand shares."""

import inspect
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

import exactnet as en

from .._formats.nets import READ_FORMATS
from .._net import DigitalNet, PointSet
from .._support.console import MaxMegabytes, MaxSeconds, integer_list, optional_list, progress
from .._support.exceptions import InvalidInput
from .._support.text import brief

_CONSTRUCTIONS: dict[str, Callable[..., DigitalNet]] = {
    "gsy": en.goda_suzuki_yoshiki,
    "optimal": en.optimal_order_net,
    "chen-skriganov": en.chen_skriganov,
    "faure": en.faure,
    "sobol": en.sobol,
    "niederreiter": en.niederreiter,
    "polynomial-lattice": en.polynomial_lattice,
    "random": en.random_net,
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
    "seed",
    "format",
)


@dataclass(frozen=True)
class NetOptions:
    name: Annotated[str | None, typer.Argument(metavar="NET", help=_NET_HELP)] = None
    b: Annotated[int | None, typer.Option(help="The prime base.")] = None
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
    seed: Annotated[int | None, typer.Option(help="The seed of random.")] = None
    format: Annotated[str | None, typer.Option(help=f"The file's format: {', '.join(READ_FORMATS)}.")] = None
    project: Annotated[str | None, typer.Option(help="Then keep these coordinates, counted from 0.")] = None
    interlace: Annotated[int | None, typer.Option(help="Then interlace at this order.")] = None
    scramble: Annotated[int | None, typer.Option(help="Then scramble linearly with this seed.")] = None
    max_seconds: MaxSeconds = None
    max_megabytes: MaxMegabytes = None

    def each(self) -> Iterator["NetOptions"]:
        """One for each value of a list or range in --w or --m."""
        for w in optional_list("--w", self.w) or [None]:
            for m in optional_list("--m", self.m) or [None]:
                yield replace(self, w=None if w is None else str(w), m=None if m is None else str(m))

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
        name, given = (
            self.name or ("gsy" if self.beta is not None else "optimal" if self.w else None),
            self._given(),
        )
        if name is None:
            raise InvalidInput(f"name a net: a file, or one of {', '.join(_CONSTRUCTIONS)}")
        if name in _CONSTRUCTIONS:
            given |= {"alpha": 2 if self.alpha is None else self.alpha} if name == "optimal" else {}
            net = _called(_CONSTRUCTIONS[name], name, given)
        elif name != "-" and not Path(name).exists():
            raise InvalidInput(f"{brief(name)} is neither a file nor one of {', '.join(_CONSTRUCTIONS)}")
        else:
            net = _called(en.read_net, "a file", {"path": name} | given)
        if self.project is not None:
            net = net.project(integer_list("--project", self.project))
        if self.interlace is not None:
            net = en.interlace(net, self.interlace)
        return net if self.scramble is None else en.linear_scramble(net, seed=self.scramble)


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
    """Replace a command's parameter `source` by the options of `NetOptions`, and run it under their limits."""
    shared = inspect.signature(NetOptions).parameters
    own = inspect.signature(command).parameters

    @wraps(command)
    def wrapper(**options: Any) -> int | None:
        source = NetOptions(**{name: options.pop(name) for name in shared})
        with en.limits(max_seconds=source.max_seconds, max_megabytes=source.max_megabytes), progress():
            return command(source=source, **options)

    merged = [p for name in own for p in (shared.values() if name == "source" else [own[name]])]
    parameters = [p.replace(kind=p.KEYWORD_ONLY) for p in merged]
    wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {p.name: p.annotation for p in parameters}
    return wrapper


def shifted(net: DigitalNet, seed: int | None) -> PointSet:
    return net if seed is None else en.digital_shift(net, seed=seed)
