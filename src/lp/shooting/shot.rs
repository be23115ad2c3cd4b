//! One shot, steered by floats and finished exactly.

use std::sync::Arc;

use super::guide::Guide;
use super::pool::PART;
use super::proof::Certificate;
use super::smoothing::{Smoothing, dot};
use super::{FacetChoice, RayShooter, Start, rounding};
use crate::error::Result;
use crate::lattice::Matrix;
use crate::number::{Int, vector};
use crate::run;

/// Short floats take a generator for violated under this value, which is some times their error.
const PLAINLY_NEGATIVE: f32 = -2e-6;
/// Long floats bring in a generator under this value.
const NEGATIVE: f64 = -1e-10;
/// The short list has this many generators for each dimension.
const SHORT_LIST: usize = 4;
/// The inverse is found afresh after this many pivots for each dimension, as its errors add up.
const REFRESH: usize = 8;
/// Floats are taken to be going round in circles after this many pivots for each dimension among the same generators.
const PATIENCE: usize = 64;

/// The facet that cuts the target off, or `None` if that is in the cone.
type Answer = Option<Vec<Int>>;

pub(super) struct Shot<'a, 'b> {
    shooter: &'a mut RayShooter<'b>,
    /// Made when the search is first asked.
    smoothing: Option<Smoothing>,
    start: Arc<Start>,
    target: &'a [Int],
    choice: FacetChoice,
    guide: Guide,
    /// The generator in each place of the basis. In the `free` one, the centre stands for it.
    members: Vec<usize>,
    free: usize,
    /// The form of that place in floats, long and short.
    form: Vec<f64>,
    short_form: Vec<f32>,
    pivots: usize,
}

/// The places of the simplex in the order that breaks ties. The one that the centre took comes last.
fn tie_order(width: usize, free: usize) -> impl Iterator<Item = usize> {
    (0..width).filter(move |&place| place != free).chain([free])
}

impl<'a, 'b> Shot<'a, 'b> {
    /// The simplex, with the centre in the place on which the target has the least weight. `None` if floats are of
    /// no use.
    pub(super) fn new(
        shooter: &'a mut RayShooter<'b>,
        target: &'a [Int],
        choice: FacetChoice,
    ) -> Result<Option<Self>> {
        let start = Arc::clone(&shooter.start);
        let Some(mut guide) = start.guide.clone() else {
            return Ok(None);
        };
        guide.set_target(&shooter.pool.direction(target));
        let shares = guide.express(&shooter.pool.direction(&start.centre)).to_vec();
        let places = 0..target.len();
        let free = match choice {
            FacetChoice::Any => {
                let weight = |place: usize| guide.weights()[place] / shares[place];
                places.min_by(|&i, &j| weight(i).total_cmp(&weight(j)))
            }
            FacetChoice::Canonical => {
                let simplex = shooter.rows(&start.simplex);
                let weights = Certificate::new(&simplex)?.map(|mut proof| proof.weights(target));
                weights.transpose()?.and_then(|weights| places.min_by_key(|&place| &weights[place]))
            }
        };
        Ok(free.map(|free| {
            guide.pivot(free);
            Self {
                members: start.simplex.clone(),
                form: Vec::new(),
                short_form: Vec::new(),
                smoothing: None,
                pivots: 0,
                shooter,
                start,
                target,
                choice,
                guide,
                free,
            }
        }))
    }

    /// `None` if floats have lost their way.
    pub(super) fn run(mut self) -> Result<Option<Answer>> {
        let mut deadline = PATIENCE * self.members.len();
        while self.pivots < deadline {
            run::checkpoint()?;
            self.guide.form(self.free, &mut self.form);
            let known = self.shooter.pool.exact.len();
            let suggested = match self.price_in_floats() {
                None => self.search_smoothly()?,
                known => known,
            };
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
                deadline = self.pivots + PATIENCE * self.members.len();
            }
        }
        Ok(None)
    }

    /// A known generator on which the form is plainly negative. The others refill the short list.
    fn price_in_floats(&mut self) -> Option<usize> {
        fn best(found: impl Iterator<Item = (usize, f32)>) -> Option<usize> {
            found.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(generator, _)| generator)
        }
        self.short_form.clear();
        self.short_form.extend(self.form.iter().map(|&x| x as f32));
        let RayShooter { pool, short_list, listed, .. } = &mut *self.shooter;
        let room = (SHORT_LIST * self.members.len()).min(PART - 1);
        if let found @ Some(_) = best(short_list.least(0, &self.short_form, PLAINLY_NEGATIVE)) {
            return found;
        }
        let least = |part| pool.table.least(self.pivots + part, &self.short_form, PLAINLY_NEGATIVE);
        let found =
            (0..pool.table.parts()).map(least).find(|found| found.clone().next().is_some())?;
        if pool.table.len() > 2 * room {
            for (generator, _) in found.clone() {
                short_list.copy(*listed % room, &pool.table, generator);
                *listed += 1;
            }
        }
        best(found)
    }

    /// What the search finds for a form in floats, if that breaks the basis's form too.
    fn search_rounded(&mut self, form: &[f64]) -> Result<Option<usize>> {
        let found = self.shooter.search(&rounding::rounded(&self.shooter.pool.unscaled(form)))?;
        let direction = found.map(|generator| self.shooter.pool.generator(generator));
        self.smoothing.iter_mut().for_each(|all| all.learn(form.to_vec(), direction.as_deref()));
        Ok(found.filter(|_| direction.is_some_and(|found| dot(&self.form, &found) < NEGATIVE)))
    }

    fn search_smoothly(&mut self) -> Result<Option<usize>> {
        let RayShooter { search: Some(_), pool, .. } = &*self.shooter else {
            return Ok(None);
        };
        let fresh =
            || Smoothing::new(pool.direction(&self.start.centre), pool.direction(self.target));
        for share in self.smoothing.get_or_insert_with(fresh).shares(&self.form) {
            let mix = self.smoothing.as_ref().map(|all| all.mix(&self.form, share));
            if let found @ Some(_) = self.search_rounded(&mix.unwrap_or_default())? {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// The basis, exactly.
    fn basis(&self) -> Matrix {
        let mut basis = self.shooter.rows(&self.members);
        basis[self.free].clone_from_slice(&self.start.centre);
        basis
    }

    /// Most forms are short, and floats show them. A long one takes an exact solve, so the search first gets its
    /// leading digits.
    fn price_exactly(&mut self) -> Result<Priced> {
        let pool = &self.shooter.pool;
        let fits = |normal: &Vec<Int>| {
            let mut others = tie_order(normal.len(), self.free).take(normal.len() - 1);
            others.all(|place| pool.exact.value(self.members[place], normal).is_zero())
                && vector::dot(normal, &self.start.centre).is_positive()
        };
        let mut normal = rounding::reconstructed(&pool.unscaled(&self.form)).filter(fits);
        if normal.is_none() {
            if let Some(generator) = self.search_rounded(&self.form.clone())? {
                return Ok(Priced::Violated(generator));
            }
            normal = Certificate::new(&self.basis())?
                .map(|mut proof| proof.form(self.free))
                .transpose()?;
        }
        let Some(mut normal) = normal else {
            return Ok(Priced::Singular);
        };
        vector::make_primitive(&mut normal);
        Ok(self.shooter.price(&normal)?.map_or(Priced::Valid(normal), Priced::Violated))
    }

    /// `None` if floats cannot see how the generator comes in.
    fn enter(&mut self, generator: usize) -> Option<()> {
        let pool = &self.shooter.pool;
        let width = self.members.len();
        let direction = pool.generator(generator);
        (dot(&self.form, &direction) < NEGATIVE).then_some(())?;
        self.guide.express(&direction);
        let perturbations = tie_order(width, self.free).map(|place| &self.start.members[place][..]);
        let leaving = self.guide.ratio_test(self.free, perturbations)?;
        self.guide.pivot(leaving);
        self.members[leaving] = generator;
        self.pivots += 1;
        if self.pivots.is_multiple_of(REFRESH * width) {
            let mut members: Vec<_> = self.members.iter().map(|&row| pool.generator(row)).collect();
            members[self.free] = pool.direction(&self.start.centre);
            self.guide = Guide::new(&members)?;
            self.guide.set_target(&pool.direction(self.target));
        }
        Some(())
    }

    /// The answer, given that the basis's `normal` is valid. `None` if the basis is not proved to give it.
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
        // A target that is inside needs no tie broken.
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
