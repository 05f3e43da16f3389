"""A declared statement: from a function on a `Case` to a checker, its options and its default cases."""

import inspect
import numbers
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial, update_wrapper
from itertools import product
from typing import Any

from exactnet import WEIGHT_METHODS, DigitalNet, ExactnetError, InvalidInput, random_net
from exactnet._support import arguments as check

from ._case import Case, Misfit
from ._formulas import Formula
from ._parameters import Options, checked, is_net, is_option, line_values, option_values, parameters_of
from ._results import Json, Result, Verdict

SETTINGS = ("method", "effort")
YOURS = "yours"


def any_net(*, b: int = 2, s: int = 2, m: int = 3, n: int | None = None, seed: int = 0) -> DigitalNet:
    return random_net(b=b, s=s, m=m, n=n, seed=seed)


def net_label(parameter: str) -> str:
    return "P" if parameter == "net" else parameter.upper()


def combinations(options: Options) -> Iterator[Json]:
    return (dict(zip(options, values, strict=True)) for values in product(*options.values()))


def _is_plain(value: Any) -> bool:
    """Whether a report can hold it, so that `verify` can pass it again."""
    if isinstance(value, tuple | list):
        return all(map(_is_plain, value))
    return value is None or isinstance(value, numbers.Rational | str)


def _among(values: Json, function: Callable[..., Any] | None) -> Json:
    return {name: value for name, value in values.items() if name in parameters_of(function)}


@dataclass(eq=False, repr=False)
class Statement:
    """A declared statement. Call it, without the `case` and with an optional `time_limit`, to get a `Result`.

    `statement` makes one, and describes its attributes.

    Examples:
        >>> from proofs_check import lemma6
        >>> lemma6.name, lemma6.options[:4]
        ('lemma6', ['b', 'r', 'alpha', 'digits'])
    """

    function: Callable[..., None]
    cases: str | Sequence[str] = ""
    defaults: str | None = None
    nets: Callable[..., DigitalNet] | None = None
    complete: Callable[..., Json] | None = None
    methods: Sequence[str] = WEIGHT_METHODS
    position: int = 0
    only_by_name: bool = False
    picture: Callable[..., Any] | None = None

    def __post_init__(self) -> None:
        update_wrapper(self, self.function)
        self.name = self.function.__name__.replace("_", "-")
        self.title = (inspect.getdoc(self.function) or "").partition("\n")[0]
        self._own = dict(list(parameters_of(self.function).items())[1:])
        if not parameters_of(self.function) or "time_limit" in self._own:
            raise InvalidInput(f"{self.name} must take the case first, and leave time_limit to its caller")
        limit = inspect.Parameter("time_limit", inspect.Parameter.KEYWORD_ONLY, default=None, annotation=float | None)
        self.__signature__ = inspect.Signature([*self._own.values(), limit], return_annotation=Result)
        self.net_parameter = next((name for name, each in list(self._own.items())[:1] if is_net(each)), None)
        self.nets = (self.nets or any_net) if self.net_parameter else None
        own = [name for name, each in self._own.items() if is_option(each) and not is_net(each)]
        listed = dict.fromkeys([*parameters_of(self.complete), *parameters_of(self.nets), *own])
        self.options = [name for name in listed if name not in SETTINGS]
        self._lines = [line_values(line) for line in ([self.cases] if isinstance(self.cases, str) else self.cases)]
        unstated = {} if self.complete else self._lines[0]
        self._defaults = unstated if self.defaults is None else line_values(self.defaults)
        if unknown := [name for line in self._lines for name in line if name not in self.options]:
            raise InvalidInput(f"the cases of {self.name} give {unknown[0]}, which is none of its parameters")

    def __repr__(self) -> str:
        return f"<Statement {self.name}>"

    def __reduce__(self) -> str:
        return self.function.__qualname__

    @property
    def formulas(self) -> list[Formula]:
        """Those that its module states or imports."""
        return [each for each in self.function.__globals__.values() if isinstance(each, Formula) and each.lead]

    def __call__(self, *arguments: Any, time_limit: float | None = None, **named: Any) -> Result:
        case = Case(self.name)
        with case._running(time_limit, in_grid=False):
            self._apply(case, self.__signature__.bind(*arguments, **named).arguments)
        return case._result()

    def _apply(self, case: Case, arguments: Json) -> None:
        """The engine, and not the declaration, checks the arguments and records them."""
        if missing := [
            name for name, each in self._own.items() if each.default is each.empty and name not in arguments
        ]:
            raise InvalidInput(f"{self.name} needs a value for --{missing[0].replace('_', '-')}")
        values = {name: checked(each, arguments.get(name, each.default)) for name, each in self._own.items()}
        case._method = check.choice("method", values.get("method", "auto"), ("auto", *self.methods))
        for name, value in values.items():
            if isinstance(value, DigitalNet):
                case.nets[net_label(name)] = value
            if name not in (*SETTINGS, self.net_parameter):
                is_default = value is self._own[name].default
                case._arguments[name] = value if _is_plain(value) else None if is_default else YOURS
        self.function(case, **values)

    def grids(self, options: Options, *, own_net: bool = False, named: bool = True) -> list[Options]:
        """The values of its parameters: those of the options that it takes, or else its default cases."""
        own, own_net = {name: options[name] for name in options if name in self.options}, own_net and bool(self.nets)
        if not (own or own_net) or (self.only_by_name and not named):
            return self._lines
        left_out = {name: values for name, values in self._defaults.items() if name not in own}
        return [own | (_among(left_out, self.function) if own_net else left_out)]

    def _chosen(self, given: Json, *, own_net: bool = False) -> Json:
        """A case's parameters. An option that they do not depend on is left out."""
        given = {name: given[name] for name in self._defaults if name in given} | given
        completed = self.complete(**_among(given, self.complete)) if self.complete else {}
        chosen = completed | {name: given[name] for name in given if name not in parameters_of(self.complete)}
        if own_net and self.nets:
            wanted = [name for name, each in self._own.items() if name in given or each.default is each.empty]
            chosen = {name: value for name, value in chosen.items() if name in wanted}
        return {name: value for name, value in chosen.items() if value is not None}

    def _depends_on(self, name: str, given: Json, *, own_net: bool) -> bool:
        value = given[name]
        other = given | {name: value + 1 if isinstance(value, int) else (value, 0)}
        with suppress(ExactnetError, TypeError):
            return self._chosen(given, own_net=own_net) != self._chosen(other, own_net=own_net)
        return True

    def _build(self, chosen: Json) -> DigitalNet:
        assert self.nets is not None
        taken = parameters_of(self.nets)
        if missing := [name for name, each in taken.items() if each.default is each.empty and name not in chosen]:
            raise InvalidInput(f"the nets of {self.name} need a value for --{missing[0].replace('_', '-')}")
        try:
            return self.nets(**_among(chosen, self.nets))
        except InvalidInput as error:  # A family such as Faure's lacks some sizes, and its grid goes on without them.
            raise error if self.complete or self.nets is any_net else Misfit(str(error)) from None

    def run(
        self, given: Json, net: DigitalNet | None = None, *, time_limit: float | None = None, **settings: Any
    ) -> Result:
        """One case of a grid: its other parameters are filled in, and its net is built, within the time limit.

        Args:
            given: A value for some of its options.
            net: A net to take in place of the one that the options describe.
            time_limit: In seconds.
            **settings: `method` and `effort`, for a statement that takes them.
        """
        return self._run(Case(self.name), given, net, time_limit, settings)

    def _run(self, case: Case, given: Json, net: DigitalNet | None, time_limit: float | None, settings: Json) -> Result:
        chosen, own_net = given, net is not None and bool(self.nets)
        with case._running(time_limit, in_grid=True):
            chosen = self._chosen(given, own_net=own_net)
            nets = {self.net_parameter: net or self._build(chosen)} if self.net_parameter else {}
            self._apply(case, _among(chosen | settings | nets, self.function))
        return case._result(chosen, None if own_net else given)

    def as_test(self, **options: str) -> Callable[[], None]:
        """A function for pytest: no default case may fail or be undecided, and at least one must apply.

        Args:
            **options: Other cases, as in `as_test(b="2,3", m="2..6")`.
        """
        values = {check.choice("an option", name, self.options): option_values(name, options[name]) for name in options}

        def test() -> None:
            results = [self.run(given) for grid in self.grids(values) for given in combinations(grid)]
            bad = [result for result in results if result.verdict in (Verdict.FAILS, Verdict.UNDECIDED)]
            if bad or all(result.verdict == Verdict.NOT_APPLICABLE for result in results):
                raise AssertionError("\n" + "\n".join(map(str, (bad or results)[:3])))

        return test


def statement(function: Callable[..., None] | None = None, /, **declaration: Any) -> Any:
    """Declare a statement. The paper's are declared in the same way.

    The function takes a `Case`, then `net` if it is about one, then its parameters. Each parameter becomes an option
    of `proofs-check`, and an annotation such as `Prime` or `Positive` is enforced. The first line of its docstring
    is its title.

    Args:
        function: The declaration itself, when this decorates it without arguments.
        **declaration: Any of the following.

    Other Parameters:
        cases (str | Sequence[str]): Its default cases: lines such as "b=2,3 m=1..4", each standing for every
            combination.
        defaults (str): A line of values for the options that a user leaves out; by default the first of `cases`.
        nets (Callable): Builds the net from its own keyword arguments, which become options too, as `exactnet.sobol`
            does from s and m. Without it the statement is about any net: it gets random ones, by b, s, m, n and seed.
        complete (Callable): Takes options as keyword arguments, and returns the parameters that they imply.
        methods (Sequence[str]): The values that its parameter `method` takes.
        position (int): Its place in a run.
        only_by_name (bool): Keep to the default cases unless the statement is asked for by name.
        picture (Callable): Takes the options, and returns the `Picture` that `--plot` draws.

    Examples:
        >>> import exactnet as en
        >>> from proofs_check.toolkit import TValueAtMost
        >>> @statement(cases="b=5 s=1..5 m=3", nets=en.faure)
        ... def faure_is_perfect(case, net):
        ...     case.claim(TValueAtMost("t", net, 1, 0))
        >>> faure_is_perfect(en.faure(b=7, s=7, m=3)).verdict.value
        'holds'
        >>> faure_is_perfect.as_test()()
    """
    return partial(Statement, **declaration) if function is None else Statement(function, **declaration)


@dataclass(frozen=True)
class Picture:
    """A table of coloured cells over k and l.

    Attributes:
        title: Text for matplotlib.
        cells: For each k and l, an index into `legend`.
        legend: Pairs of a colour and its meaning.

    Examples:
        >>> Picture("k = l", [[1, 0], [0, 1]], [("white", "no"), ("black", "yes")]).title
        'k = l'
    """

    title: str
    cells: Any
    legend: Sequence[tuple[str, str]]
