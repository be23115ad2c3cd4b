//! The beneath-beyond method: the convex hull of integer vectors, grown one generator at a time.
//!
//! It works on a full-dimensional cone, so that one code serves points, rays and, by duality,
//! constraints. The cone may come to contain lines. Invariant: each facet has its inner normal,
//! every generator that lies on it, and its neighbours across ridges. Facets are not triangulated,
//! so coplanar points add no facets.
//!
//! An insertion visits only the facets that are visible from the new generator, and their
//! neighbours. For each ridge on the *horizon*, between a visible and an invisible facet, it
//! combines their two normals (Motzkin et al. 1953; Grünbaum 1967, section 5.2). That takes O(d)
//! operations on numbers no larger than the product of two minors.
//!
//! [`simplicial`] is the variant for points whose coordinates are too long for machine words.

mod facet;
mod orientation;
mod outside_sets;
mod ridges;
mod simplicial;
mod star;

pub(crate) use facet::FacetId;
pub(super) use simplicial::facets_of_cloud;

use facet::Facet;
use outside_sets::OutsideSets;
use star::Star;

use crate::error::{OrInternal, Result};
use crate::linalg::{Matrix, inverse};
use crate::number::{Int, scramble, vector};
use crate::run::{self, Bulk};

/// Which vector of an outside set is inserted first. That decides the size of the intermediate
/// hulls, and never the result.
#[derive(Clone, Copy)]
pub(crate) enum Priority {
    /// The point farthest beyond the facet. Few inner points are ever inserted.
    Farthest,
    /// A shuffled order, which takes expected O(n log n) time up to dimension 3.
    Random,
}

pub(crate) struct BeneathBeyond {
    generators: Matrix,
    normals: Matrix,
    facets: Bulk<Facet>,
    alive: usize,
    free: Vec<u32>,
    /// The facets that the last insertion removed.
    removed: Vec<u32>,
    /// The facets that hold the last generator.
    star: Star,
    /// For the memory limit: the bytes of all the generators, and the bytes of one recent facet.
    generator_bytes: usize,
    facet_bytes: usize,
}

impl BeneathBeyond {
    /// The cone of a basis of the space.
    pub(crate) fn simplicial(basis: Matrix) -> Result<Self> {
        let width = basis.width();
        let (dual, _) = inverse(&basis)?;
        let mut normals = Matrix::with_capacity(width, 4 * width);
        let mut facets = Bulk(Vec::with_capacity(4 * width));
        let size = width as u32;
        for slot in 0..size {
            run::checkpoint()?;
            normals.push(dual.rows().map(|row| row[slot as usize].clone()));
            vector::make_primitive(&mut normals[slot as usize]);
            facets.push(Facet {
                members: (0..size).filter(|&g| g != slot).collect(),
                neighbours: (0..size).filter(|&other| other != slot).collect(),
                born: size,
                ..Facet::default()
            });
        }
        Ok(Self {
            generator_bytes: basis.bytes(),
            generators: basis,
            normals,
            alive: facets.len(),
            facets,
            free: Vec::new(),
            removed: Vec::new(),
            star: Star::default(),
            facet_bytes: 0,
        })
    }

    pub(crate) fn generator_count(&self) -> usize {
        self.generators.len()
    }

    pub(crate) fn facet_count(&self) -> usize {
        self.alive
    }

    fn id(&self, slot: u32) -> FacetId {
        FacetId { slot, born: self.facets[slot as usize].born }
    }

    pub(crate) fn facets(&self) -> impl Iterator<Item = FacetId> {
        (0..self.facets.len() as u32).map(|slot| self.id(slot)).filter(|id| id.born > 0)
    }

    /// The facets that the last insertion made.
    pub(crate) fn new_facets(&self) -> impl Iterator<Item = FacetId> {
        let now = self.generators.len() as u32;
        self.star.slots().iter().map(|&slot| self.id(slot)).filter(move |id| id.born == now)
    }

    pub(crate) fn has(&self, id: FacetId) -> bool {
        self.facets[id.slot as usize].born == id.born
    }

    /// The facet's primitive inner normal, unless the facet is gone.
    pub(crate) fn normal(&self, id: FacetId) -> Option<Vec<Int>> {
        let mut normal = self.has(id).then(|| self.normals[id.slot as usize].to_vec())?;
        vector::make_primitive(&mut normal);
        Some(normal)
    }

    pub(crate) fn generators(&self) -> &Matrix {
        &self.generators
    }

    /// The generators on each facet, in increasing order, and in the order of
    /// [`Self::into_normals`].
    pub(crate) fn members(&self) -> impl Iterator<Item = impl Iterator<Item = usize>> {
        let facets = self.facets.iter().filter(|facet| facet.born > 0);
        facets.map(|facet| facet.members.iter().map(|&generator| generator as usize))
    }

    /// The inner normals of all the facets.
    pub(crate) fn into_normals(mut self) -> Result<Matrix> {
        let mut facets = self.facets.iter();
        self.normals.retain(|_| facets.next().is_some_and(|facet| facet.born > 0))?;
        Ok(self.normals)
    }

    #[inline(always)]
    fn value(&self, slot: u32, generator: &[Int]) -> Int {
        vector::dot(&self.normals[slot as usize], generator)
    }

    /// A facet that `generator` is strictly beyond, trying the newest first.
    pub(crate) fn facet_seen_by(&self, generator: &[Int]) -> Result<Option<FacetId>> {
        for id in self.new_facets().chain(self.facets()) {
            run::spend(run::cost::row(generator.len()))?;
            if self.value(id.slot, generator).is_negative() {
                return Ok(Some(id));
            }
        }
        Ok(None)
    }

    /// Adds a generator that lies strictly beyond the facet `seen`.
    pub(crate) fn insert(&mut self, generator: &[Int], seen: FacetId) -> Result<()> {
        let new = self.generators.len() as u32;
        self.generators.extend([generator]);
        self.generator_bytes += vector::bytes(generator);
        self.free.append(&mut self.removed);
        self.star.clear();

        // 1. Search the visible facets breadth first, and make a new facet at each ridge of the
        //    horizon.
        self.classify(seen.slot, generator, new);
        let mut next = 0;
        let mut steps = 0_usize;
        while let Some(&slot) = self.removed.get(next) {
            next += 1;
            for other in std::mem::take(&mut self.facets[slot as usize].neighbours) {
                if self.facets[other as usize].seen != new {
                    self.classify(other, generator, new);
                }
                if !self.facets[other as usize].value.is_negative() {
                    self.cross_horizon(slot, other, new)?;
                }
                steps += 1;
                if steps % 64 == 1 || self.facets[other as usize].value.small().is_none() {
                    let bytes = self.facets.len().saturating_mul(self.facet_bytes);
                    run::ensure_fits(bytes.saturating_add(self.generator_bytes))?;
                }
            }
        }

        // 2. Remove the visible facets.
        for &slot in &self.removed {
            self.facets[slot as usize].born = 0;
        }
        self.alive -= self.removed.len();
        let bits = self.facets[seen.slot as usize].value.bits();
        run::spend(run::cost::insertion(steps, self.star.slots().len(), generator.len(), bits))?;
        // 3. Connect the facets around the new generator. If no other facet is left, the generator
        //    has made a line, and there is no new ridge.
        if self.alive > self.star.slots().len() {
            self.star.link(&mut self.facets, self.generators.width(), new)?;
        }
        Ok(())
    }

    /// Inserts generators until the cone contains all of `rows`. The index of each inserted row is
    /// appended to `sources`.
    pub(crate) fn insert_all(
        &mut self,
        rows: &Matrix,
        sources: &mut Vec<usize>,
        priority: Priority,
    ) -> Result<()> {
        let beyond = |cone: &Self, slot: u32, row: usize| {
            let value = cone.value(slot, &rows[row]);
            value.is_negative().then(|| match priority {
                Priority::Farthest => {
                    -value.approximate(0) / rows[row][rows.width() - 1].approximate(0)
                }
                Priority::Random => scramble(row as u64) as f64,
            })
        };
        let mut outside = OutsideSets::new(rows.len(), rows.width());
        let mut around: Vec<_> = self.facets().collect();
        for row in 0..rows.len() {
            outside.assign(row, &mut around, |slot, row| beyond(self, slot, row))?;
        }
        while let Some(seen) = outside.pending.pop_front() {
            if !self.has(seen) {
                continue;
            }
            let chosen = outside.chosen(seen);
            sources.push(chosen);
            self.insert(&rows[chosen], seen)?;
            run::report(0, 0, outside.pending.len());
            around.clear();
            around.extend(self.star.slots().iter().map(|&slot| self.id(slot)));
            for &slot in &self.removed {
                outside.reassign(slot, chosen, &mut around, |slot, row| beyond(self, slot, row))?;
            }
        }
        Ok(())
    }

    /// Compares a facet with the generator `new`. A visible facet is listed for removal, and one
    /// that contains the generator joins its star.
    fn classify(&mut self, slot: u32, generator: &[Int], new: u32) {
        let value = self.value(slot, generator);
        let facet = &mut self.facets[slot as usize];
        if value.is_negative() {
            self.removed.push(slot);
        } else if value.is_zero() {
            facet.place = self.star.push(slot);
            facet.members.push(new);
        }
        facet.seen = new;
        facet.value = value;
    }

    /// Handles the ridge between a visible facet, which is `gone`, and a facet that is `kept`.
    fn cross_horizon(&mut self, gone: u32, kept: u32, new: u32) -> Result<()> {
        let near = &self.facets[gone as usize];
        let far = &self.facets[kept as usize];
        let link = far.neighbours.iter().position(|&slot| slot == gone);
        let link = link.or_internal("a facet is not its neighbour's neighbour")?;

        // If the kept facet contains the generator, it grows to include the ridge.
        if far.value.is_zero() {
            self.star.extend_base(far.place, &near.members, &far.members);
            self.facets[kept as usize].neighbours.swap_remove(link);
            return Ok(());
        }

        // Otherwise the ridge and the generator span a new facet.
        let slot = self.free.pop().unwrap_or_else(|| {
            self.normals.push_zeros();
            self.facets.push(Facet::default());
            self.facets.len() as u32 - 1
        });
        let near = &self.facets[gone as usize];
        let far = &self.facets[kept as usize];
        let place = self.star.push(slot);
        let ridge = self.star.extend_base(place, &near.members, &far.members);
        let corner = || {
            let is_simplex = near.members.len() < self.generators.width();
            let corner =
                near.members.iter().find(|member| is_simplex && !ridge.contains(member))?;
            Some(&self.generators[*corner as usize])
        };
        let (normal, [a, b]) =
            self.normals.row_among(slot as usize, [gone as usize, kept as usize]);
        combine_normals(normal, [(&far.value, a), (&near.value, b)], corner);
        if place == 0 {
            self.facet_bytes = size_of::<Facet>() + vector::bytes(normal) + 32 * ridge.len();
        }
        let facet = &mut self.facets[slot as usize];
        facet.members.clear();
        facet.members.extend(ridge.iter().copied().chain([new]));
        facet.neighbours.push(kept);
        facet.born = new + 1;
        self.facets[kept as usize].neighbours[link] = slot;
        self.alive += 1;
        Ok(())
    }
}

/// Sets `normal` along `p * a - q * b`, for the normals `a` and `b` of two neighbouring facets.
///
/// Nearly half the digits of that combination are a common factor. In machine words a gcd finds it.
/// For longer numbers a gcd is expensive, but if `a` belongs to a simplex, Sylvester's identity
/// names the factor: it is the value of `b` on the simplex's `corner` that is not on `b`. The
/// result may then not be primitive, but its entries divide minors of the generators, so they do
/// not grow.
#[inline]
fn combine_normals<'a>(
    normal: &mut [Int],
    [(p, a), (q, b)]: [(&Int, &[Int]); 2],
    corner: impl FnOnce() -> Option<&'a [Int]>,
) {
    if vector::combine_words(normal, p, a, q, b).is_some() {
        return;
    }
    for ((entry, x), y) in normal.iter_mut().zip(a).zip(b) {
        *entry = Int::cross(p, x, q, y);
    }
    match corner() {
        Some(corner) => {
            let common = normal.iter().fold(vector::dot(b, corner), |common, x| common.gcd(x));
            vector::divide_exactly(normal, &common);
        }
        None => vector::make_primitive(normal),
    }
}
