//! The lattice lines through a bounded system, found by slicing it along a reduced basis.
//!
//! Each coordinate in turn is fixed at every value that leaves a rational point, which an exact
//! tableau decides. Since the thinnest directions come first, few slices have no integer point. A
//! slice takes some pivots, so this pays only where a loop nest has many dead ends.

use super::descents::{self, TreeSize};
use crate::error::Result;
use crate::lp::Tableau;
use crate::number::{Int, vector};
use crate::problem::System;
use crate::run::{self, cost};

/// An estimate is the mean of this many random descents.
const DESCENTS: usize = 6;

pub(crate) struct LatticeSlices {
    pub(crate) system: System,
    root: Tableau,
}

/// The least and the greatest integer value of a region's first coordinate.
fn range(region: &mut Tableau) -> Result<[Int; 2]> {
    let mut reach = |is_up: bool| {
        let first = region.coordinate(0);
        region.set_objective(if is_up { first.to_vec() } else { vector::negated(first) });
        region.primal_simplex_bounded().map(|()| region.value())
    };
    Ok([-reach(false)?, reach(true)?])
}

/// The slice at one value of the first coordinate. [`range`] must have been called just before.
fn slice(region: &Tableau, value: &Int) -> Result<Option<Tableau>> {
    region.slice(0, value, value)
}

impl LatticeSlices {
    /// The system must have at least one variable. The result is `None` if it is seen to have no
    /// integer point.
    pub(crate) fn new(system: &System) -> Result<Option<Self>> {
        let system = system.clone().reduced()?;
        Ok(Tableau::new(&system.rows)?.map(|root| Self { system, root }))
    }

    /// An estimate of the work of [`Self::for_each_line`].
    pub(crate) fn cost(&self) -> Result<f64> {
        let dimension = self.system.dimension();
        // With no more slices than variables, another descent would cost as much as the whole
        // search.
        let enough = |count: usize, mean: TreeSize| {
            count == DESCENTS || count == 2 && mean.nodes <= dimension as f64
        };
        let size = descents::estimate(enough, |descent| {
            let mut region = Some(self.root.clone());
            while let Some(mut here) = region.take().filter(|region| region.columns() > 1) {
                let [low, high] = range(&mut here)?;
                if low <= high {
                    region = slice(&here, &descent.choose(low, &high))?;
                }
            }
            Ok(())
        })?;
        Ok(size.nodes * cost::slice(self.system.rows.len(), dimension))
    }

    /// Visits the first point of each line along the last coordinate, and that coordinate's last
    /// value.
    pub(crate) fn for_each_line(
        &self,
        mut visit: impl FnMut(&[Int], &Int) -> Result<()>,
    ) -> Result<()> {
        fn descend(
            mut region: Tableau,
            point: &mut Vec<Int>,
            visit: &mut impl FnMut(&[Int], &Int) -> Result<()>,
        ) -> Result<()> {
            let [low, high] = range(&mut region)?;
            let axis = point.len();
            point.push(low);
            while point[axis] <= high {
                run::checkpoint()?;
                if region.columns() == 1 {
                    visit(point, &high)?;
                    break;
                }
                slice(&region, &point[axis])?
                    .map_or(Ok(()), |slice| descend(slice, point, visit))?;
                point[axis] += Int::ONE;
            }
            point.pop();
            Ok(())
        }
        descend(self.root.clone(), &mut Vec::new(), &mut visit)
    }
}
