//! One shot of a ray, guided by floats and finished exactly.

use std::sync::Arc;

use super::float_basis::FloatBasis;
use super::proof::Certificate;
use super::smoothing::Smoothing;
use super::{FacetChoice, RayShooter, Start};
use crate::error::Result;
use crate::linalg::Matrix;
use crate::number::float_vector::dot;
use crate::number::{Int, vector};
use crate::run;

/// In 32-bit floats, a generator counts as violated under this value, which is several times their
/// error.
pub(super) const PLAINLY_NEGATIVE: f32 = -2e-6;
/// In 64-bit floats, a generator may enter under this value.
pub(super) const NEGATIVE: f64 = -1e-10;
/// The inverse is computed again after this many pivots for each dimension, as its errors add up.
const PIVOTS_PER_INVERSE: usize = 8;
/// After this many pivots for each dimension with no new generator, floats are taken to be cycling.
pub(super) const MAX_STALLED_PIVOTS: usize = 64;
/// A rounded form has this many bits. They show most of what floats can see, and keep a search's
/// arithmetic in machine words.
const ROUNDED_BITS: usize = 26;

/// The facet that cuts the target off, or `None` if that is in the cone.
type Answer = Option<Vec<Int>>;

pub(super) struct Shot<'a, 'b> {
    shooter: &'a mut RayShooter<'b>,
    start: Arc<Start>,
    target: &'a [Int],
    choice: FacetChoice,
    floats: FloatBasis,
    /// The generator in each place of the basis. The `free` place holds the centre instead.
    members: Vec<usize>,
    free: usize,
    /// The form of the free place, which is the dual solution.
    form: Vec<f64>,
    /// This is `None` until the search is first asked.
    smoothing: Option<Smoothing>,
    /// Whether the last exact form was long. The next is then likely to be long too.
    was_form_long: bool,
    pivots: usize,
}

/// The places of the simplex in the order that breaks ties. The place that the centre took comes
/// last.
fn tie_order(width: usize, free: usize) -> impl Iterator<Item = usize> {
    (0..width).filter(move |&place| place != free).chain([free])
}

impl<'a, 'b> Shot<'a, 'b> {
    /// It starts from the simplex, with the centre in the place on which the target has the least
    /// weight. The result is `None` if floats are not used.
    pub(super) fn new(
        shooter: &'a mut RayShooter<'b>,
        target: &'a [Int],
        choice: FacetChoice,
    ) -> Result<Option<Self>> {
        let start = Arc::clone(&shooter.start);
        let Some(mut floats) = start.floats.clone() else {
            return Ok(None);
        };
        floats.set_target(&shooter.pool.direction(target));
        let shares = floats.express(&shooter.pool.direction(&start.centre)).to_vec();
        let places = 0..target.len();
        let free = match choice {
            FacetChoice::Any => {
                let weight = |place: usize| floats.weights()[place] / shares[place];
                places.min_by(|&i, &j| weight(i).total_cmp(&weight(j)))
            }
            FacetChoice::Canonical => {
                let simplex = shooter.rows(&start.simplex);
                let weights = Certificate::new(&simplex)?.map(|mut proof| proof.weights(target));
                weights.transpose()?.and_then(|weights| places.min_by_key(|&place| &weights[place]))
            }
        };
        Ok(free.map(|free| {
            floats.pivot(free);
            Self {
                members: start.simplex.clone(),
                form: Vec::new(),
                smoothing: None,
                was_form_long: false,
                pivots: 0,
                shooter,
                start,
                target,
                choice,
                floats,
                free,
            }
        }))
    }

    /// The result is `None` if floats have failed.
    pub(super) fn run(mut self) -> Result<Option<Answer>> {
        let mut deadline = MAX_STALLED_PIVOTS * self.members.len();
        while self.pivots < deadline {
            run::checkpoint()?;
            self.floats.form([self.free].into_iter(), &mut self.form);
            let known = self.shooter.pool.exact.len();
            let suggested =
                self.price_in_floats().map_or_else(|| self.search_smoothed(), |x| Ok(Some(x)))?;
            let entering = match suggested {
                Some(generator) => generator,
                None => match self.price_exactly()? {
                    Priced::Violated(generator) => generator,
                    Priced::Valid(normal) => return self.conclude(normal),
                    Priced::Singular => break,
                },
            };
            if self.enter(entering).is_none() {
                break;
            }
            if entering >= known {
                deadline = self.pivots + MAX_STALLED_PIVOTS * self.members.len();
            }
        }
        Ok(None)
    }

    /// A known generator on which the form is plainly negative, by partial pricing.
    fn price_in_floats(&self) -> Option<usize> {
        self.shooter.pool.table.entering(self.pivots, &self.form, PLAINLY_NEGATIVE, None)
    }

    /// What the search finds for some `form` rounded to [`ROUNDED_BITS`], if that violates the
    /// basis's form.
    fn search_rounded(&mut self, form: Vec<f64>) -> Result<Option<usize>> {
        let unscaled = self.shooter.pool.unscaled(&form);
        let largest = unscaled.iter().fold(f64::MIN_POSITIVE, |most, x| x.abs().max(most));
        let factor = 2_f64.powi(ROUNDED_BITS as i32) / largest;
        let rounded: Vec<_> =
            unscaled.iter().map(|x| Int::from((x * factor).round() as i64)).collect();
        let found = self.shooter.search(&rounded, true)?;
        let direction = found.map(|generator| self.shooter.pool.generator(generator));
        if let Some(smoothing) = &mut self.smoothing {
            smoothing.learn(form, direction.as_deref());
        }
        Ok(found.filter(|_| direction.is_some_and(|found| dot(&self.form, &found) < NEGATIVE)))
    }

    /// A generator that violates the basis's form, if the search finds one for a smoothed form.
    fn search_smoothed(&mut self) -> Result<Option<usize>> {
        let RayShooter { search, pool, .. } = &*self.shooter;
        if self.smoothing.is_none() && search.is_some() {
            self.smoothing = Some(Smoothing::new(
                pool.direction(&self.start.centre),
                pool.direction(self.target),
            ));
        }
        for attempt in 0.. {
            let Some(mix) = self.smoothing.as_ref().and_then(|x| x.mix(&self.form, attempt)) else {
                break;
            };
            if let found @ Some(_) = self.search_rounded(mix)? {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// The basis as exact rows.
    fn basis(&self) -> Matrix {
        let mut basis = self.shooter.rows(&self.members);
        basis[self.free].clone_from_slice(&self.start.centre);
        basis
    }

    /// Finds the basis's exact form, and prices that. A long form is slow to find and slow to
    /// search with, so the search is first given the form's leading digits.
    fn price_exactly(&mut self) -> Result<Priced> {
        let has_tried_rounded = self.was_form_long;
        if has_tried_rounded && let Some(generator) = self.search_rounded(self.form.clone())? {
            return Ok(Priced::Violated(generator));
        }
        let basis = self.basis();
        let Some(mut proof) = Certificate::new(&basis)? else {
            return Ok(Priced::Singular);
        };
        let normal = proof.form(self.free)?;
        self.was_form_long = normal.iter().any(|x| x.bits() > ROUNDED_BITS);
        if self.was_form_long
            && !has_tried_rounded
            && let Some(generator) = self.search_rounded(self.form.clone())?
        {
            return Ok(Priced::Violated(generator));
        }
        Ok(self.shooter.price(&normal)?.map_or(Priced::Valid(normal), Priced::Violated))
    }

    /// Pivots a generator in. The result is `None` if floats cannot find the pivot.
    fn enter(&mut self, generator: usize) -> Option<()> {
        let pool = &self.shooter.pool;
        let width = self.members.len();
        let direction = pool.generator(generator);
        (dot(&self.form, &direction) < NEGATIVE).then_some(())?;
        self.floats.express(&direction);
        let perturbations = tie_order(width, self.free).map(|place| &self.start.members[place][..]);
        let leaving = self.floats.ratio_test(self.free, perturbations)?;
        self.floats.pivot(leaving);
        self.members[leaving] = generator;
        self.pivots += 1;
        if self.pivots.is_multiple_of(PIVOTS_PER_INVERSE * width) {
            let mut members: Vec<_> = self.members.iter().map(|&row| pool.generator(row)).collect();
            members[self.free] = pool.direction(&self.start.centre);
            self.floats = FloatBasis::new(&members)?;
            self.floats.set_target(&pool.direction(self.target));
        }
        Some(())
    }

    /// The answer, given that the basis's `normal` is valid. The result is `None` if the basis
    /// cannot be proved optimal.
    fn conclude(&self, normal: Vec<Int>) -> Result<Option<Answer>> {
        let is_cut = vector::dot(&normal, self.target).is_negative();
        let width = normal.len();
        if is_cut && self.choice == FacetChoice::Any {
            return Ok(Some(Some(normal)));
        }
        let basis = self.basis();
        let Some(mut proof) = Certificate::new(&basis)? else {
            return Ok(None);
        };
        // If the target is inside the cone, no tie needs to be broken.
        let perturbations = tie_order(width, self.free).take(if is_cut { width } else { 0 });
        let row = |place: usize| self.shooter.pool.exact.row(self.start.simplex[place]);
        let vectors = [self.target.to_vec()].into_iter().chain(perturbations.map(row));
        Ok(proof.is_feasible(self.free, vectors)?.then(|| is_cut.then_some(normal)))
    }
}

enum Priced {
    Violated(usize),
    /// The exact form of the basis, which is negative on no generator.
    Valid(Vec<Int>),
    Singular,
}
