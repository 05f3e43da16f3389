import exactnet as en
from proofs_check.toolkit import Comparison, Positive, statement


@statement(cases="m=1..3")
def hofer_suzuki(case, *, m: Positive):
    """The (0, m, 3)-nets over F_2 are those of (L1·U, L2·P·U, J), with L1, L2 lower and U upper unitriangular."""
    _, P = en.faure(b=2, s=2, m=m).matrices
    uppers = [net.matrices[0].T for net in en.all_linear_scrambles(en.faure(b=2, s=1, m=m))]
    pairs = [net for U in uppers for net in en.all_linear_scrambles(en.DigitalNet([U, P @ U]))]
    described = {frozenset(en.with_index_coordinate(net).points()) for net in pairs}
    every = {frozenset(net.points()) for net in en.all_nets(b=2, s=3, m=m, t=0)}
    case.claim(Comparison("same", "the two families of point sets", described, "==", every))
    case.claim(Comparison("unique", "the choices of L1, L2 and U, and the point sets", len(pairs), "==", len(every)))
