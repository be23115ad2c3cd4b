"""The exact bounds of a loop nest.

for (i = 0; i < 100; i++)
    for (j = 0; j < 100; j++)
        if (3*i + 1 <= 7*j && 11*j <= 5*i + 20) body(i, j);
"""

from inthull import PolyhedralSet

domain = PolyhedralSet("0 <= i < 100, 0 <= j < 100, 3i + 1 <= 7j, 11j <= 5i + 20")
hull = domain.integer_hull()

print("the body runs", domain.count_integer_points(), "times")
print("the constraints allow", *domain.project(["j"]).relations, sep="\n  ")
print("the iterations reach", *domain.integer_hull(onto=["j"]).relations, sep="\n  ")
print("the tightest guard is", *hull.relations, sep="\n  ")
print("the highest element of a[100*i + j] is", domain.integer_maximum("100i + j").value)
