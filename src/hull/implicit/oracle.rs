//! A hull as something to be asked for a point or a ray beyond a hyperplane.
//!
//! It first finds the hull's equations and a simplex inside it, with up to `2 d` searches. Then it works in
//! the coordinates that the equations leave free, where the hull is full-dimensional.

use crate::error::Result;
use crate::hull::simplex::widen;
use crate::lattice::{Echelon, Matrix};
use crate::lp::{Pricing, remembering};
use crate::number::{Int, select, spread, vector};
use crate::points::{Maximum, Optimiser, Program};
use crate::polyhedron::{Constraints, Generators, Polyhedron};

/// Which of several equally good points a search gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ties {
    Any,
    /// The same one, however the set was written down.
    Canonical,
}

pub(super) struct Oracle<'a> {
    pub(super) program: Program<'a>,
    pub(super) optimiser: Optimiser<'a>,
    /// The program's coordinates that the hull is in, and the hull's equations in those.
    pub(super) kept: &'a [usize],
    pub(super) equations: Echelon,
    /// Those of them that the equations leave free, by their place among the kept ones.
    pub(super) free: Vec<usize>,
    /// The same by their place in the program. All rows below are in these.
    pub(super) columns: Vec<usize>,
    /// Points and rays of the hull that are a basis.
    pub(super) simplex: Matrix,
}

/// A ray on which `objective` is positive. It is a vertex of the recession cone within a cube, so there
/// are finitely many.
fn ray(polyhedron: &Polyhedron, objective: &[Int]) -> Result<Option<Vec<Int>>> {
    let (last, mut cone) =
        (polyhedron.ambient(), polyhedron.any_constraints()?.clone().recession()?);
    for (column, sign) in (0..last).flat_map(|column| [(column, 1), (column, -1)]) {
        let side = cone.inequalities.push_zeros();
        (side[column], side[last]) = (sign.into(), Int::ONE);
    }
    let program = Program { polyhedron: &cone.into(), continuous: &Vec::from_iter(0..last) };
    let mut best = Optimiser::new(program)?.canonical_optimum(objective)?.into_point();
    best.iter_mut().for_each(|direction| direction[last] = Int::ZERO);
    Ok(best)
}

impl<'a> Oracle<'a> {
    /// `None` if the program has no point.
    pub(super) fn new(program: Program<'a>, kept: &'a [usize], ties: Ties) -> Result<Option<Self>> {
        let (optimiser, width) = (Optimiser::new(program)?, kept.len() + 1);
        let first = match ties {
            Ties::Any => optimiser.some_point()?,
            Ties::Canonical => optimiser.smallest_point()?,
        };
        let Some(first) = first else {
            return Ok(None);
        };
        let mut oracle = Self {
            program,
            optimiser,
            kept,
            equations: Echelon::new(width),
            free: Vec::new(),
            columns: kept.to_vec(),
            simplex: Matrix::new(width),
        };
        let mut simplex = Matrix::from_rows(width, [select(&first, kept)]);
        let mut span = Echelon::of(width, simplex.rows())?;
        while let Some(equation) =
            widen(&mut simplex, &mut span, &oracle.equations, |form| oracle.search(form, ties))?
        {
            oracle.equations.insert(&equation)?;
        }
        oracle.free =
            (0..kept.len()).filter(|place| !oracle.equations.pivots().contains(place)).collect();
        oracle.columns = oracle.free.iter().map(|&place| kept[place]).collect();
        oracle.simplex =
            Matrix::from_rows(span.rank(), simplex.map_rows(|row| select(row, &oracle.free))?);
        oracle.simplex.rows_mut().for_each(vector::make_primitive);
        Ok(Some(oracle))
    }

    fn search(&self, form: &[Int], ties: Ties) -> Result<Option<Vec<Int>>> {
        let objective =
            spread(&vector::negated(form), &self.columns, self.program.polyhedron.ambient() + 1);
        let outcome = match ties {
            Ties::Any => self.optimiser.maximise(&objective, &0.into())?,
            Ties::Canonical => self.optimiser.canonical_optimum(&objective)?,
        };
        let found = match outcome {
            Maximum::Unbounded => ray(self.program.polyhedron, &objective)?,
            other => other.into_point(),
        };
        let mut image = found
            .filter(|row| vector::dot(row, &objective).is_positive())
            .map(|row| select(&row, &self.columns));
        image.iter_mut().for_each(|row| vector::make_primitive(row));
        Ok(image)
    }

    /// The farthest point on which `form` is negative, or a ray if there is no farthest.
    pub(super) fn beyond(&self, form: &[Int]) -> Result<Option<Vec<Int>>> {
        self.search(form, Ties::Any)
    }

    pub(super) fn pricing(&self) -> impl Pricing {
        remembering(&self.simplex, |form: &[Int]| self.beyond(form))
    }

    /// A form, in all the kept coordinates.
    pub(super) fn whole_form(&self, form: &[Int]) -> Vec<Int> {
        spread(form, &self.free, self.kept.len() + 1)
    }

    /// A point or a direction, in all the kept coordinates.
    pub(super) fn whole_generator(&self, generator: &[Int]) -> Vec<Int> {
        let mut whole = self.whole_form(generator);
        self.equations.annihilate(&mut whole);
        whole
    }

    /// The hull, given the extreme generators of its cone, that cone's lines and its facets.
    pub(super) fn assemble(
        &self,
        extreme: &Matrix,
        lines: &Matrix,
        facets: &Matrix,
    ) -> Result<Polyhedron> {
        let width = self.kept.len() + 1;
        let whole = |rows: &Matrix| {
            Matrix::from_rows(width, rows.rows().map(|row| self.whole_generator(row)))
        };
        let generators = Generators::from_cone(whole(extreme), whole(lines))?.canonical()?;
        let inequalities = Matrix::from_rows(width, facets.map_rows(|row| self.whole_form(row))?);
        let constraints = Constraints { inequalities, equations: self.equations.basis()? };
        Ok(Polyhedron::of_both(generators, constraints.canonical()?))
    }
}
