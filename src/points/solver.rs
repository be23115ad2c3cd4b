//! Integer optimisation over one system, for any number of objectives.
//!
//! It prepares a bounded region for [`search`]. An unbounded system is capped beyond the distance
//! within which an optimum must lie (Cook, Gerards, Schrijver and Tardos 1986): the search pays for
//! the cap's digits, not its length. A system with many rows starts from a few, and takes in the
//! others only when a solution breaks them, so that a query works on the rows near its region.

use super::System;
use super::search::{self, Found};
use crate::convex::Tableau;
use crate::error::Result;
use crate::lattice::Matrix;
use crate::number::{Int, vector};
use crate::run;

/// Rows for each dimension from which they are taken in on demand.
const MANY_ROWS: usize = 6;

pub(crate) enum Outcome {
    /// No integer point reaches the floor.
    Nothing,
    /// The objective has no bound on the rational set.
    Unbounded,
    /// The best value, and a homogeneous integer point that has it.
    Best(Int, Vec<Int>),
}

impl Outcome {
    pub(crate) fn into_point(self) -> Option<Vec<Int>> {
        match self {
            Self::Best(_, point) => Some(point),
            _ => None,
        }
    }
}

pub(crate) struct Solver<'a> {
    root: Tableau,
    /// The label of the artificial constraint that bounds the root.
    cap: Option<u32>,
    /// The rows that the root may lack, and the size of each one's normal.
    deferred: Option<(&'a Matrix, Vec<f64>)>,
}

/// A bound on the sum of `d` slacks, at every vertex and at some integer optimum next to it.
/// Hadamard's inequality bounds each minor by the product of the largest rows' norms.
fn proximity_bound(rows: &Matrix) -> Int {
    let mut sizes: Vec<_> =
        rows.rows().map(|row| row.iter().map(Int::bits).max().unwrap_or(0)).collect();
    sizes.sort_unstable_by(|a, b| b.cmp(a));
    let width = rows.width();
    let bits = sizes.iter().take(width - 1).chain(sizes.first()).sum();
    Int::from(width).pow(width + 2).shifted(bits)
}

impl<'a> Solver<'a> {
    /// `None` if even the rational set is empty.
    pub(crate) fn new(system: &'a System) -> Result<Option<Self>> {
        let rows = &system.rows;
        let Some(mut root) = Tableau::new(rows)? else {
            return Ok(None);
        };
        let (mut cap, mut deferred) = (None, None);
        if rows.len() > MANY_ROWS * rows.width() {
            root.relax();
            let size =
                |row: &[Int]| row[..row.len() - 1].iter().map(|x| x.approximate(0).abs()).sum();
            deferred = Some((rows, rows.rows().map(size).collect()));
        }
        if deferred.is_some() || !system.is_bounded {
            let mut row = vec![-root.scale(); root.freedom()];
            row.push(proximity_bound(rows) * root.scale());
            cap = Some(root.constrain(row));
        }
        // A search holds a tableau or two for each dimension.
        run::ensure_fits(root.bytes().saturating_mul(rows.width()))?;
        Ok(Some(Self { root, cap, deferred }))
    }

    /// The best integer point for an affine `objective`, among those where it reaches `floor`.
    pub(crate) fn maximise(&self, objective: &[Int], floor: Option<&Int>) -> Result<Outcome> {
        let mut region = self.root.clone();
        region.aim(region.express(objective));
        region.climb()?;
        loop {
            if floor.is_some_and(|floor| region.value() < *floor) {
                return Ok(Outcome::Nothing);
            }
            let mut broken = self.most_broken(|| region.vertex())?;
            if broken.is_none() {
                if self.cap.is_some_and(|cap| region.is_held_by(cap)) {
                    return Ok(Outcome::Unbounded);
                }
                let floor =
                    floor.map_or_else(|| least_value(&region), |floor| Ok(floor.clone()))?;
                let Some(Found { value, mut point }) = search::best(&region, &floor)? else {
                    return Ok(Outcome::Nothing);
                };
                point.push(Int::ONE);
                broken = self.most_broken(|| point.clone())?;
                if broken.is_none() {
                    return Ok(Outcome::Best(value, point));
                }
            }
            if let Some(row) = broken {
                region.constrain(region.express(row));
            }
            if !region.restore(floor)? {
                return Ok(Outcome::Nothing);
            }
        }
    }

    /// The deferred row that a homogeneous point breaks by about the greatest distance.
    fn most_broken(&self, point: impl FnOnce() -> Vec<Int>) -> Result<Option<&'a [Int]>> {
        let Some((rows, sizes)) = &self.deferred else {
            return Ok(None);
        };
        let point = point();
        let shift = point.iter().map(Int::bits).max().unwrap_or(0).saturating_sub(100);
        let mut worst: Option<(f64, &[Int])> = None;
        for (row, size) in rows.rows().zip(sizes) {
            run::checkpoint()?;
            let slack = vector::dot(row, &point);
            if slack.is_negative() {
                let distance = slack.approximate(shift) / size;
                worst = worst.filter(|(record, _)| *record <= distance).or(Some((distance, row)));
            }
        }
        Ok(worst.map(|(_, row)| row))
    }
}

/// A value that the objective reaches everywhere on a bounded region.
fn least_value(region: &Tableau) -> Result<Int> {
    let mut reversed = region.clone();
    reversed.aim(vector::negated(region.objective()));
    reversed.climb()?;
    Ok(-reversed.value())
}
