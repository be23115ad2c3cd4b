"""Sets that several tests start from."""

from fractions import Fraction
from random import Random

from inthull import PolyhedralSet


def random_simplex(dimension, digits):
    rng = Random(f"simplex {dimension} {digits} 0")
    top = 10 ** (digits + 2)
    return PolyhedralSet(
        [
            [Fraction(rng.randrange(top), 100) for _ in range(dimension)]
            for _ in range(dimension + 1)
        ]
    )
