//! A polyhedron that is cut down until a caller accepts all its vertices and rays.
//!
//! A cut costs one step of the double description method, and one pass over the vertices to choose
//! it.

use super::{DoubleDescription, Members};
use crate::error::Result;
use crate::linalg::Matrix;
use crate::number::{Int, bits};
use crate::run;

/// It is stored as the cone of its constraints. The normals of that cone's facets are its vertices
/// and rays.
pub(crate) struct OuterPolyhedron {
    rows: Matrix,
    cone: DoubleDescription,
}

impl OuterPolyhedron {
    /// The polyhedron of these inequalities, which must include `1 >= 0`. It must be
    /// full-dimensional, with no lines.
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

    /// The unchecked vertices and rays that lie on the longest prefix of the rows. Taking those
    /// first finishes one face before the next dimension, and so keeps the vertices few.
    fn next_to_check(&self) -> Vec<usize> {
        let prefix = |slot: usize| self.cone.members(slot)[0].trailing_ones();
        let longest = self.cone.unchecked_slots().map(prefix).max();
        self.cone.unchecked_slots().filter(|&slot| Some(prefix(slot)) == longest).collect()
    }

    /// Calls `separate` on each vertex and ray, and adds the cut that it returns, until it returns
    /// `None` for all of them.
    pub(crate) fn cut_by(
        &mut self,
        mut separate: impl FnMut(&[Int]) -> Result<Option<Vec<Int>>>,
    ) -> Result<()> {
        let given = self.rows.len();
        loop {
            let open = self.next_to_check();
            if open.is_empty() {
                return Ok(());
            }
            for slot in open {
                run::checkpoint()?;
                let Some(row) = separate(&self.cone.normals().row(slot))? else {
                    self.cone.mark_checked(slot);
                    continue;
                };
                self.cut(&row)?;
                run::report(0, self.rows.len() - given, self.cone.unchecked_slots().count());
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
