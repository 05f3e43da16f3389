"""The memory layout on which the compiled search and its caller agree. Importing it does not load numba."""

VECTOR_BYTES = 32
LANES = 16  # uint16 digits in one vector
BATCH_BYTES = 128  # One row of each net in a batch

# Before the first level: a row of zeros, the scaled pivot, ⌊2^16 / b⌋ in each lane, and padding.
RECIPROCAL_ROW, SPARE_ROWS = 2, 8

# `shared` holds the best find as weight·2^32 + task, and the next task, on separate cache lines.
BEST, NEXT_TASK, SHARED_SIZE = 0, 16, 32
TASK_BITS = 32

# A stack frame: the fields of a `tree.Node`, then the row that was tried last as its child.
J, PREFIX, FREE, WEIGHT, TRIED_J, TRIED_A, FRAME_SIZE = range(7)

# A thread's best find: a key like BEST, the lane of a batch, the number of rows, and the rows as j·n + a - 1.
KEY, LANE, COUNT, ROWS = range(4)

HEAD_LANES = 32  # The heads that one pass over the tails of an information set serves.
