"""The inequalities that a PuLP model lacks, put back into that model."""

import operator

import pulp

import inthull

demands = [2, 4, 5, 3]
problem = pulp.LpProblem("lots", pulp.LpMinimize)
make = [problem.add_variable(f"x{t}", 0) for t in range(len(demands))]
set_up = [problem.add_variable(f"y{t}", cat="Binary") for t in range(len(demands))]
problem += pulp.lpSum(9 * set_up[t] + (4 - t) * make[t] for t in range(len(demands)))
for t in range(len(demands)):
    problem += pulp.lpSum(make[: t + 1]) >= sum(demands[: t + 1])
    problem += make[t] <= sum(demands[t:]) * set_up[t]
problem += pulp.lpSum(make) == sum(demands)


def bound() -> float:
    problem.solve(pulp.HiGHS(mip=False, msg=False))
    return round(float(pulp.value(problem.objective)), 2)


print("the relaxation's bound is", bound())
model, variables = inthull.Model(problem), problem.variablesDict()
for relation in model.missing_relations():
    print("  adding", relation)
    rows = inthull.PolyhedralSet(relation, model.coords)
    for (A, b), compare in (rows.inequalities, operator.le), (rows.equations, operator.eq):
        for a, side in zip(A.tolist(), b.tolist(), strict=True):
            terms = (x * variables[name] for x, name in zip(a, model.coords, strict=True) if x)
            problem += compare(pulp.lpSum(terms), side)
print("with them it is", bound(), "and the optimum is", model.optimum().value)
