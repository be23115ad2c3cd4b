//! Random programs as users bring them, with their points by brute force.
//!
//! Each starts as a small box with some rows and equations. It is then disguised in ways whose
//! effect on the points is known: long coefficients or a far origin, both at the word boundaries; a
//! shear, which leaves variables with no bounds of their own; a continuous variable that is fixed
//! at a fraction; one that is unbounded above; and one that is free.

use proptest::prelude::*;

/// The powers of two at which the crate changes how it holds a number.
const BOUNDARIES: [u32; 6] = [24, 31, 50, 53, 63, 64];

/// Which programs to make.
#[derive(Clone, Copy)]
pub(crate) struct Kind {
    /// About the most integer points that the box holds.
    pub(crate) box_size: usize,
    pub(crate) may_be_mixed: bool,
    pub(crate) may_be_unbounded: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Sample {
    pub(crate) dimension: usize,
    /// Rows `a..., b` for `a . x <= b`, and for `a . x = b`.
    pub(crate) inequalities: Vec<Vec<i128>>,
    pub(crate) equations: Vec<Vec<i128>>,
    pub(crate) continuous: Vec<usize>,
    /// The coordinate that may grow without end, and the one that no row mentions.
    pub(crate) ray: Option<usize>,
    pub(crate) line: Option<usize>,
    /// The integer points of the box. Along the ray each is as low as can be, and on the line at
    /// zero.
    pub(crate) grid: Vec<Vec<i128>>,
}

/// Marsaglia's xorshift.
struct Dice(u64);

impl Dice {
    fn between(&mut self, low: i128, high: i128) -> i128 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        low + i128::from(self.0 >> 8) % (high - low + 1)
    }

    fn below(&mut self, count: usize) -> usize {
        self.between(0, count as i128 - 1) as usize
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    fn near_a_boundary(&mut self) -> i128 {
        (1 << BOUNDARIES[self.below(BOUNDARIES.len())]) + self.between(-2, 1)
    }
}

fn dot(a: &[i128], x: &[i128]) -> i128 {
    a.iter().zip(x).map(|(a, x)| a * x).sum()
}

impl Sample {
    fn random(dice: &mut Dice, kind: Kind) -> Self {
        let dimension = if dice.one_in(3) { 8 + dice.below(2) } else { 1 + dice.below(6) };
        let mut sample = Self::in_box(dice, dimension, kind.box_size);
        if kind.may_be_mixed {
            sample.continuous = (0..dimension).filter(|_| dice.one_in(dimension)).collect();
        }
        let has_long_rows = dice.one_in(3);
        for _ in 0..dice.below(4) {
            let mut row = sample.row_through_the_grid(dice, has_long_rows);
            row[dimension] += dice.between(-1, 6);
            sample.inequalities.push(row);
        }
        for _ in 0..dice.below(3).min(dimension - 1) {
            let mut row = sample.row_through_the_grid(dice, false);
            row[dimension] += i128::from(dice.one_in(8));
            sample.equations.push(row);
        }
        for _ in 0..dice.below(3) {
            sample.shear(dice);
        }
        if !has_long_rows && dice.one_in(3) {
            sample.shift(dice.below(dimension), dice.near_a_boundary());
        }
        if kind.may_be_mixed && dice.one_in(3) {
            sample.pin_a_fraction(dice);
        }
        if kind.may_be_unbounded {
            sample.open_up(dice);
        }
        sample
    }

    fn in_box(dice: &mut Dice, dimension: usize, size: usize) -> Self {
        let mut inequalities = Vec::new();
        let mut grid = vec![vec![]];
        for axis in 0..dimension {
            let room = ((size / grid.len()) as f64).powf(1.0 / (dimension - axis) as f64);
            let low = dice.between(-3, 1);
            let high = low + dice.between(1, (room as i128 - 1).clamp(1, 9));
            for (sign, bound) in [(-1, -low), (1, high)] {
                let mut side = vec![0; dimension + 1];
                (side[axis], side[dimension]) = (sign, bound);
                inequalities.push(side);
            }
            let longer = |point: Vec<i128>| (low..=high).map(move |x| [&point[..], &[x]].concat());
            grid = grid.into_iter().flat_map(longer).collect();
        }
        let (equations, continuous) = Default::default();
        Self { dimension, inequalities, equations, continuous, ray: None, line: None, grid }
    }

    fn row_through_the_grid(&self, dice: &mut Dice, is_long: bool) -> Vec<i128> {
        let size = [1, 3, 9][dice.below(3)];
        let factor = if is_long { dice.near_a_boundary() } else { 0 };
        let entry = |_| factor * dice.between(-1, 1) + dice.between(-size, size);
        let mut row: Vec<_> = (0..self.dimension).map(entry).collect();
        row.push(dot(&row, &self.grid[dice.below(self.grid.len())]));
        row
    }

    fn rows_mut(&mut self) -> impl Iterator<Item = &mut Vec<i128>> {
        self.inequalities.iter_mut().chain(&mut self.equations)
    }

    /// Adds a multiple of an integer coordinate to another coordinate.
    fn shear(&mut self, dice: &mut Dice) {
        let [target, source] = [(); 2].map(|()| dice.below(self.dimension));
        let factor = dice.between(-3, 3);
        if target != source && !self.continuous.contains(&source) {
            self.grid.iter_mut().for_each(|x| x[target] += factor * x[source]);
            self.rows_mut().for_each(|row| row[source] -= factor * row[target]);
        }
    }

    fn shift(&mut self, axis: usize, step: i128) {
        let last = self.dimension;
        self.grid.iter_mut().for_each(|x| x[axis] += step);
        self.rows_mut().for_each(|row| row[last] += step * row[axis]);
    }

    /// Appends a coordinate, and returns its place.
    fn append(&mut self, value: impl Fn(&[i128]) -> i128) -> usize {
        let place = self.dimension;
        self.rows_mut().for_each(|row| row.insert(place, 0));
        self.grid.iter_mut().for_each(|x| x.push(value(x)));
        self.dimension += 1;
        place
    }

    fn pin_a_fraction(&mut self, dice: &mut Dice) {
        let place = self.append(|_| 0);
        let mut equation = vec![0; place + 2];
        (equation[place], equation[place + 1]) = (dice.between(2, 7), dice.between(-9, 9));
        self.equations.push(equation);
        self.continuous.push(place);
    }

    fn open_up(&mut self, dice: &mut Dice) {
        if dice.one_in(3) {
            let floor: Vec<_> = (0..self.dimension).map(|_| dice.between(-2, 2)).collect();
            self.ray = Some(self.append(|x| dot(&floor, x)));
            self.inequalities.push([&floor[..], &[-1, 0]].concat());
            self.continuous.extend(self.ray.filter(|_| !self.continuous.is_empty()));
        }
        if dice.one_in(4) {
            self.line = Some(self.append(|_| 0));
        }
    }

    /// The points of the grid that satisfy the rows, in lexicographic order.
    pub(crate) fn points(&self) -> Vec<Vec<i128>> {
        let slack = |row: &Vec<i128>, x: &[i128]| row[self.dimension] - dot(row, x);
        let holds = |x: &&Vec<i128>| {
            self.inequalities.iter().all(|row| slack(row, x) >= 0)
                && self.equations.iter().all(|row| slack(row, x) == 0)
        };
        let mut points: Vec<_> = self.grid.iter().filter(holds).cloned().collect();
        points.sort();
        points
    }
}

pub(crate) fn programs(kind: Kind) -> impl Strategy<Value = Sample> {
    any::<u64>().prop_map(move |seed| Sample::random(&mut Dice(seed | 1), kind))
}
