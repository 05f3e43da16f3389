import exactnet as en
from proofs_check.toolkit import Comparison, Formula, statement

LEADING = Formula("", lambda m, l: (3 * m**2 - 19 * m - 12 * l * m + 12 * l**2 + 48 * l + 72) / 192)
REST = Formula("", lambda m, l, N: m / (16 * N) - l / (8 * N) + 1 / (4 * N) - 1 / (72 * N**2))


def second_shifted(*, m):
    return (net for net in en.all_digital_shifts(en.hammersley(b=2, m=m)) if net.shift[0] == 0)


@statement(cases="m=1..5", nets=second_shifted)
def shifted_hammersley(case, net):
    """The L2 discrepancy of shifted Hammersley points depends only on m and on the number l of zeros in the shift."""
    p = {"m": net.m, "N": net.size, "l": net.m - len(en.digit_positions(net.shift[1], b=2))}
    case.claim(Comparison("value", "N²·D²", net.size**2 * en.squared_discrepancy(net), "==", LEADING(**p) + REST(**p)))
