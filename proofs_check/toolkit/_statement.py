"""A declared statement: from a function on a `Case` to a checker, its options and its default cases."""

import inspect
import logging
import numbers
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from contextvars import ContextVar
from dataclasses import dataclass
from functools import partial, update_wrapper
from typing import Any

import numpy as np

from exactnet import WEIGHT_METHODS, ExactnetError, InvalidInput
from exactnet._support import arguments as check
from exactnet._support.clock import deadline
from exactnet._support.text import brief

from ._case import Case, Misfit
from ._every_net import EVERY_NET, Listing, failure_at
from ._formulas import Formula
from ._grids import Bases, combinations, disjoint
from ._hunt import hunt_as_test
from ._hunt.space import Space
from ._kinds import Kind
from ._parameters import (
    NETS,
    Options,
    checked,
    flag,
    is_net,
    is_option,
    line_values,
    option_values,
    parameters_of,
    takes_a_prime,
)
from ._results import Claim, Json, Result, Verdict, html_table
from ._slips import refuse_slips_in
from ._supply import Group, Supply, any_net

SETTINGS = ("method", "effort")
YOURS = "yours"
# While a user's file loads, all the statements that it makes, so that none is lost without a word.
being_declared: ContextVar[list["Statement"] | None] = ContextVar("being_declared", default=None)


def net_label(parameter: str) -> str:
    return "P" if parameter == "net" else parameter.upper()


def _is_plain(value: Any) -> bool:
    """Whether a report can hold it, so that `verify` can pass it again."""
    if isinstance(value, tuple | list):
        return all(map(_is_plain, value))
    return value is None or isinstance(value, numbers.Rational | str)


def _require_nothing(case: Case, returned: Any) -> None:
    """A claim that a statement returns would never be tested."""
    for each in returned if isinstance(returned, tuple | list) else [returned]:
        if isinstance(each, Kind | Iterator) or (case.claims and (each is False or each is np.False_)):
            raise InvalidInput("a statement makes its claims with case.claim(...), and cannot return or yield them")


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

    function: Callable[..., Any]
    cases: str | Sequence[str] = ""
    defaults: str | None = None
    nets: Any = None
    complete: Callable[..., Json] | None = None
    methods: Sequence[str] = WEIGHT_METHODS
    position: int = 0
    only_by_name: bool = False
    picture: Callable[..., Any] | None = None

    def __post_init__(self) -> None:
        update_wrapper(self, self.function)
        refuse_slips_in(self.function)
        self.name = self.function.__name__.replace("_", "-")
        self.title = (inspect.getdoc(self.function) or "").partition("\n")[0]
        self._own = dict(list(parameters_of(self.function).items())[1:])
        if not parameters_of(self.function) or "time_limit" in self._own:
            raise InvalidInput(f"{self.name} must take the case first, and leave time_limit to its caller")
        limit = inspect.Parameter("time_limit", inspect.Parameter.KEYWORD_ONLY, default=None, annotation=float | None)
        self.__signature__ = inspect.Signature([*self._own.values(), limit], return_annotation=Result)
        self._as_written = [self.cases] if isinstance(self.cases, str) else self.cases
        self._lines = [line_values(line) for line in self._as_written] or [{}]
        self._find_nets()
        own = [name for name, each in self._own.items() if is_option(each) and not is_net(each)]
        listed = dict.fromkeys([*parameters_of(self.complete), *parameters_of(self.nets), *own])
        self.options = [name for name in listed if name not in (*SETTINGS, *self.net_parameters)]
        self._defaults = self._lines  # They supply what the options leave out.
        if self.complete or self.defaults is not None:
            self._defaults = [line_values(self.defaults or "")]
        if unknown := [name for line in self._lines + self._defaults for name in line if name not in self.options]:
            raise InvalidInput(f"the cases of {self.name} give {unknown[0]}, which is none of its parameters")
        asks_for_prime = any(map(takes_a_prime, (self.function, self.nets, self.complete)))
        self.bases = Bases.PRIME if asks_for_prime else Bases.PRIME_POWER if self.nets else Bases.ANY
        self.grids({})  # It refuses a base that does not fit.
        if (declared := being_declared.get()) is not None:
            declared.append(self)

    def _find_nets(self) -> None:
        """The first parameter may be a net. Then `nets` also supplies each other net that has no default."""
        first, nets = next(iter(self._own.values()), None), self.nets
        is_free = first and first.annotation is first.empty and first.kind is not first.KEYWORD_ONLY
        if first and (is_net(first) or (nets is not None and is_free and first.name not in self._lines[0])):
            others = [name for name, each in self._own.items() if is_net(each) and each.default is each.empty]
            self.net_parameters = list(dict.fromkeys([first.name, *others]))
            self.nets = any_net if nets is None else nets if callable(nets) else lambda: nets
        elif nets is None:
            self.net_parameters = []
        else:
            raise InvalidInput(f"{self.name} has nets=, so it must take a net after the case")
        self.net_parameter = self.net_parameters[0] if self.net_parameters else None
        if len(set(map(net_label, self.net_parameters))) < len(self.net_parameters):
            raise InvalidInput(f"two nets of {self.name} would have one label, as net and p are both P; rename one")

    def __repr__(self) -> str:
        return f"<Statement {self.name}>"

    def _repr_html_(self) -> str:
        rows = [("takes", ", ".join(self._own)), ("options", " ".join(map(flag, self.options)))]
        return html_table([*rows, ("default cases", "; ".join(self._as_written))], heading=(self.name, self.title))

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

    def _apply(self, case: Case, arguments: Json, *, built: bool = False) -> None:
        """The engine, and not the declaration, checks the arguments and records them. `built` nets are not "yours"."""
        values = self._checked(arguments)
        self._record(case, values, built=built)
        _require_nothing(case, self.function(case, **values))

    def _checked(self, arguments: Json, *, without: Sequence[str] = ()) -> Json:
        own = {name: each for name, each in self._own.items() if name not in without}
        for name, each in own.items():
            if each.default is each.empty and name not in arguments:
                may_be_net = self.nets and each.annotation is each.empty and each.kind is not each.KEYWORD_ONLY
                hint = "; if it is a net, annotate it as DigitalNet" if may_be_net else ""
                raise InvalidInput(f"{self.name} needs a value for {flag(name)}{hint}")
        check.choice("method", arguments.get("method", "auto"), ("auto", *self.methods))
        return {name: checked(each, arguments.get(name, each.default)) for name, each in own.items()}

    def _record(self, case: Case, values: Json, *, built: bool) -> None:
        case._method = values.get("method", "auto")
        unlabelled = (*SETTINGS, *self.net_parameters[: None if built else 1])
        for name, value in values.items():
            if isinstance(value, NETS):
                case.nets[net_label(name)] = value  # type: ignore[assignment]
            if name not in unlabelled:
                is_default = value is self._own[name].default
                case._arguments[name] = value if _is_plain(value) else None if is_default else YOURS

    def grids(self, options: Options, *, own_net: bool = False, named: bool = True) -> list[Options]:
        """The values of its parameters: its default cases, changed by the options that it takes."""
        return disjoint([self.bases.kept_in(grid) for grid in self._asked_for(options, own_net, named)])

    def _asked_for(self, options: Options, own_net: bool, named: bool) -> list[Options]:
        taken, own_net = {name: options[name] for name in options if name in self.options}, own_net and bool(self.nets)
        if not (taken or own_net) or (self.only_by_name and not named):
            return self._lines
        lines = [_among(line, self.function) if own_net else line for line in self._defaults]
        return [taken | {name: values for name, values in line.items() if name not in taken} for line in lines]

    def _omissions(self, options: Options, own_net: bool = False, named: bool = True) -> Iterator[str]:
        """In words, what its cases or these options name and its grids lack."""
        grids = self._asked_for(options, own_net, named)
        if bases := sorted({b for grid in grids for b in grid.get("b", ()) if not self.bases.admits(b)}):
            yield f"b must be a {self.bases}, which leaves out b = {brief(bases).strip('()')}"
        # The paper's default cases are only examples, and the manual says what stands in for them.
        if not (own_net or str(self.function.__module__).startswith("proofs_check.")):
            lost = {
                name for line in self._lines for name in line if all(line[name] != each.get(name) for each in grids)
            }
            if names := ", ".join(sorted(lost - options.keys())):
                yield f"with these options it takes {names} from its defaults, and not from its cases"

    def _chosen(self, given: Json, *, own_net: bool = False) -> Json:
        """A case's parameters. An option that they do not depend on is left out."""
        given = {name: given[name] for name in self._defaults[0] if name in given} | given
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

    def _supply(self, chosen: Json) -> Supply:
        for name, each in parameters_of(self.nets).items():
            if each.default is each.empty and name not in chosen:
                raise InvalidInput(f"the nets of {self.name} need a value for {flag(name)}")
        blames_options = bool(self.complete) or self.nets is any_net
        return Supply(self.nets, _among(chosen, self.nets), len(self.net_parameters), blames_options=blames_options)

    def _labelled(self, group: Group) -> Json:
        return dict(zip(map(net_label, self.net_parameters), group, strict=False))

    def _nets_for(self, given: Json) -> Json:
        return self._labelled(self._supply(self._chosen(given)).group or ())

    def _lists_nets(self, given: Json) -> bool:
        """Whether the case with these options is about every net of a list."""
        with suppress(Misfit):
            return bool(self.nets) and self._supply(self._chosen(given)).group is None
        return False

    def _every_net_failure(self, given: Json, position: int, nets: Json) -> Claim | None:
        """The last claim of a case that fails on these nets, or None if others stand at that place in its list."""
        listing = self._listing(self._supply(chosen := self._chosen(given)), given, chosen, {})
        listing.skip_to(check.integer("position", position, 0))
        own = self._labelled(listing.take() or ())
        return failure_at(position, own) if own and own.items() <= nets.items() else None

    def run(self, given: Json, net: Any = None, *, time_limit: float | None = None, **settings: Any) -> Result:
        """One case of a grid: its other parameters are filled in, and its nets are built, within the time limit.

        Args:
            given: A value for some of its options.
            net: A net to take in place of those that the options describe; a tuple if the statement takes several.
            time_limit: In seconds.
            **settings: `method` and `effort`, for a statement that takes them.
        """
        with deadline(time_limit):
            begun = self._run(Case(self.name), given, net, None, settings)
            return begun if isinstance(begun, Result) else begun.test().result(self.name, given)

    def _run(self, case: Case, given: Json, net: Any, time_limit: float | None, settings: Json) -> Result | Listing:
        """The result; or, for a case about every net of a list, that list with nothing tested yet."""
        chosen, own_net = given, net is not None and bool(self.nets)
        with case._running(time_limit, in_grid=True):
            chosen = self._chosen(given, own_net=own_net)
            group = net if isinstance(net, tuple) else (net,)
            if self.nets and not own_net:
                if (supply := self._supply(chosen)).group is None:
                    return self._listing(supply, given, chosen, settings)
                group = supply.group
            nets = dict(zip(self.net_parameters, group, strict=False))
            self._apply(case, _among(chosen | settings | nets, self.function), built=not own_net)
        return case._result(chosen, None if own_net else given)

    def _listing(self, supply: Supply, given: Json, chosen: Json, settings: Json) -> Listing:
        values = self._checked(_among(chosen | settings, self.function), without=self.net_parameters)
        self._record(blank := Case(self.name), values, built=True)
        labels = list(map(net_label, self.net_parameters))

        def run(group: Group) -> Case:
            case = Case(self.name)
            case._reserved.append(EVERY_NET)
            case._method, case._arguments = blank._method, blank._arguments
            case.nets = dict(zip(labels, group, strict=True)) | blank.nets
            with case._running(None, in_grid=True):
                _require_nothing(
                    case, self.function(case, **dict(zip(self.net_parameters, group, strict=True)), **values)
                )
            return case

        return Listing(supply, run, blank._result(chosen, given), chosen, labels)

    def as_test(self, *, hunt: bool = False, examples: int | None = None, **options: str) -> Callable[[], None]:
        """A function for pytest: no default case may fail or be undecided, and at least one must apply.

        Args:
            hunt: Then look for a counterexample, as `--hunt` does. Enough of its examples must apply.
            examples: How many the hunt tries; by default it goes by the clock.
            **options: Other cases, as in `as_test(b="2,3", m="2..6")`.
        """
        values = {check.choice("an option", name, self.options): option_values(name, options[name]) for name in options}
        if examples is not None:
            hunt, examples = True, check.positive("examples", examples)

        def test() -> None:
            for omission in self._omissions(values):
                logging.getLogger("exactnet").warning("%s: %s", self.name, omission)
            results = [self.run(given) for grid in self.grids(values) for given in combinations(grid)]
            bad = [result for result in results if result.verdict in (Verdict.FAILS, Verdict.UNDECIDED)]
            if bad or (not hunt and all(result.verdict == Verdict.NOT_APPLICABLE for result in results)):
                raise AssertionError("\n" + "\n".join(map(str, (bad or results)[:3])))
            if hunt:
                hunt_as_test(Space(self, values, own_net=False, named=True), examples)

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
        defaults (str): A line of values for the options that a user leaves out. Without it, an option changes each
            line of `cases`.
        nets (Callable): Builds the net from its own keyword arguments, which become options too, as `exactnet.sobol`
            does from s and m. Without it the statement is about any net: it gets random ones, by b, s, m, n and seed.
            If it yields nets, as `exactnet.all_nets` does, a case holds only if the statement is true on each of them.
            It raises `Misfit` for sizes that have no net. A statement that takes two nets, annotated as `DigitalNet`,
            gets the pairs that it gives, or else every pair of the nets that it yields.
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

        With `all_nets`, one case is every net of a size:

        >>> @statement(cases="b=2 s=3 m=2 t=0", nets=en.all_nets)
        ... def each_is_perfect(case, net):
        ...     case.claim(TValueAtMost("t", net, 1, 0))
        >>> each_is_perfect.run({"b": 2, "s": 3, "m": 2, "t": 0})["every-net"].figures
        {'listed': 8, 'applicable': 8, 'undecided': 0}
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
