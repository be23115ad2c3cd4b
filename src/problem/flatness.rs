//! The lattice directions in which a bounded region is thin, with a guarantee (Lenstra 1983).
//!
//! It takes `2 d` linear programs and one exact basis reduction.

use crate::error::Result;
use crate::linalg::{Echelon, Matrix, reduce};
use crate::lp::Tableau;
use crate::number::{Int, vector};

/// A basis of the coordinates whose first member is nearly the thinnest direction of the bounded
/// region `cut`, within a factor that depends only on the dimension.
///
/// The basis is reduced against an inscribed simplex. Each new vertex of that simplex is as far as
/// possible from the span of the earlier ones, so a constant multiple of the simplex contains the
/// region.
pub(crate) fn reduced_basis(mut cut: Tableau) -> Result<Matrix> {
    let last = cut.coordinates().count();
    let apex = cut.vertex();
    let mut span = Echelon::new(last);
    let mut edges = Vec::new();
    while span.rank() < last {
        let normal = span.kernel()[0].to_vec();
        // If the region is flat, a very short edge stands in for the missing one.
        let size = vector::dot(&normal, &normal).shifted(4 * last);
        let mut edge = normal.clone();
        let mut denominator = size;
        for form in [vector::negated(&normal), normal] {
            cut.set_objective(cut.express(&[&form[..], &[Int::ZERO]].concat()));
            cut.primal_simplex_bounded()?;
            let far = cut.vertex();
            let step: Vec<_> =
                (0..last).map(|j| Int::cross(&far[j], &apex[last], &apex[j], &far[last])).collect();
            let height = vector::dot(&form, &step);
            let common = &far[last] * &apex[last];
            if Int::cross_sign(&height, &denominator, &vector::dot(&form, &edge).abs(), &common)
                .is_gt()
            {
                (edge, denominator) = (step, common);
            }
        }
        span.insert(&edge)?;
        edges.push((edge, denominator.bits()));
    }

    // Bring the edges to about one denominator, and reduce the coordinates' values on them.
    let most = edges.iter().map(|(_, bits)| *bits).max().unwrap_or(0);
    let values =
        (0..last).flat_map(|i| edges.iter().map(move |(edge, bits)| edge[i].shifted(most - bits)));
    reduce(&Matrix::from_entries(last, values.collect()))
}
