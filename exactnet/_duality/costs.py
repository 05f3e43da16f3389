"""Estimates for an elimination by FLINT, with the conversions to and from its matrices."""


def elimination_cost(b: int, rows: int, columns: int) -> int:
    """Nanoseconds."""
    bits, steps = b.bit_length(), rows * columns * min(rows, columns)
    if bits < 64:
        return rows * columns * 200 + steps // 3
    return rows * columns * 1500 + steps * (10 + bits // 16)


def elimination_memory(b: int, rows: int, columns: int) -> int:
    """Bytes."""
    return rows * columns * (100 + b.bit_length())
