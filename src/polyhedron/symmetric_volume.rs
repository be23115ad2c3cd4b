//! The volume of a symmetric polytope, by descent through one face of each kind (Bruns 2023).
//!
//! Every symmetry fixes the mean of the vertices. So the pyramids from there over the facets of one
//! class have the same volume, and only one is measured. Faces with the same normal form are
//! measured once. The cost follows the number of kinds of faces, and the facets are not listed.

use std::collections::HashMap;

use super::normal_form::normal_form;
use super::{Generators, Polyhedron};
use crate::conversion::{ClassFinder, over_one_denominator};
use crate::error::Result;
use crate::linalg::{Matrix, absolute_determinant};
use crate::number::{Int, Rational, vector};
use crate::run;
use crate::symmetry::Group;

/// A face with fewer symmetries than this is measured by plain pyramids. Finding its classes and
/// their normal forms would cost more than that.
const MIN_GROUP_ORDER: i64 = 500;

/// The finder of a polytope's classes of facets, if it has enough symmetries.
pub(super) fn finder_if_symmetric(vertices: &Matrix) -> Result<Option<ClassFinder>> {
    let finder = ClassFinder::new(vertices, &Matrix::new(vertices.width()), &Group::default())?;
    Ok((finder.group_order()? >= MIN_GROUP_ORDER.into()).then(|| finder.with_any_rows()))
}

/// The normalised volumes of the faces that have been measured, by their normal forms.
#[derive(Default)]
pub(super) struct KindsOfFaces {
    known: HashMap<Vec<Int>, Rational>,
    meter: run::Meter,
}

impl KindsOfFaces {
    /// The volume of the full-dimensional polytope with these canonical `vertices`, times the
    /// factorial of its dimension.
    pub(super) fn normalised_volume(&mut self, vertices: &Matrix) -> Result<Rational> {
        let dimension = vertices.width() - 1;
        let mut scaled = over_one_denominator(vertices.clone())?;
        let growth = Rational::from(scaled[0][dimension].pow(dimension));
        scaled.rows_mut().for_each(|vertex| vertex[dimension] = Int::ONE);
        Ok(self.of_lattice_polytope(scaled)? / growth)
    }

    fn of_lattice_polytope(&mut self, vertices: Matrix) -> Result<Rational> {
        let dimension = vertices.width() - 1;
        if vertices.len() == dimension + 1 {
            return Ok(absolute_determinant(vertices)?.into());
        }
        let polytope = Polyhedron::canonical(Generators::of_points(vertices).canonical()?);
        let vertices = &polytope.generators()?.points;
        let Some(finder) = finder_if_symmetric(vertices)? else {
            return polytope.pyramids_over_facets(&Default::default());
        };
        let sum = vertices.combination(&vec![Int::ONE; vertices.len()]);
        let mut volume = Rational::from(0);
        for (mut normal, count) in
            finder.classes(false, || Ok(&polytope.constraints()?.inequalities))?
        {
            vector::make_primitive(&mut normal);
            let on_facet = vertices.rows().filter(|vertex| vector::dot(&normal, vertex).is_zero());
            let base = self.of_facet(&Matrix::from_rows(dimension + 1, on_facet))?;
            volume +=
                base * Rational::ratio(&(vector::dot(&normal, &sum) * count), &sum[dimension]);
        }
        Ok(volume)
    }

    fn of_facet(&mut self, vertices: &Matrix) -> Result<Rational> {
        // The last coordinate of a facet's normal form is zero.
        let last = vertices.width() - 1;
        let form =
            normal_form(vertices, last - 1)?.columns(&Vec::from_iter((0..last - 1).chain([last])));
        let key = [form.entries(), &[last.into()]].concat();
        if let Some(volume) = self.known.get(&key) {
            return Ok(volume.clone());
        }
        let volume = self.of_lattice_polytope(form)?;
        self.meter.add(vector::bytes(&key))?;
        self.known.insert(key, volume.clone());
        Ok(volume)
    }
}
