//! A polyhedron that is cut down until its vertices are integer points.
//!
//! A cut costs one step of the double description method, and a pass over the vertices to choose it.

use super::{DoubleDescription, Members};
use crate::error::Result;
use crate::lattice::Matrix;
use crate::number::{Int, bits};
use crate::run;

/// The cone of its constraints, whose facets' normals are its vertices and rays.
pub(crate) struct Outer {
    rows: Matrix,
    cone: DoubleDescription,
}

impl Outer {
    /// For the inequalities, `1 >= 0` among them, of a full-dimensional set with no lines.
    pub(crate) fn new(rows: Matrix) -> Result<Self> {
        let given = rows.sorted_by(Ord::cmp)?;
        let mut outer =
            Self { cone: DoubleDescription::new(given.width()), rows: Matrix::new(given.width()) };
        given.rows().try_for_each(|row| outer.cut(row))?;
        Ok(outer)
    }

    fn cut(&mut self, row: &[Int]) -> Result<()> {
        if self.cone.insert(row, self.rows.len(), false)? {
            self.rows.extend([row]);
        }
        Ok(())
    }

    /// The open generators that lie on the longest run of the first rows. That finishes one face
    /// before it goes on to the next dimension, and so keeps the vertices few.
    fn first_open(&self) -> Vec<usize> {
        let run = |slot: usize| self.cone.members(slot)[0].trailing_ones();
        let longest = self.cone.open_slots().map(run).max();
        self.cone.open_slots().filter(|&slot| Some(run(slot)) == longest).collect()
    }

    /// Cuts by what `separate` gives for a vertex or a ray, until it accepts them all.
    pub(crate) fn cut_by(
        &mut self,
        mut separate: impl FnMut(&[Int]) -> Result<Option<Vec<Int>>>,
    ) -> Result<()> {
        let given = self.rows.len();
        loop {
            let open = self.first_open();
            if open.is_empty() {
                return Ok(());
            }
            for slot in open {
                run::checkpoint()?;
                let Some(row) = separate(&self.cone.normals().row(slot))? else {
                    self.cone.settle(slot);
                    continue;
                };
                self.cut(&row)?;
                run::report(0, self.rows.len() - given, self.cone.open_slots().count());
                break;
            }
        }
    }

    /// The vertices and rays, and the rows that are facets. `1 >= 0` may be among those.
    pub(crate) fn finish(self) -> Result<(Matrix, Matrix)> {
        let cone = &self.cone;
        let width = self.rows.width();
        let members = Members::new(cone.slots().map(|slot| bits::members(cone.members(slot))))?;
        let [facets, _] = members.extreme_and_lineal(self.rows.len(), width)?;
        let generators =
            Matrix::from_rows(width, cone.slots().map(|slot| cone.normals().row(slot)));
        Ok((generators, self.rows.pick(&facets)))
    }
}
