"""Textbook mixed-integer models, as a modeller writes them."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from itertools import combinations, product
from random import Random

from inthull import Model, PolyhedralSet


@dataclass
class Formulation:
    name: str
    coords: list[str] = field(default_factory=list, repr=False)
    continuous: list[str] = field(default_factory=list, repr=False)
    relations: list[str] = field(default_factory=list, repr=False)

    def integer(self, name: str, most: int | None = 1) -> str:
        self.coords.append(name)
        self.add(f"0 <= {name}" + ("" if most is None else f" <= {most}"))
        return name

    def real(self, name: str, most: int | None = None) -> str:
        self.continuous.append(name)
        return self.integer(name, most)

    def add(self, *relations: str) -> None:
        self.relations += relations

    def shuffled(self, seed: int) -> Formulation:
        """The same with its variables and its rows in another order."""
        rng = Random(seed)
        coords, relations = (rng.sample(x, len(x)) for x in (self.coords, self.relations))
        return replace(self, coords=coords, relations=relations)

    def build(self) -> Model:
        return Model(PolyhedralSet(self.relations, self.coords), continuous=self.continuous)


def lot_sizing(periods: int, capacity: int | None = None, batch: int | None = None) -> Formulation:
    """A set-up allows all that is still needed, a ``capacity``, or one of many batches."""
    kind = "capacitated " if capacity else "batched " if batch else ""
    f = Formulation(f"{kind}lot-sizing, {periods} periods")
    rng = Random(periods)
    demands = [rng.randrange(2, 10) for _ in range(periods)]
    made = [f.real(f"x{t}") for t in range(periods)]
    for t, x in enumerate(made):
        setups = f.integer(f"y{t}", None if batch else 1)
        f.add(f"{x} <= {capacity or batch or sum(demands[t:])} {setups}")
        f.add(f"{' + '.join(made[: t + 1])} >= {sum(demands[: t + 1])}")
    f.add(f"{' + '.join(made)} <= {sum(demands)}")
    return f


def ramping(periods: int) -> Formulation:
    """Output changes by at most 30 while a generator runs, and by 40 as it starts or stops."""
    f = Formulation(f"a generator with ramping, {periods} periods")
    for t in range(periods):
        on, power = f.integer(f"u{t}"), f.real(f"p{t}")
        f.add(f"20 {on} <= {power} <= 100 {on}")
        if t:
            start, stop = f.integer(f"v{t}"), f.integer(f"w{t}")
            f.add(f"{on} - u{t - 1} = {start} - {stop}", f"{start} + {stop} <= 1")
            f.add(f"{power} - p{t - 1} <= 30 u{t - 1} + 40 {start}")
            f.add(f"p{t - 1} - {power} <= 30 {on} + 40 {stop}")
    return f


def facilities(sites: int, clients: int) -> Formulation:
    f = Formulation(f"facility location, {sites} by {clients}")
    shares = [[f.real(f"x{i}_{j}") for j in range(clients)] for i in range(sites)]
    f.add(*(f"{' + '.join(client)} = 1" for client in zip(*shares, strict=True)))
    for i, site in enumerate(shares):
        f.add(f"{' + '.join(site)} <= {clients} {f.integer(f'y{i}')}")
    return f


def fixed_charges(sources: int, sinks: int) -> Formulation:
    f, rng = Formulation(f"fixed-charge transport, {sources} by {sinks}"), Random(sinks)
    supplies = [rng.randrange(9, 16) for _ in range(sources)]
    demands = [rng.randrange(3, 8) for _ in range(sinks)]
    for i, j in product(range(sources), range(sinks)):
        f.add(f"{f.real(f'x{i}_{j}')} <= {demands[j]} {f.integer(f'y{i}_{j}')}")
    for i, supply in enumerate(supplies):
        f.add(f"{' + '.join(f'x{i}_{j}' for j in range(sinks))} <= {supply}")
    for j, demand in enumerate(demands):
        f.add(f"{' + '.join(f'x{i}_{j}' for i in range(sources))} = {demand}")
    return f


def chance(scenarios: int, failures: int) -> Formulation:
    """A level that covers all but some scenarios."""
    f, rng = Formulation(f"a chance constraint, {scenarios} scenarios"), Random(scenarios)
    level, given_up = f.real("y"), [f.integer(f"z{i}") for i in range(scenarios)]
    for z, need in zip(given_up, rng.sample(range(5, 100), scenarios), strict=True):
        f.add(f"{level} + {need} {z} >= {need}")
    f.add(f"{' + '.join(given_up)} <= {failures}")
    return f


def storage(periods: int) -> Formulation:
    """A store with losses, which cannot charge and discharge at once."""
    f = Formulation(f"storage, {periods} periods")
    f.real("s0", 20)
    for t in range(periods):
        charge, discharge, mode = f.real(f"c{t}"), f.real(f"d{t}"), f.integer(f"m{t}")
        f.add(f"{charge} <= 8 {mode}", f"{discharge} <= 7 - 7 {mode}")
        f.add(f"10 {f.real(f's{t + 1}', 20)} = 10 s{t} + 9 {charge} - 11 {discharge}")
    return f


def products(factors: int, count: int) -> Formulation:
    """Some products of two binaries, by McCormick's rows."""
    f = Formulation(f"{count} products of {factors} binaries")
    binaries = [f.integer(f"x{i}") for i in range(factors)]
    for a, b in Random(count).sample(list(combinations(binaries, 2)), count):
        y = f.real(f"{a}_{b}")
        f.add(f"{y} <= {a}", f"{y} <= {b}", f"{y} >= {a} + {b} - 1")
    return f


def perfect_matchings(nodes: int) -> Formulation:
    f = Formulation(f"perfect matchings of K{nodes}")
    edges = {(i, j): f.integer(f"x{i}_{j}") for i, j in combinations(range(nodes), 2)}
    for node in range(nodes):
        f.add(f"{' + '.join(x for edge, x in edges.items() if node in edge)} = 1")
    return f


def grid(side: int) -> Formulation:
    f = Formulation(f"stable sets of a {side} by {side} grid")
    for i, j in product(range(side), repeat=2):
        x = f.integer(f"x{i}_{j}")
        f.add(*(f"{x} + x{a}_{b} <= 1" for a, b in ((i - 1, j), (i, j - 1)) if min(a, b) >= 0))
    return f


def corner(order: int) -> Formulation:
    """Gomory's master corner polyhedron of a cyclic group. The last variable is the quotient."""
    f = Formulation(f"the corner polyhedron of order {order}")
    terms = " + ".join(f"{g} {f.integer(f'x{g}', None)}" for g in range(1, order))
    f.add(f"{terms} = {order - 1} + {order} {f.integer('k', None)}")
    return f


def patterns(width: int, pieces: int) -> Formulation:
    """The ways to cut pieces of several widths from one roll."""
    f = Formulation(f"cutting patterns of {pieces} pieces")
    sizes = Random(pieces).sample(range(width // 12, width // 2), pieces)
    f.add(f"{' + '.join(f'{size} ' + f.integer(f'x{size}', None) for size in sizes)} <= {width}")
    return f
