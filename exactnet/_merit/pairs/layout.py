"""The constants on which the compiled sums and their callers agree."""

# The method "pairs" takes one point against this many others at a time.
PAIR_LANES = 32
# A limb is as wide as the processor multiplies in vectors: 52 bits with AVX-512 IFMA, else 32, less room for sums.
WIDE_BITS, NARROW_BITS = 52, 28
# So many limbs add up within a word. It bounds the rows of a tile.
MOST_ROWS = 2**11

# Instructions are (kind, first, second, count, target). The first three add a run of products to the accumulator.
ADD = 0
EMIT = 1  # Then moves its lowest limb to `target`.
FINISH = 2  # Then also clears it.
CARRY = 3  # Moves the excess of the accumulator's low word to its high word.
SELECT = 4  # Loads `second` limbs of the point that is larger in the table's column `first`, and `count` of the other.
ABSOLUTE = 5  # Replaces `count` limbs from `target`, in two's complement, by their size, and notes the sign.

# The method "sorted" works modulo this many primes at a time, each below 2^PRIME_BITS.
PRIME_LANES = 8
PRIME_BITS = 30
