//! The sum of a polynomial over integer points, as a function of parameters. This file chooses the method.
//!
//! 1. The equations are solved, and the implied rows and the tiles' indices are taken out.
//! 2. Groups of variables that share no row are summed in turn. One that the polynomial lacks is a factor.
//! 3. A group is summed by `loops` if that takes few cases. Otherwise it is counted as a number if it can be, or
//!    else summed by `cones`.
//! 4. Unless one nest does it, a search first looks for equations that only the integer points satisfy. Thin rows often have such,
//!    and would give floors that all cancel.
//! 5. Where cones would be dear, a variable with few values is taken one value at a time.
//!
//! No contest is held, as the methods write one function in different ways.

use super::function::Function;
use super::lattice::ParameterLattice;
use super::loops::{self, SummationOrder};
use super::piece::Piece;
use super::polynomial::{Atoms, Polynomial, VARIABLES};
use super::stored::{Count, in_floors};
use super::{cones, has_bounded_slices, pieces, tiles};
use crate::count;
use crate::error::{Error, ErrorKind, Result};
use crate::hull;
use crate::linalg::Matrix;
use crate::number::vector;
use crate::optimise::small;
use crate::polyhedron::{Constraints, Polyhedron, independent_columns, rows_of_group};
use crate::problem::{Problem, System};

/// With more variables and parameters than this, the search for equations may take longer than the cones.
const MOST_SEARCHED: usize = 9;
/// From this many variables on, with a weight counted as one, cones on long rows are dearer than a few slices.
const DEAR_DIMENSION: usize = 3;
/// A variable with up to this many values may be taken one value at a time.
const FEW_VALUES: usize = 10;

/// Constraints whose first columns are the parameters, and a polynomial whose atoms are the columns.
pub(crate) struct Summand {
    pub(crate) constraints: Constraints,
    pub(crate) weight: Polynomial,
}

enum Summation {
    Loops(Vec<SummationOrder>),
    Cones,
}

/// Variables that share no row with any others.
struct Component {
    /// The atom of each.
    variables: Vec<u32>,
    /// In the parameters, and then in those.
    rows: Matrix,
    method: Summation,
}

impl Component {
    fn has_parameters(&self) -> bool {
        let free = self.rows.width() - 1 - self.variables.len();
        self.rows.rows().any(|row| !vector::is_zero(&row[..free]))
    }

    fn sum(&self, weight: &Polynomial, atoms: &mut Atoms) -> Result<Vec<Piece>> {
        let Self { variables, rows, method } = self;
        if let Summation::Loops(nests) = method {
            let sums =
                nests.iter().map(|nest| nest.sum(variables, weight, atoms).map(Vec::from_iter));
            return pieces::sum_of_all(sums.collect::<Result<_>>()?, atoms);
        }
        if *weight == Polynomial::constant(1) && !self.has_parameters() {
            let fixed = rows.columns(&Vec::from_iter(atoms.parameters..rows.width()));
            let count = count::count(&Problem::of(Constraints::of_inequalities(fixed)))?;
            return Piece::new(Matrix::new(atoms.parameters + 1), Polynomial::constant(count))
                .map(Vec::from_iter);
        }
        let chambers = cones::sum(rows, variables, weight, atoms)?;
        pieces::merged(pieces::shortened(chambers, atoms)?, atoms)
    }
}

/// One summand, in the coordinates of its lattice of parameters and then in its variables.
struct Plan {
    /// The rows in the parameters alone.
    context: Matrix,
    groups: Vec<Component>,
    weight: Polynomial,
}

/// A `weight` in the columns of the `system`'s set, as one in the system's first `free` coordinates and the variables.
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
    /// For a system whose first `free` coordinates are the parameters. `None` if its slices are unbounded.
    fn new(system: &System, free: usize, weight: &Polynomial) -> Result<Option<Self>> {
        let mut weight = transformed(weight, system, free)?;
        let mut variables = Vec::from_iter((VARIABLES..).take(system.dimension() - free));
        let Some(rows) = small::tightened(system.rows.clone())? else {
            return Ok(None);
        };
        let mut rows = small::without_implied(rows)?;
        let used = weight.atoms();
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

    /// Whether a group with parameters and with rows that may be thin would take cones, or several nests.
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

    /// An equation for each value of the variable that has the fewest, among those of a group whose cones would be
    /// dear. `None` if there is no such variable with few values.
    fn slices(&self, system: &System) -> Result<Option<Matrix>> {
        let used = self.weight.atoms();
        let is_dear = |group: &&Component| {
            let is_weighted = group.variables.iter().any(|atom| used.contains(atom));
            let has_long_rows = group
                .rows
                .entries()
                .chunks(group.rows.width())
                .any(|row| row[..row.len() - 1].iter().any(|x| x.bits() > 1));
            matches!(group.method, Summation::Cones)
                && has_long_rows
                && (is_weighted || group.has_parameters())
                && group.variables.len() + usize::from(is_weighted) >= DEAR_DIMENSION
        };
        let width = system.rows.width();
        let free = self.context.width() - 1;
        let atoms = self.groups.iter().filter(is_dear).flat_map(|group| &group.variables);
        let columns = Vec::from_iter(atoms.map(|atom| free + (atom - VARIABLES) as usize));
        Ok(small::fewest_values(&system.rows, &columns, FEW_VALUES)?.map(|(column, values)| {
            let axis = vector::unit(width - 1, column);
            Matrix::from_rows(width, values.iter().map(|value| [&axis[..], &[-value]].concat()))
        }))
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

/// Adds functions whose sum is that of a `weight` over a system. It `is_searched` if it has no further equation.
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
    if !is_searched && system.dimension() <= MOST_SEARCHED && plan.may_gain_by_equations() {
        let Some(space) = hull::affine_hull(&Problem::of(system.polyhedron()))? else {
            return Ok(());
        };
        if !space.equations.is_empty() {
            let equations = space.dense()?.canonical()?.equations;
            return add_functions(system.restricted(&equations)?, weight, true, atoms, functions);
        }
    }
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

/// The sum of all the `summands` over their integer points, as a function of so many `parameters`, at least one.
pub(crate) fn sum(summands: Vec<Summand>, parameters: usize) -> Result<Count> {
    let mut atoms = Atoms::new(parameters);
    let mut functions = Vec::new();
    for Summand { constraints, weight } in summands {
        let system = System::with_lines(&constraints.into())?;
        add_functions(system, &weight, false, &mut atoms, &mut functions)?;
    }
    let total = Function::sum(functions, &mut atoms)?;
    in_floors(total, &atoms)
}

/// The number of integer points of each slice of a polyhedron on which its first `parameters` are fixed. It starts
/// from the canonical constraints, so that equal sets have equal formulas.
pub(crate) fn count(polyhedron: &Polyhedron, parameters: usize) -> Result<Count> {
    let constraints = polyhedron.constraints()?.clone();
    sum(vec![Summand { constraints, weight: Polynomial::constant(1) }], parameters)
}
