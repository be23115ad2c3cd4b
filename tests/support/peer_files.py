"""Random files that vary their syntax, and the sets that cdd, lrs and Normaliz make of them.

The tools are Debian's libcdd-tools, lrslib and normaliz. What they print is read here, and not by
the readers under test.
"""

import re
import shutil
import subprocess
from fractions import Fraction

from inthull import InputError, PolyhedralSet, read

LCDD = shutil.which("lcdd_gmp") or shutil.which("/usr/lib/cdd-tools/lcdd_gmp")
HAS_CDD_AND_LRS = bool(LCDD and shutil.which("lrs"))
HAS_NORMALIZ = bool(shutil.which("normaliz"))


def _run(*words):
    return subprocess.run(words, capture_output=True, text=True, timeout=60, check=False).stdout


def _ours(path):
    try:
        return read(path)
    except InputError:
        return None


def _converted(output, dimension):
    """The set in the last matrix that cdd or lrs printed, or None if the tool failed."""
    found = re.findall(
        r"^([HV])-representation\n(?:linearity +\d+(.*)\n)?begin\n.*\n((?s:.*?))^end", output, re.M
    )
    if not found:
        return None
    kind, linearity, body = found[-1]
    rows = [[Fraction(x) for x in line.split()] for line in body.splitlines() if line[0] in " -"]
    linear = [row for index, row in enumerate(rows, 1) if str(index) in linearity.split()]
    if kind == "H":
        inequalities, equations = (
            [[-x for x in row[1:]] + row[:1] for row in part] for part in (rows, linear)
        )
        return _solutions(dimension, inequalities, equations)
    points = [row[1:] for row in rows if row[0]] or [[0] * dimension] * bool(rows)
    return _spanned(
        dimension, points, [row[1:] for row in rows if not row[0]], [row[1:] for row in linear]
    )


def _names(dimension):
    return [f"x{i + 1}" for i in range(dimension)]


def _spanned(dimension, points, rays, lines):
    return PolyhedralSet.from_vertices(points, rays, lines, coords=_names(dimension))


def _solutions(dimension, *parts):
    arguments = (x for rows in parts for x in ([r[:-1] for r in rows], [r[-1] for r in rows]))
    return PolyhedralSet.from_inequalities(*arguments, coords=_names(dimension))


def check_cdd(rng, folder):
    """What the two tools agree on is read so, and what they differ on is refused."""
    dimension, is_v = rng.randint(1, 3), rng.random() < 0.5
    count = dimension + rng.randint(2, 3)
    rows = [
        [1] + [rng.choice((rng.randint(-4, 4), "1/2")) for _ in range(dimension)]
        for _ in range(count)
    ]
    rows[-1][0], rows[-1][1] = 0, 1
    kind = "V-representation" if is_v else "H-representation"
    plain = [kind] * (is_v or rng.random() < 0.7) + [f"linearity 1 {count}"] * (rng.random() < 0.5)
    noise = ["a name", "* a comment", "*linearity 1 1", "digits 50"]
    traps = ["* V-representation", "# H-representation", "V-representation:",
             f"* linearity 1 {count}", "a convex hull", "v-representation",
             f"linearity: 1 {count}", f"linearity 1\n{count}"]  # fmt: skip
    has_trap = rng.random() < 0.4
    parts = plain + rng.sample(noise, rng.randint(0, 2)) + rng.sample(traps, has_trap)
    rng.shuffle(parts)
    head = "".join(part + rng.choice(" \n" if part in (kind, "a name") else "\n") for part in parts)
    body = "".join(
        f"{x}{rng.choice([' ', ' ', '  ', chr(9), chr(10)])}" for row in rows for x in row
    )
    tail = rng.choice(["", "printcobasis", "incidence", "volume", "* done", "verbose"])
    path = folder / "set.ine"
    path.write_text(text := f"{head}begin\n{count} {dimension + 1} rational\n{body}\nend\n{tail}\n")
    printed = _run("lrs", path)
    ours, cdd, lrs = (
        _ours(path),
        _converted(_run(LCDD, path), dimension),
        _converted(printed, dimension),
    )
    if ours is None:
        assert has_trap, text
    else:
        assert ours == cdd == lrs or (lrs is None and ours == cdd), text
    if lrs is not None and not has_trap:
        (folder / "lrs.out").write_text(printed)
        assert read(folder / "lrs.out") == lrs, printed
    return ours is not None


def _matrix(rng, name, rows, is_older):
    def flat(rows):
        return "\n".join(" ".join(map(str, row)) for row in rows)

    if is_older:
        return f"{len(rows)}\n{len(rows[0])}\n{flat(rows)}\n{name}"
    columns = list(zip(*rows, strict=True))
    sparse = "".join(
        " ".join(f"{j}:{x}" for j, x in enumerate(row, 1) if x) + ";\n" for row in rows
    )
    bracketed = (
        "["
        + rng.choice(", ;").join("[" + rng.choice(", ").join(map(str, row)) + "]" for row in rows)
        + "]"
    )
    if name in ("grading", "dehomogenization", "signs", "strict_signs"):
        return f"{name} " + rng.choice([flat(rows), f"sparse {sparse}", bracketed[1:-1]])
    count = len(rows)
    forms = [
        f"{count}\n{flat(rows)}",
        f"{count} sparse {sparse}",
        bracketed,
        f"transpose {count} {flat(columns)}",
    ]
    return f"{name} " + rng.choice(forms if rows else ["0", "[]"])


def _constraints(rng, name, variables):
    is_symbolic, lines = rng.random() < 0.5, []
    for _ in range(rng.randint(1, 3)):
        row = [rng.choice((rng.randint(-3, 3), 1, "1/2")) for _ in range(variables)]
        sign = rng.choice(["<=", ">=", "<=", ">=", "="] + ["<", ">"] * (name == "constraints"))
        bound = rng.choice((0, 0, rng.randint(-2, 5), "3/2"))
        terms = [
            rng.choice((f"+({x})x[{j}]", f"+ {x} x[{j}]".replace("+ -", "-")))
            for j, x in enumerate(row, 1)
        ]
        lines.append(
            f"{''.join(terms)} {sign} {bound};"
            if is_symbolic
            else f"{' '.join(map(str, row))} {sign} {bound}"
        )
    return f"{name} {len(lines)} {'symbolic' * is_symbolic}\n" + "\n".join(lines)


def _normaliz_text(rng, dimension):
    """A file, and the grading that it gives, if any."""
    grading = None
    is_older, items = rng.random() < 0.25, []
    extras = {"inequalities": 0, "equations": 0, "strict_inequalities": 0, "inhom_inequalities": 1,
              "inhom_equations": 1, "cone": 0, "subspace": 0, "vertices": 1, "polyhedron": 1,
              "polytope": -1, "grading": 0, "dehomogenization": 0, "signs": 0,
              "strict_signs": 0}  # fmt: skip
    others = ["constraints", "constraints", "hom_constraints", "nonnegative", "total_degree"]
    for name in rng.sample([*extras, "grading"] + others * (not is_older), rng.randint(1, 3)):
        if name not in extras:
            variables = dimension - (name == "hom_constraints")
            grading = [1] * dimension if name == "total_degree" else grading
            items.append(_constraints(rng, name, variables) if "constraints" in name else name)
            continue
        is_vector = name in ("grading", "dehomogenization", "signs", "strict_signs")
        count = 1 if is_vector else rng.randint(is_older, 1 if "equations" in name else 3)
        low, high = (-1, 1) if "signs" in name else (0, 2) if is_vector else (-2, 3)
        rows = [
            [rng.randint(low, high) for _ in range(dimension + extras[name])] for _ in range(count)
        ]
        for row in rows if name in ("vertices", "polyhedron") else ():
            row[-1] = rng.randint(name == "vertices", 3)
        if name == "grading" or (name == "polytope" and rows):
            grading = rows[0] if is_vector else [0] * (dimension - 1) + [1]
        items.append(_matrix(rng, name, rows, is_older))
    if not is_older:
        items += rng.sample(["/* cone 1 */", "KeepOrder", "NoLLL", "expansion_degree 3"], 1)
        rng.shuffle(items)
    return "\n".join([f"amb_space {dimension}"] * (not is_older) + items) + "\n", grading


def check_normaliz(rng, folder):
    """Whatever Normaliz reads is read as the same set. Returns whether it read the file."""
    dimension = rng.randint(2, 3)
    text, level = _normaliz_text(rng, dimension)
    (path := folder / "set.in").write_text(text)
    (out := folder / "set.out").unlink(missing_ok=True)
    _run("normaliz", "-s", "-x=1", path)
    if not out.exists():
        return False
    report = out.read_text()

    def block(title):
        found = re.search(rf"^\d+ {title}.*:\n((?: *-?\d+(?: +-?\d+)* *\n)*)", report, re.M)
        return [[int(x) for x in line.split()] for line in found[1].splitlines()] if found else []

    width = int(re.search(r"embedding dimension = (\d+)", report)[1])
    rays = block("vertices of polyhedron") + block("extreme rays")
    cone = _spanned(width, [[0] * width], rays, block("basis elements of maximal subspace"))
    if found := re.search(r"^dehomogenization:\n(.*)", report, re.M):
        level = map(int, found[1].split())
    if level:
        cone &= _solutions(width, [], [[*level, 1]])
    assert _ours(path) == cone.project(_names(dimension)), text
    return True
