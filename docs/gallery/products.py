from itertools import product

import exactnet as en
from proofs_check.toolkit import Comparison, statement


def pairs(*, b, s1, m1, s2, m2):
    return product(en.all_nets(b=b, s=s1, m=m1), en.all_nets(b=b, s=s2, m=m2))


@statement(cases=["b=2 s1=1,2 m1=1 s2=2 m2=2", "b=2 s1=1 m1=2 s2=1 m2=3", "b=3 s1=2 m1=1 s2=3 m2=1"], nets=pairs)
def products(case, p: en.DigitalNet, q: en.DigitalNet):
    """The direct product has a strength of at least min(k1, k2), and (u, u + v) one of at least min(2 k1 + 1, k2)."""
    case.require(p.s <= q.s, "s1 must be at most s2")
    k1, k2, direct, plotkin = (net.m - en.t_value(net) for net in (p, q, en.direct_product(p, q), en.u_u_plus_v(p, q)))
    case.claim(Comparison("direct", "the strength of the direct product", direct, ">=", min(k1, k2)))
    case.claim(Comparison("u-u-plus-v", "the strength of (u, u + v)", plotkin, ">=", min(2 * k1 + 1, k2)))
