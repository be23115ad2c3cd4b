//! The classes of a pointed polyhedron's facets under a [`Group`].
//!
//! The affine symmetries are the linear symmetries of the rays and the vertices, once the vertices
//! have a common denominator. They are found once, and always used to find the facets. For a
//! smaller group, their orbits are then [split](crate::symmetry::split). If all the facets are
//! listed anyway, each generator of the group is applied to each normal, and the image is looked up
//! in the sorted list.

use std::path::Path;

use super::adjacency::checkpoint_file::{self, CheckpointFile, Digest};
use super::adjacency::{Bank, Context, Decomposition, Executor};
use super::choose::Purpose;
use super::first_row::FirstRows;
use super::race::{Conversion, orbits_or_facets};
use crate::error::Result;
use crate::linalg::{ByteWriter, Echelon, FreeColumns, Matrix, Rows32};
use crate::number::{Int, vector};
use crate::run::{self, cost};
use crate::symmetry::permutation::{Permutation, orbit_representatives};
use crate::symmetry::{Group, Symmetry, split};

/// A group with fewer elements than this cannot make adjacency decomposition pay.
const MIN_GROUP_ORDER: i64 = 8;
/// Up to this width there are few facets for each generator, and the ordinary conversion is the
/// quickest.
const MAX_WIDTH_FOR_LISTING: usize = 5;

/// A class's first row, and its size.
pub(crate) type Class = (Vec<Int>, Int);

pub(crate) struct ClassFinder {
    /// The generators, in the coordinates that the equations leave free. Canonical facets are zero
    /// in the other coordinates.
    rows: Matrix,
    free: FreeColumns,
    /// 0 for a point, and 1 for a ray.
    kinds: Vec<u8>,
    /// The generators of the caller's group, unless that is the affine one.
    subgroup: Option<Vec<Permutation>>,
    /// A digest of the polyhedron and the group, which a checkpoint must match.
    subject: Digest,
    wants_first_rows: bool,
}

impl ClassFinder {
    /// The `points` and `rays` must be canonical, and there must be at least one point.
    pub(crate) fn new(points: &Matrix, rays: &Matrix, group: &Group) -> Result<Self> {
        let mut all = over_one_denominator(points.clone())?;
        all.extend(rays.rows());
        let equations = Echelon::of(all.width(), all.rows())?.kernel();
        let free = FreeColumns::of(Echelon::of(all.width(), equations.rows())?);
        Ok(Self {
            rows: all.columns(&free.columns),
            free,
            kinds: (0..all.len()).map(|row| u8::from(row >= points.len())).collect(),
            subgroup: group.on(&all)?,
            subject: subject(&all, group)?,
            wants_first_rows: true,
        })
    }

    /// The finder for a caller to whom any row of a class will do. Finding the first may list the
    /// class.
    pub(crate) fn with_any_rows(self) -> Self {
        Self { wants_first_rows: false, ..self }
    }

    fn symmetry(&self) -> Result<Symmetry<'_>> {
        Symmetry::whole(&self.rows, self.kinds.clone())
    }

    /// The number of affine symmetries.
    pub(crate) fn group_order(&self) -> Result<Int> {
        Ok(self.symmetry()?.group.order)
    }

    /// For each of the canonical `inequalities`, the index of the first inequality of its class.
    pub(crate) fn orbit_representatives(&self, inequalities: &Matrix) -> Result<Vec<usize>> {
        self.representatives_among(&self.symmetry()?, &inequalities.columns(&self.free.columns))
    }

    fn representatives_among(
        &self,
        symmetry: &Symmetry<'_>,
        normals: &Matrix,
    ) -> Result<Vec<usize>> {
        let sorted = Vec::from_iter(normals.rows());
        let mut generators = Vec::new();
        for permutation in self.subgroup.as_ref().unwrap_or(&symmetry.group.generators) {
            run::ensure_fits(size_of::<u32>().saturating_mul(sorted.len() * generators.len()))?;
            let map = symmetry.frame.map(&self.rows, permutation)?;
            generators.push(run::map_each(
                sorted.len(),
                cost::rotation(0, normals.width()),
                |facet| {
                    run::checkpoint()?;
                    let mut image = map.pull_back(sorted[facet]);
                    vector::make_primitive(&mut image);
                    Ok(sorted.partition_point(|&normal| *normal > *image) as u32)
                },
            )?);
        }
        Ok(orbit_representatives(sorted.len(), &generators))
    }

    /// The classes of a sorted list of all the `normals`.
    fn among(&self, symmetry: &Symmetry<'_>, normals: &Matrix) -> Result<Vec<Class>> {
        let mut sizes = vec![0_usize; normals.len()];
        self.representatives_among(symmetry, normals)?
            .into_iter()
            .for_each(|representative| sizes[representative] += 1);
        let firsts = normals.rows().zip(sizes).filter(|&(_, size)| size > 0);
        Ok(firsts.map(|(normal, size)| (normal.to_vec(), size.into())).collect())
    }

    /// The classes, by the quickest method. `listing` gives the canonical inequalities, and
    /// `at_hand` says that they are known already.
    pub(crate) fn classes<'a>(
        &self,
        at_hand: bool,
        listing: impl FnOnce() -> Result<&'a Matrix>,
    ) -> Result<Vec<Class>> {
        let symmetry = self.symmetry()?;
        if at_hand
            || self.rows.width() <= MAX_WIDTH_FOR_LISTING
            || symmetry.group.order < MIN_GROUP_ORDER.into()
        {
            return self.finish(self.among(&symmetry, &listing()?.columns(&self.free.columns))?);
        }
        self.finish(match orbits_or_facets(&symmetry)? {
            Conversion::Orbits(normals) => self.of_orbits(&symmetry, &normals)?,
            Conversion::All(facets) => {
                let mut normals = Matrix::new(self.rows.width());
                for facet in 0..facets.len() {
                    run::ensure_fits(size_of_val(normals.entries()))?;
                    normals.push(facets.normal(facet));
                }
                self.among(&symmetry, &normals.sorted_by(|a, b| b.cmp(a))?)?
            }
        })
    }

    /// The classes by adjacency decomposition, which is the only method that can use a checkpoint
    /// or an executor.
    pub(crate) fn classes_in_steps(
        &self,
        checkpoint: Option<&Path>,
        executor: Option<&Executor>,
    ) -> Result<Vec<Class>> {
        let checkpoint =
            checkpoint.map(|path| CheckpointFile::open(path, self.subject)).transpose()?;
        let symmetry = self.symmetry()?;
        let context = Context {
            bank: &Bank::default(),
            checkpoint: checkpoint.as_ref(),
            executor: executor.map(|executor| (executor, self.subject[0])),
        };
        let normals = Decomposition::new(&symmetry, context, Purpose::Classes)?.run();
        let saved = checkpoint.as_ref().map_or(Ok(()), CheckpointFile::save);
        let normals = normals?;
        saved?;
        self.finish(self.of_orbits(&symmetry, &normals)?)
    }

    /// The classes, given one facet of each orbit of the affine group.
    fn of_orbits(&self, symmetry: &Symmetry<'_>, normals: &Rows32) -> Result<Vec<Class>> {
        let own = self
            .subgroup
            .as_ref()
            .map(|generators| symmetry.action_of(generators, None))
            .transpose()?;
        let action = own.as_ref().map_or_else(|| symmetry.action(), Ok)?;

        // Split each orbit under the caller's group, and find the size of each part.
        let work = 100 * cost::rotation(self.rows.len(), self.rows.width());
        let meter = run::Meter::default();
        let parts = run::map_each(normals.len(), work, |orbit| {
            let sized = |normal: Vec<Int>| {
                meter.add(2 * vector::bytes(&normal))?;
                Ok((action.orbit_size(&symmetry.members(&normal))?, normal))
            };
            split(symmetry, action, normals.row(orbit))?
                .into_iter()
                .map(sized)
                .collect::<Result<Vec<_>>>()
        })?;
        let classes = run::concatenate(parts);

        if !self.wants_first_rows {
            return Ok(classes.into_iter().map(|(size, normal)| (normal, size)).collect());
        }

        // Replace each representative by the first facet of its class.
        let facets = classes.iter().map(|(size, _)| size).sum();
        let firsts =
            FirstRows::new(symmetry, action.chain.generators(), &action.chain.order(), &facets)?;
        run::map_each(classes.len(), work, |class| {
            let (size, normal) = classes[class].clone();
            Ok((firsts.of(normal)?, size))
        })
    }

    /// Puts the classes in all the coordinates and in the canonical order, and drops the facet at
    /// infinity.
    fn finish(&self, mut classes: Vec<Class>) -> Result<Vec<Class>> {
        run::spend(cost::sort(classes.len()))?;
        classes.retain(|(normal, _)| vector::terms(normal).next().is_some());
        classes.sort_unstable_by(|a, b| b.cmp(a));
        Ok(classes.into_iter().map(|(normal, size)| (self.free.padded(&normal), size)).collect())
    }
}

fn subject(generators: &Matrix, group: &Group) -> Result<Digest> {
    let mut writer = ByteWriter::default();
    writer.words(checkpoint_file::digest_of(generators)?.into_iter());
    match group {
        Group::Affine => writer.size(0),
        Group::Permutations => writer.size(1),
        Group::Generated(given) => {
            writer.size(2);
            for indices in std::collections::BTreeSet::from_iter(given) {
                writer.words(indices.iter().map(|&index| index as u64));
            }
        }
    }
    Ok(checkpoint_file::digest(&writer.0))
}

pub(crate) fn over_one_denominator(mut points: Matrix) -> Result<Matrix> {
    let last = points.width() - 1;
    let mut common = Int::ONE;
    for point in points.rows() {
        run::ensure_fits(common.bytes().saturating_mul(points.entries().len()))?;
        common = common.lcm(&point[last]);
    }
    points.retain(|point| {
        let factor = common.div_exact(&point[last]);
        point.iter_mut().for_each(|x| *x *= &factor);
        true
    })?;
    Ok(points)
}
