//! The facets of a pointed cone by gift wrapping (Chand and Kapur 1970), one facet at a time.
//!
//! *Examining* a facet finds its ridges, by a conversion of its own generators. Rotating the facet
//! about a ridge gives its neighbour. There are no intermediate hulls, so the cost follows the
//! answer, and the facets are independent tasks for the threads.
//!
//! A rotation passes over all the generators. So the known facets are examined first, and their
//! ridges are [matched with each other](open_ridges). Only a few of the ridges that stay open are
//! rotated about at a time. That makes about one rotation for each facet, and not one for each
//! ridge.
//!
//! A few facets, such as the variables' bounds, hold much of the cone, and are as hard as the
//! whole. These are *deferred*. Suppose that every other known facet has been examined, and that
//! each of its neighbours is known. Then the known facets cut the hyperplane of an examined facet
//! down to that facet. So if they admit an extreme ray outside the cone, only deferred facets are
//! tight on it, and it is an extreme ray of the cone that those alone define. The proof ends by
//! checking these rays. They may be too many, so that takes turns with examining the smallest
//! deferred facet after all.

mod open_ridges;
mod small_facet;

use std::collections::HashSet;

use open_ridges::{Examined, OpenRidges, Ridges};
use small_facet::SmallCone;

use super::DoubleDescription;
use super::adjacency::{facet_through, rotated, shooter_in, small_facets};
use super::cone_facets::ConeFacets;
use super::double_description::{DoubleDescriptionMethod, order_by_faces};
use crate::error::{Error, OrInternal, Result};
use crate::linalg::{Matrix, Rows32};
use crate::number::{Int, bits, vector};
use crate::portfolio::{self, Turn};
use crate::run::{self, WorkCounter, cost};
use crate::symmetry::Sets;

/// A facet with more generators than this is deferred. A smaller one takes some milliseconds at
/// most.
const MAX_UNDEFERRED: usize = 320;
/// For this many generators, finding a good order of insertion costs more than it saves.
const MAX_UNORDERED: usize = 56;
/// A step examines at most this many facets, or rotates about as many ridges. That keeps the
/// threads busy, and the step short.
const MAX_TASKS_PER_STEP: usize = 1024;
/// A step rotates about at least this many ridges, if there are as many.
const MIN_ROTATIONS_PER_STEP: usize = 8;
/// A rotation is first done on one generator in this many. About as many of the others then violate
/// it (Clarkson 1995).
const SAMPLING_STEP: usize = 16;
/// The deferred facets' cone is mostly quick to check if they are at most this many for each
/// dimension. A cube has two.
const DEFERRED_PER_DIMENSION: usize = 3;
/// A forecast counts for at most this many times the work so far. The first facets are the largest,
/// and would make it far too high.
const MAX_FORECAST_RATIO: f64 = 8.0;
/// Over most of a run, there is at least one unknown facet for this many open ridges.
const OPEN_RIDGES_PER_FACET: usize = 4;
/// The first budget for checking the deferred facets' cone is the work so far divided by this.
const WORK_PER_FIRST_CHECK: f64 = 4.0;

/// A primitive inner normal, and the set of generators on it.
type Facet = (Vec<Int>, Vec<u64>);

pub(super) struct GiftWrapping<'a> {
    rows: &'a Matrix,
    rows32: Rows32,
    sample: Rows32,
    /// The known facets: their generators and their primitive inner normals.
    sets: Sets,
    normals: Rows32,
    /// The small facets that wait to be examined.
    pending: Vec<usize>,
    /// The large facets that have not been examined, each after its number of generators, largest
    /// first.
    deferred: Vec<(usize, usize)>,
    max_undeferred: usize,
    open: OpenRidges,
    has_started: bool,
    /// The facets that have been examined, and their ridges.
    examined: usize,
    ridges: usize,
    /// The work of all the steps, and a score from the last one that was interrupted.
    spent: usize,
    least_score: f64,
    /// The budget of the last check of the outer cone that failed, and the part of as much that is
    /// left for examining deferred facets.
    check_budget: f64,
    deferred_budget: f64,
}

impl<'a> GiftWrapping<'a> {
    /// The `rows` must be distinct and primitive, and must span a space of two dimensions or more.
    pub(super) fn new(rows: &'a Matrix) -> Self {
        let rows32 = Rows32::of(rows);
        Self {
            rows,
            sample: rows32.pick((0..rows.len()).step_by(SAMPLING_STEP)),
            rows32,
            sets: Sets::new(rows.len()),
            normals: Rows32::new(rows.width()),
            pending: Vec::new(),
            deferred: Vec::new(),
            max_undeferred: MAX_UNDEFERRED,
            open: OpenRidges::default(),
            has_started: false,
            examined: 0,
            ridges: 0,
            spent: 0,
            least_score: 0.0,
            check_budget: 0.0,
            deferred_budget: 0.0,
        }
    }

    /// A cautious estimate of the work of examining the facets of these `sizes` that cannot stay
    /// deferred, in a cone of this `width`. A large facet may cost the cube of its size, as in
    /// lot-sizing, where [`cost::examining`] has the square.
    pub(super) fn cautious_work(width: usize, mut sizes: Vec<usize>) -> f64 {
        let work = |size| cost::examining(size) * (size as f64 / MAX_UNDEFERRED as f64).max(1.0);
        sizes.sort_unstable();
        sizes.into_iter().rev().skip(DEFERRED_PER_DIMENSION * width).map(work).sum()
    }

    /// Starts from the face with this `set` of generators too, if it is a facet.
    pub(super) fn start_from(&mut self, set: &[u64]) -> Result<()> {
        if self.sets.find(&set[..self.sets.words()]).is_none() {
            let normal = facet_through(self.rows, bits::members(set))?;
            self.add_all(normal.into_iter().map(|normal| self.with_set(normal)).collect());
        }
        Ok(())
    }

    /// The number of facets that are known.
    fn len(&self) -> usize {
        self.sets.len()
    }

    /// An estimate of the number of all the facets.
    pub(super) fn expected_facets(&self) -> usize {
        self.len() + self.open.waiting() / OPEN_RIDGES_PER_FACET
    }

    /// Goes on until it is done, or until its score is above `max_score`.
    pub(super) fn advance(&mut self, max_score: f64) -> Result<Turn<ConeFacets>> {
        loop {
            let score = portfolio::score(self.spent, self.forecast()).max(self.least_score);
            if score > max_score {
                return Ok(Turn::Paused(score));
            }
            // One facet may take any time, so a step has a budget. A step that is stopped changes
            // nothing.
            let work = WorkCounter::start();
            let outcome = run::within(max_score, || self.step());
            self.spent += work.spent();
            match outcome? {
                Some(true) => {
                    return Ok(Turn::Done(ConeFacets::Plain(
                        self.sets.clone(),
                        self.normals.clone(),
                    )));
                }
                Some(false) => run::report(0, 0, self.open.len()),
                None => self.least_score = super::choose::TURN_GROWTH * max_score,
            }
        }
    }

    /// Takes one step, and says whether all the facets are now proved to be known.
    fn step(&mut self) -> Result<bool> {
        run::ensure_fits(
            self.sets.bytes() + self.len() * self.normals.row_bytes() + self.open.bytes,
        )?;
        if !self.has_started {
            let first = small_facets(self.rows)?;
            self.has_started = true;
            self.add_all(first.into_iter().map(|normal| self.with_set(normal)).collect());
            return Ok(self.len() == 0);
        }
        if !self.pending.is_empty() {
            let rest = self.pending.len().saturating_sub(MAX_TASKS_PER_STEP);
            let found = self.examine(&self.pending[rest..], &self.deferred)?;
            self.pending.truncate(rest);
            return self.record(found).map(|()| false);
        }
        if self.rotate_some()? { Ok(false) } else { self.step_on_deferred() }
    }

    /// Checks the outer cone, or examines the smallest deferred facet. The two get equal and
    /// growing budgets.
    fn step_on_deferred(&mut self) -> Result<bool> {
        let is_worth_checking = self.examined > 0 && self.deferred.len() <= self.checkable();
        if is_worth_checking && (self.deferred_budget <= 0.0 || self.deferred.is_empty()) {
            let budget = (2.0 * self.check_budget)
                .max(self.spent as f64 / WORK_PER_FIRST_CHECK + cost::BRIEF);
            let Some(missing) = run::within(budget, || self.missing_facets())? else {
                (self.check_budget, self.deferred_budget) = (budget, budget);
                return Ok(false);
            };
            let is_done = missing.is_empty();
            self.add_all(missing);
            return Ok(is_done);
        }
        let (&(_, smallest), rest) =
            self.deferred.split_last().or_internal("no facet is left to examine")?;
        let budget = if is_worth_checking { self.check_budget } else { f64::INFINITY };
        let work = WorkCounter::start();
        let found = run::within(budget, || self.examine(&[smallest], rest))?;
        self.deferred_budget -= work.spent() as f64;
        if let Some(found) = found {
            self.deferred.pop();
            self.record(found)?;
        }
        Ok(false)
    }

    /// The most deferred facets whose cone is checked.
    fn checkable(&self) -> usize {
        DEFERRED_PER_DIMENSION * self.rows.width()
    }

    /// A normal with the set of generators on it.
    fn with_set(&self, normal: Vec<Int>) -> Facet {
        let [_, set] = self.rows32.signs(&normal, self.sets.words());
        (normal, set)
    }

    /// Adds the facets that are new.
    fn add_all(&mut self, facets: Vec<Facet>) {
        for (normal, set) in facets {
            run::charge(cost::row(2 * set.len() + 8 * normal.len()));
            if self.sets.find(&set).is_none() {
                match bits::count(&set) {
                    size if size <= self.max_undeferred => self.pending.push(self.len()),
                    size => self.deferred.push((size, self.len())),
                }
                self.normals.set(self.len(), &normal);
                self.sets.push(&set);
            }
        }
        self.deferred.sort_by(|a, b| b.cmp(a));
    }

    /// The ridges of some `facets`. The `deferred` facets stay so.
    fn examine(&self, facets: &[usize], deferred: &[(usize, usize)]) -> Result<Vec<Examined>> {
        // The largest facets have most of the ridges that will never be matched.
        let largest: Vec<_> = deferred
            .iter()
            .take(u64::BITS as usize)
            .map(|&(_, facet)| self.sets.get(facet))
            .collect();
        let mut holders = vec![0_u64; self.rows.len()];
        for (place, set) in largest.iter().enumerate() {
            run::spend(cost::scan(bits::count(set)) / 2)?;
            bits::members(set).for_each(|generator| holders[generator] |= 1 << place);
        }
        let size = bits::count(self.sets.get(facets[0]));
        let parts = run::map_ranges(facets.len(), cost::examining(size) as usize, |range| {
            let mut small = SmallCone::default();
            let examine = |&facet: &usize| {
                let members: Vec<_> =
                    bits::members(self.sets.get(facet)).map(|row| row as u32).collect();
                let order = insertion_order(&members, &holders, largest.len())?;
                let ridges = match small.ridges(&self.rows32, &members, &order) {
                    Some(ridges) => ridges,
                    None => self.ridges_of_large(&members, order)?,
                };
                run::spend(ridges.normals.len() * cost::ridge_lookup(members.len()))?;
                Ok(Examined::new(facet, members, ridges, &holders))
            };
            facets[range].iter().map(examine).collect()
        })?;
        Ok(run::concatenate(parts))
    }

    /// The ridges of any facet.
    fn ridges_of_large(&self, members: &[u32], order: Vec<usize>) -> Result<Ridges> {
        let rows = Matrix::from_rows(
            self.rows.width(),
            members.iter().map(|&row| &self.rows[row as usize]),
        );
        let mut method = DoubleDescriptionMethod::new(&rows, order);
        method.advance(f64::INFINITY)?;
        let mut ridges = Ridges { normals: Rows32::new(rows.width()), sets: Vec::new() };
        for (normal, set) in method.facets() {
            run::spend(cost::row(8 * normal.len()))?;
            ridges.normals.set(ridges.normals.len(), &normal);
            ridges.sets.extend(set);
        }
        Ok(ridges)
    }

    fn record(&mut self, facets: Vec<Examined>) -> Result<()> {
        if self.examined == 0 && facets.iter().any(Examined::has_line) {
            return Err(Error::limit("gift wrapping needs a cone with no line"));
        }
        for facet in facets {
            self.examined += 1;
            self.ridges += facet.len();
            self.open.add(facet);
        }
        Ok(())
    }

    /// Rotates about some of the open ridges, and says whether there were any.
    fn rotate_some(&mut self) -> Result<bool> {
        // A missing facet has about as many open ridges as any facet has ridges. So this many
        // rotations seldom find one twice.
        let count = self.open.len() * self.examined / (2 * self.ridges + 1);
        let (ridges, passed) =
            self.open.next_to_rotate(count.clamp(MIN_ROTATIONS_PER_STEP, MAX_TASKS_PER_STEP));
        let work = cost::rotation(self.rows.len(), self.rows.width());
        let neighbours = run::map_each(ridges.len(), work, |index| {
            let (facet, ridge) = &ridges[index];
            run::spend(cost::row(40 * ridge.len()))?;
            self.neighbour(&self.normals.row(*facet), ridge)
                .or_internal("a facet holds every generator")
        })?;
        self.open.mark_rotated(passed);
        self.add_all(neighbours);
        Ok(!ridges.is_empty())
    }

    /// The other facet at a `ridge` of the facet with this `normal`, in about one pass over the
    /// generators.
    fn neighbour(&self, normal: &[Int], ridge: &[Int]) -> Option<Facet> {
        let rotate = |rows: &Rows32, form: &[Int]| rotated(rows, normal, form.to_vec());
        let guess = rotate(&self.sample, ridge).or_else(|| rotate(&self.rows32, ridge))?;
        let [violated, mut set] = self.rows32.signs(&guess, self.sets.words());
        if bits::count(&violated) == 0 {
            return Some((guess, set));
        }
        // The rest of the rotation raises the form on each generator, or leaves it as it is. So
        // only those that are not positive now can end on the neighbour.
        let near: Vec<_> = bits::members(&violated).chain(bits::members(&set)).collect();
        let rows = self.rows32.pick(near.iter().copied());
        let neighbour = rotate(&rows, &guess)?;
        let [_, on] = rows.signs(&neighbour, bits::words(near.len()));
        set.fill(0);
        bits::members(&on).for_each(|place| bits::insert(&mut set, near[place]));
        Some((neighbour, set))
    }

    /// The work that is left. The share of the ridges that are matched is about the share of the
    /// facets that are examined.
    fn forecast(&self) -> f64 {
        let ratio = self.open.waiting() as f64 / (2 * self.open.matched + self.examined + 1) as f64;
        // With no small facet, no deferred facet can stay so.
        let unchecked = if self.examined + self.pending.len() == 0 { 0 } else { self.checkable() };
        let large = self.deferred.iter().skip(unchecked).map(|&(size, _)| cost::examining(size));
        self.spent as f64 * ratio.min(MAX_FORECAST_RATIO) + large.sum::<f64>()
    }

    /// The facets that cut off extreme rays of the deferred facets' cone, which no known facet cuts
    /// off.
    fn missing_facets(&self) -> Result<Vec<Facet>> {
        let width = self.rows.width();
        let mut outer = DoubleDescription::new(width);
        for (name, &(_, facet)) in self.deferred.iter().enumerate() {
            outer.insert(&self.normals.row(facet), name, true)?;
        }
        let ray = |slot: usize| outer.normals().row(slot);
        let rays = match *outer.equations() {
            [] => outer.slots().map(ray).collect(),
            [line] => vec![ray(line), vector::negated(&ray(line))],
            _ => Vec::new(),
        };

        // Nearly every ray is a generator, or is cut off by one of a few known facets.
        let generators: HashSet<_> = self.rows.rows().collect();
        let some_known = self.normals.pick((0..self.len()).step_by(SAMPLING_STEP));
        let are_suspect =
            run::map_each(rays.len(), cost::rotation(some_known.len(), width), |index| {
                let ray = &rays[index][..];
                run::spend(cost::row(20 * width))?;
                let is_cut_by = |known: &Rows32| known.most_negative(ray).is_some();
                Ok(!(generators.contains(ray)
                    || is_cut_by(&some_known)
                    || is_cut_by(&self.normals)))
            })?;

        let shooter = shooter_in(self.rows)?;
        let price = |form: &[Int]| Ok(self.rows32.violator(form));
        let mut missing: Vec<Facet> = Vec::new();
        for (ray, _) in rays.iter().zip(are_suspect).filter(|(_, is_suspect)| *is_suspect) {
            let cuts = |normal: &Vec<Int>| vector::dot(normal, ray).is_negative();
            if !missing.iter().any(|(normal, _)| cuts(normal)) {
                missing.extend(
                    shooter
                        .facet_towards(ray, price)?
                        .filter(cuts)
                        .map(|normal| self.with_set(normal)),
                );
            }
        }
        Ok(missing)
    }
}

/// The order in which double description takes a facet's `members`. `holders` says which of this
/// many `large` facets hold each generator.
fn insertion_order(members: &[u32], holders: &[u64], large: usize) -> Result<Vec<usize>> {
    if members.len() <= MAX_UNORDERED {
        return Ok((0..members.len()).collect());
    }
    let mut faces = vec![vec![0; bits::words(members.len())]; large];
    for (place, &member) in members.iter().enumerate() {
        bits::ones(holders[member as usize]).for_each(|face| bits::insert(&mut faces[face], place));
    }
    order_by_faces(members.len(), faces.iter().map(Vec::as_slice))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::conversion::conic_hull::tests::{expected_facets, random_cone};
    use crate::linalg::Echelon;
    use crate::number::Random;

    /// With a low bound on the size, most facets are deferred, and the outer cone has to find the
    /// missing ones.
    #[test]
    fn it_agrees_with_beneath_beyond_however_many_facets_are_deferred() -> Result<()> {
        let mut random = Random::default();
        let [mut compared, mut with_deferred] = [0; 2];
        for round in 0..90 {
            let mut rows = random_cone(&mut random, round)?;
            // A long factor on one coordinate leaves the machine words.
            let factor =
                Int::ONE.shifted([0, 0, 0, 14, 0, 0, 70][round % 7]) + Int::from(round % 2);
            rows.rows_mut().for_each(|row| row[0] *= &factor);
            rows.rows_mut().for_each(vector::make_primitive);
            let Some(expected) = expected_facets(&rows)? else { continue };
            for max_undeferred in [MAX_UNDEFERRED, rows.width() + 1, rows.width() - 1] {
                let mut method = GiftWrapping { max_undeferred, ..GiftWrapping::new(&rows) };
                match method.advance(f64::INFINITY) {
                    Ok(Turn::Done(facets)) => {
                        assert!(facets.sorted_normals(rows.width())? == expected, "round {round}")
                    }
                    _ => {
                        assert!(
                            Echelon::of(rows.width(), expected.rows())?.rank() < rows.width(),
                            "round {round}"
                        );
                        continue;
                    }
                }
                compared += 1;
                with_deferred += usize::from(method.deferred.len() >= rows.width());
            }
        }
        assert!(compared > 120 && with_deferred > 30, "{compared} and {with_deferred}");
        Ok(())
    }
}
