//! The oracle for the hull of a problem's points on its kept coordinates, which asks the problem's
//! optimiser.
//!
//! That covers continuous and hidden coordinates alike: the objective is lifted, and the point is
//! projected. It first finds the hull's [equations and a basis](crate::hull::affine). Then it works
//! in the coordinates that the equations leave free.

use super::{Enclosure, HullCone, Oracle};
use crate::error::Result;
use crate::hull::affine::Searcher;
use crate::linalg::{FreeColumns, Matrix};
use crate::number::{Int, select, spread, vector};
use crate::optimise::TieBreak;
use crate::polyhedron::{Constraints, Generators, Polyhedron};
use crate::problem::Problem;

pub(in crate::hull) struct ImageOracle {
    searcher: Searcher,
    /// The hull's equations in the kept coordinates, and the coordinates that they leave free.
    pub(in crate::hull) free: FreeColumns,
    /// The free coordinates as columns of the problem. The oracle's rows are in these.
    pub(in crate::hull) columns: Vec<usize>,
    basis: Matrix,
}

impl ImageOracle {
    /// The result is `None` if the problem has no point.
    pub(in crate::hull) fn new(problem: &Problem, ties: TieBreak) -> Result<Option<Self>> {
        let searcher = Searcher::new(problem)?;
        let Some(hull) = searcher.affine_hull(ties)? else {
            return Ok(None);
        };
        let free = FreeColumns::of(hull.equations);
        let columns = free.columns.iter().filter_map(|&place| searcher.kept.get(place)).copied();
        let mut basis = hull.basis.columns(&free.columns);
        basis.rows_mut().for_each(vector::make_primitive);
        Ok(Some(Self { columns: columns.collect(), searcher, free, basis }))
    }

    /// A point or a ray of the hull, in the free coordinates.
    fn image(&self, generator: &[Int]) -> Vec<Int> {
        let mut image = self.free.restricted(generator);
        vector::make_primitive(&mut image);
        image
    }

    pub(in crate::hull) fn is_single_point(&self) -> bool {
        self.columns.is_empty()
    }

    /// The canonical hull in all the kept coordinates, by `method`.
    pub(in crate::hull) fn hull_by(
        &self,
        method: fn(&Self) -> Result<HullCone>,
    ) -> Result<Polyhedron> {
        let HullCone { extreme, lines, facets } = match self.is_single_point() {
            true => HullCone {
                extreme: self.basis.clone(),
                lines: Matrix::new(1),
                facets: Matrix::new(1),
            },
            false => method(self)?,
        };
        let free = &self.free;
        let generators =
            Generators::from_cone(free.all_completed(&extreme)?, free.all_completed(&lines)?)?;
        let constraints =
            Constraints { inequalities: free.all_padded(&facets)?, equations: free.span.basis()? };
        Ok(Polyhedron::of_both(generators.canonical()?, constraints.canonical()?))
    }
}

impl Oracle for ImageOracle {
    fn basis(&self) -> &Matrix {
        &self.basis
    }

    fn known(&self) -> &Matrix {
        &self.basis
    }

    fn beyond(&self, form: &[Int]) -> Result<Option<Vec<Int>>> {
        let found = self.searcher.beyond(&self.free.padded(form), TieBreak::Any)?;
        Ok(found.map(|row| self.image(&row)))
    }

    fn somewhere_beyond(&self, form: &[Int]) -> Result<Option<Vec<Int>>> {
        Ok(self.searcher.somewhere_beyond(&self.free.padded(form))?.map(|row| self.image(&row)))
    }

    /// The projection of the relaxation, within the hull's equations.
    fn enclosure(&self) -> Result<Enclosure> {
        let Searcher { problem, kept, .. } = &self.searcher;
        let last = problem.dimension();
        let mut rows = problem.relaxation.any_constraints()?.clone();
        rows.equations
            .extend(self.free.span.basis()?.rows().map(|row| spread(row, kept, last + 1)));
        let others: Vec<_> = (0..last).filter(|column| !self.columns.contains(column)).collect();
        let shadow = rows.eliminating(&others)?.inequalities;
        let mut inequalities =
            shadow.mapped(self.basis.width(), |row| select(row, &self.columns))?;
        inequalities.retain(|row| !vector::is_zero(&row[..self.columns.len()]))?;
        let shadow = Constraints::of_inequalities(inequalities);
        Ok(Enclosure { lines: shadow.lines()?, inequalities: shadow.inequalities })
    }

    /// A point of that projection is in the hull if all the integer coordinates are kept, and are
    /// integers at the point.
    fn plainly_holds(&self, generator: &[Int]) -> bool {
        if generator[self.columns.len()].is_zero() {
            return true;
        }
        let Searcher { problem, kept, .. } = &self.searcher;
        let point = self.free.completed(generator);
        let is_integral = |place: usize| point[place].div_rem(&point[kept.len()]).1.is_zero();
        let place = |column: usize| kept.iter().position(|&own| own == column);
        problem.integers().all(|column| place(column).is_some_and(is_integral))
    }
}
