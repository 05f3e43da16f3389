"""Runs real libraries at their defaults, and prints what exactnet says of their points, for docs/libraries.md.

A library that is not installed is left out. GSL and Boost need their headers and a C++ compiler.
"""

import argparse
import shlex
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from timing import row, table

COUNT, S = 256, 5
PYTHON_PROGRAM = """
import warnings; warnings.simplefilter("ignore")
import importlib.metadata, numpy, {module}
print(importlib.metadata.version("{distribution}"))
for point in numpy.array({points}, dtype=float).tolist():
    print(*point)
"""
CPP_PROGRAM = """
#include <cstdio>
#include <boost/version.hpp>
#include <gsl/gsl_version.h>
#include <{header}>
int main() {{
    {version};
    double x[{s}];
    {setup};
    for (int h = 0; h < {count}; h++) {{
        {step};
        for (double value : x) std::printf("%.17g ", value);
        std::puts("");
    }}
}}
"""


@dataclass(frozen=True)
class Library:
    """`program` prints the version and then the points. `net` is what a user would compare them with."""

    name: str
    call: str
    program: str
    net: str = f"sobol --s {S} --m 8"

    def run(self, python: str, folder: Path) -> str:
        if "#include" not in self.program:
            return _output([python, "-c", self.program])
        (folder / "points.cpp").write_text(self.program)
        links = ["-lgsl", "-lgslcblas"] if self.name == "GSL" else []
        _output(["c++", str(folder / "points.cpp"), "-o", str(folder / "points"), *links])
        return _output([str(folder / "points")])


def _output(command: list[str]) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def in_python(name: str, module: str, call: str, points: str = "{}", **more: str) -> Library:
    distribution = module.partition(".")[0]
    program = PYTHON_PROGRAM.format(module=module, distribution=distribution, points=points.format(call))
    return Library(name, call, program, **more)


def in_cpp(name: str, call: str, header: str, version: str, setup: str, step: str, **more: str) -> Library:
    program = CPP_PROGRAM.format(header=header, version=version, setup=setup, step=step, s=S, count=COUNT)
    unused = "boost/version.hpp" if name == "GSL" else "gsl/gsl_version.h"
    return Library(name, call, program.replace(f"#include <{unused}>\n", ""), **more)


def gsl(kind: str, **more: str) -> Library:
    call = f"gsl_qrng_alloc(gsl_qrng_{kind}, {S})"
    return in_cpp(
        "GSL", call, "gsl/gsl_qrng.h", "std::puts(GSL_VERSION)", f"auto q = {call}", "gsl_qrng_get(q, x)", **more
    )


def boost(kind: str, value: str, **more: str) -> Library:
    call = f"boost::random::{kind}({S})"
    version = 'std::printf("%d.%d\\n", BOOST_VERSION / 100000, BOOST_VERSION / 100 % 1000)'
    step = f"for (double &value : x) value = {value}"
    return in_cpp("Boost", call, f"boost/random/{kind}.hpp", version, f"auto q = {call}", step, **more)


NIEDERREITER, FAURE = f"niederreiter --b 2 --s {S} --m 8", f"faure --b 5 --s {S} --m 4"
LIBRARIES = [
    in_python("SciPy", "scipy.stats", f"scipy.stats.qmc.Sobol({S}).random({COUNT})"),
    in_python("QMCPy", "qmcpy", f"qmcpy.DigitalNetB2({S})({COUNT})"),
    in_python("QMCPy", "qmcpy", f"qmcpy.Faure({S})({COUNT})", net=FAURE),
    in_python("PyTorch", "torch", f"torch.quasirandom.SobolEngine({S}).draw({COUNT})"),
    in_python(
        "PyTorch", "torch", f"torch.quasirandom.SobolEngine({S}, scramble=True).draw({COUNT}, dtype=torch.float64)"
    ),
    in_python("OpenTURNS", "openturns", f"openturns.SobolSequence({S}).generate({COUNT})"),
    in_python("OpenTURNS", "openturns", f"openturns.FaureSequence({S}).generate({COUNT})", net=FAURE),
    in_python("chaospy", "chaospy", f"chaospy.create_sobol_samples({COUNT}, {S}).T"),
    in_python(
        "QuantLib",
        "QuantLib",
        f"QuantLib.SobolRsg({S})",
        f"[list(q.nextSequence().value()) for q in [{{}}] * {COUNT}]",
    ),
    gsl("sobol"),
    gsl("niederreiter_2", net=NIEDERREITER),
    boost("sobol", "q() * 0x1p-64"),
    boost("niederreiter_base2", "q() * 0x1p-64", net=NIEDERREITER),
    boost("faure", "q()", net=FAURE),
]


def exactnet(arguments: str, folder: Path) -> list[str]:
    command = [sys.executable, "-m", "exactnet", *shlex.split(arguments)]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    return (done.stdout or done.stderr).splitlines()


def judged(library: Library, folder: Path) -> tuple[str, str, str]:
    """The findings against the plain net, the command that identify prints, and that command's verdict."""
    kinds = [line.partition(":")[0] for line in exactnet(f"compare F {library.net}", folder)[1:]]
    command = exactnet("identify F", folder)[-1]
    if not command.startswith("exactnet compare"):
        return ", ".join(kinds), "none", command
    verdict = exactnet(command.removeprefix("exactnet "), folder)
    verdict[0] = verdict[0].partition(" (tolerance")[0].replace(f" {COUNT} points,", "")
    return ", ".join(kinds) or "ok", f"`{command.removeprefix('exactnet compare F ')}`", "; ".join(verdict)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--python", default=sys.executable, help="the interpreter that has the libraries")
    python = parser.parse_args().python
    table("library", "call", "faults against the plain net", "`exactnet compare F …`", "which says")
    for library in LIBRARIES:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            try:
                version, _, points = library.run(python, folder).partition("\n")
            except (OSError, subprocess.CalledProcessError) as failure:
                print(f"{library.name} is left out: {getattr(failure, 'stderr', failure)}", file=sys.stderr)
                continue
            (folder / "F").write_text(points)
            row(f"{library.name} {version}", f"`{library.call}`", *judged(library, folder))


if __name__ == "__main__":
    main()
