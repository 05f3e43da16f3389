"""Why points fail: a flat list of causes, each declared once.

To add one, write a function under `@cause(kind, stage, rank, sentence)`, at the place where its finding should be
printed, and add its row to docs/oracle.md.

- The function is its test. It takes an account of how the points were made, and yields each account that this cause
  might turn it into. It may guess: the search holds every account against every value, and against chance.
- The `stage` says what it changes, and so which causes exclude each other.
- The `rank` says how unlikely it is. The account with the least sum wins, so a special case ranks below the general.
- The `sentence` takes the account that won, and gives the message and the details of the finding.
- `confirm`, if given, can refuse an account that gives every value and would still mislead.
- A slow test that is of use only together with another cause has that one's rank as its `delay`.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from ..._net import ORDERS, DigitalNet
from ..._points.cells import Grid, digits_within
from ..._support.text import brief, scientific
from .._decide.affine import Affine
from .._decide.nested import Nested
from .._decide.scrambles import SCRAMBLES, Scramble, scramble_of
from .._decide.wording import listed, named, short
from . import starts
from .accounts import KINDS, Account, Cause, Sentence, Stage
from .arithmetic import ARITHMETIC, Line, likely_bounds
from .bases import likely_bases
from .directions import any_matrix, columns_seen, direction_of, sobol_coordinate
from .families import MOST_INTERLACING, SOBOL, Family, Source, distinct, families
from .roundings import roundings

Accounts = Iterator[Account]
Test = Callable[[Account], Accounts]
Declaration = Callable[[Test], Test]
CAUSES: list[Cause] = []

_LEAST_ROWS = 4  # To show a restart or a wrap. One odd row could be anything.
_LEAST_ROWS_TO_MOVE = 8  # With fewer, coordinates are too often alike by chance.
_ORIGINS_TRIED = 24
_WORDS = (2**8, 2**15, 2**16, 2**24, 2**31, 2**32, 2**53, 2**63, 2**64)
_ROWS_PER_WRONG_ROW = 16
_FEW_ENTRIES = 2
_WIDTHS_OF_A_MOVE = 16
_GUESSES = 4
_SHOWN = 3


def cause(kind: str, stage: Stage, rank: int, sentence: Callable[[Account], Sentence], **more: Any) -> Declaration:
    def declare(test: Test) -> Test:
        CAUSES.append(Cause(kind, stage, rank, test, sentence, **more))
        return test

    return declare


def _vector(numbers: Sequence[Fraction]) -> str:
    if len(set(numbers)) == 1:
        return short(numbers[0])
    inside = ", ".join([short(number) for number in numbers[:_SHOWN]] + ["…"] * (len(numbers) > _SHOWN))
    return "about " * ("about" in inside) + f"({inside.replace('about ', '')})"


# Another net, or the same values in other places.


def _from(account: Account, source: Source, surcharge: int = 0) -> Account:
    grid = account.grid if source.b == account.grid.b else Grid(account.grid.sample, source.b)
    interlacing = source.family.interlacing if source.family else account.interlacing
    indices = replace(account.indices, field=source.field)
    return account.but(source=source, grid=grid, indices=indices, interlacing=interlacing, surcharge=surcharge)


def _from_families(account: Account, candidates: Sequence[Family]) -> Accounts:
    sources = distinct([account.source, *(Source(family=family) for family in candidates)], account.s)
    for place, source in enumerate(sources[1:]):
        if account.indices.last < source.b**source.m:
            yield _from(account, source, surcharge=place)


def _alike(family: Family, b: int, interlacing: int) -> list[Family]:
    return [own for own in families(b, interlacing) if (own.name, own.convention) == (family.name, family.convention)]


def _base(account: Account) -> Sentence:
    b, what, net = account.source.b, account.source.family or "these matrices", account.question.net
    return f"the points are those of {what} in base {b}, not {net and net.b}", {"b": b}


@cause("base", Stage.SOURCE, 30, _base)
def another_base(account: Account) -> Accounts:
    net, own = account.question.net, account.source.family
    for b in (b for b in likely_bases(account.grid.sample) if net and b != net.b):
        if own:
            yield from _from_families(account, _alike(own, b, own.interlacing) or families(b, own.interlacing)[:1])
        elif isinstance(net, DigitalNet) and b**net.m > account.indices.last:
            yield _from(account, Source(DigitalNet(net.entries.astype(object) % b, b)))


def _interlacing(account: Account) -> Sentence:
    found, own = account.interlacing, account.question.families[0].interlacing
    how = "not interlaced" if found == 1 else f"interlaced at order {found}"
    wanted = "is not" if own == 1 else f"is interlaced at order {own}"
    return f"the points are {how}, and the net {wanted}", {"interlacing": found}


@cause("interlacing", Stage.SOURCE, 30, _interlacing)
def another_interlacing(account: Account) -> Accounts:
    for own in account.question.families[:1]:
        for order in sorted({*range(1, MOST_INTERLACING)} - {own.interlacing}):
            yield from _from_families(account, _alike(own, own.b, order))


def _other_families(account: Account, *, same_name: bool) -> Accounts:
    own = account.question.families
    others = [family for family in families(own[0].b, own[0].interlacing) if family not in own] if own else []
    return _from_families(account, [other for other in others if (other.name in [f.name for f in own]) == same_name])


def _convention(account: Account) -> Sentence:
    assert account.source.family and account.question.net
    convention, n = account.source.family.convention, account.digits_used()
    whose = "Bratley, Fox and Niederreiter" if convention == "bratley-fox" else "Niederreiter's paper"
    advice = f"give niederreiter --convention {convention}" + f" --n {n}" * (n > account.question.net.n)
    return f"the points are right in the convention of {whose}: {advice}", {"convention": convention}


def _family(account: Account) -> Sentence:
    found = account.source.family
    assert found
    return f"the points are those of {found}", {"family": found.name, "convention": found.convention}


cause("convention", Stage.SOURCE, 31, _convention)(partial(_other_families, same_name=True))
cause("family", Stage.SOURCE, 32, _family)(partial(_other_families, same_name=False))


def _layout(stored: str, read: str, account: Account) -> Sentence:
    return f"the values were stored a {stored} at a time, and read a {read} at a time", {"stored_by": stored}


def _rearranged(move: Callable[[np.ndarray], np.ndarray], account: Account) -> Accounts:
    if min(account.s, account.indices.count) > 1:
        yield account.but(grid=Grid(account.grid.sample.rearranged(move), account.grid.b, account.grid.n))


cause("layout", Stage.SOURCE, 24, partial(_layout, "coordinate", "point"))(
    partial(_rearranged, lambda table: table.reshape(table.shape[::-1]).T)
)
cause("layout", Stage.SOURCE, 25, partial(_layout, "point", "coordinate"))(
    partial(_rearranged, lambda table: table.T.reshape(table.shape))
)


# Other indices.


def _in_order(order: str, account: Account) -> Accounts:
    if account.indices.order != order:
        yield account.but(indices=replace(account.indices, order=order))


cause("gray-order", Stage.ORDER, 10, lambda _: ("the points come in Gray-code order", {}))(partial(_in_order, "gray"))
cause("permuted", Stage.ORDER, 10, lambda _: ("the points come in natural order, not in Gray-code order", {}))(
    partial(_in_order, ORDERS[0])
)


def _permuted(account: Account) -> Sentence:
    steps = account.indices.offsets
    runs = np.split(steps.astype(object) + account.indices.start, np.flatnonzero(np.diff(steps) != 1)[:_SHOWN] + 1)
    which = ": " + ", then ".join(named("point", run.tolist()) for run in runs) if len(runs) <= _SHOWN else ""
    return f"the right points in another order{which}", {}


def _is_only_shuffled(account: Account) -> bool:
    """Any one coordinate with the right values can be sorted into place, so all must fit as they are."""
    return not (account.moved or account.replaced or account.leaves_a_rest or account.change in SCRAMBLES)


@cause("permuted", Stage.SHUFFLE, 11, _permuted, confirm=_is_only_shuffled)
def shuffled(account: Account) -> Accounts:
    indices, skipped = account.indices, account.indices.start - account.question.start
    is_whole = indices.steps is None and 1 < indices.count == account.grid.sample.count
    if account.is_of_the_net and is_whole and skipped in (0, 1) and account.s <= account.source.s:
        for steps in starts.shuffles(account.grid, [account.coordinate(j) for j in range(account.s)], indices):
            yield from account.at(indices.start, steps)


def _offset(account: Account) -> Sentence:
    indices, beyond = account.indices, account.grid.sample.count - account.indices.count
    message = f"these are the points from index {brief(indices.start)} on"
    if account.change in SCRAMBLES:
        message += f", modulo {indices.b}^{indices.columns}"
    elif (account.question.start, indices.start) == (0, 1):
        message += ", so the origin is skipped"
    return message + f" ({beyond:,} of them beyond the net, and not checked)" * bool(beyond), {"start": indices.start}


def _decoded(account: Account) -> set[tuple[int, int]]:
    """Rows with indices that give their digits. A coordinate may be wrong, and the table may be shifted."""
    source, found = account.source, set[tuple[int, int]]()
    s = min(account.s, source.s, 4 if source.family else _ORIGINS_TRIED)
    for digits in {account.digits, source.n, min(account.digits_shown or source.n, source.n)}:
        for first, count in {(0, s), (0, 1), (1, s), (1, 1)}:
            if nets := [source.coordinate(i).with_rows(digits) for i in range(first, min(source.s, first + count))]:
                found.update(starts.by_digits(account.grid, nets, account.indices))
    return found


@cause("offset", Stage.START, 12, _offset)
def another_start(account: Account) -> Accounts:
    indices = account.indices
    votes = Counter(index - int(indices.offsets[row]) for row, index in account.question.once(_decoded, account))
    found = {*sorted((start for start in votes if votes[start] > 1), key=lambda own: (-votes[own], own))[:_GUESSES]}
    found |= {0, indices.start - 1, indices.start + 1, *starts.by_grouping(account.grid, account.source, indices)}
    for start in sorted(found - {indices.start}):
        yield from account.at(start, indices.steps)


@cause("offset", Stage.START, 12, _offset, delay=14)
def another_start_under_arithmetic(account: Account) -> Accounts:
    source, shown, found = account.source, account.digits_shown, set[int]()
    is_plain = account.indices.steps is None and account.is_of_the_net
    for digits in {min(shown or source.n, source.n), account.digits} if is_plain else ():
        nets = [source.coordinate(i).with_rows(digits) for i in range(min(source.s, 4))]
        nets = [replace(net, is_open=not source.family and (shown or digits + 1) > digits) for net in nets]
        found.update(starts.by_distances(account.grid, nets, account.indices, source.b**source.m))
    for start in sorted(found - {account.indices.start}):
        yield from account.at(start, None)


def _stride(account: Account) -> Sentence:
    start, stride = account.indices.start, int(account.indices.offsets[1])
    first = ", ".join(brief(start + k * stride) for k in range(_SHOWN))
    return f"the index goes up by {stride:,} and not by 1: these are the points {first}, …", {"stride": stride}


@cause("stride", Stage.STEPS, 13, _stride)
def strided(account: Account) -> Accounts:
    if (indices := account.indices).count >= _LEAST_ROWS and account.is_of_the_net:
        known = account.question.once(_decoded, account)
        first, second = ([index for row, index in known if row == k] for k in (0, 1))
        strides = {z - a for a, z in product(first, second) if (2, 2 * z - a) in known}
        decoded = sorted(stride for stride in strides if 1 < stride < 2**60 // indices.count)[:_GUESSES]
        for stride in sorted({*decoded, *starts.strides_by_grouping(account.grid, account.source, indices)}):
            yield from account.at(indices.start, stride * np.arange(indices.count))


def _restarted(account: Account) -> Sentence:
    steps = account.indices.offsets
    rows = np.flatnonzero(steps == 0)[1:].tolist()
    length = (rows[1] if len(rows) > 1 else len(steps)) - rows[0]
    repeat = f"rows {rows[0]} to {rows[0] + length - 1} repeat rows 0 to {length - 1}"
    again = f", and again at {named('row', rows[1:], _SHOWN)}" if len(rows) > 1 else ""
    return f"the generator restarted, or its index wrapped: {repeat}{again}", {"rows": rows[:1000]}


@cause("restarted", Stage.STEPS, 11, _restarted)
def restarted(account: Account) -> Accounts:
    values, rows = account.grid.sample.values, np.arange(account.indices.count)
    is_first = np.asarray(values == values[0], dtype=bool).all(axis=1)
    lengths = np.diff(np.flatnonzero(is_first), append=len(rows))
    if len(lengths) > 1 and _LEAST_ROWS <= lengths[1] <= lengths[0]:
        yield from account.at(account.indices.start, rows - np.maximum.accumulate(rows * is_first))


def _wrapped(account: Account) -> Sentence:
    return f"the index wraps at {brief(account.modulus)}, and goes on from 0", {"modulus": account.modulus}


@cause("wrapped", Stage.SHUFFLE, 11, _wrapped, confirm=lambda account: account.change == "none")
def wrapped(account: Account) -> Accounts:
    """At the end of a machine word, or of a table with too few columns. From index 0 it is a restart."""
    indices, b = account.indices, account.indices.b
    if indices.steps is None and indices.start and not account.has("offset"):
        numbers = np.arange(indices.count, dtype=object) + indices.start
        tables = (b**k for k in range(indices.columns) if b**k > indices.start)
        for modulus in sorted({*_WORDS, *tables}, reverse=True):
            if modulus <= numbers[-min(_LEAST_ROWS, indices.count)]:
                yield from account.but(modulus=modulus).at(indices.start, numbers % modulus - indices.start)


# Other coordinates.


def _originals(account: Account) -> dict[int, int]:
    """For each coordinate that repeats another, that one. One in its own place is the original."""
    first_use: dict[int, int] = {}
    in_turn = sorted(range(account.s), key=lambda j: j in account.moved)
    return {j: first_use[account.origin(j)] for j in in_turn if first_use.setdefault(account.origin(j), j) != j}


def _moves(account: Account) -> Sentence:
    moved = sorted(account.moved.keys() - _originals(account).keys())
    origins = [account.origin(j) for j in moved]
    message = f"{named('coordinate', moved)} {'are' if len(moved) > 1 else 'is'} the net's {listed(origins)}"
    if len(steps := {i - j for i, j in zip(origins, moved, strict=True)}) == 1:
        message += f", so the table is shifted by {abs(steps.pop())}"
    if unchecked := sorted({*moved} - {*account.checked}):
        message += f" ({named('coordinate', unchecked)} beyond the net, and not checked)"
    return message, {"coordinates": tuple(map(account.origin, range(account.s)))}


@cause("coordinates", Stage.MOVES, 10, _moves)
def moved_coordinates(account: Account) -> Accounts:
    moved: dict[int, int] = {}
    offset = jumps = lost = 0
    for j in range(account.s if account.indices.count >= _LEAST_ROWS_TO_MOVE else 0):
        if account.fit(j) and j not in moved.values():
            continue
        near = dict.fromkeys([j + offset, j + 1, j - 1, j + 2, j - 2, *range(min(account.s + 2, _ORIGINS_TRIED))])
        fitting = (i for i in near if 0 <= i != j and account.fit(j, i) and i not in moved.values())
        origin = next((i for i in fitting if i >= account.s or i in moved or not account.fit(i)), None)
        if origin is None and j - 1 in moved and j < account.source.s <= j + offset:
            origin = j + offset
        if origin is not None:
            jumps, offset, moved[j] = jumps + (origin - j != offset), origin - j, origin
        elif 2 * (lost := lost + 1) > j + 2:
            return
    if moved:
        yield account.but(moved=moved, surcharge=20 * min(jumps - 1, 2))


def _repeats(account: Account) -> Sentence:
    pairs = sorted(_originals(account).items())
    message = ", ".join(f"coordinate {j} repeats coordinate {i}" for j, i in pairs[:2])
    return message + f", and {len(pairs) - 2:,} more are repeats" * (len(pairs) > 2), {"repeats": pairs}


@cause("repeated-coordinate", Stage.REPEATS, 20, _repeats)
def repeated_coordinates(account: Account) -> Accounts:
    if account.indices.count < _LEAST_ROWS_TO_MOVE or not any(map(account.fit, range(min(account.s, _SHOWN)))):
        return
    twins = {tuple(account.grid.sample.values[account.indices.probe, j].tolist()): j for j in account.fits}
    moved = dict(account.moved)
    for j in (j for j in account.checked if j not in account.fits):
        twin = twins.get(tuple(account.grid.sample.values[account.indices.probe, j].tolist()))
        others = [twin] if twin is not None else sorted(account.fits, key=lambda i: abs(i - j))[:_ORIGINS_TRIED]
        if (origin := next((i for i in map(account.origin, others) if account.fit(j, i)), None)) is not None:
            moved[j] = origin
    if moved != account.moved:
        yield account.but(moved=moved)


# Other digits.


def _truncated(account: Account) -> Sentence:
    of = f" of the {account.source.net.n}" if account.source.net and account.digits < account.source.net.n else ""
    return f"only the first {account.digits}{of} base-{account.grid.b} digits are kept", {"digits": account.digits}


@cause("truncated", Stage.DIGITS, 13, _truncated)
def truncated(account: Account) -> Accounts:
    if account.digits_shown and account.digits_shown < account.digits:
        yield account.but(kept=account.digits_shown)


def _more_digits(account: Account) -> Sentence:
    assert account.source.net
    message = f"the points have more base-{account.grid.b} digits than the net's {account.source.net.n}"
    if account.is_open:
        return f"{message}, and only those are judged", {"digits": None}
    return f"{message}, and all are right: give --n {account.digits_used()}", {"digits": account.digits_used()}


def _has_digits_and_not_noise(account: Account) -> bool:
    if not account.is_open or account.change == "scaled":
        return True
    if account.change != "none":
        return (account.digits_shown or 0) > account.digits
    closed = account.but(is_open=False)
    return all(any_matrix(account.grid, j, account.indices, closed.coordinate(j)) for j in account.fits)


@cause("more-digits", Stage.DIGITS, 15, _more_digits, confirm=_has_digits_and_not_noise)
def more_digits(account: Account) -> Accounts:
    if account.source.net and account.digits == account.source.net.n:
        known = {account.digits_shown or account.source.n, account.source.n}
        yield from (account.but(kept=kept) for kept in sorted(known) if account.digits < kept <= account.source.n)
        yield account.but(is_open=True, surcharge=1)


# Changed values.


def _changed(change: str, account: Account) -> Accounts:
    """A scramble hides a far start but for one carry, so each digit of such a start is one more guess."""
    indices = account.indices
    is_hidden = change in SCRAMBLES and account.has("offset")
    yield account.but(change=change, surcharge=(indices.last // (indices.b * indices.count)).bit_length() * is_hidden)


def _moves_the_values(account: Account) -> bool:
    """Any small error passes for a tiny constant or shift, so more than that is asked."""
    probe = account.indices.probe
    for j in account.fits:
        cells, own = account.grid.cells(j, probe), account.coordinate(j)
        gaps = abs(cells.middle - own.cells(account.indices.take(probe), cells.digits))
        if (gaps > _WIDTHS_OF_A_MOVE * cells.width).any():
            return True
    return False


def _scrambles_throughout(account: Account) -> bool:
    """Noise passes for a scramble of the last digits, and a slip in one coordinate can pass for one of its own."""
    question, indices, leading = account.question, account.indices, account.indices.columns * account.interlacing
    allowed = [kind for kind in KINDS if KINDS[kind] in question.allowed]
    if account.change in allowed:
        return True
    if (
        not allowed
        and len(question.wrong_coordinates) < account.s
        and 0 < (account.digits_shown or 0) <= account.digits
    ):
        return False
    if account.change == "nested" and indices.count >= _ROWS_PER_WRONG_ROW:
        for placed in (indices, replace(indices, start=question.start, steps=None)):
            kept, change = placed.columns * account.interlacing, ("none", *allowed)[-1]
            if all(map(account.but(indices=placed, change=change, kept=kept, is_open=True).gives, account.fits)):
                return False
    moved = 0
    for j in account.fits:
        cells = account.grid.cells(j, indices.probe)
        depth = min(cells.depth(_WIDTHS_OF_A_MOVE), leading)
        moved += int((cells.at(depth)[1] != account.coordinate(j).cells(indices.take(indices.probe), depth)).sum())
    return 4 * moved >= len(indices.probe) * len(account.fits)


def scramble_in(account: Account) -> Scramble:
    """That of the coordinates which the account fits."""
    models = {j: fit.model for j, fit in account.fits.items() if isinstance(fit.model, Affine | Nested)}
    nets = [account.coordinate(j) for j in models]
    return scramble_of(account.change, list(models.values()), nets, account.indices.field, account.interlacing)


def _digital_shift(account: Account) -> Sentence:
    found = scramble_in(account)
    scope = f", in its first {found.digits} digits" * (found.digits < account.digits)
    details = {"shift": found.shift, "digits": min(account.digits, found.digits)}
    return f"the net digitally shifted by {_vector(found.shift or ())}{scope}", details


def _scramble(account: Account) -> Sentence:
    found = scramble_in(account)
    return f"the points are {found} of the net: give --up-to {found.kind} if that is meant", {"digits": found.digits}


def _late_scramble(account: Account) -> Sentence:
    message = f"the points are {scramble_in(account)} made after interlacing, which can lose the order"
    return f"{message}: scramble before it", {"scramble": account.change}


cause("digital-shift", Stage.CHANGE, 16, _digital_shift, confirm=_moves_the_values)(partial(_changed, "shift"))
cause("linear-scramble", Stage.CHANGE, 35, _scramble, confirm=_scrambles_throughout)(partial(_changed, "linear"))
cause("nested-scramble", Stage.CHANGE, 60, _scramble, confirm=_scrambles_throughout)(partial(_changed, "nested"))


@cause("scrambled-after-interlacing", Stage.CHANGE, 40, _late_scramble, confirm=_scrambles_throughout)
def scrambled_late(account: Account) -> Accounts:
    if account.interlacing > 1 and account.source.net:
        yield account.but(change="linear", interlacing=1)
        yield account.but(change="nested", interlacing=1, surcharge=25)


def _lines(account: Account) -> list[Line]:
    return [fit.model for fit in account.fits.values() if isinstance(fit.model, Line)]


def _constant(account: Account) -> Sentence:
    lower = tuple(line.lower for line in _lines(account))
    return f"{_vector(lower)} is added to each {'value' if len(set(lower)) == 1 else 'point'}", {"constant": lower}


def _modulo(account: Account) -> Sentence:
    shift = tuple(line.lower for line in _lines(account))
    return f"{_vector(shift)} is added to each point modulo 1", {"shift": shift}


def _scaled(account: Account) -> Sentence:
    bounds = [(line.lower, line.lower + line.width) for line in _lines(account)]
    bounds = [account.grid.bounds[j] for j in account.fits] if account.grid.bounds else bounds
    sides = [f"[{short(beginning)}, {short(end)})" for beginning, end in bounds]
    box = " × ".join(sides[:_SHOWN] + ["…"] * (len(sides) > _SHOWN))
    box = f"{sides[0]} in each coordinate" if len(set(sides)) == 1 < len(sides) else box
    details = dict(zip(("lower", "upper"), zip(*bounds, strict=True), strict=True))
    return f"the points are scaled to {'about ' * ('about' in box)}{box.replace('about ', '')}", details


def _stretches(account: Account) -> bool:
    widths = [line.width for line in _lines(account)]
    return min(widths) > 0 and set(widths) != {1} and _moves_the_values(account)


cause("constant", Stage.CHANGE, 14, _constant, confirm=_moves_the_values)(partial(_changed, "constant"))
cause("shift-modulo-1", Stage.CHANGE, 17, _modulo, confirm=_moves_the_values)(partial(_changed, "modulo"))
cause("scaled", Stage.CHANGE, 18, _scaled, confirm=_stretches)(partial(_changed, "scaled"))


def _within(account: Account, bounds: Sequence[tuple[Fraction, Fraction]]) -> Account:
    grid = account.grid
    return account.but(grid=Grid(grid.sample, grid.b, grid.n, grid.rounding, tuple(bounds)))


@cause("scaled", Stage.BOUNDS, 19, _scaled, confirm=lambda account: account.change not in ("constant", "scaled"))
def scaled_to_round_bounds(account: Account) -> Accounts:
    """Unlike a line, this can come on top of a scramble."""
    if bounds := account.question.once(likely_bounds, account.grid.sample, account.grid.b):
        yield _within(account, bounds)


def _last_place(account: Account) -> Sentence:
    assert account.grid.bounds
    added, b = account.grid.bounds[0][0], account.grid.b
    unit = "a unit" if added * b ** (account.digits_shown or 0) == 1 else "half a unit"
    message = f"{short(added)} is added after the scramble: {unit} of the last of its {account.digits_shown} digits"
    return message, {"constant": added, "digits": account.digits_shown}


def _follows_a_scramble(account: Account) -> bool:
    return account.change in ("linear", "nested") and account.kept is None


def _with_last_place(share: Fraction, account: Account) -> Accounts:
    """All the values must be that share of a unit past a multiple of it."""
    digits, is_everywhere = account.digits_shown, len(account.question.wrong_coordinates) == account.s
    if digits and digits > account.indices.columns and is_everywhere and account.is_of_the_net:
        added = share / account.grid.b**digits
        lowered = _within(account, [(added, 1 + added)] * account.s)
        if all(lowered.grid.cells(j, account.indices.probe).near_edges(digits) for j in range(account.s)):
            yield lowered


def _half_is_a_fault(account: Account) -> bool:
    """Half a unit is itself a digital shift, so it is no fault where the scramble is none."""
    return _follows_a_scramble(account) and KINDS[account.change] not in account.question.allowed


cause("last-place", Stage.BOUNDS, -1, _last_place, confirm=_half_is_a_fault)(partial(_with_last_place, Fraction(1, 2)))
cause("last-place", Stage.BOUNDS, 8, _last_place, confirm=_follows_a_scramble)(partial(_with_last_place, Fraction(1)))


# Rounded values.


def _rounded(account: Account) -> Sentence:
    rounding = account.grid.rounding
    assert rounding
    enough = scientific(rounding.largest + account.grid.sample.tolerance, 2, "up")
    message = f"the values are rounded to {rounding}, and are right to that precision: give --tolerance {enough}"
    return message, {"rounding": str(rounding), "tolerance": Fraction(enough)}


@cause("rounded", Stage.ROUNDING, 9, _rounded)
def rounded(account: Account) -> Accounts:
    grid = account.grid
    coarse = digits_within(2**16, grid.b)
    if not all(grid.cells(j, account.indices.probe).near_edges(coarse) for j in range(account.s)):
        yield from (account.but(grid=Grid(grid.sample, grid.b, grid.n, own)) for own in roundings(grid.sample))


def _rounded_rows(account: Account) -> Sentence:
    fits = [fit for fit in account.fits.values() if fit.rounding]
    rows, how = np.unique(np.concatenate([fit.misses for fit in fits])).tolist(), max(str(f.rounding) for f in fits)
    which = f"point {rows[0]} is" if len(rows) == 1 else f"the points {listed(rows, _SHOWN)} are"
    return f"{which} rounded to {how}", {"rounding": how, "rows": rows[:1000]}


@cause("rounded", Stage.ROWS, 10, _rounded_rows)
def rounded_rows(account: Account) -> Accounts:
    if account.failing(account.s // 2) is not None and any(fit.rounding for fit in account.fits.values()):
        yield account.but(has_rounded_rows=True)


# Other matrices.


def _entries(account: Account) -> list[tuple[int, int, int, int, int]]:
    return [entry for j in account.replaced for entry in account.changed_entries(j)]


def _direction_numbers(account: Account) -> Sentence:
    which = f"{named('coordinate', list(account.directions))} follow{'s' * (len(account.directions) == 1)}"
    details = {"directions": {j: tuple(own) for j, own in account.directions.items()}, "entries": _entries(account)}
    return f"{which} Sobol' with other direction numbers, which identify gives", details


def _confirms_a_polynomial(account: Account) -> bool:
    """Any triangular matrix has direction numbers, so where a net was given, some must follow a recurrence."""
    degrees = [len(own.initial) for own in account.directions.values()]
    return account.question.net is None or min(degrees) < columns_seen(account.indices) - 1


@cause("direction-numbers", Stage.MATRICES, 33, _direction_numbers, confirm=_confirms_a_polynomial)
def other_direction_numbers(account: Account) -> Accounts:
    is_plain = account.indices.steps is None and account.kept is None and not (account.moved or account.is_open)
    if account.source.family != SOBOL or account.change in ARITHMETIC or not is_plain:
        return
    # All tables share their first two coordinates, which fix the indices under a scramble.
    if all(map(account.fit, range(min(account.s, 1 if account.change == "none" else 2)))):
        directions, lenient = {}, account.but(has_rounded_rows=True)
        for j in (j for j in range(1, min(account.s, account.source.s)) if not lenient.gives(j)):
            if (direction := direction_of(account.grid, j, account.indices, account.change)) is None:
                return
            directions[j] = direction
        replaced = {j: sobol_coordinate(own, account.indices.columns) for j, own in directions.items()}
        if directions:
            yield account.but(replaced=replaced, directions=directions)


def _other_entries(account: Account) -> Sentence:
    entries = _entries(account)
    shown = ", ".join(f"matrices[{j}][{i}][{c}] is {y}, not {x}" for j, i, c, x, y in entries[:_SHOWN])
    more = f", and {len(entries) - _SHOWN:,} more entries differ" * (len(entries) > _SHOWN)
    return f"the points form another digital net, in which {shown}{more}", {"entries": entries}


@cause("mismatch", Stage.MATRICES, 21, _other_entries)
def other_matrices(account: Account) -> Accounts:
    if account.change != "none" or (account.causes and account.failing(account.s // 2) is None):
        return
    replaced = {}
    for j in (j for j in range(min(account.s, account.source.s)) if j not in account.moved and not account.gives(j)):
        if (found := any_matrix(account.grid, j, account.indices, account.coordinate(j))) is None:
            return
        replaced[j] = found
    if entries := _entries(changed := account.but(replaced=replaced)):
        yield changed.but(surcharge=0 if len(entries) <= _FEW_ENTRIES else 50)


# The rest, which `facts` describes.


def rest_of(account: Account) -> np.ndarray:
    """The values that the account does not give."""
    rest = np.zeros(account.grid.sample.values.shape, dtype=bool)
    for j in (j for j in account.checked if not account.gives(j)):
        rest[account.fits[j].misses if j in account.fits else slice(None), j] = True
    return rest


@cause("mismatch", Stage.REST, 22, lambda _: ("", {}))
def leaving_a_rest(account: Account) -> Accounts:
    """Beside another cause, the rest must be a few coordinates or stray rows, none of which was right without it."""
    is_guess = bool(account.faults)
    if (failing := account.failing((account.s - (is_guess and account.change != "none")) // 2)) is None:
        return
    rest, wrong = rest_of(account), account.question.wrong
    strays = np.asarray(np.delete(rest, failing, axis=1).any(axis=1))
    spoils = strays[0] or (strays & ~(rest & wrong).any(axis=1)).any() or not wrong[:, failing].any(axis=0).all()
    if rest.any() and not (is_guess and (spoils or _ROWS_PER_WRONG_ROW * strays.sum() > len(strays))):
        yield account.but(leaves_a_rest=True, surcharge=(70 + min(len(failing), 20)) * bool(failing))
