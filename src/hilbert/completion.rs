//! The Hilbert basis by completion, one inequality at a time (Pottier 1996; Hemmecke 2002). It is
//! Normaliz's dual algorithm, and needs no rays.
//!
//! Invariant: `basis` is the Hilbert basis of the cone of the inequalities so far, modulo that
//! cone's `lines`. For the next inequality, each point on its positive side is added to each on its
//! negative side. A sum is kept unless a point on the same side, and no farther out, reduces it.
//! The sums are made in the order of their degrees, so a point that is kept is never reduced later.
//!
//! The cost is the product of the numbers of points on the two sides. It grows with the size of the
//! coefficients, and not just with their digits.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

use super::reducers::{Reducers, is_at_most};
use crate::error::{Error, OrInternal, Result};
use crate::linalg::{Chart, KernelSplit, Matrix, Rows32};
use crate::number::{Int, vector};
use crate::portfolio::Pause;
use crate::run::{self, cost};

/// A value has at most this many bits, so that the sum of two fits an `i32`.
const VALUE_BITS: usize = 30;
/// Values above this are rare wherever completion is the quicker method.
const USUAL_VALUE: i32 = 96;
/// A thread takes about this many pairs at a time, which need a tenth of a millisecond.
const PAIRS_PER_TASK: usize = 1 << 12;
/// So many tasks are shared among the threads between two pauses.
const TASKS_PER_BATCH: usize = 64;

fn too_large() -> Error {
    Error::limit("the numbers are too large for completion")
}

fn word(value: &Int) -> Result<i32> {
    value.small().filter(|_| value.bits() <= VALUE_BITS).map(|x| x as i32).ok_or_else(too_large)
}

/// The points of one side of an inequality, in the order of their degrees.
#[derive(Default)]
struct Side {
    /// Their indices among all the points.
    points: Vec<usize>,
    /// Each degree that there is, and the places of its points.
    degrees: Vec<(u64, Range<usize>)>,
}

/// The completion for one new inequality. A point's *key* is its values on the earlier
/// inequalities, and then the positive and the negative part of its value on the new one. Its
/// degree is the sum of the former.
struct Completion {
    points: Matrix,
    keys: Reducers,
    degrees: Vec<u64>,
    /// The positive side, and the negative one.
    sides: [Side; 2],
    /// For each degree, the places on the two sides whose sums have it and are still to be made.
    pending: BTreeMap<u64, Vec<[Range<usize>; 2]>>,
}

/// Sets `sum` to the key of the sum of two points.
#[inline(always)]
fn add_keys(sum: &mut [i32], first: &[i32], second: &[i32]) {
    // No value has more than `VALUE_BITS`, and leaving the check out lets the loop be vectorised.
    sum.iter_mut().zip(first).zip(second).for_each(|((x, a), b)| *x = a.wrapping_add(*b));
    if let [.., positive, negative] = sum {
        let common = *positive.min(negative);
        *positive -= common;
        *negative -= common;
    }
}

impl Completion {
    fn add(
        &mut self,
        point: impl IntoIterator<Item = Int>,
        key: &[i32],
        degree: u64,
    ) -> Result<()> {
        if key.iter().any(|&x| x >> VALUE_BITS != 0) {
            return Err(too_large());
        }
        for (side, &part) in self.sides.iter_mut().zip(&key[key.len() - 2..]) {
            side.points.extend((part > 0).then_some(self.degrees.len()));
        }
        self.points.push(point);
        self.degrees.push(degree);
        run::ensure_fits(size_of_val(self.points.entries()))?;
        self.keys.push(key)
    }

    /// Plans the sums of the new points, which have this `degree`, with those of the other side.
    fn plan_sums(&mut self, degree: u64) -> Result<()> {
        for own in 0..2 {
            let side = &mut self.sides[own];
            let new = side.degrees.last().map_or(0, |last| last.1.end)..side.points.len();
            if new.is_empty() {
                continue;
            }
            side.degrees.push((degree, new.clone()));
            let others = &self.sides[1 - own].degrees;
            run::spend(others.len() * cost::SUM_LOOKUP)?;
            run::ensure_fits(
                others.len() * self.sides[own].degrees.len() * size_of::<[Range<usize>; 2]>(),
            )?;
            for (other, places) in others {
                let mut pair = [new.clone(), places.clone()];
                pair.rotate_left(own);
                self.pending.entry(degree + other).or_default().push(pair);
            }
        }
        Ok(())
    }

    /// The pairs of some places on the two sides whose sums none of the first `low` points reduces.
    fn irreducible_sums(&self, places: &[Range<usize>; 2], low: usize) -> Result<Vec<[usize; 2]>> {
        let [positive, negative] =
            [0, 1].map(|side| &self.sides[side].points[places[side].clone()]);
        let keys = &self.keys;
        run::spend(cost::row(20 * keys.values(0).len()))?;
        let mut sum = keys.values(0).to_vec();
        let mut found = Vec::new();
        run::vectorised(
            #[inline(always)]
            || {
                // The point that reduced the last sum often reduces the next.
                let mut last = keys.values(0);
                for &first in positive {
                    run::spend(negative.len() * keys.query_work(0))?;
                    for &second in negative {
                        add_keys(&mut sum, keys.values(first), keys.values(second));
                        if is_at_most(last, &sum) {
                            continue;
                        }
                        match keys.find(&sum, low, |_| true) {
                            Some(reducer) => last = keys.values(reducer),
                            None => found.push([first, second]),
                        }
                    }
                }
                run::spend(found.len() * keys.query_work(low))
            },
        )?;
        Ok(found)
    }

    /// Adds the irreducible sums of one degree.
    fn add_sums(&mut self, degree: u64, pause: Pause<'_>) -> Result<()> {
        let mut tasks = Vec::new();
        for [positive, negative] in self.pending.remove(&degree).unwrap_or_default() {
            let step = (PAIRS_PER_TASK / negative.len()).max(1);
            let parts =
                positive.clone().step_by(step).map(|first| first..positive.end.min(first + step));
            tasks.extend(parts.map(|part| [part, negative.clone()]));
        }
        let pairs = |task: &[Range<usize>; 2]| task[0].len() * task[1].len();

        // A reducible sum has a reducer of at most half its degree.
        let low = self.degrees.partition_point(|&other| 2 * other <= degree);
        let mut seen = HashSet::<Vec<i32>>::new();
        let mut key = Vec::new();
        for batch in tasks.chunks(TASKS_PER_BATCH) {
            let work = batch.iter().map(pairs).sum::<usize>() * self.keys.query_work(0);
            let found =
                run::map(batch.len(), work, |task| self.irreducible_sums(&batch[task], low))?;
            for [first, second] in found.into_iter().flatten() {
                key.resize(self.keys.values(first).len(), 0);
                add_keys(&mut key, self.keys.values(first), self.keys.values(second));
                if !seen.contains(&key) {
                    seen.insert(key.clone());
                    let sum =
                        self.points[first].iter().zip(&self.points[second]).map(|(x, y)| x + y);
                    self.add(Vec::from_iter(sum), &key, degree)?;
                }
            }
            pause()?;
        }
        Ok(())
    }
}

/// The points on the allowed side of the last of some `forms`, after completion. The `given` points
/// are irreducible under the other forms.
fn completed(given: &Matrix, forms: &Matrix, pause: Pause<'_>) -> Result<Matrix> {
    let forms32 = Rows32::of(forms);
    let mut waiting = Vec::new();
    for point in given.rows() {
        let mut key = forms32.values(point).iter().map(word).collect::<Result<Vec<_>>>()?;
        let value = key.pop().unwrap_or_default();
        let degree: u64 = key.iter().map(|&x| x as u64).sum();
        key.extend([value.max(0), (-value).max(0)]);
        waiting.push((degree, key, point));
    }
    waiting.sort_by_key(|(degree, ..)| std::cmp::Reverse(*degree));

    let mut completion = Completion {
        points: Matrix::new(given.width()),
        keys: Reducers::new(forms.len() + 1, USUAL_VALUE),
        degrees: Vec::new(),
        sides: Default::default(),
        pending: BTreeMap::new(),
    };
    loop {
        let next = [waiting.last().map(|own| own.0), completion.pending.keys().next().copied()];
        let Some(degree) = next.into_iter().flatten().min() else {
            break;
        };
        while let Some((_, key, point)) = waiting.pop_if(|own| own.0 == degree) {
            completion.add(point.iter().cloned(), &key, degree)?;
        }
        completion.add_sums(degree, pause)?;
        completion.plan_sums(degree)?;
    }
    let Completion { points, keys, .. } = completion;
    let allowed = (0..points.len()).filter(|&point| keys.values(point)[forms.len()] == 0);
    Ok(points.pick(&Vec::from_iter(allowed)))
}

struct PartialCone {
    basis: Matrix,
    lines: Matrix,
    forms: Matrix,
}

impl PartialCone {
    /// A number that is least for the form to add next. Forms that remove a line come first, with
    /// the smallest step along it. Among the others, it is the number of pairs to begin with.
    fn expected_cost(&self, basis: &Rows32, form: &[Int]) -> (bool, Int) {
        let step = vector::content(&self.lines.apply(form));
        if !step.is_zero() {
            return (false, step);
        }
        let values = basis.values(form);
        let total = |is_on_side: fn(&Int) -> bool| {
            values.iter().filter(|x| is_on_side(x)).sum::<Int>().abs()
        };
        (true, total(Int::is_positive) * total(Int::is_negative))
    }

    fn add_inequality(&mut self, form: &[Int], pause: Pause<'_>) -> Result<()> {
        self.forms.extend([form]);
        let along_lines = Matrix::from_entries(self.lines.len().max(1), self.lines.apply(form));
        if vector::is_zero(along_lines.entries()) {
            self.basis = completed(&self.basis, &self.forms, pause)?;
            return Ok(());
        }

        // One line becomes a ray. Along it, each point is moved to just inside, and to just
        // outside.
        let KernelSplit { across, kernel } = KernelSplit::by(&along_lines, self.lines.len())?;
        let ray = self.lines.combination(&across[0]);
        self.lines = kernel.times(&self.lines)?;
        let step = vector::dot(form, &ray);
        let mut moved = Matrix::new(ray.len());
        for point in self.basis.rows_mut() {
            let (times, rest) = vector::dot(form, point).div_rem(&step);
            vector::add_multiple(point, &-times, &ray);
            moved.extend([&*point]);
            if !rest.is_zero() {
                moved.push(point.iter().zip(&ray).map(|(x, y)| x - y));
            }
        }
        if moved.len() > self.basis.len() {
            self.basis = completed(&moved, &self.forms, pause)?;
        }
        self.basis.push(ray);
        Ok(())
    }
}

/// The Hilbert basis of the pointed cone of some homogeneous `inequalities` and `equations`.
pub(super) fn hilbert_basis(
    inequalities: &Matrix,
    equations: &Matrix,
    pause: Pause<'_>,
) -> Result<Matrix> {
    let width = inequalities.width();
    let affine = equations.mapped(width + 1, |row| [row, &[Int::ZERO]].concat())?;
    let chart = Chart::of_solutions(&affine)?.or_internal("a cone lacks the origin")?;
    let lines = chart.basis();
    let mut cone = PartialCone { basis: Matrix::new(width), lines, forms: Matrix::new(width) };
    let mut open = Vec::from_iter(inequalities.rows());
    loop {
        run::spend(open.len() * cost::row(cone.lines.entries().len()))?;
        let basis = Rows32::of(&cone.basis);
        let Some(next) =
            (0..open.len()).min_by_key(|&index| cone.expected_cost(&basis, open[index]))
        else {
            return Ok(cone.basis);
        };
        cone.add_inequality(open.remove(next), pause)?;
        pause()?;
    }
}
