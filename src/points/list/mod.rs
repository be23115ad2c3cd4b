//! All integer points of a bounded set, in lexicographic order and in bounded memory.
//!
//! A loop nest yields them a lattice line at a time. After a run of dead ends, as in a thin set, an
//! integer search finds the next point and the nest jumps to it. So the time between two points is
//! polynomial in the digits. A polygon is read from its envelope, whatever its number of edges.
//! For the images on some coordinates, the loops of the hidden ones are left at their first point.

mod bounds;
mod nest;
mod slices;
mod walk;

pub(super) use slices::Slices;
pub(crate) use walk::{Step, Walk, WalkEstimate};

use super::projection::ImageSystem;
use super::{Optimiser, Program, System, infinitely_many};
use crate::error::{Error, Result};
use crate::lattice::Matrix;
use crate::number::{Int, vector};
use crate::polygon::Columns;
use crate::polyhedron::{Constraints, Polyhedron};
use crate::run::{self, Audit};

/// Dead ends in a row that cost about as much as one search.
const PATIENCE: usize = 500;
/// So many points may be held to be sorted, and so many nanoseconds may pass before the first of them.
const FEW_POINTS: usize = 1 << 16;
const SORTING_TIME: f64 = 5e9;

/// `count` points in arithmetic progression.
pub(crate) struct Progression {
    pub(crate) first: Vec<Int>,
    pub(crate) stride: Vec<Int>,
    pub(crate) count: Int,
}

pub(crate) struct Lister {
    /// The points that have not been taken from the current line.
    pub(crate) run: Progression,
    source: Option<Source>,
}

enum Source {
    Polygon(Columns),
    Nest(Box<(ImageSystem, Walk)>),
    Sorted(std::vec::IntoIter<Vec<Int>>),
}

/// The system of a polyhedron with finitely many integer points, or `None` if it plainly has none.
pub(super) fn finite(system: Option<System>) -> Result<Option<System>> {
    match system {
        Some(system) if !system.is_bounded || !system.lines.is_empty() => {
            match system.any_point()? {
                None => Ok(None),
                Some(_) => Err(infinitely_many()),
            }
        }
        system => Ok(system),
    }
}

impl Lister {
    fn empty(length: usize) -> Self {
        let zeros = vec![Int::ZERO; length];
        Self {
            run: Progression { first: zeros.clone(), stride: zeros, count: Int::ZERO },
            source: None,
        }
    }

    pub(crate) fn new(polyhedron: &Polyhedron) -> Result<Self> {
        let mut lister = Self::empty(polyhedron.ambient());
        if let Some(envelope) = polyhedron.envelope()? {
            lister.run.stride[1] = Int::ONE;
            lister.source = Some(Source::Polygon(Columns::new(envelope)));
            return Ok(lister);
        }
        let Some(system) = finite(System::in_order(polyhedron)?)? else {
            return Ok(lister);
        };
        lister.following(ImageSystem { visible: system.dimension(), system })?.sorted_if_few()
    }

    /// The distinct images of a program's points on the integer coordinates `kept`.
    pub(crate) fn of_images(program: Program<'_>, kept: &[usize]) -> Result<Self> {
        let projection = ImageSystem::new(program, kept)?;
        projection
            .map_or(Ok(Self::empty(kept.len())), |found| Self::of_projection(found, kept.len()))
    }

    /// The images that have `length` coordinates.
    pub(super) fn of_projection(projection: ImageSystem, length: usize) -> Result<Self> {
        Self::empty(length).following(projection)
    }

    fn following(mut self, projection: ImageSystem) -> Result<Self> {
        let (system, length) = (&projection.system, self.run.first.len());
        let image = |axis: usize| {
            system.image(&vector::unit(system.dimension() + 1, axis))[..length].to_vec()
        };
        match system.dimension().checked_sub(1) {
            None => (self.run.first, self.run.count) = (image(0), Int::ONE),
            Some(last) => {
                self.run.stride = image(last);
                self.source =
                    Walk::new(&system.rows)?.map(|walk| Source::Nest(Box::new((projection, walk))));
            }
        }
        Ok(self)
    }

    /// If the nest is nearly all dead ends, tries to find all the points in a better basis and sort them.
    fn sorted_if_few(mut self) -> Result<Self> {
        let Some(Source::Nest(nest)) = &mut self.source else {
            return Ok(self);
        };
        let (ImageSystem { system, .. }, walk) = &mut **nest;
        let WalkEstimate { steps, lines } = walk.sample()?;
        if system.dimension() < 3 || steps < PATIENCE as f64 * (lines + 1.0) {
            return Ok(self);
        }
        let audit = Audit::if_asked_for("list");
        let Some(points) = run::attempt(SORTING_TIME, || sorted_from_slices(system))? else {
            return Ok(self);
        };
        if let Some(audit) = audit {
            let (sorted, by_nest) = (Ok(points.clone()), || self.drain());
            audit.compare(("slices", &sorted), ("loop nest", by_nest), |a, b| Ok(a == b))?;
        }
        self.run.count = Int::ZERO;
        self.source = Some(Source::Sorted(points.into_iter()));
        Ok(self)
    }

    /// Takes all the points that are left.
    fn drain(&mut self) -> Result<Vec<Vec<Int>>> {
        let mut points = Vec::new();
        while self.refill()? {
            run::ensure_fits(points.len() * vector::bytes(&self.run.first))?;
            points.push(self.run.first.clone());
            self.run.skip(&Int::ONE);
        }
        Ok(points)
    }

    /// Makes [`Self::run`] hold at least one point, unless none is left. An interrupted call can
    /// be repeated.
    #[inline]
    pub(crate) fn refill(&mut self) -> Result<bool> {
        let mut dead_ends = 0;
        while self.run.count.is_zero() {
            let (ImageSystem { system, visible }, walk) = match &mut self.source {
                None => return Ok(false),
                Some(Source::Sorted(points)) => {
                    let Some(point) = points.next() else {
                        return Ok(false);
                    };
                    (self.run.first, self.run.count) = (point, Int::ONE);
                    break;
                }
                Some(Source::Nest(nest)) => &mut **nest,
                Some(Source::Polygon(columns)) => {
                    let Some((lowest, top)) = columns.next()? else {
                        return Ok(false);
                    };
                    self.run.count = top - &lowest[1] + Int::ONE;
                    self.run.first.clone_from_slice(&lowest);
                    break;
                }
            };
            match walk.step()? {
                Step::Line(last) => {
                    let position = walk.position();
                    self.run.count = last - &position[position.len() - 1] + Int::ONE;
                    let length = self.run.first.len();
                    if system.is_direct() {
                        self.run.first.clone_from_slice(&position[..length]);
                    } else {
                        self.run.first = system.image(&[position, &[Int::ONE]].concat());
                        self.run.first.truncate(length);
                    }
                    if *visible < position.len() {
                        self.run.count = Int::ONE;
                        walk.leave_loops_from(*visible);
                    }
                }
                Step::DeadEnd(_) if dead_ends < PATIENCE => dead_ends += 1,
                Step::DeadEnd(fixed) => match successor(&system.rows, &walk.position()[..fixed])? {
                    Some(point) => walk.jump_to(&point),
                    None => self.source = None,
                },
                Step::Done => self.source = None,
            }
        }
        Ok(true)
    }
}

impl Progression {
    /// Drops the first `taken` points.
    #[inline]
    pub(crate) fn skip(&mut self, taken: &Int) {
        vector::add_multiple(&mut self.first, taken, &self.stride);
        self.count -= taken;
    }
}

/// All the points of a bounded system in the set's coordinates and in order, unless they are too many.
fn sorted_from_slices(system: &System) -> Result<Vec<Vec<Int>>> {
    let mut points = Vec::new();
    let Some(slices) = Slices::new(system)? else {
        return Ok(points);
    };
    run::foresee(slices.cost()? as usize)?;
    slices.for_each_line(|first, last| {
        let mut point = [first, &[Int::ONE]].concat();
        while point[first.len() - 1] <= *last {
            if points.len() == FEW_POINTS {
                return Err(Error::limit("too many points to sort"));
            }
            run::ensure_fits(points.len() * vector::bytes(&point))?;
            let mut image = slices.system.image(&point);
            image.pop();
            points.push(image);
            point[first.len() - 1] += Int::ONE;
        }
        Ok(())
    })?;
    points.sort_unstable();
    Ok(points)
}

/// The smallest integer point whose first coordinates come after `prefix`.
fn successor(rows: &Matrix, prefix: &[Int]) -> Result<Option<Vec<Int>>> {
    let width = rows.width();
    let offset = |axis: usize, value: Int| {
        let mut row = vector::unit(width, axis);
        row[width - 1] = -value;
        row
    };
    for axis in (0..prefix.len()).rev() {
        let mut inequalities = rows.clone();
        inequalities.push(offset(axis, &prefix[axis] + Int::ONE));
        let equations = Matrix::from_rows(width, (0..axis).map(|j| offset(j, prefix[j].clone())));
        let later = Constraints { inequalities, equations }.into();
        if let Some(point) = Optimiser::new(Program::pure(&later))?.smallest_point()? {
            return Ok(Some(point));
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{self, Kind};

    proptest! {
        #![proptest_config(testing::config(300))]

        #[test]
        fn each_method_agrees_with_brute_force(sample in testing::programs(Kind::POLYTOPES)) {
            let expected: Vec<_> = sample.points().iter().map(|x| testing::numbers(x)).collect();
            let Some(system) = System::in_order(&sample.polyhedron())? else {
                prop_assert!(expected.is_empty());
                return Ok(());
            };
            if system.dimension() > 0 {
                prop_assert_eq!(&sorted_from_slices(&system)?, &expected);
            }
            let whole = ImageSystem { visible: system.dimension(), system };
            prop_assert_eq!(Lister::of_projection(whole, sample.dimension)?.drain()?, expected);
        }

        #[test]
        fn a_jump_lands_on_the_next_point(sample in testing::programs(Kind::POLYTOPES), choice in 0..999_usize) {
            let prefix = &sample.grid[choice % sample.grid.len()][..1 + choice % sample.dimension];
            let next = sample.points().into_iter().find(|point| point[..prefix.len()] > *prefix);
            let found = successor(&sample.constraints().one_sided(), &testing::numbers(prefix))?;
            prop_assert_eq!(found, next.map(|point| testing::numbers(&[&point[..], &[1]].concat())));
        }
    }

    #[test]
    fn a_very_thin_set_is_sorted_from_slices() -> Result<()> {
        let text = "0 <= x <= 999, 0 <= y <= 999, 0 <= 100003x + 70001y - 1000003z <= 90";
        let mut lister = Lister::new(&text.parse::<crate::PolyhedralSet>()?.polyhedron)?;
        assert!(matches!(lister.source, Some(Source::Sorted(_))));
        let over = |(x, y): (i128, i128)| {
            let sum = 100_003 * x + 70_001 * y;
            (sum % 1_000_003 <= 90).then(|| testing::numbers(&[x, y, sum / 1_000_003]))
        };
        let pairs = (0..1000).flat_map(|x| (0..1000).map(move |y| (x, y)));
        assert_eq!(lister.drain()?, Vec::from_iter(pairs.filter_map(over)));
        Ok(())
    }
}
