//! The points of a lattice in a cube whose sides are in the lattice: a finite group, run through in words.
//!
//! A triangular basis gives a chain of subgroups, and nested loops add one step of each. A point takes
//! O(d) additions.

use smallvec::SmallVec;

use super::Matrix;
use crate::error::Result;
use crate::number::Int;
use crate::run;

type Weights = SmallVec<[i64; 16]>;

pub(crate) struct Residues {
    side: i64,
    /// Each step and the times that it is taken, from the outermost loop in.
    steps: Vec<(Weights, i64)>,
}

impl Residues {
    /// The lattice has this `basis`, and `side` points in the cube. `None` if their products could leave a word.
    pub(crate) fn new(basis: &Matrix, side: &Int) -> Option<Self> {
        let whole = side;
        let side = i64::from(i32::try_from(side.small()?).ok()?);
        let reduced = |row: &[Int]| row.iter().map(|x| x.div_rem(whole).1.small()).collect();
        let mut rows: Vec<Weights> = basis.rows().map(reduced).collect::<Option<_>>()?;
        let mut steps = Vec::new();
        let mut count = 1;
        for column in 0..basis.width() {
            if count == side {
                break;
            }
            let mut step = Weights::from_elem(0, basis.width());
            step[column] = side;
            for row in &mut rows {
                while row[column] != 0 {
                    let times = step[column] / row[column];
                    step.iter_mut()
                        .zip(&*row)
                        .for_each(|(x, y)| *x = (*x - times * y).rem_euclid(side));
                    std::mem::swap(&mut step, row);
                }
            }
            let order = side / step[column];
            count *= order;
            steps.extend((order > 1).then_some((step, order)));
        }
        Some(Self { side, steps })
    }

    /// Visits each point of the lattice moved by `start`, modulo the side.
    #[inline]
    pub(crate) fn for_each(
        &self,
        start: &[Int],
        mut visit: impl FnMut(&[i64]) -> Result<()>,
    ) -> Result<()> {
        let residue = |x: &Int| x.div_rem(&self.side.into()).1.small().unwrap_or(0);
        let mut point: Weights = start.iter().map(residue).collect();
        let mut digits = Weights::from_elem(1, self.steps.len());
        loop {
            run::checkpoint()?;
            visit(&point)?;
            // An inner loop may go on from where it stopped, as its steps make a group.
            let Some(place) = (0..digits.len()).rfind(|&place| digits[place] < self.steps[place].1)
            else {
                return Ok(());
            };
            digits[place] += 1;
            digits[place + 1..].fill(1);
            for (x, step) in point.iter_mut().zip(&self.steps[place].0) {
                *x += step - if *x + step >= self.side { self.side } else { 0 };
            }
        }
    }
}
