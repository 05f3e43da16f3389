"""A user's file, with statements that are true, false, stuck or broken."""

import os
import re
import signal
import time
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

import exactnet as en
from proofs_check.toolkit import Assertion, Comparison, ForAll, statement


@statement(cases="b=2,3 s=2 m=2 seed=0..1")
def projections(case, net, *, scale: int | Fraction = 1):
    """A projection is no worse: 100% \\input{true}."""
    print("Printing must not spoil a report.")
    t = en.t_value(net)
    case.claim(ForAll("t", "t is no larger", range(net.s), lambda j: en.t_value(net.project([j])) <= scale * t))


@statement(cases="b=2 s=1 m=1")
def never_singular(case, net):
    case.claim(Comparison("t", "t is below m", en.t_value(net), "<", net.m))


@statement(cases="how=fine")
def stuck(case, *, how: str):
    case.claim(Assertion("first", "this comes first", how != "false-then-asleep"))
    if how.endswith("asleep"):
        time.sleep(1000)
    if how == "in-c":
        sum(range(10**15))
    if how == "killed" or (how == "killed-once" and not Path("died").exists()):
        Path("died").touch()
        os.kill(os.getpid(), signal.SIGKILL)
    if how == "deaf":
        with suppress(Exception):
            time.sleep(1000)
    if how == "broken" and not Path("mended").exists():
        re.compile("(")
    with Path("log").open("a") as log:
        print(how, file=log)


def numbered(*, count: int):
    numbers = range(count)[:: -1 if Path("reversed").exists() else 1]
    return (en.DigitalNet([[[number]]], b=251) for number in numbers)


@statement(cases="count=3 below=9", nets=numbered)
def small(case, net, *, below: int):
    case.claim(Comparison("entry", "the entry", int(net.entries.sum()), "<", below))


@statement(cases="count=3", nets=numbered)
def logged(case, net):
    number = int(net.entries.sum())
    if Path(f"asleep-at-{number}").exists():
        time.sleep(1000)
    if Path(f"killed-at-{number}").exists():
        os.kill(os.getpid(), signal.SIGKILL)
    small.function(case, net, below=251)
    with Path("log").open("a") as log:
        print(number, os.getpid(), file=log)
