//! Opposite-vertex and cutting planes, with an oracle in place of the integer search.
//!
//! From inside, each answer is the best point for a facet that it breaks. No later facet is broken by the
//! face that it lies on, so the searches are at most the hull's faces and its facets. From outside there is
//! a linear program over such answers for each facet, and for each vertex if coordinates are hidden.

use super::oracle::Oracle;
use crate::cone::{BeneathBeyond, Members, Outer};
use crate::error::Result;
use crate::hull::frontier;
use crate::lattice::{Echelon, Matrix};
use crate::lp::RayShooter;
use crate::number::{Int, select, spread, vector};
use crate::polyhedron::{Constraints, Polyhedron};

pub(super) fn from_inside(oracle: &Oracle<'_>) -> Result<Polyhedron> {
    let (simplex, width) = (&oracle.simplex, oracle.simplex.width());
    if width == 1 {
        return oracle.assemble(simplex, &Matrix::new(1), &Matrix::new(1));
    }
    let mut cone = BeneathBeyond::simplicial(simplex.clone())?;
    frontier::close(&mut cone, |normal| oracle.beyond(normal))?;
    let parts = Members::new(cone.members())?.extreme_and_lineal(cone.generator_count(), width)?;
    let [extreme, lines] = parts.map(|part| cone.generators().pick(&part));
    oracle.assemble(&extreme, &lines, &cone.into_normals()?)
}

/// The shadow of the rational set within the hull's equations, in the oracle's coordinates.
fn shadow(oracle: &Oracle<'_>) -> Result<Constraints> {
    let (mut rows, last) =
        (oracle.program.polyhedron.any_constraints()?.clone(), oracle.program.polyhedron.ambient());
    rows.equations
        .extend(oracle.equations.basis()?.rows().map(|row| spread(row, oracle.kept, last + 1)));
    let others: Vec<_> = (0..last).filter(|column| !oracle.columns.contains(column)).collect();
    let inequalities = rows.eliminating(&others)?.inequalities;
    let rows = inequalities.rows().map(|row| select(row, &oracle.columns));
    let rows = rows.filter(|row| !vector::is_zero(&row[..oracle.columns.len()]));
    Ok(Constraints::of_inequalities(Matrix::from_rows(oracle.simplex.width(), rows)))
}

pub(super) fn from_outside(oracle: &Oracle<'_>) -> Result<Polyhedron> {
    let (shadow, width) = (shadow(oracle)?, oracle.simplex.width());
    // The hull has the shadow's lines, so it is cut in a section across them.
    let lines = shadow.lines()?;
    let leading: Vec<_> = lines.rows().map(vector::leading).collect();
    let section: Vec<_> =
        (0..width - 1).filter(|&column| !leading.contains(&Some(column))).collect();
    let widened = |rows: &Matrix| {
        Matrix::from_rows(width, rows.rows().map(|row| spread(row, &section, width)))
    };
    if section.is_empty() {
        return oracle.assemble(&widened(&Matrix::identity(1)), &lines, &Matrix::new(width));
    }
    let rows = shadow.cone_rows().map_rows(|row| select(row, &section))?;
    let mut outer = Outer::new(Matrix::from_rows(section.len() + 1, rows))?;
    let (shooter, mut price) = (RayShooter::new(oracle.simplex.clone())?, oracle.pricing());
    outer.cut_by(|generator| {
        let generator = spread(generator, &section, width);
        if generator[width - 1].is_zero() || plainly_counts(oracle, &generator) {
            return Ok(None);
        }
        let facet = shooter.facet_towards(&generator, &mut price)?;
        Ok(facet
            .filter(|row| vector::dot(row, &generator).is_negative())
            .map(|row| select(&row, &section)))
    })?;
    let (extreme, facets) = outer.finish()?;
    let (mut facets, span) = (widened(&facets), Echelon::of(width, lines.rows())?);
    facets.rows_mut().for_each(|facet| span.annihilate(facet));
    oracle.assemble(&widened(&extreme), &lines, &facets)
}

/// Whether a point of the shadow shows all the integer coordinates, and is whole in them.
fn plainly_counts(oracle: &Oracle<'_>, point: &[Int]) -> bool {
    let point = oracle.whole_generator(point);
    let is_whole = |place: usize| point[place].div_rem(&point[oracle.kept.len()]).1.is_zero();
    let place = |column: usize| oracle.kept.iter().position(|&kept| kept == column);
    oracle.program.integers().all(|column| place(column).is_some_and(is_whole))
}
