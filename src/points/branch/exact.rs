//! The linear program of a node in integers, started from the basis that floats found.
//!
//! Fixed variables are substituted. It begins with the constraints that are tight in that basis, which
//! takes O(n^3) operations, and takes in the others only where the vertex breaks them.

use super::relaxation::{Ends, Relaxation};
use super::simplex::Simplex;
use crate::convex::{Constraints, Tableau};
use crate::error::Result;
use crate::lattice::Matrix;
use crate::number::{Int, vector};
use crate::points::Outcome;

/// The best vertex of the rows in a box, whether or not it is whole.
pub(super) fn optimum(
    relaxation: &Relaxation,
    ends: &Ends,
    objective: &[Int],
    simplex: &Simplex,
) -> Result<Outcome> {
    let (width, last) = (relaxation.width(), relaxation.width() - 1);
    let free: Vec<_> = (0..last).filter(|&column| !ends.is_fixed(column)).collect();
    let fixed =
        |column: usize| if ends.is_fixed(column) { ends.0[column][0].into() } else { Int::ZERO };
    let origin: Vec<_> = (0..last).map(fixed).chain([Int::ONE]).collect();
    let reduced = |row: &[Int]| -> Vec<Int> {
        free.iter().map(|&column| row[column].clone()).chain([vector::dot(row, &origin)]).collect()
    };
    let lifted = |tableau: &Tableau| {
        let mut point: Vec<_> = origin.iter().map(|x| x * tableau.scale()).collect();
        free.iter().zip(tableau.vertex()).for_each(|(&column, x)| point[column] = x);
        vector::make_primitive(&mut point);
        point
    };
    let tight =
        simplex.tight().filter_map(|(variable, is_upper)| match variable.checked_sub(last) {
            None => ends.side(variable, is_upper.into()).filter(|_| !ends.is_fixed(variable)),
            Some(row) => {
                let row = &relaxation.rows[row];
                Some(row.dense(width, if is_upper && row.is_equation { -1 } else { 1 }))
            }
        });
    let (aim, mut rows) = (reduced(objective), Matrix::new(free.len() + 1));
    rows.extend(tight.map(|row| reduced(&row)));
    let Some(mut tableau) = Tableau::new(&rows)? else {
        return Ok(Outcome::Nothing);
    };
    if tableau.freedom() < free.len() || tableau.maximum(&aim)?.is_none() {
        rows.truncate(0);
        rows.extend(relaxation.inequalities(ends).rows().map(reduced));
        let Some(mut tableau) = Tableau::new(&rows)? else {
            return Ok(Outcome::Nothing);
        };
        let is_level = tableau.freedom() == free.len()
            || vector::is_zero(&Constraints::of_inequalities(rows).lines()?.apply(&aim));
        let is_bounded = is_level && tableau.maximum(&aim)?.is_some();
        return Ok(if is_bounded { Outcome::Best(lifted(&tableau)) } else { Outcome::Unbounded });
    }
    loop {
        let point = lifted(&tableau);
        let sides = free.iter().flat_map(|&column| [0, 1].map(|side| (column, side)));
        let sides = sides.filter(|&(column, side)| {
            let order = point[column].cmp(&(&point[last] * Int::from(ends.0[column][side])));
            if side == 0 { order.is_lt() } else { order.is_gt() }
        });
        let rows = relaxation.rows.iter().filter(|row| !row.admits(&point));
        let rows = rows.flat_map(|row| row.signs().map(|sign| row.dense(width, sign)));
        let broken: Vec<_> = sides
            .filter_map(|(column, side)| ends.side(column, side))
            .chain(rows)
            .take(width)
            .collect();
        if broken.is_empty() {
            return Ok(Outcome::Best(point));
        }
        for row in broken {
            tableau.constrain(tableau.express(&reduced(&row)));
        }
        if !tableau.restore(None)? {
            return Ok(Outcome::Nothing);
        }
    }
}
