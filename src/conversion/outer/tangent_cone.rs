//! The tangent cone of the known facets at a face, and the steps that cut it down to the true
//! tangent cone.
//!
//! Invariant: each ray of the cone that has been checked either lies along a generator, or is cut
//! off by a pending row.

use smallvec::SmallVec;

use super::known_facets::KnownFacets;
use super::pending_rows::PendingRows;
use super::separator::Separator;
use crate::conversion::DoubleDescription;
use crate::error::Result;
use crate::number::{Int, bits, vector};
use crate::run::{self, cost};

/// A ray's target is `2^NEARNESS_BITS` times nearer to the face than to the ray, so that the facet
/// that is found mostly contains the face.
const NEARNESS_BITS: usize = 10;

/// The solutions of the known rows that contain a face.
pub(super) struct TangentCone {
    pub(super) cone: DoubleDescription,
    /// For each row that has been inserted into `cone`, its index among the known rows.
    rows: Vec<usize>,
    /// Generators that span the face. Dropping the last one gives the next smaller face.
    pub(super) flag: Vec<usize>,
    /// The known rows that are in the cone or pending, as a set, and the number of known rows that
    /// have been looked at for this face.
    taken: Vec<u64>,
    seen: usize,
    pending: PendingRows,
}

impl TangentCone {
    /// The tangent cone at the largest face of a flag. The flag starts with the given generators.
    pub(super) fn new(mut flag: Vec<usize>, known: &KnownFacets) -> Result<Self> {
        let width = known.normals.width();
        known.complete_flag(&mut flag)?;
        Ok(Self {
            cone: DoubleDescription::new(width),
            rows: Vec::new(),
            flag,
            taken: Vec::new(),
            seen: 0,
            pending: PendingRows::new(width),
        })
    }

    /// The known rows on a ray.
    pub(super) fn rows_on(&self, slot: usize) -> impl Iterator<Item = usize> {
        bits::members(self.cone.members(slot)).map(|number| self.rows[number])
    }

    /// Goes on to the next smaller face.
    pub(super) fn descend(&mut self) {
        self.flag.pop();
        self.seen = 0;
        self.pending = PendingRows::new(self.cone.width());
    }

    /// The number of known rows that are still to be inserted, for this face or a smaller one.
    pub(super) fn rows_left(&self, known: &KnownFacets) -> usize {
        known.len() - self.rows.len()
    }

    fn insert(&mut self, row: usize, separator: &Separator<'_>) -> Result<()> {
        self.cone.insert(&separator.known.normals[row], self.rows.len(), true)?;
        self.rows.push(row);
        Ok(())
    }

    /// Collects the known rows that contain the face and are not yet taken. A row that removes one
    /// of the cone's lines is inserted at once, and the others become pending.
    fn gather(&mut self, separator: &Separator<'_>) -> Result<()> {
        let known = &separator.known;
        if self.seen == known.len() {
            return Ok(());
        }
        let through = known.rows_on(&self.flag);
        self.taken.resize(through.len(), 0);
        let mut fresh: Vec<_> =
            bits::members(&through).filter(|&row| !bits::has(&self.taken, row)).collect();
        fresh.sort_by_key(|&row| std::cmp::Reverse(known.sizes[row]));
        self.taken = through;
        self.seen = known.len();
        for row in fresh {
            let normals = self.cone.normals();
            match self
                .cone
                .equations()
                .iter()
                .all(|&line| normals.value(line, &known.normals[row]).is_zero())
            {
                true => self.pending.push(row, known),
                false => self.insert(row, separator)?,
            }
        }
        Ok(())
    }

    /// A generator that lies along the ray in `slot`, modulo the cone's lines, and that `accept`
    /// takes. The search starts at the index `near`.
    pub(super) fn generator_along(
        &self,
        slot: usize,
        known: &KnownFacets,
        near: usize,
        accept: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let members = self.cone.members(slot);
        let off = (0..self.rows.len()).find(|&number| !bits::has(members, number));
        let is_outside =
            |generator| off.is_some_and(|off| !bits::has(known.members(self.rows[off]), generator));
        // The latest rows contain the fewest generators, so they rule out the most.
        let mut rows: SmallVec<[_; 64]> = self.rows_on(slot).collect();
        rows.reverse();
        known.find_on_all(&rows, near, |generator| is_outside(generator) && accept(generator))
    }

    /// The unchecked rays along which no generator lies, and which no pending row cuts off. It
    /// marks all rays as checked.
    fn spurious_rays(&mut self, known: &KnownFacets) -> Result<Vec<usize>> {
        let open: Vec<_> = self.cone.unchecked_slots().collect();
        let work_each = cost::ray_lookup(known.degrees.len(), self.cone.width());
        let parts = run::map_ranges(open.len(), work_each, |range| {
            let mut near = self.flag.first().copied().unwrap_or(0);
            let mut spurious_rays = Vec::new();
            for &slot in &open[range] {
                run::checkpoint()?;
                if !self.pending.cuts(&self.cone, slot) {
                    match self.generator_along(slot, known, near, |_| true) {
                        Some(generator) => near = generator,
                        None => spurious_rays.push(slot),
                    }
                }
            }
            Ok(spurious_rays)
        })?;
        open.into_iter().for_each(|slot| self.cone.mark_checked(slot));
        Ok(run::concatenate(parts))
    }

    /// The point to shoot at for a `ray`: the ray plus a large multiple of the face's generators.
    fn target(&self, mut ray: Vec<Int>, separator: &Separator<'_>) -> Vec<Int> {
        let bits = |row: &[Int]| row.iter().map(Int::bits).max().unwrap_or(0);
        let length = bits(&ray) + NEARNESS_BITS;
        for generator in self.flag.iter().map(|&generator| &separator.shared.generators[generator])
        {
            vector::add_multiple(
                &mut ray,
                &Int::ONE.shifted(length.saturating_sub(bits(generator))),
                generator,
            );
        }
        ray
    }

    /// Finds a cut for each spurious ray, and then inserts one pending row. It returns false if no
    /// row is left for this face.
    ///
    /// A cut may happen not to contain the face, and its ray then stays. That cannot happen when
    /// the face is empty, so in the end every ray of the whole cone is a generator.
    pub(super) fn step(&mut self, separator: &mut Separator<'_>) -> Result<bool> {
        self.gather(separator)?;
        let inserted = self.rows.len();
        for slot in self.spurious_rays(&separator.known)? {
            if !self.pending.cuts(&self.cone, slot) {
                separator.cut(&self.target(self.cone.normals().row(slot), separator))?;
                self.gather(separator)?;
            }
            // A row has removed a line, which changes all the rays.
            if self.rows.len() > inserted {
                return Ok(true);
            }
        }
        let next = self.pending.pop(&self.cone, &separator.known)?;
        next.map(|row| self.insert(row, separator)).transpose().map(|done| done.is_some())
    }
}
