"""The memory layout on which the compiled search and its caller agree. Importing it does not load numba."""

VECTOR_BYTES = 32
BATCH_BYTES = 128  # One row of each net in a batch

SPARE_ROWS = 8  # Before the first level: a row of zeros, the scaled pivot, and padding.

# One instruction looks a vector of bytes up in a table of this size. In a field of at most that order, table f holds
# the multiples of f, with their coefficients spread so that a sum has no carry. Two more gather the halves of a sum.
TABLE_SIZE, LOW_HALF, HIGH_HALF = 16, 16, 17

# `shared` holds the best find as weight·2^32 + task, and the next task, on separate cache lines.
BEST, NEXT_TASK, SHARED_SIZE = 0, 16, 32
TASK_BITS = 32

# A stack frame: the fields of a `tree.Node`, then the row that was tried last as its child.
J, PREFIX, FREE, WEIGHT, TRIED_J, TRIED_A, FRAME_SIZE = range(7)

# A thread's best find: a key like BEST, the lane of a batch, the number of rows, and the rows as j·n + a - 1.
KEY, LANE, COUNT, ROWS = range(4)

HEAD_LANES = 128  # The heads that one pass over the tails of an information set serves.
