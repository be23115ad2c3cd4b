//! Ray shooting: the facet through which a ray from inside a full-dimensional cone leaves it
//! (Bremner, Fukuda and Marzetta 1998).
//!
//! The ray starts at the *centre*, which is the sum of a simplex of generators, and goes towards a
//! target. A linear program subtracts from the target the largest multiple of the centre that
//! leaves it in the cone. Its dual solution is the facet.
//!
//! 1. The simplex method runs in floats, and prices the known generators.
//! 2. The form of its last basis is found exactly, and is priced exactly, by the caller's search
//!    too. If a generator violates it, step 1 goes on with that generator. Before that, the search
//!    is asked about forms in floats, which [`smoothing`] chooses.
//! 3. If the answer depends on it, the basis is proved optimal by exact solves.
//! 4. If floats fail to converge, or the proof fails, the [exact method](super::column_generation)
//!    starts from scratch.
//!
//! A pivot takes O(d^2) operations on floats, and a shot mostly takes a few times `d` pivots.
//! [`phase_one`] uses the same parts to test whether a vector is in a cone.

mod float_basis;
mod phase_one;
mod pool;
mod proof;
mod shot;
mod smoothing;

use std::sync::Arc;

pub(super) use pool::ColumnPool;
use shot::Shot;

use super::column_generation::ExactShooter;
use crate::error::Result;
use crate::linalg::Matrix;
use crate::number::{Int, vector};
use crate::run::Memo;

/// Under this width, exact pivots cost no more than floats and their proof.
const MIN_WIDTH_FOR_FLOATS: usize = 6;

/// Which facet a shot must give.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FacetChoice {
    /// Any facet that is negative on the target.
    Any,
    /// The facet that the lexicographic rule ends in.
    Canonical,
}

/// A search that gives the homogeneous point on which a form is most negative, or a ray if the form
/// is unbounded. If its flag is set, any point on which the form is negative will do.
type FarthestPoint<'a> = dyn Fn(&[Int], bool) -> Result<Option<Vec<Int>>> + Send + Sync + 'a;

/// What the shots at one cone share.
struct Start {
    /// The indices of the generators that are the simplex, and their sum.
    simplex: Vec<usize>,
    centre: Vec<Int>,
    /// The simplex in floats: as a basis, if floats are used, and as each member's nonzero entries.
    floats: Option<float_basis::FloatBasis>,
    members: Vec<Vec<(usize, f64)>>,
    exact: Memo<ExactShooter>,
}

/// Clones share the known generators, until one clone's search adds to them.
#[derive(Clone)]
pub(crate) struct RayShooter<'a> {
    /// The search for the generators that are not known, if there are any. Those that it finds
    /// become known.
    search: Option<Arc<FarthestPoint<'a>>>,
    start: Arc<Start>,
    pool: Arc<ColumnPool>,
}

impl<'a> RayShooter<'a> {
    /// A shooter for the cone of the `known` generators. The indices in `simplex` must be a basis.
    pub(crate) fn new(known: &Matrix, simplex: Vec<usize>) -> Result<Self> {
        let width = known.width();
        let pool = ColumnPool::of(known)?;
        let dense: Vec<_> = simplex.iter().map(|&member| pool.generator(member)).collect();
        let terms = |member: &Vec<f64>| {
            member.iter().copied().enumerate().filter(|(_, x)| *x != 0.0).collect()
        };
        let start = Start {
            centre: known.pick(&simplex).combination(&vec![Int::ONE; width]),
            floats: (width >= MIN_WIDTH_FOR_FLOATS)
                .then(|| float_basis::FloatBasis::new(&dense))
                .flatten(),
            members: dense.iter().map(terms).collect(),
            simplex,
            exact: Memo::new(),
        };
        Ok(Self { search: None, start: start.into(), pool: pool.into() })
    }

    /// The same for a cone of homogeneous points, of which a `search` finds those that are not
    /// known.
    pub(crate) fn searching(
        self,
        search: impl Fn(&[Int], bool) -> Result<Option<Vec<Int>>> + Send + Sync + 'a,
    ) -> Self {
        Self { search: Some(Arc::new(search)), ..self }
    }

    /// About the memory of the known generators, exactly and in floats.
    pub(crate) fn bytes(&self) -> usize {
        2 * self.pool.exact.len() * self.pool.exact.row_bytes()
    }

    /// Adds a generator, and returns its number.
    fn push(&mut self, generator: &[Int]) -> Result<usize> {
        Arc::make_mut(&mut self.pool).push(generator)
    }

    /// A primitive form that is negative on `target` and nowhere in the cone, or `None` if the
    /// target is in the cone. The form is one of finitely many. It is a facet unless floats took
    /// dependent generators for a basis.
    pub(crate) fn cut(&mut self, target: &[Int]) -> Result<Option<Vec<Int>>> {
        self.shoot(target, FacetChoice::Any)
    }

    /// As [`Self::cut`], but the form is proved to be a facet, and depends only on the cone, the
    /// target and the simplex.
    pub(crate) fn canonical_cut(&mut self, target: &[Int]) -> Result<Option<Vec<Int>>> {
        self.shoot(target, FacetChoice::Canonical)
    }

    fn shoot(&mut self, target: &[Int], choice: FacetChoice) -> Result<Option<Vec<Int>>> {
        let guided = Shot::new(self, target, choice)?.map(Shot::run).transpose()?.flatten();
        guided.map_or_else(|| self.shoot_exactly(target), Ok)
    }

    fn shoot_exactly(&mut self, target: &[Int]) -> Result<Option<Vec<Int>>> {
        let start = Arc::clone(&self.start);
        let exact = start.exact.get_or_try(|| ExactShooter::new(self.rows(&start.simplex)))?;
        let facet = exact.facet_towards(target, |form: &[Int]| {
            Ok(self.price(form)?.map(|generator| self.pool.exact.row(generator)))
        })?;
        Ok(facet.filter(|normal| vector::dot(normal, target).is_negative()))
    }

    fn rows(&self, generators: &[usize]) -> Matrix {
        let rows = generators.iter().map(|&generator| self.pool.exact.row(generator));
        Matrix::from_rows(self.start.centre.len(), rows)
    }

    /// A generator on which a form is negative, if there is one.
    fn price(&mut self, form: &[Int]) -> Result<Option<usize>> {
        self.pool
            .exact
            .most_negative(form)
            .map_or_else(|| self.search(form, false), |known| Ok(Some(known)))
    }

    /// As [`Self::price`], by the search alone.
    fn search(&mut self, form: &[Int], will_any_do: bool) -> Result<Option<usize>> {
        let found =
            self.search.as_ref().map(|search| search(form, will_any_do)).transpose()?.flatten();
        found.map(|generator| self.push(&generator)).transpose()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linalg::{Echelon, Rows32};
    use crate::number::Random;

    /// Points with few values are full of ties, and a long factor hides the last digits from
    /// floats.
    #[test]
    fn floats_lead_to_the_facet_of_the_exact_method() -> Result<()> {
        let mut random = Random::default();
        let mut cuts = 0;
        let mut guided = 0;
        for round in 0..90 {
            let width = MIN_WIDTH_FOR_FLOATS + round % 5;
            let bits = if round == 0 { 1100 } else { [0, 0, 0, 0, 12, 70][round % 6] };
            let mut point = |values: i64, denominator: i64| -> Vec<Int> {
                let mut entry =
                    || random.below(&values.into()).shifted(bits) + random.bits(bits.min(2));
                (1..width).map(|_| entry()).chain([denominator.into()]).collect()
            };
            let count = [2 * width, 40, 300][round / 6 % 3];
            let rows = Matrix::from_rows(width, (0..count).map(|_| point(2 + round as i64 % 2, 1)));
            let target = point(4, 2 + round as i64 % 3);
            let simplex = Echelon::new(width).extend(&rows, 0..count)?;
            if simplex.len() < width {
                continue;
            }
            let all = Rows32::of(&rows);
            let search = |form: &[Int]| Ok(all.most_negative(form).map(|row| all.row(row)));
            let listing = RayShooter::new(&rows, simplex.clone())?;
            let searching = RayShooter::new(&rows.pick(&simplex), (0..width).collect())?
                .searching(move |form, _| search(form));
            let expected = RayShooter::new(&rows, simplex)?.shoot_exactly(&target)?;
            cuts += usize::from(expected.is_some());
            for mut shooter in [listing, searching] {
                assert_eq!(shooter.clone().canonical_cut(&target)?, expected, "{round}");
                let any = shooter.cut(&target)?;
                assert_eq!(any.is_some(), expected.is_some(), "round {round}");
                if let Some(normal) = any {
                    let on = rows.rows().filter(|row| vector::dot(row, &normal).is_zero());
                    assert_eq!(Echelon::of(width, on)?.rank(), width - 1, "round {round}");
                    assert!(
                        vector::dot(&normal, &target).is_negative() && search(&normal)?.is_none()
                    );
                }
                guided += usize::from(shooter.start.exact.get().is_none());
            }
        }
        assert!((30..80).contains(&cuts) && guided > 150, "{cuts} cuts, {guided} steered");
        Ok(())
    }
}
