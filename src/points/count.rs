//! The number of integer points. This file only chooses the method.

use super::list::finite;
use super::{Envelope, Nest, Step, System, Walk, barvinok};
use crate::convex::{Constraints, Shape};
use crate::error::Result;
use crate::lattice::Matrix;
use crate::number::Int;
use crate::run::{Method, first_to_finish};

pub(crate) fn count(shape: &Shape) -> Result<Int> {
    if let Some(envelope) = Envelope::of_shape(shape)? {
        return envelope.count();
    }
    let Some(system) = finite(System::of(shape)?)? else {
        return Ok(Int::ZERO);
    };
    let factors = independent_parts(&system.rows);
    if factors.len() != 1 {
        return factors.into_iter().try_fold(Int::ONE, |product, rows| {
            Ok(product * count(&Constraints::of_inequalities(rows).into())?)
        });
    }
    if system.dimension() == 2
        && let Some(envelope) = Envelope::of_inequalities(system.rows.rows())?
    {
        return envelope.count();
    }
    let Some(mut walk) = Nest::new(&system.rows)?.map(Walk::new) else {
        return Ok(Int::ZERO);
    };
    let estimate = walk.estimate()? * walk.step_cost();
    first_to_finish(&mut [
        Method { estimate: Some(estimate), run: &mut || by_lines(&mut walk) },
        Method { estimate: None, run: &mut || barvinok::count(&system) },
    ])
}

/// The rows of each group of variables that shares no row with another, on those variables alone.
fn independent_parts(rows: &Matrix) -> Vec<Matrix> {
    let last = rows.width() - 1;
    let mut group: Vec<usize> = (0..last).collect();
    for row in rows.rows() {
        let mut used = (0..last).filter(|&j| !row[j].is_zero());
        let first = used.next().unwrap_or(0);
        for other in used {
            let (kept, merged) = (group[first], group[other]);
            if kept != merged {
                group.iter_mut().filter(|g| **g == merged).for_each(|g| *g = kept);
            }
        }
    }
    let part = |name: usize| {
        let columns: Vec<_> = (0..last).filter(|&j| group[j] == name).chain([last]).collect();
        let is_used =
            |row: &&[Int]| columns[..columns.len() - 1].iter().any(|&j| !row[j].is_zero());
        Matrix::from_rows(last + 1, rows.rows().filter(is_used)).columns(&columns)
    };
    (0..last).filter(|&j| group[j] == j).map(part).collect()
}

fn by_lines(walk: &mut Walk) -> Result<Int> {
    walk.restart();
    let mut total = Int::ZERO;
    loop {
        match walk.step()? {
            Step::Line(last) => {
                total += last - &walk.position()[walk.position().len() - 1] + Int::ONE
            }
            Step::DeadEnd(_) => {}
            Step::Done => return Ok(total),
        }
    }
}
