"""The smallest linear model of an S-box's possible differences, for a differential search by MILP.

The S-box is PRESENT's. Sasaki and Todo (2017) found that it needs 21 inequalities.
"""

from itertools import product

import numpy as np

from inthull import PolyhedralSet

SBOX = [12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2]
BITS = 4
NAMES = [f"{side}{bit}" for side in "xy" for bit in range(BITS)]


def bits(number: int) -> list[int]:
    return [number >> bit & 1 for bit in range(BITS)]


# A transition is an input difference x, and an output difference y that it can lead to.
pairs = {(x, SBOX[a] ^ SBOX[a ^ x]) for x, a in product(range(len(SBOX)), repeat=2)}
transitions = PolyhedralSet([bits(x) + bits(y) for x, y in pairs], coords=NAMES)
print(f"{transitions.count_integer_points()} of the {4**BITS} transitions are possible")

# One impossible transition is cut off by one linear program. That works for wide S-boxes too.
impossible = dict(zip(NAMES, bits(1) + bits(1), strict=True))
cut = transitions.separating_facet(impossible)
assert cut is not None
print(
    "1 -> 1 violates",
    PolyhedralSet.from_inequalities([cut[0]], [cut[1]], coords=NAMES).relations[0],
)

A, b = transitions.fewest_inequalities()
print(f"{len(b)} of the {len(transitions.inequalities[1])} facets exclude all the others:")
for row, side in zip(A, b, strict=True):
    print(" ", PolyhedralSet.from_inequalities([row], [side], coords=NAMES).relations[0])

cube = np.array(list(product((0, 1), repeat=2 * BITS)))
assert (cube @ A.T <= b).all(axis=1).sum() == len(pairs)
