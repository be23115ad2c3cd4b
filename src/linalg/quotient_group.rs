//! Enumerating a lattice modulo a cube whose edges are in the lattice, in machine words. That
//! quotient is a finite group.
//!
//! A triangular basis gives a chain of subgroups, and nested loops add one step of each. A point
//! takes O(d) additions.

use smallvec::SmallVec;

use super::Matrix;
use crate::error::Result;
use crate::number::Int;
use crate::run;

/// The cube's side has at most this many bits, so that the sum of two coordinates fits an `i32`.
const SIDE_BITS: usize = 30;
/// The innermost loop has a checkpoint after this many points, which take a few microseconds.
const POINTS_PER_CHECKPOINT: i32 = 256;

type Weights = SmallVec<[i32; 16]>;

pub(crate) struct QuotientGroup {
    side: i32,
    /// Each step, with the number of times that it is taken. The steps after any one of them
    /// generate a subgroup.
    steps: Vec<(Weights, i32)>,
}

#[inline]
fn residue(x: &Int, side: i32) -> i32 {
    match x.small().and_then(|x| i32::try_from(x).ok()) {
        Some(x) if (-side..side).contains(&x) => x + if x < 0 { side } else { 0 },
        _ => x.div_rem(&side.into()).1.small().map_or(0, |x| x as i32),
    }
}

#[inline(always)]
fn advance(point: &mut [i32], step: &[i32], side: i32) {
    for (x, step) in point.iter_mut().zip(step) {
        // Both numbers are under the side, so this cannot overflow, and leaving the check out lets
        // the loop be vectorised.
        let over = x.wrapping_add(*step).wrapping_sub(side);
        *x = over.wrapping_add(side & (over >> 31));
    }
}

impl QuotientGroup {
    /// The lattice with this `basis`, which has `side` points in the cube of that side. The result
    /// is `None` if they are too many.
    pub(crate) fn new(basis: &Matrix, side: &Int) -> Option<Self> {
        let side = side.small().filter(|_| side.bits() <= SIDE_BITS)? as i32;
        let width = basis.width();
        let mut steps = Vec::new();
        if side == 1 {
            return Some(Self { side, steps });
        }
        let mut rows: Vec<_> = basis.entries().iter().map(|x| residue(x, side)).collect();
        let mut left = side;
        for column in 0..width {
            let mut step = Weights::from_elem(0, width);
            step[column] = side;
            // Run Euclid's algorithm on this column, until the step is as short as the remaining
            // number of points allows.
            for row in rows.chunks_exact_mut(width) {
                while row[column] != 0 && step[column] != side / left {
                    let times = i64::from(step[column] / row[column]);
                    for (x, y) in step[column..].iter_mut().zip(&mut row[column..]) {
                        let rest = (i64::from(*x) - times * i64::from(*y)).rem_euclid(side.into());
                        *x = std::mem::replace(y, rest as i32);
                    }
                }
            }
            let order = side / step[column];
            steps.extend((order > 1).then_some((step, order)));
            left /= order;
            if left == 1 {
                break;
            }
        }
        Some(Self { side, steps })
    }

    /// Visits each point of the lattice shifted by `start`, modulo the side.
    #[inline(always)]
    pub(crate) fn for_each(
        &self,
        start: &[Int],
        mut visit: impl FnMut(&[i32]) -> Result<()>,
    ) -> Result<()> {
        let mut corner: Weights = start.iter().map(|x| residue(x, self.side)).collect();
        // The first step is mostly taken most often, so its loop is the innermost.
        let Some(((first, times), others)) = self.steps.split_first() else {
            return visit(&corner);
        };
        let mut digits = Weights::from_elem(1, others.len());
        let mut point = corner.clone();
        let point = &mut point[..];
        let first = &first[..];
        loop {
            point.copy_from_slice(&corner);
            for time in 0..*times {
                if time % POINTS_PER_CHECKPOINT == 0 {
                    run::checkpoint()?;
                }
                visit(point)?;
                advance(point, first, self.side);
            }
            // An inner loop need not go back to its start, as its steps generate a subgroup.
            let Some(place) = (0..digits.len()).rfind(|&place| digits[place] < others[place].1)
            else {
                return Ok(());
            };
            digits[place] += 1;
            digits[place + 1..].fill(1);
            advance(&mut corner, &others[place].0, self.side);
        }
    }
}
