import exactnet as en
from proofs_check.toolkit import Comparison, TValueAtMost, statement


@statement(cases="b=2,3,4,9 s=2..6 m=6", nets=en.niederreiter)
def niederreiter_bound(case, net):
    """Niederreiter's net has t ≤ Σ (deg p_j - 1)."""
    case.claim(TValueAtMost("t", net, 1, sum(p.degree - 1 for p in en.niederreiter_polynomials(b=net.b, s=net.s))))


@statement(cases=["b=4 s=2 m=1,2", "b=4,8,9 s=3 m=1"], nets=en.all_nets)
def base_change(case, net):
    """A (t, m, s)-net over F_(p^r) is an (rt + (r - 1)(s - 1), rm, s)-net over F_p."""
    over_prime = en.to_prime_field(net)
    r, t = over_prime.m // net.m, en.t_value(net)
    case.claim(Comparison("t", "t over F_p", en.t_value(over_prime), "<=", r * t + (r - 1) * (net.s - 1)))
