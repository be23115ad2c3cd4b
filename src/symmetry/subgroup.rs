//! The permutations of the coordinates that carry a polyhedron onto itself, as permutations of its
//! generators.

use std::collections::HashMap;

use super::group::Symmetry;
use super::permutation::Permutation;
use crate::error::{Error, Result};
use crate::linalg::Matrix;
use crate::number::select;
use crate::run;

/// The maps under which two facets are of one class.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Group {
    /// All the affine maps that carry the set onto itself. On an unbounded set, they must also
    /// carry the primitive vectors of its rays to each other.
    #[default]
    Affine,
    /// The permutations of the coordinates that do so. A class is then one pattern of inequality.
    Permutations,
    /// The group that these permutations of the coordinates generate. Each lists all the indices,
    /// from 0.
    Generated(Vec<Vec<usize>>),
}

impl Group {
    /// Fails if a given list is no permutation of so many coordinates.
    pub(crate) fn check(&self, dimension: usize) -> Result<()> {
        let Self::Generated(given) = self else {
            return Ok(());
        };
        let is_permutation = |indices: &Vec<usize>| {
            let mut sorted = indices.clone();
            sorted.sort_unstable();
            sorted.into_iter().eq(0..dimension)
        };
        given.iter().position(|indices| !is_permutation(indices)).map_or(Ok(()), |index| {
            let last = dimension - 1;
            Err(Error::input(format!(
                "group[{index}] must hold each of the indices 0 to {last} once"
            )))
        })
    }

    /// The group's generators, as permutations of the `rows`. Those are points with a common
    /// denominator, and primitive rays. The result is `None` for the affine group.
    pub(crate) fn on(&self, rows: &Matrix) -> Result<Option<Vec<Permutation>>> {
        match self {
            Self::Affine => Ok(None),
            Self::Permutations => all_permutations(rows).map(Some),
            Self::Generated(given) => acting_on(rows, given).map(Some),
        }
    }
}

/// The permutations of the coordinates are the linear symmetries that also permute the unit vectors
/// and fix the origin.
fn all_permutations(rows: &Matrix) -> Result<Vec<Permutation>> {
    let mut all = rows.clone();
    all.extend(Matrix::identity(rows.width()).rows());
    let mut kinds = vec![0; rows.len()];
    kinds.resize(all.len() - 1, 1);
    kinds.push(2);
    let generators = Symmetry::whole(&all, kinds)?.group.generators;
    Ok(generators.iter().map(|images| images[..rows.len()].to_vec()).collect())
}

fn acting_on(rows: &Matrix, given: &[Vec<usize>]) -> Result<Vec<Permutation>> {
    let numbers: HashMap<_, u32> = rows.rows().zip(0..).collect();
    let mut generators = Vec::new();
    for (index, indices) in given.iter().enumerate() {
        run::checkpoint()?;
        let images = rows.map_rows(|row| numbers.get(&select(row, indices)[..]).copied())?;
        let moved = || {
            Error::input(format!("group[{index}] does not carry the set onto itself; leave it out"))
        };
        generators.push(images.into_iter().collect::<Option<_>>().ok_or_else(moved)?);
    }
    Ok(generators)
}
