//! The sum of a polynomial over integer points, as a function of parameters. This file chooses the
//! method.
//!
//! 1. The equations are solved, and the redundant rows and the indices of tiles are removed.
//! 2. The variables fall into groups that share no row, which are summed over in turn. A group that
//!    does not appear in the polynomial contributes a factor.
//! 3. A group is summed by `loops` if that takes few cases, unless `cones` needs fewer floors.
//!    Otherwise it is counted as a number if it has no parameters and no weight, or else summed by
//!    `cones`.
//! 4. Unless one loop nest is enough, a search first looks for equations that only the integer
//!    points satisfy. Narrow slabs often have such equations, and would otherwise give floors that
//!    all cancel.
//! 5. Where `cones` would be expensive, the set is cut into a few `slices` if that is possible.
//!
//! There is no contest, because the methods write the same function in different ways, and the
//! formula must not depend on which is quicker.

use super::cones::SignedCones;
use super::function::Function;
use super::lattice::ParameterLattice;
use super::loops::{self, SummationOrder};
use super::piece::Piece;
use super::polynomial::{Atoms, Polynomial, VARIABLES};
use super::stored::{Count, in_floors};
use super::values::Values;
use super::{has_bounded_slices, pieces, slices, tiles};
use crate::count;
use crate::error::{Error, ErrorKind, Result};
use crate::hull;
use crate::linalg::Matrix;
use crate::number::vector;
use crate::optimise::small;
use crate::polyhedron::{Constraints, Polyhedron, independent_columns, rows_of_group};
use crate::problem::{Problem, System};

/// With more variables and parameters than this, the search for equations may take longer than the
/// sum itself.
const MAX_DIMENSION_SEARCHED: usize = 9;
/// From this many variables on, cones with coefficients beyond 1 cost more than a few slices. A
/// weight counts as one more variable.
const MIN_DIMENSION_SLICED: usize = 3;
/// With up to this many variables, finding the cones costs about as much as adding up a few loop
/// nests, so the two methods' floors can be compared.
const MAX_DIMENSION_COMPARED: usize = 3;
/// With fewer nests than this, the extra floors are few, and nearly always cancel.
const MIN_NESTS_COMPARED: usize = 4;

/// The sum of a `weight` over the integer points of some constraints. Their first columns are the
/// parameters, and the weight's atoms are their columns.
pub(crate) struct Summand {
    pub(crate) constraints: Constraints,
    pub(crate) weight: Polynomial,
}

enum Summation {
    Loops(Vec<SummationOrder>),
    Cones,
}

/// A group of variables that share no row with the others.
struct Component {
    /// The atom of each variable.
    variables: Vec<u32>,
    /// The group's rows. Their columns are the parameters, and then the group's variables.
    rows: Matrix,
    method: Summation,
}

impl Component {
    fn has_parameters(&self) -> bool {
        let free = self.rows.width() - 1 - self.variables.len();
        self.rows.rows().any(|row| !vector::is_zero(&row[..free]))
    }

    /// The cones of a group that has loop `nests`, if they need fewer floors. The cases of a loop
    /// compare its bounds, which can give floors that the count does not need.
    fn cones_with_fewer_floors(
        &self,
        nests: &[SummationOrder],
        free: usize,
    ) -> Result<Option<SignedCones<'_>>> {
        let is_compared = nests.len() >= MIN_NESTS_COMPARED
            && (2..=MAX_DIMENSION_COMPARED).contains(&self.variables.len());
        let floors = is_compared.then(|| loops::grown_floor_count(nests, &self.rows, free));
        let Some(floors) = floors.flatten() else {
            return Ok(None);
        };
        if !has_bounded_slices(&Constraints::of_inequalities(self.rows.clone()), free)? {
            return Ok(None);
        }
        let cones = SignedCones::new(&self.rows, free, false)?;
        Ok(Some(cones).filter(|cones| (1..floors).contains(&cones.floor_count())))
    }

    fn sum(&self, weight: &Polynomial, atoms: &mut Atoms) -> Result<Vec<Piece>> {
        let Self { variables, rows, method } = self;
        let is_count = *weight == Polynomial::constant(1);
        let by_cones = |cones: SignedCones<'_>, atoms: &mut Atoms| {
            pieces::merged(pieces::shortened(cones.sum(variables, weight, atoms)?, atoms)?, atoms)
        };
        if let Summation::Loops(nests) = method {
            if is_count
                && let Some(cones) = self.cones_with_fewer_floors(nests, atoms.parameters)?
            {
                return by_cones(cones, atoms);
            }
            let sums =
                nests.iter().map(|nest| nest.sum(variables, weight, atoms).map(Vec::from_iter));
            return pieces::sum_of_all(sums.collect::<Result<_>>()?, atoms);
        }
        if is_count && !self.has_parameters() {
            let fixed = rows.columns(&Vec::from_iter(atoms.parameters..rows.width()));
            let count = count::count(&Problem::of(Constraints::of_inequalities(fixed)))?;
            return Piece::new(Matrix::new(atoms.parameters + 1), Polynomial::constant(count))
                .map(Vec::from_iter);
        }
        by_cones(SignedCones::new(rows, atoms.parameters, !is_count)?, atoms)
    }
}

/// How one summand will be summed. Its columns are the coordinates of its lattice of parameters,
/// and then its variables.
struct Plan {
    /// The rows that involve only the parameters.
    context: Matrix,
    groups: Vec<Component>,
    weight: Polynomial,
}

/// Rewrites a `weight` in the coordinates of a `system`. The first `free` of those are parameters,
/// and the others become summation variables.
fn transformed(weight: &Polynomial, system: &System, free: usize) -> Result<Polynomial> {
    let last = system.dimension();
    let width = system.image(&vector::unit(last + 1, last)).len();
    weight.substituted(|atom| {
        let form = system.form(&vector::unit(width, atom as usize));
        let mut image = Polynomial::affine(&[&form[..free], &form[last..]].concat());
        let terms = (VARIABLES..).zip(&form[free..last]);
        terms.for_each(|(atom, x)| image.add_term([atom][..].into(), x.into()));
        Ok(Some(image))
    })
}

impl Plan {
    /// The first `free` coordinates of the system are the parameters. The result is `None` if the
    /// slices are unbounded, or if rounding shows that there is no point.
    fn new(system: &System, free: usize, weight: &Polynomial) -> Result<Option<Self>> {
        let mut weight = transformed(weight, system, free)?;
        let mut variables = Vec::from_iter((VARIABLES..).take(system.dimension() - free));
        let Some(rows) = small::tightened(system.rows.clone())? else {
            return Ok(None);
        };
        let Some(mut rows) = small::without_implied(rows)? else {
            return Ok(None);
        };
        let used = weight.atoms();

        // Each index of a tile becomes a constant factor.
        while let Some(tile) = tiles::find(&rows, free, |j| used.contains(&variables[j]))? {
            rows = tile.rows;
            variables.remove(tile.variable);
            weight = weight.scaled(&tile.factor.into())?;
        }
        let last = rows.width() - 1;
        let context = Matrix::from_rows(
            last + 1,
            rows.rows().filter(|row| vector::is_zero(&row[free..last])),
        );
        let in_context = |own: &[usize]| {
            context.columns(&Vec::from_iter((0..free).chain(own.iter().copied()).chain([last])))
        };

        // Choose the method of each group.
        let mut groups = Vec::new();
        for columns in independent_columns(&rows, free) {
            let own = rows_of_group(&rows, free, &columns);
            let mut both = in_context(&columns);
            both.extend(own.rows());
            let method = match loops::nests(both, free)? {
                Some(nests) => Summation::Loops(nests),
                None if has_bounded_slices(&Constraints::of_inequalities(own.clone()), free)? => {
                    Summation::Cones
                }
                None => return Ok(None),
            };
            let variables = columns.iter().map(|column| variables[column - free]).collect();
            groups.push(Component { variables, rows: own, method });
        }
        Ok(Some(Self { context: in_context(&[]), groups, weight }))
    }

    /// Whether step 4 may pay: some group has parameters and coefficients beyond 1, and would need
    /// cones or several loop nests.
    fn may_gain_by_equations(&self) -> bool {
        self.groups.iter().any(|Component { variables, rows, method }| {
            let is_simple =
                matches!(method, Summation::Loops(nests) if nests.len() < 2 || variables.len() < 2);
            let free = self.context.width() - 1;
            let own = || rows.rows().flat_map(|row| &row[free..row.len() - 1]);
            !is_simple
                && own().any(|x| x.bits() > 1)
                && rows.rows().any(|row| !vector::is_zero(&row[..free]))
        })
    }

    /// The equations of step 5. The result is `None` if no expensive group has a few slices.
    fn slices(&self, system: &System) -> Result<Option<Matrix>> {
        let used = self.weight.atoms();
        let is_any_weighted = self.weight.has_variables();
        let is_expensive = |group: &&Component| {
            let is_weighted = group.variables.iter().any(|atom| used.contains(atom));
            let has_large_coefficients = group
                .rows
                .entries()
                .chunks(group.rows.width())
                .any(|row| row[..row.len() - 1].iter().any(|x| x.bits() > 1));
            matches!(group.method, Summation::Cones)
                && has_large_coefficients
                && (is_weighted || group.has_parameters())
                && group.variables.len() + usize::from(is_weighted) >= MIN_DIMENSION_SLICED
        };
        let free = self.context.width() - 1;
        let atoms = self.groups.iter().filter(is_expensive).flat_map(|group| &group.variables);
        let columns = Vec::from_iter(atoms.map(|atom| free + (atom - VARIABLES) as usize));
        // Residue classes pay only with a weight, whose cones cost much more than a count's.
        let by_residue = || slices::by_residue(&system.rows, &columns).filter(|_| is_any_weighted);
        Ok(slices::by_value(&system.rows, &columns)?.or_else(by_residue))
    }

    fn sum(self, atoms: &mut Atoms) -> Result<Vec<Piece>> {
        let used = self.weight.atoms();
        let is_weighted =
            |group: &Component| group.variables.iter().any(|atom| used.contains(atom));
        let (weighted, plain): (Vec<_>, Vec<_>) = self.groups.into_iter().partition(is_weighted);
        let mut found = Vec::from_iter(Piece::new(self.context, self.weight)?);
        for group in weighted {
            for mut piece in std::mem::take(&mut found) {
                let weight = std::mem::replace(&mut piece.polynomial, Polynomial::constant(1));
                found.extend(pieces::product(&[piece], &group.sum(&weight, atoms)?)?);
            }
        }
        plain.iter().try_fold(found, |found, group| {
            pieces::product(&found, &group.sum(&Polynomial::constant(1), atoms)?)
        })
    }
}

fn infinitely_many() -> Error {
    let message = "the set has infinitely many integer points at some values of the parameters; bound it, or name \
                   more parameters";
    Error::new(ErrorKind::Unbounded, message)
}

/// Adds functions whose sum is the sum of a `weight` over a system. `is_searched` says that the
/// search for equations has been done.
fn add_functions(
    system: Option<System>,
    weight: &Polynomial,
    is_searched: bool,
    atoms: &mut Atoms,
    functions: &mut Vec<Function>,
) -> Result<()> {
    let Some(system) = system else {
        return Ok(());
    };
    let lattice = ParameterLattice::of(&system, atoms.parameters)?;
    let free = lattice.as_ref().map_or(atoms.parameters, ParameterLattice::dimension);
    let Some(plan) = Plan::new(&system, free, weight)? else {
        return small::point_of(&system.rows)?.map_or(Ok(()), |_| Err(infinitely_many()));
    };

    // Step 4: start again with the equations of the integer points.
    if !is_searched && system.dimension() <= MAX_DIMENSION_SEARCHED && plan.may_gain_by_equations()
    {
        let Some(space) = hull::affine_hull(&Problem::of(system.polyhedron()))? else {
            return Ok(());
        };
        if !space.equations.is_empty() {
            let equations = space.dense()?.canonical()?.equations;
            return add_functions(system.restricted(&equations)?, weight, true, atoms, functions);
        }
    }

    // Step 5: start again with each slice.
    if let Some(slices) = plan.slices(&system)? {
        for equation in slices.rows() {
            let slice =
                system.clone().restricted(&Matrix::from_rows(slices.width(), [equation]))?;
            add_functions(slice, weight, false, atoms, functions)?;
        }
        return Ok(());
    }
    crate::limits::check_pieces(functions.len() + 1)?;
    functions.push(match lattice {
        None => Function::of(plan.sum(atoms)?, atoms),
        Some(lattice) => {
            let mut own = Atoms::new(free);
            let found = pieces::shortest(plan.sum(&mut own)?, &own)?;
            lattice.in_parameters(found, &own, atoms)?
        }
    });
    Ok(())
}

/// The total of all the `summands`, as a function of this many `parameters`. There must be at least
/// one parameter.
pub(crate) fn sum(summands: Vec<Summand>, parameters: usize) -> Result<Count> {
    let mut atoms = Atoms::new(parameters);
    let mut functions = Vec::new();
    let mut is_known_integral = true;
    for Summand { constraints, weight } in summands {
        is_known_integral &= Values::Integers.are_all_of(&weight)?;
        let system = System::with_lines(&constraints.into())?;
        add_functions(system, &weight, false, &mut atoms, &mut functions)?;
    }
    let total = Function::sum(functions, &mut atoms)?;
    Ok(Count { is_known_integral, ..in_floors(total, &atoms)? })
}

/// The number of integer points of a polyhedron, as a function of its first `parameters`
/// coordinates. It starts from the canonical constraints, so that equal sets have equal formulas.
pub(crate) fn count(polyhedron: &Polyhedron, parameters: usize) -> Result<Count> {
    let constraints = polyhedron.constraints()?.clone();
    sum(vec![Summand { constraints, weight: Polynomial::constant(1) }], parameters)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Int;
    use crate::number::Random;
    use crate::number::Rational;

    /// The value of some pieces in one parameter. At most one of them may contain `n`.
    fn value_at(pieces: &[Piece], atoms: &Atoms, n: i64) -> Result<Rational> {
        let point = [n.into(), Int::ONE];
        let contains = |piece: &&Piece| !piece.rows().apply(&point).iter().any(Int::is_negative);
        let containing = Vec::from_iter(pieces.iter().filter(contains));
        assert!(containing.len() <= 1, "the pieces overlap at {n}");
        containing.first().map_or(Ok(0.into()), |piece| atoms.evaluate(&piece.polynomial, &point))
    }

    /// The box `-2 <= x <= n` in each of `count` variables, cut by two random rows with the
    /// parameter.
    fn random_rows(random: &mut Random, count: usize, bits: usize) -> Matrix {
        let mut rows = Matrix::new(count + 2);
        for column in 1..=count {
            let lower = rows.push_zeros();
            (lower[column], lower[count + 1]) = (Int::ONE, 2.into());
            let upper = rows.push_zeros();
            (upper[0], upper[column]) = (Int::ONE, -Int::ONE);
        }
        for _ in 0..2 {
            rows.push((0..=count).map(|_| random.bits(bits)).chain([3.into()]));
        }
        rows
    }

    /// The sum of `x^power` over the points at one value `n` of the parameter. `x` is the first
    /// variable.
    fn by_brute_force(rows: &Matrix, n: i64, power: usize) -> Rational {
        let mut points = vec![vec![Int::from(n)]];
        for _ in 2..rows.width() {
            let longer = |point: &Vec<Int>| {
                Vec::from_iter((-2..=n).map(|x| [&point[..], &[x.into()]].concat()))
            };
            points = points.iter().flat_map(longer).collect();
        }
        points.iter_mut().for_each(|point| point.push(Int::ONE));
        points.retain(|point| !rows.apply(point).iter().any(Int::is_negative));
        points.iter().map(|point| point[1].pow(power)).sum::<Int>().into()
    }

    #[test]
    fn loops_and_cones_each_give_the_sum() -> Result<()> {
        let mut random = Random::default();
        let mut by_loops = 0;
        for round in 0..48 {
            let (count, power) = (1 + round % 2, round % 3);
            let rows = random_rows(&mut random, count, 1 + round / 24);
            let variables = Vec::from_iter((VARIABLES..).take(count));
            let weight = Polynomial::term(vec![VARIABLES; power].into(), 1.into());
            let nests = loops::nests(rows.clone(), 1)?.map(Summation::Loops);
            by_loops += usize::from(nests.is_some());
            let has_interior =
                crate::polyhedron::Polyhedron::from(Constraints::of_inequalities(rows.clone()))
                    .dimension()?
                    == Some(count + 1);
            for method in nests.into_iter().chain(has_interior.then_some(Summation::Cones)) {
                let mut atoms = Atoms::new(1);
                let group = Component { variables: variables.clone(), rows: rows.clone(), method };
                let found = pieces::finished(group.sum(&weight, &mut atoms)?, &atoms)?;
                for n in -4..12 {
                    let expected = by_brute_force(&rows, n, power);
                    assert_eq!(value_at(&found, &atoms, n)?, expected, "round {round}, n = {n}");
                }
            }
        }
        assert!(by_loops > 20, "{by_loops}");
        Ok(())
    }
}
