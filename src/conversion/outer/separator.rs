//! Finding facets that cut a point off. Each thread has a [`Separator`] with its own copy of the
//! facets found so far.

use std::collections::HashSet;
use std::sync::{Arc, Mutex, OnceLock};

use super::known_facets::KnownFacets;
use super::symmetries::Symmetries;
use crate::conversion::DoubleDescription;
use crate::error::Result;
use crate::linalg::{Echelon, Matrix, Rows32};
use crate::lp::RayShooter;
use crate::number::{Int, scramble, vector};
use crate::run::{self, cost, lock};

/// Distinct valid rows, in the order in which they were found.
#[derive(Default)]
struct ValidRows {
    normals: Vec<Vec<Int>>,
    seen: HashSet<Vec<Int>>,
}

/// What the separators of all the threads share.
pub(super) struct Shared<'a> {
    pub(super) generators: &'a Matrix,
    generators32: Rows32,
    /// Once the symmetries are known, each new row is added with its whole orbit.
    pub(super) symmetries: OnceLock<Symmetries>,
    found: Mutex<ValidRows>,
}

impl Shared<'_> {
    fn add(&self, rows: Vec<Vec<Int>>) {
        run::charge(rows.len() * cost::row(8 * self.generators.width()));
        let ValidRows { normals, seen } = &mut *lock(&self.found);
        normals.extend(rows.into_iter().filter(|row| seen.insert(row.clone())));
    }
}

#[derive(Clone)]
pub(super) struct Separator<'a> {
    pub(super) shared: Arc<Shared<'a>>,
    /// This thread's copy, which is a prefix of the shared list.
    pub(super) known: KnownFacets,
    /// The dimension of the cone's lineality space. The known rows leave no other lines.
    pub(super) lineality: usize,
    shooter: RayShooter<'static>,
}

impl<'a> Separator<'a> {
    pub(super) fn new(generators: &'a Matrix) -> Result<Self> {
        let count = generators.len();
        let width = generators.width();
        // Generators from all over the list make a simplex whose centre is well inside the cone.
        let scattered = (0..4 * width).map(|draw| scramble(draw as u64) as usize % count);
        let simplex = Echelon::new(width).extend(generators, scattered.chain(0..count))?;
        let shared = Shared {
            generators,
            generators32: Rows32::of(generators),
            symmetries: OnceLock::new(),
            found: Mutex::default(),
        };
        let mut separator = Self {
            shared: shared.into(),
            known: KnownFacets::new(count, width),
            lineality: 0,
            shooter: RayShooter::new(generators, simplex)?,
        };
        separator.end_lines()?;
        Ok(separator)
    }

    /// Finds rows until the only lines that satisfy them are those of the cone.
    fn end_lines(&mut self) -> Result<()> {
        let mut outer = DoubleDescription::new(self.shared.generators.width());
        while let Some(&slot) = outer.equations().get(self.lineality) {
            let line = outer.normals().row(slot);
            match self.known.normals32.values(&line).iter().position(|value| !value.is_zero()) {
                Some(row) => drop(outer.insert(&self.known.normals[row], outer.len(), true)?),
                None if self.cut(&line)? || self.cut(&vector::negated(&line))? => {}
                None => self.lineality += 1,
            }
        }
        Ok(())
    }

    /// Adds the orbits of the known rows under the `symmetries`, and keeps those for later rows.
    pub(super) fn learn(&mut self, symmetries: Symmetries) -> Result<()> {
        self.catch_up()?;
        let symmetries = self.shared.symmetries.get_or_init(|| symmetries);
        let mut closed = HashSet::new();
        for normal in self.known.normals.rows() {
            if !closed.contains(normal) {
                let orbit = symmetries.orbit(normal.to_vec())?;
                closed.extend(orbit.iter().cloned());
                self.shared.add(orbit);
            }
        }
        self.catch_up()
    }

    /// Copies the rows that any thread has found since the last call.
    pub(super) fn catch_up(&mut self) -> Result<()> {
        let fresh = lock(&self.shared.found).normals[self.known.len()..].to_vec();
        fresh.iter().try_for_each(|normal| self.known.push(normal, &self.shared.generators32))
    }

    /// Finds and adds a row that cuts the `point` off. It returns false if the point is in the
    /// cone.
    pub(super) fn cut(&mut self, point: &[Int]) -> Result<bool> {
        let Some(normal) = self.shooter.cut(point)? else {
            return Ok(false);
        };
        if !lock(&self.shared.found).seen.contains(&normal) {
            self.shared.add(match self.shared.symmetries.get() {
                Some(symmetries) => symmetries.orbit(normal)?,
                None => vec![normal],
            });
        }
        self.catch_up().map(|()| true)
    }
}
