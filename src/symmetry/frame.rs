//! A basis among a cone's generators. A linear map or a linear form is determined by its values on
//! the basis.

use super::permutation;
use crate::error::Result;
use crate::linalg::{Echelon, Matrix, SparseRow, inverse};
use crate::number::{Int, vector};
use crate::run;

/// The indices of rows that are a basis, and the inverse of that basis as numerators over `scale`.
#[derive(Clone)]
pub(crate) struct Frame {
    pub(crate) basis: Vec<usize>,
    inverse: Matrix,
    pub(crate) scale: Int,
    /// The columns of the inverse, as sparse rows.
    columns: Vec<SparseRow>,
}

impl Frame {
    pub(crate) fn of(rows: &Matrix) -> Result<Self> {
        let basis = Echelon::new(rows.width()).extend(rows, 0..rows.len())?;
        let (inverse, scale) = inverse(&rows.pick(&basis))?;
        Ok(Self { basis, columns: inverse.transposed().map_rows(SparseRow::of)?, inverse, scale })
    }

    /// The primitive form whose values on the basis are a positive multiple of these.
    pub(crate) fn form<'a>(&self, values: impl Iterator<Item = &'a Int>) -> Vec<Int> {
        let mut form = vec![Int::ZERO; self.basis.len()];
        values.zip(&self.columns).for_each(|(value, column)| column.add_to(&mut form, value));
        vector::make_primitive(&mut form);
        form
    }

    /// The image under a symmetry of the form that has these `values` on the rows.
    pub(crate) fn carried(&self, values: &[Int], symmetry: &[u32]) -> Vec<Int> {
        let sources = permutation::inverse(symmetry);
        self.form(self.basis.iter().map(|&row| &values[sources[row] as usize]))
    }

    /// The linear map that takes each row `i` of the basis to `images[permutation[i]]`.
    pub(crate) fn map(&self, images: &Matrix, permutation: &[u32]) -> Result<Map> {
        let targets = self.basis.iter().map(|&row| &images[permutation[row] as usize]);
        Ok(Map(self
            .inverse
            .times(&Matrix::from_rows(images.width(), targets))?
            .map_rows(SparseRow::of)?))
    }

    /// Whether some linear map takes each `rows[i]` to `images[permutation[i]]`.
    pub(crate) fn carries(
        &self,
        rows: &Matrix,
        images: &Matrix,
        permutation: &[u32],
    ) -> Result<bool> {
        let Map(map) = self.map(images, permutation)?;
        let minus_scale = -&self.scale;
        let mut rest = vec![Int::ZERO; rows.width()];
        for (row, &image) in rows.rows().zip(permutation) {
            run::spend(run::cost::row(2 * row.len()))?;
            for ((x, terms), (column, target)) in
                row.iter().zip(&map).zip(images[image as usize].iter().enumerate())
            {
                terms.add_to(&mut rest, x);
                if !target.is_zero() {
                    rest[column].add_product(target, &minus_scale);
                }
            }
            if !vector::is_zero(&rest) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// A linear map, as the image of each unit vector times a frame's scale.
#[derive(Clone)]
pub(crate) struct Map(Vec<SparseRow>);

impl Map {
    /// The image of a vector, given the frame's `scale`. It is `None` if it is fractional.
    pub(crate) fn integral_image(&self, vector: &[Int], scale: &Int) -> Option<Vec<Int>> {
        let mut image = vec![Int::ZERO; vector.len()];
        self.0.iter().zip(vector).for_each(|(terms, x)| terms.add_to(&mut image, x));
        let quotient = |x: &Int| Some(x.div_rem(scale)).filter(|(_, rest)| rest.is_zero());
        image.iter().map(|x| Some(quotient(x)?.0)).collect()
    }

    /// A positive multiple of the form that applies this map and then `form`.
    pub(crate) fn pull_back(&self, form: &[Int]) -> Vec<Int> {
        self.0.iter().map(|terms| terms.dot(form)).collect()
    }
}
