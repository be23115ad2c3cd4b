//! The lattice lines through a bounded system, by slicing it along a reduced basis.
//!
//! Each coordinate in turn is fixed at every value that leaves a rational point, which an exact tableau
//! tells. Since the thinnest directions come first, few slices are empty of integer points. A slice takes
//! some pivots, and so this pays only where a loop nest has many dead ends.

use crate::error::Result;
use crate::lp::Tableau;
use crate::number::{Int, Random, vector};
use crate::points::System;
use crate::run::{self, cost};

/// Random descents that an estimate averages.
const DESCENTS: usize = 6;

pub(in crate::points) struct Slices {
    pub(in crate::points) system: System,
    root: Tableau,
}

/// The integer ends of the first coordinate of a region.
fn range(region: &mut Tableau) -> Result<[Int; 2]> {
    let mut reach = |is_up: bool| {
        let first = region.coordinate(0);
        region.set_objective(if is_up { first.to_vec() } else { vector::negated(first) });
        region.primal_simplex_bounded().map(|()| region.value())
    };
    Ok([-reach(false)?, reach(true)?])
}

/// After [`range`], the slice at one of its values.
fn slice(region: &Tableau, value: &Int) -> Result<Option<Tableau>> {
    region.slice(0, value, value)
}

impl Slices {
    /// For a system of at least one variable. `None` if it plainly has no integer point.
    pub(in crate::points) fn new(system: &System) -> Result<Option<Self>> {
        let system = system.clone().reduced()?;
        Ok(Tableau::new(&system.rows)?.map(|root| Self { system, root }))
    }

    /// About the nanoseconds that [`Self::for_each_line`] takes, by Knuth's (1975) random descents.
    pub(in crate::points) fn cost(&self) -> Result<f64> {
        let (mut random, mut slices) = (Random::default(), 0.0);
        for descent in 0..DESCENTS {
            // One more would cost as much as the whole search.
            if descent == 2 && slices <= 2.0 * self.system.dimension() as f64 {
                break;
            }
            let (mut region, mut branches) = (Some(self.root.clone()), 1.0);
            while let Some(mut here) = region.take().filter(|region| region.columns() > 1) {
                let [low, high] = range(&mut here)?;
                if low <= high {
                    let choices = high - &low + Int::ONE;
                    branches *= choices.approximate(0);
                    slices += branches;
                    region = slice(&here, &(low + random.below(&choices)))?;
                }
            }
        }
        Ok(slices / DESCENTS as f64 * cost::slice(self.system.rows.len(), self.system.dimension()))
    }

    /// Visits the first point of each line along the last coordinate, and that coordinate's last value.
    pub(in crate::points) fn for_each_line(
        &self,
        mut visit: impl FnMut(&[Int], &Int) -> Result<()>,
    ) -> Result<()> {
        fn descend(
            mut region: Tableau,
            point: &mut Vec<Int>,
            visit: &mut impl FnMut(&[Int], &Int) -> Result<()>,
        ) -> Result<()> {
            let ([low, high], axis) = (range(&mut region)?, point.len());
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
