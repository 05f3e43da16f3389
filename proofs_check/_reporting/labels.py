"""What ties a record's label to its case: the declaration's own label, and the options that build its nets."""

import json
from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations

from exactnet import InvalidInput, LimitExceeded, Undecided
from exactnet._support import arguments as check

from .. import _paper
from ..toolkit import Statement, expect
from ..toolkit._results import Json, json_value, python_value
from ..toolkit._statement import YOURS
from .replay import Replay, Stop


def values_of(values: Json) -> Json:
    return {name: python_value(value) for name, value in values.items()}


def given_options(statement: Statement, record: Json) -> Json | None:
    """The options from which the record says that its case was made."""
    if record.get("given") is None:
        return None
    expect(set(record["given"]) <= set(statement.options), "it was given an option that the statement does not take")
    given = values_of(record["given"])
    if statement.name in _paper.NAMES:
        for name in given.keys() - {*statement._own, "nodes"}:
            if given[name] is not None:  # A size of 0 would be taken for none, and still stand in the label.
                check.integer(name, given[name], least=None if name == "seed" else 1)
        if given.get("seed") is not None:
            given.pop("nodes", None)  # A seed draws the nodes, so any that stand beside it account for nothing.
    return given


def differing(ours: Json, theirs: Json) -> list[str]:
    """As text, since Python takes true for 1."""
    return [
        name
        for name in ours | theirs
        if name not in ours or name not in theirs or json.dumps(ours[name]) != json.dumps(theirs[name])
    ]


def tie(statement: Statement, record: Json, replay: Replay, nets: Json, *, listed: bool) -> None:
    """Raise `Refuted` if the label is false, and `Stop` if a part of it is not accounted for.

    Args:
        statement: The declaration.
        record: As the report has it.
        replay: The declaration's run on the record.
        nets: The record's.
        listed: They are one of a list that the options describe, and are looked for there afterwards.
    """
    label, given = record["parameters"], given_options(statement, record)
    chosen = {} if given is None else statement._chosen(given)
    taken = {name: json_value(chosen[name]) for name in chosen if name in statement._own}
    expect(all(label.get(name, value) == value for name, value in taken.items()), "its options give other parameters")
    too_large = None
    try:
        if given is not None and statement.nets and nets and not listed:
            built = statement._nets_for(given)
            expect(built and built.items() <= nets.items(), "its options give another net")
    except (LimitExceeded, Undecided) as reason:
        too_large = reason  # The label may still prove false.
    own = json_value(chosen | replay._parameters())
    if replay.revision == 1:  # It names the second net not at all, and the options without saying which they are.
        own = {name: value for name, value in own.items() if name in label or value != YOURS}
        own = _options_behind(statement, label, own, nets) | own
    wrong = differing(own, label)
    # A declaration that was stopped may not have finished its label.
    false = [name for name in wrong if (name in own and name in label) or (replay.is_whole and replay.revision > 1)]
    expect(not false, f"the case that it holds does not have the stated {', '.join(false)}")
    is_part = not replay.is_whole and replay.nets.items() <= nets.items()
    expect(replay.nets == nets or is_part, "its nets are not the statement's")
    if too_large:
        raise Stop(f"that its options give its nets, as {too_large}")
    if wrong:
        raise Stop(f"nothing in the report accounts for its {', '.join(wrong)}")


def _options_behind(statement: Statement, label: Json, own: Json, nets: Json) -> Json:
    """Parameters from options among the label, which agree with it, give all that `own` lacks, and build its nets."""
    lacking = label.keys() - own.keys()
    for given in _parts({name: label[name] for name in statement.options if name in label}) if lacking else ():
        with suppress(InvalidInput):
            given = given_options(statement, {"given": given}) or {}
            chosen = json_value(statement._chosen(given))
            agrees = lacking <= chosen.keys() and not set(differing(chosen, label)) & chosen.keys() & label.keys()
            if agrees and (not (nets and statement.nets) or statement._nets_for(given).items() <= nets.items()):
                return {name: chosen[name] for name in lacking}
    return {}


def _parts(values: Json) -> Iterator[Json]:
    for count in range(len(values), -1, -1):
        yield from map(dict, combinations(values.items(), count))
