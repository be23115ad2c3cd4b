//! The Hilbert basis from a triangulation, which is Normaliz's primal algorithm (Bruns and Ichim
//! 2010).
//!
//! 1. The cone is cut into pyramids, as for the Ehrhart series. One of lattice height 1 adds
//!    nothing to its base, and each base is visited once. Any other is triangulated.
//! 2. Each simplicial cone gives a few *candidates*, which generate its integer points.
//! 3. In the order of their degrees, the candidates that an earlier one reduces are dropped.
//!
//! The cost follows the volume under the integer hull of the cone's nonzero points.

use std::collections::HashSet;

use super::reducers::Reducers;
use super::simplex::visit_generating_points;
use crate::ehrhart::{FullDimensional, LatticeFace};
use crate::error::{Error, Result};
use crate::linalg::{Matrix, Rows32};
use crate::number::{Int, vector};
use crate::optimise::small;
use crate::polyhedron::boundary::{self, Word};
use crate::portfolio::Pause;
use crate::run::{self, cost};

/// The number of simplices that are shared among the threads at a time.
const SIMPLICES_PER_BATCH: usize = 256;

/// Step 1.
struct Triangulator<'a, V> {
    cone: &'a FullDimensional,
    seen: HashSet<Vec<Word>>,
    meter: run::Meter,
    /// It gets each simplex's generators, and the columns that are lattice coordinates of its span.
    visit: V,
}

impl<E: From<Error>, V: FnMut(Matrix, &[usize]) -> Result<(), E>> Triangulator<'_, V> {
    fn descend(&mut self, face: &LatticeFace<'_>) -> Result<(), E> {
        let LatticeFace { boundary, columns, .. } = face;
        let rank = columns.len();
        let apex = boundary.most_shared_generator(face.generators);
        let top = face.coordinates(&self.cone.vertices[apex]);
        for base in boundary.bases(apex) {
            let Some(column) = face.column_under_unit_pyramid(base, &top) else {
                boundary.pull(base, rank - 1, &mut vec![apex], &mut |corners| {
                    run::charge(cost::ridges(rank, 0));
                    (self.visit)(self.cone.vertices.pick(corners), columns)
                })?;
                continue;
            };
            if self.seen.insert(boundary.facet(base).to_vec()) {
                self.meter.add(64 + size_of_val(boundary.facet(base)))?;
                run::spend(cost::ridges(boundary.len(), rank))?;
                self.descend(&face.facet(base, column, &boundary.of_facet(base, rank - 1)?)?)?;
            }
        }
        Ok(())
    }
}

/// Visits simplicial cones whose integer points, with the cone's generators, generate those of the
/// cone.
fn visit_simplices<E: From<Error>>(
    cone: &FullDimensional,
    visit: impl FnMut(Matrix, &[usize]) -> Result<(), E>,
) -> Result<(), E> {
    let all = boundary::face(0..cone.vertices.len());
    let mut triangulator =
        Triangulator { cone, seen: HashSet::new(), meter: run::Meter::default(), visit };
    triangulator.descend(&cone.whole(&all))
}

/// Points of a cone that can be searched for a reducer. A value that is too large for `Reducers` is
/// replaced by the largest that fits, and the test is then repeated exactly.
struct Points<'a> {
    facets: &'a Matrix,
    forms: Rows32,
    rows: Matrix,
    reducers: Reducers,
}

fn capped(value: &Int) -> i32 {
    value.small().and_then(|x| i32::try_from(x).ok()).unwrap_or(i32::MAX)
}

impl<'a> Points<'a> {
    fn new(cone: &'a FullDimensional) -> Self {
        let forms = Rows32::of(&cone.facets);
        let values = cone.vertices.rows().flat_map(|generator| forms.values(generator));
        let reducers = Reducers::new(forms.len(), values.map(|x| capped(&x)).max().unwrap_or(0));
        Self { facets: &cone.facets, forms, rows: Matrix::new(cone.vertices.width()), reducers }
    }

    fn values(&self, point: &[Int]) -> Vec<i32> {
        let long_values = || self.forms.values(point).iter().map(capped).collect();
        self.forms.short_values(point).unwrap_or_else(long_values)
    }

    fn push(&mut self, point: &[Int], values: &[i32]) -> Result<()> {
        self.rows.extend([point]);
        self.reducers.push(values)
    }

    /// Whether one of the first `count` points, or perhaps a later one, reduces a point with these
    /// `values`.
    fn reduce(&self, point: &[Int], values: &[i32], count: usize) -> Result<bool> {
        run::spend(self.reducers.query_work(count))?;
        let is_exact = !values.contains(&i32::MAX);
        let holds_exactly = |other: usize| {
            run::charge(cost::row(self.facets.len() + point.len()));
            self.facets
                .rows()
                .all(|form| vector::dot(form, &self.rows[other]) <= vector::dot(form, point))
        };
        Ok(run::vectorised(
            #[inline(always)]
            || {
                self.reducers
                    .find(values, count, |other| is_exact || holds_exactly(other))
                    .is_some()
            },
        ))
    }
}

/// Step 2, for a batch of simplices. Each row that it adds is a candidate's degree, and then the
/// candidate.
fn add_candidates(
    batch: &[(Matrix, Vec<usize>)],
    degree: &[Int],
    candidates: &mut Matrix,
) -> Result<()> {
    let meter = run::Meter::default();
    meter.add(size_of_val(candidates.entries()))?;
    let parts = run::map(batch.len(), batch.len() * cost::split(degree.len()) as usize, |index| {
        let (generators, columns) = &batch[index];
        let mut found = Matrix::new(candidates.width());
        visit_generating_points(generators.clone(), columns, false, |point| {
            meter.add(vector::bytes(&point))?;
            found.push([vector::dot(degree, &point)].into_iter().chain(point));
            run::spend(cost::row(degree.len() * degree.len()))
        })?;
        Ok(found)
    })?;
    parts.iter().for_each(|part| candidates.extend(part.rows()));
    Ok(())
}

/// The Hilbert basis of the cone, in the order of a degree.
pub(super) fn hilbert_basis(cone: &FullDimensional, pause: Pause<'_>) -> Result<Matrix> {
    let degree = cone.facets.combination(&vec![Int::ONE; cone.facets.len()]);
    let mut candidates = cone.vertices.mapped(degree.len() + 1, |generator| {
        [&[vector::dot(&degree, generator)], generator].concat()
    })?;
    let mut batch = Vec::new();
    visit_simplices(cone, |generators, columns| {
        batch.push((generators, columns.to_vec()));
        if batch.len() == SIMPLICES_PER_BATCH {
            add_candidates(&std::mem::take(&mut batch), &degree, &mut candidates)?;
        }
        pause()
    })?;
    add_candidates(&batch, &degree, &mut candidates)?;

    // Step 3. Sorting removes the repeats. A reducible point has a reducer of at most half its
    // degree.
    let candidates = candidates.sorted_by(Ord::cmp)?;
    let highest = candidates.rows().last().map(|row| row[0].clone()).unwrap_or_default();
    let mut basis = Matrix::new(degree.len());
    let mut reducers = Points::new(cone);
    let (mut doubled_degrees, mut low) = (Vec::new(), 0);
    for row in candidates.rows() {
        let (degree, point) = (&row[0], &row[1..]);
        low += doubled_degrees[low..].iter().take_while(|&other| other <= degree).count();
        let values = reducers.values(point);
        if low > 0 && reducers.reduce(point, &values, low)? {
            continue;
        }
        basis.extend([point]);
        if degree + degree <= highest {
            reducers.push(point, &values)?;
            doubled_degrees.push(degree + degree);
        }
        pause()?;
    }
    Ok(basis)
}

/// Why the search for a witness has ended early.
enum Stop {
    Witness,
    Failure(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failure(error)
    }
}

/// A point of height 1 in the cone that reduces a `point`, if there is one.
fn reducer_of_height_one(facets: &Matrix, point: &[Int]) -> Result<Option<Vec<Int>>> {
    let mut rows = facets.clone();
    for form in facets.rows() {
        let room = rows.push_zeros();
        room.clone_from_slice(&vector::negated(form));
        room[form.len() - 1] += vector::dot(form, point);
    }
    small::point_of(&rows)
}

/// Whether the points of height 1 generate the cone over a lattice polytope. That is so just if one
/// of them reduces each higher candidate. They are not listed: one is searched for when none of the
/// known ones will do.
pub(super) fn has_idp(cone: &FullDimensional, pause: Pause<'_>) -> Result<bool> {
    let mut known = Points::new(cone);
    for vertex in cone.vertices.rows() {
        known.push(vertex, &known.values(vertex))?;
    }
    let mut test = |point: Vec<Int>| {
        let is_high = !point[point.len() - 1].is_one();
        if is_high && !known.reduce(&point, &known.values(&point), known.rows.len())? {
            let reducer = reducer_of_height_one(&cone.facets, &point)?.ok_or(Stop::Witness)?;
            known.push(&reducer, &known.values(&reducer))?;
        }
        Ok::<_, Stop>(())
    };
    let outcome = visit_simplices(cone, |generators, columns| {
        visit_generating_points(generators, columns, true, &mut test)?;
        Ok(pause()?)
    });
    match outcome {
        Ok(()) => Ok(true),
        Err(Stop::Witness) => Ok(false),
        Err(Stop::Failure(error)) => Err(error),
    }
}
