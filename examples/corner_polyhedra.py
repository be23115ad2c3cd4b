"""The number of vertices of Gomory's master corner polyhedra of the cyclic groups.

The polyhedron of order ``n`` is the hull of the nonnegative integer ``x`` with
``x1 + 2 x2 + ... + (n - 1) x(n-1) = n - 1`` modulo ``n``. OEIS A300795 has the counts up to
order 22. Give the last order as an argument.
"""

import sys

from inthull import PolyhedralSet

#: The exact counts for the orders 2 to 55. ``python corner_polyhedra.py LAST`` computes them again.
COUNTS = [
    1, 2, 3, 5, 7, 10, 16, 19, 30, 32, 55, 53, 89, 89, 147, 128, 232, 191, 356, 301, 491, 403,
    780, 599, 1002, 861, 1451, 1076, 1997, 1446, 2735, 2076, 3360, 2693, 5018, 3318, 5747, 4607,
    8406, 5494, 9952, 6988, 13109, 10006, 15252, 11058, 22004, 13867, 24755, 18186, 32013,
    21094, 38520, 27569,
]  # fmt: skip


def corner_polyhedron(order: int) -> PolyhedralSet:
    """The quotient ``k`` is a function of the other coordinates, so it adds no vertex."""
    elements = range(1, order)
    total = " + ".join(f"{g} x{g}" for g in elements)
    relations = [f"{total} = {order - 1} + {order} k", *(f"x{g} >= 0" for g in elements)]
    return PolyhedralSet(relations).integer_hull()


if __name__ == "__main__":
    last = int(sys.argv[1]) if sys.argv[1:] else 30
    for order in range(2, last + 1):
        count = len(corner_polyhedron(order).vertices)
        print(f"order {order}: {count} vertices")
        assert count in COUNTS[order - 2 : order - 1] or order - 2 >= len(COUNTS)
