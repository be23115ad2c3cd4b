//! The chamber decomposition. A *chamber* is a polyhedron of parameter values on which the vertices
//! of the slice are the same affine functions of the parameters.
//!
//! The inequalities must be full-dimensional, have at least one variable, and have bounded slices.
//! The slice at a generic point gives one chamber: the region in which all its vertices stay
//! feasible. Chambers meet face to face (Billera and Sturmfels 1992), so a point just beyond a
//! facet gives the only neighbour across that facet. The cost is one conversion for each chamber,
//! and one linear program for each of its facets.

use std::collections::HashMap;

use crate::error::Result;
use crate::linalg::{Echelon, Matrix, inverse};
use crate::lp::Tableau;
use crate::number::{Int, Random, vector};
use crate::polyhedron::{Constraints, Generators, Polyhedron, VertexCones};
use crate::run;

/// The first step away from a point has a length of `2^-STEP_BITS`, and a random direction has this
/// many bits. If the step goes too far, the next try has 1.5 times as many bits plus this many
/// more.
const STEP_BITS: usize = 6;

/// A vertex of the slice, as an affine function of the parameters.
pub(super) struct Vertex {
    /// One row for each parameter and a last row for the constant, with the numerators of the
    /// vertex's coordinates.
    pub(super) apex: Matrix,
    pub(super) denominator: Int,
    /// The inner normals of the facets through it.
    pub(super) normals: Matrix,
}

pub(super) struct Chamber {
    closed: Polyhedron,
    /// Its vertices, as indices into [`Chambers::vertices`].
    pub(super) vertices: Vec<usize>,
}

pub(super) struct Chambers<'a> {
    rows: &'a Matrix,
    parameters: usize,
    /// A homogeneous point inside the first chamber.
    centre: Vec<Int>,
    places: HashMap<Vec<Int>, usize>,
    pub(super) vertices: Vec<Vertex>,
    pub(super) chambers: Vec<Chamber>,
}

/// A homogeneous point that satisfies all the inequalities strictly, if there is one.
fn inner_point(rows: &Matrix) -> Result<Option<Vec<Int>>> {
    let last = rows.width() - 1;
    let mut lifted = Matrix::new(last + 2);
    rows.rows().for_each(|row| {
        lifted.push(row[..last].iter().cloned().chain([-Int::ONE, row[last].clone()]))
    });
    lifted.push_zeros()[last..].clone_from_slice(&[-Int::ONE, Int::ONE]);
    let Some(mut tableau) = Tableau::new(&lifted)? else {
        return Ok(None);
    };
    tableau.maximum(&vector::unit(last + 2, last))?;
    let mut point = tableau.vertex();
    Ok(point.remove(last).is_positive().then_some(point))
}

/// A homogeneous point in the relative interior of a `facet`. It is the sum of the facet's
/// generators.
fn middle_of(facet: &[Int], generators: &Generators) -> Vec<Int> {
    let mut middle = vec![Int::ZERO; facet.len()];
    for generator in generators.points.rows().chain(generators.rays.rows()) {
        if vector::dot(facet, generator).is_zero() {
            vector::add_multiple(&mut middle, &Int::ONE, generator);
        }
    }
    middle
}

impl<'a> Chambers<'a> {
    /// The `parameters` are the first variables of the `rows`.
    pub(super) fn new(rows: &'a Matrix, parameters: usize) -> Result<Self> {
        let mut all = Self {
            rows,
            parameters,
            centre: Vec::new(),
            places: HashMap::new(),
            vertices: Vec::new(),
            chambers: Vec::new(),
        };
        let (Some(mut inside), Some(mut relaxation)) = (inner_point(rows)?, Tableau::new(rows)?)
        else {
            return Ok(all);
        };
        inside.drain(parameters..rows.width() - 1);
        let mut random = Random::default();
        all.centre = all.add_chamber_near(&inside, |bits| {
            (0..parameters).map(|_| random.bits(bits)).collect()
        })?;

        // Search breadth first across the facets of each chamber.
        let mut index = 0;
        while let Some(chamber) = all.chambers.get(index).filter(|_| parameters > 0) {
            // Asking for the generators first lets one conversion give the facets too.
            let generators = chamber.closed.generators()?.clone();
            let facets = chamber.closed.constraints()?.inequalities.clone();
            for facet in facets.rows() {
                let middle = middle_of(facet, &generators);
                let mut outwards = vector::negated(facet);
                outwards
                    .splice(parameters..parameters, vec![Int::ZERO; rows.width() - 1 - parameters]);
                // There is a new neighbour, unless one is known already or no slice lies beyond the
                // facet.
                if all.chambers_containing(&middle)? < 2
                    && relaxation.maximum(&outwards)?.is_none_or(|maximum| maximum > 0.into())
                {
                    all.add_chamber_near(&middle, |_| outwards[..parameters].to_vec())?;
                }
            }
            index += 1;
        }
        Ok(all)
    }

    /// The number of closed chambers that contain a point.
    fn chambers_containing(&self, point: &[Int]) -> Result<usize> {
        self.chambers
            .iter()
            .map(|chamber| chamber.closed.any_constraints()?.admit(point).map(usize::from))
            .sum()
    }

    /// Adds a chamber that touches `point`, by taking ever shorter steps from it in a `direction`.
    /// It returns the point inside the chamber at which the step ended.
    fn add_chamber_near(
        &mut self,
        point: &[Int],
        mut direction: impl FnMut(usize) -> Vec<Int>,
    ) -> Result<Vec<Int>> {
        let mut bits = 0;
        loop {
            bits += STEP_BITS + bits / 2;
            let step = direction(bits);
            let shift = bits + step.iter().map(Int::bits).max().unwrap_or(0);
            let mut near: Vec<_> = point.iter().map(|x| x.shifted(shift)).collect();
            vector::add_multiple(&mut near[..self.parameters], &Int::ONE, &step);
            if let Some((domain, vertices)) = self.slice(&near)?
                && domain.admit(point)?
            {
                let vertices = vertices.into_iter().map(|vertex| self.place(vertex)).collect();
                self.chambers.push(Chamber { closed: Polyhedron::from(domain), vertices });
                run::report(self.vertices.len(), self.chambers.len(), 1);
                return Ok(near);
            }
        }
    }

    fn place(&mut self, vertex: Vertex) -> usize {
        let key = [vertex.apex.entries(), std::slice::from_ref(&vertex.denominator)].concat();
        *self.places.entry(key).or_insert_with(|| {
            self.vertices.push(vertex);
            self.vertices.len() - 1
        })
    }

    /// The chamber around a homogeneous point, and the vertices of the slice there. The result is
    /// `None` if the point is not in the interior of a chamber.
    fn slice(&self, point: &[Int]) -> Result<Option<(Constraints, Vec<Vertex>)>> {
        let parameters = self.parameters;
        let last = self.rows.width() - 1;
        let normals = self.rows.columns(&Vec::from_iter(parameters..last));
        let sides = self.rows.columns(&Vec::from_iter((0..parameters).chain([last])));
        let dimension = last - parameters;
        let mut slice = Matrix::new(last - parameters + 1);
        for (normal, side) in normals.rows().zip(sides.rows()) {
            slice.push(
                normal.iter().map(|x| x * &point[parameters]).chain([vector::dot(side, point)]),
            );
        }
        let cones = VertexCones::of(&slice)?;
        let mut vertices = Vec::new();
        let mut domain = Matrix::new(parameters + 1);
        for (index, place) in cones.generators().rows().enumerate() {
            // A basis of the rows through the vertex gives it as an affine function of the
            // parameters.
            let tight = (0..slice.len()).filter(|&row| vector::dot(&slice[row], place).is_zero());
            let basis = Echelon::new(dimension).extend(&normals, tight)?;
            let (solver, denominator) = inverse(&normals.pick(&basis))?;
            let mut entries = vector::negated(solver.times(&sides.pick(&basis))?.entries());
            entries.push(denominator);
            vector::make_primitive(&mut entries);
            let denominator = entries.pop().unwrap_or(Int::ONE);
            let coordinates = Matrix::from_entries(parameters + 1, entries);
            // The chamber is the region in which that function satisfies the other rows too.
            for (normal, side) in normals.rows().zip(sides.rows()) {
                let mut slack = coordinates.combination(normal);
                vector::add_multiple(&mut slack, &denominator, side);
                if !vector::is_zero(&slack) && !vector::dot(&slack, point).is_positive() {
                    return Ok(None);
                }
                vector::make_primitive(&mut slack);
                domain.extend(Some(slack).filter(|slack| !vector::is_zero(&slack[..parameters])));
            }
            run::ensure_fits(size_of_val(domain.entries()))?;
            vertices.push(Vertex {
                apex: coordinates.transposed(),
                denominator,
                normals: cones.normals(index),
            });
        }
        let domain = Constraints::of_inequalities(domain.sorted_by(Ord::cmp)?);
        Ok((!vertices.is_empty()).then_some((domain, vertices)))
    }

    /// The inequalities of a chamber, made half-open so that no two chambers share an integer
    /// point. The points on a common facet go to the side on which `centre` lies.
    pub(super) fn half_open(&self, chamber: &Chamber) -> Result<Matrix> {
        if self.parameters == 0 {
            return Ok(Matrix::new(1));
        }
        let mut rows = chamber.closed.constraints()?.inequalities.clone();
        for row in rows.rows_mut() {
            // If the centre lies on the facet's hyperplane, a lexicographic perturbation of it
            // decides.
            let side = vector::dot(row, &self.centre).sign();
            if side.then(vector::leading(row).map_or(side, |column| row[column].sign())).is_lt() {
                row[self.parameters] -= Int::ONE;
            }
        }
        Ok(rows)
    }
}
