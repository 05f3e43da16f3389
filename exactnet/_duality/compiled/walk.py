"""The compiled search for the lightest dependent set of rows. `python_search` is its plain twin.

Level d of the work array holds the rows that could still be added, reduced modulo the d rows
chosen. A row that becomes zero closes a dependent set.

`shape` is (s, n, the rows of room for each coordinate, alpha), with alpha = 0 for Hamming.
Rows are read only through `item`: numba turns a mixture of uint64 and int64 into floats.
"""

from typing import Any

from numba import uint64
from numba.extending import register_jitable

from ..._support.compile_cache import inlined
from .intrinsics import atomic_add, atomic_load, atomic_min, item
from .layout import (
    BEST,
    COUNT,
    FRAME_SIZE,
    FREE,
    KEY,
    LANE,
    NEXT_TASK,
    PREFIX,
    ROWS,
    SPARE_ROWS,
    TASK_BITS,
    TRIED_A,
    TRIED_J,
    WEIGHT,
    J,
)
from .rows import reduce_rows, take_pivot, zero_lane
from .shortcuts import are_independent, may_hold_a_pair


@inlined
def _budget(shared: Any, task: int) -> int:
    """A later task must beat the best find. An earlier one may also tie, and then it wins."""
    return (atomic_load(shared, BEST) - task - 1) >> TASK_BITS


@register_jitable
def _record_lightest_zero(
    work: Any, stack: Any, field: Any, shape: Any, goal: Any, task: int, depth: int, node: Any, left: int
) -> int:
    """Look for a zero row among those of level `depth` that fit. Returns the weight still left."""
    (s, n, stride, alpha), (shared, found, _) = shape, goal
    j, a, end, dropped, weight = node
    for k in range(j, s):
        for position in range(a + 1 if k == j else 1, (end if k == j else n) + 1):
            extra = 1 if alpha == 0 else position - dropped if k == j else position
            if extra > left:
                break
            lane = zero_lane(work, SPARE_ROWS + (depth * s + k) * stride + position - 1, field)
            if lane >= 0:
                left = extra - 1
                found[KEY], found[LANE], found[COUNT] = (weight + extra << TASK_BITS) + task, lane, depth + 1
                found[ROWS + depth] = k * n + position - 1
                for i in range(depth):
                    found[ROWS + i] = stack[i, TRIED_J] * n + stack[i, TRIED_A] - 1
                atomic_min(shared, BEST, found[KEY])
    return left


@inlined
def _walk(arrays: Any, field: Any, shape: Any, goal: Any, task: int, path: Any, root_weight: int, stamp: int) -> int:
    """Search below a path, which is its length and then pairs (j, a). Returns the last stamp used."""
    work, inverses, table, stack = arrays
    s, n, stride, alpha = shape
    shared, _found, floor = goal
    level_size, forced, depth = s * stride, path[0], 0
    for i in range(FRAME_SIZE):
        stack[0, i] = 0
    stack[0, WEIGHT] = root_weight
    while True:
        budget = _budget(shared, task)
        if budget < floor:
            return stamp
        frame = stack[depth]
        j, a = frame[TRIED_J], frame[TRIED_A] + 1
        if depth < forced:
            j, a = path[2 * depth + 1], path[2 * depth + 2]
        level = SPARE_ROWS + depth * level_size
        following = level + level_size

        prefix, free = (frame[PREFIX], frame[FREE]) if j == frame[J] else (0, 0)
        weight = frame[WEIGHT] + (a - max(0, prefix + free + 1 - alpha) if alpha else 1)
        left = budget - weight
        extends_prefix = free == 0 and a == prefix + 1
        allowed = extends_prefix or alpha == 0 or free < alpha - 1
        prefix, free = (a, 0) if extends_prefix else (prefix, free + 1)
        dropped = max(0, prefix + free + 1 - alpha)
        end = n if alpha == 0 else min(n, left + dropped) if free == 0 or free < alpha - 1 else 0
        own, next_own = level + j * stride, following + j * stride

        exhausted = not allowed or a > n or left < 1 or (j == s - 1 and end <= a)
        if not exhausted and alpha == 1 and j == s - 1:
            exhausted = are_independent(work, field, inverses, own, next_own, a - 1, end)
        if exhausted:
            frame[TRIED_J], frame[TRIED_A] = j + 1, 0
            if j + 1 == s or budget - frame[WEIGHT] < 2:
                depth -= 1
        else:
            frame[TRIED_J], frame[TRIED_A] = j, a
            pivot = take_pivot(work, own + a - 1, field, inverses)
            any_zero = a < end and reduce_rows(work, own, next_own, a, end, pivot, field)
            for offset in range((j + 1) * stride, level_size, stride):
                any_zero |= reduce_rows(work, level + offset, following + offset, 0, min(n, left), pivot, field)
            if any_zero:
                node = (j, a, end, dropped, weight)
                left = _record_lightest_zero(work, stack, field, shape, goal, task, depth + 1, node, left)
            stamp += 1
            if left > 2 or (left == 2 and may_hold_a_pair(work, inverses, table, field, shape, stamp, following, j, a)):
                depth += 1
                child = stack[depth]
                child[J], child[PREFIX], child[FREE] = j, prefix, free
                child[WEIGHT], child[TRIED_J], child[TRIED_A] = weight, j, a
                continue
        if depth < forced:
            return stamp


def search_paths(arrays: Any, field: Any, shape: Any, goal: Any, paths: Any, projections: Any) -> None:
    """Take tasks until none is left. A task is the subtree below one path, or one projection below the only path.

    `arrays` is (work, inverses, a hash table, the stack); `goal` is (shared, this thread's find, floor).
    `projections` is (the net's rows, a line of coordinates for each, their weights, the `shared` that counts tasks).
    A weight is lowered to that of the lightest dependent set. Without any, the work array holds the rows already.
    """
    (s, n, stride, _), (rows, coordinates, weights, counter) = shape, projections
    work, width, shared, stamp = arrays[0], field[1], goal[0], 0
    while True:
        task = path = atomic_add(counter, NEXT_TASK, 1)
        if task >= max(len(paths), len(weights)):
            return
        if len(weights):
            for j in range(s):
                source, target = coordinates[task, j] * n * width, (SPARE_ROWS + j * stride) * width
                for offset in range(min(n, weights[task] - 1) * width):
                    work[uint64(target + offset)] = item(rows, source + offset)  # Unsigned, so that it vectorises.
            shared[BEST], path = weights[task] << TASK_BITS, 0
        stamp = _walk(arrays, field, shape, goal, path, paths[path], 0, stamp)
        if len(weights):
            weights[task] = shared[BEST] >> TASK_BITS


@inlined
def _choose_rows(plan: Any, weight: int, number: int, chosen: Any) -> None:
    """Write the count and the rows of the set with this number among the leading sets of this weight."""
    ways, option_starts, options, positions = plan
    count = 0
    for j in range(len(ways) - 1):
        own = 0
        while True:
            block = (option_starts[own + 1] - option_starts[own]) * ways[j + 1, weight - own]
            if number < block:
                break
            number, own = number - block, own + 1
        weight -= own
        option = option_starts[own]
        if number >= ways[j + 1, weight]:
            option, number = option + number // ways[j + 1, weight], number % ways[j + 1, weight]
        for i in range(1, options[option, 0] + 1):
            count += 1
            chosen[count] = j * positions + options[option, i] - 1
    chosen[0] = count


def search_batches(
    arrays: Any, field: Any, shape: Any, goal: Any, tasks: Any, plan: Any, words: Any, chosen: Any
) -> None:
    """Base 2: take batches until none is left. See `batches` for the plan; `words` are the net's rows.

    Each lane starts from its own set of rows in the leading coordinates, kept in `chosen`. The
    sets weigh the same, so one walk over the other coordinates, which `shape` describes, serves all.
    """
    (work, inverses, _, stack), (s, n, stride, alpha), (shared, found, floor) = arrays, shape, goal
    lanes, leading = work.shape[1], len(work) - chosen.shape[1]
    first_word = len(words) - s * n
    no_path = chosen[lanes]
    while True:
        task = atomic_add(shared, NEXT_TASK, 1)
        if task >= len(tasks):
            return
        weight, budget, most = tasks[task, 0], _budget(shared, task), 0
        if budget < max(floor, weight):
            continue
        for lane in range(lanes):
            _choose_rows(plan, weight, min(tasks[task, 1] + lane, plan[0][0, weight] - 1), chosen[lane])
            most = max(most, chosen[lane, 0])
        for i in range(most):
            for lane in range(lanes):  # A zero pivot changes nothing, so it pads the shorter sets.
                work[leading + i, lane] = item(words, chosen[lane, i + 1]) if i < chosen[lane, 0] else 0
        end = min(n, budget - weight) if alpha else n
        for j in range(s):
            for a in range(end):
                for lane in range(lanes):
                    work[SPARE_ROWS + j * stride + a, lane] = item(words, first_word + j * n + a)

        dependent = -1
        for i in range(most):
            if dependent < 0 and zero_lane(work, leading + i, field) >= 0:
                for lane in range(lanes):
                    if item(work, (leading + i) * lanes + lane) == 0 and i < chosen[lane, 0]:
                        dependent = lane
            pivot = take_pivot(work, leading + i, field, inverses)
            reduce_rows(work, leading, leading, i + 1, most, pivot, field)
            for offset in range(SPARE_ROWS, SPARE_ROWS + s * stride, stride):
                reduce_rows(work, offset, offset, 0, end, pivot, field)
        if dependent >= 0:
            found[KEY], found[LANE], found[COUNT] = (weight << TASK_BITS) + task, dependent, 0
            atomic_min(shared, BEST, found[KEY])
        else:
            _record_lightest_zero(work, stack, field, shape, goal, task, 0, (0, 0, end, 0, weight), budget - weight)
            _walk(arrays, field, shape, goal, task, no_path, weight, 0)

        if found[KEY] > 0 and found[KEY] & (1 << TASK_BITS) - 1 == task:
            own = chosen[found[LANE]]
            for i in range(found[COUNT]):
                found[ROWS + i] += first_word
            for i in range(own[0]):
                found[ROWS + found[COUNT] + i] = own[i + 1]
            found[COUNT] += own[0]
