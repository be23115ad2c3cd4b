//! The generators that a shooter knows: exactly, and in 32-bit floats for pricing them quickly.
//!
//! In floats, each column is divided by its largest entry, and each generator by its length. So the
//! most negative value is about the largest angle, whatever the units of the variables are.

use smallvec::SmallVec;

use crate::error::Result;
use crate::linalg::{Matrix, Rows32};
use crate::number::{Int, ScaledFloat};
use crate::run::{self, cost, vectorised};

/// The 32-bit floats in two AVX2 registers, which keep the processor busier than one.
const LANES: usize = 16;
/// Partial pricing looks at about this many generators at a time. They mostly include a good one to
/// enter, if there is any.
const PART_SIZE: usize = 512;
/// A row with numbers of more bits than this is scaled down, so that its squares stay within the
/// range of floats.
const MAX_BITS: usize = 400;

/// The generators as vectors of length 1, in blocks of [`LANES`] that are stored column by column.
#[derive(Clone)]
pub(super) struct Table {
    width: usize,
    blocks: Vec<[f32; LANES]>,
    len: usize,
}

impl Table {
    fn new(width: usize) -> Self {
        Self { width, blocks: Vec::new(), len: 0 }
    }

    fn push(&mut self, entries: impl Iterator<Item = f32>) {
        let row = self.len;
        self.len += 1;
        self.blocks.resize(self.len.div_ceil(LANES) * self.width, [0.0; LANES]);
        let block = &mut self.blocks[row / LANES * self.width..];
        block.iter_mut().zip(entries).for_each(|(column, x)| column[row % LANES] = x);
    }

    /// The number of parts for partial pricing.
    fn parts(&self) -> usize {
        self.len / PART_SIZE + 1
    }

    /// Partial pricing: a generator on which `form` is under a negative `ceiling`. It is the least
    /// in the first part that has one, and each `round` starts at the next part.
    pub(super) fn entering(
        &self,
        round: usize,
        form: &[f64],
        ceiling: f32,
        omitted: Option<usize>,
    ) -> Option<usize> {
        let form: SmallVec<[f32; 64]> = form.iter().map(|&x| x as f32).collect();
        (0..self.parts()).find_map(|part| self.least(round + part, &form, ceiling, omitted))
    }

    /// The generator of one `part` on which `form` is least, if that value is under a negative
    /// `ceiling`. A part has blocks from all over the table.
    fn least(
        &self,
        part: usize,
        form: &[f32],
        ceiling: f32,
        omitted: Option<usize>,
    ) -> Option<usize> {
        let parts = self.parts();
        run::charge(cost::evaluation(self.len / parts, size_of_val(form)));
        let mut least = [ceiling; LANES];
        let mut places = [0_u32; LANES];
        vectorised(
            #[inline(always)]
            || {
                for place in (part % parts..self.len.div_ceil(LANES)).step_by(parts) {
                    let block = &self.blocks[place * self.width..][..self.width];
                    let mut sum = [0.0_f32; LANES];
                    for (column, factor) in block.iter().zip(form) {
                        sum.iter_mut().zip(column).for_each(|(sum, x)| *sum += x * factor);
                    }
                    if let Some(omitted) = omitted.filter(|omitted| omitted / LANES == place) {
                        sum = std::array::from_fn(|lane| {
                            if lane == omitted % LANES { 0.0 } else { sum[lane] }
                        });
                    }
                    for lane in 0..LANES {
                        let is_less = sum[lane] < least[lane];
                        least[lane] = if is_less { sum[lane] } else { least[lane] };
                        places[lane] = if is_less { place as u32 } else { places[lane] };
                    }
                }
            },
        );
        let lane = (0..LANES).min_by(|&a, &b| least[a].total_cmp(&least[b]))?;
        (least[lane] < ceiling).then_some(places[lane] as usize * LANES + lane)
    }
}

#[derive(Clone)]
pub(in crate::lp) struct ColumnPool {
    pub(in crate::lp) exact: Rows32,
    /// Row `i` is generator `i`.
    pub(super) table: Table,
    /// The factor of each column.
    scales: Vec<f64>,
}

fn approximate(row: &[Int]) -> impl Iterator<Item = f64> {
    let shift = row.iter().map(Int::bits).max().unwrap_or(0).saturating_sub(MAX_BITS);
    row.iter().map(move |x| x.approximate(shift))
}

impl ColumnPool {
    pub(super) fn of(generators: &Matrix) -> Result<Self> {
        let mut pool = Self::scaled_for(generators)?;
        generators.rows().try_for_each(|row| pool.push(row).map(drop))?;
        Ok(pool)
    }

    /// An empty pool, whose columns are scaled to suit these `generators`.
    pub(in crate::lp) fn scaled_for(generators: &Matrix) -> Result<Self> {
        let width = generators.width();
        // Points are compared after dividing by their denominators, and any other rows as they are.
        let mut reach = vec![0.0_f64; width];
        generators.map_rows(|row| {
            let denominator = approximate(row).last().unwrap_or(1.0).abs().max(1.0);
            reach.iter_mut().zip(approximate(row)).for_each(|(most, x)| {
                *most = most.max(x.abs() / denominator);
            });
        })?;
        let scales = reach.iter().map(|&most| if most > 0.0 { 1.0 / most } else { 1.0 }).collect();
        Ok(Self { exact: Rows32::new(width), table: Table::new(width), scales })
    }

    /// Adds a generator, and returns its number.
    pub(in crate::lp) fn push(&mut self, generator: &[Int]) -> Result<usize> {
        let number = self.exact.len();
        run::ensure_fits(number.saturating_mul(2 * self.exact.row_bytes()))?;
        run::charge(cost::row(4 * generator.len()));
        let direction = self.direction(generator);
        self.exact.set(number, generator);
        self.table.push(direction.into_iter().map(|x| x as f32));
        Ok(number)
    }

    /// Any vector, scaled as the generators are.
    pub(super) fn direction(&self, vector: &[Int]) -> Vec<f64> {
        self.normalised(approximate(vector))
    }

    /// One of the generators, scaled in the same way.
    pub(super) fn generator(&self, number: usize) -> Vec<f64> {
        match self.exact.narrow_row(number) {
            Some(words) => self.normalised(words.map(|x| x as f64)),
            None => self.direction(&self.exact.row(number)),
        }
    }

    /// Whether each entry of a [direction](Self::direction) is within five roundings of the truth.
    /// That holds unless an extreme factor makes something underflow.
    pub(super) fn are_directions_accurate(&self) -> bool {
        self.scales.iter().all(|scale| (1e-100..1e100).contains(scale))
    }

    /// Some `columns`, each with an integer that is about a fixed multiple of its factor.
    pub(super) fn integer_scales(
        &self,
        columns: impl Iterator<Item = usize> + Clone,
    ) -> impl Iterator<Item = (usize, Int)> {
        let least = columns.clone().map(|column| self.scales[column]).fold(f64::INFINITY, f64::min);
        let factor = f64::from(1 << f32::MANTISSA_DIGITS) / least;
        columns.map(move |column| {
            (column, ScaledFloat::scaled(self.scales[column] * factor, 0).near())
        })
    }

    /// Turns a form on the scaled vectors into a form on the given ones.
    pub(super) fn unscaled(&self, form: &[f64]) -> Vec<f64> {
        form.iter().zip(&self.scales).map(|(x, scale)| x * scale).collect()
    }

    fn normalised(&self, entries: impl Iterator<Item = f64>) -> Vec<f64> {
        let mut scaled: Vec<_> = entries.zip(&self.scales).map(|(x, scale)| x * scale).collect();
        let factor = 1.0 / scaled.iter().map(|x| x * x).sum::<f64>().sqrt().max(f64::MIN_POSITIVE);
        scaled.iter_mut().for_each(|x| *x *= factor);
        scaled
    }
}
