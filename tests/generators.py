"""Generators that scramble by the definition, and that have faults on purpose."""

import random
from fractions import Fraction

import numpy as np

import exactnet as en


def digits_of(value, b, n):
    return [int(value * b ** (k + 1)) % b for k in range(n)]


def nested_scramble(points, b, n, seed):
    """Owen's definition: each of n digits goes through a permutation of its own for the digits before it."""
    generator, permutations = random.Random(seed), {}

    def scrambled(j, value):
        digits, total = digits_of(value, b, n), 0
        for k, digit in enumerate(digits):
            key = (j, *digits[:k])
            if key not in permutations:
                permutations[key] = generator.sample(range(b), b)
            total = total * b + permutations[key][digit]
        return Fraction(total, b**n)

    return [tuple(scrambled(j, value) for j, value in enumerate(point)) for point in points]


def scrambled_points(net, kind, seed, *ends, n=None, order="natural"):
    """Exact points under a scramble with n digits, by default more than a double holds."""
    n = n or max(net.n, int(62 / np.log2(net.b)))
    if kind == "nested":
        return nested_scramble(net.points(*ends, order=order), net.b, n, seed)
    if kind == "linear":
        net = en.linear_scramble(net, seed=seed, n=n)
    return list((net if kind == "none" else en.digital_shift(net, seed=seed, n=n)).points(*ends, order=order))


def floats(points):
    return np.minimum(np.array(points, dtype=float), np.nextafter(1, 0))


def _net_and_generator(generator):
    """A net, and the larger one that a generator may draw more points, coordinates and digits from."""
    seed = generator.randrange(10**6)
    name = generator.choice(["sobol", "faure", "niederreiter", "random", "random"])
    b = {"sobol": 2, "faure": generator.choice([5, 7])}.get(name) or generator.choice([2, 3])
    s, m = generator.randint(3, 4), {2: 7, 3: 5, 5: 3, 7: 3}[b]
    if name == "random":
        whole = en.random_net(b=b, s=s + 1, m=m + 2, n=m + 7, seed=seed)
        return whole.project(range(s)).truncate(n=m + 4), whole, b**m
    sizes = {"s": s + 1, "m": m + 6} | ({} if name == "sobol" else {"b": b})
    whole = getattr(en, name)(**sizes)
    return whole.project(range(s)).truncate(m=m, n=m), whole, b**m


def faulty_points(seed):
    """Points with a random combination of faults, the net that they should be, and the kinds of those faults."""
    generator = random.Random(seed)
    net, whole, count = _net_and_generator(generator)
    b, s, is_sequence = net.b, net.s, net.size == count
    count -= generator.choice([0, 0, 11])

    def chosen(*kinds):
        return generator.choice(kinds) if generator.random() < 0.45 else None

    order, offset = chosen("gray-order"), chosen("offset")
    table = chosen("coordinates", "repeated-coordinate")
    change = chosen("digital-shift", "linear-scramble", "nested-scramble", "constant", "shift-modulo-1", "scaled")
    scramble = change and {"digital-shift": "shift", "linear-scramble": "linear", "nested-scramble": "nested"}.get(
        change
    )
    # A scramble has digits of its own, so it hides how many the net had.
    digits = None if scramble or is_sequence else chosen("more-digits", None)
    digits = digits or (None if scramble or change == "scaled" else chosen("truncated", None))
    rounding = chosen("float32", "one point", *["decimals"] * (b != 5))  # Base 5 has few decimals to lose.

    start = 0
    if offset:
        last = min(whole.size, 5000) - count if is_sequence else net.size - count
        start = generator.choice([1, b * generator.randrange(last // b) + 1])
        aligned = start if change == "constant" else min(last, b * count)  # With a constant, it is a digital shift.
        start = start if scramble else generator.choice([start, aligned, generator.randint(1, last)])
    coordinates = list(range(s))
    if table == "coordinates":
        first = generator.randrange(2)
        coordinates[first:] = range(first + 1, s + 1)
    elif table:
        coordinates[generator.randrange(1, s)] = 0
    n = {"truncated": net.n - 1, "more-digits": whole.n}.get(digits, whole.n if is_sequence else net.n)
    source = whole.project(coordinates).truncate(n=n)
    ends, how = (start, start + count), "gray" if order else "natural"
    points = floats(scrambled_points(source, scramble or "none", seed, *ends, order=how))

    if change == "constant":
        points = points + generator.choice([0.5 / b**net.n, -0.01, 0.3])
    elif change == "shift-modulo-1":
        points = (points + [generator.uniform(0.1, 0.9) for _ in range(s)]) % 1
    elif change == "scaled":
        lower = np.array([generator.choice([-1, 0, 0.25, -np.pi]) for _ in range(s)])
        points = lower + points * [generator.choice([0.5, 2, 7.3]) for _ in range(s)]
    before = points.copy()
    if rounding == "decimals":
        points = points.round(generator.choice([6, 8, 10]) if b**net.n > 2**10 else 6)  # Else it adds a constant.
    elif rounding == "float32":
        points = points.astype(np.float32).astype(float)
    elif rounding:
        points[5] = points[5].astype(np.float32)
    # Rounding is no fault where it changes nothing, or only digits that are free.
    is_free = change == "nested-scramble" or digits == "more-digits"
    rounded = "rounded" if not is_free and abs(points - before).max() > 1e-13 else None
    points = before if is_free else points
    outside = "out-of-range" if ((points < 0) | (points >= 1)).any() else None
    return points, net, {order, offset, table, digits, change, rounded, outside} - {None}
