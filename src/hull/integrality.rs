//! Whether a relaxation is its own integer hull, and a fractional vertex if it is not.
//!
//! The hull has all the rays of the relaxation (Meyer 1974). So the two are equal just if each
//! vertex is feasible, or with lines, if each minimal face has a feasible point. Each block is
//! tested alone:
//!
//! 1. A matrix that is plainly totally unimodular has only integer vertices (Hoffman and Kruskal
//!    1956).
//! 2. Otherwise linear programs with random objectives compete with listing all the vertices. The
//!    programs soon find a fractional vertex in most models that have one, but cannot show that
//!    there is none.

use std::collections::HashSet;

use crate::error::{Error, OrInternal, Result};
use crate::linalg::{SparseRow, components};
use crate::number::{Int, Random, Rational};
use crate::optimise::{Optimiser, PresolvedOptimiser};
use crate::polyhedron::SparseConstraints;
use crate::portfolio::{Contest, Pause, Schedule};
use crate::presolve::{self, Block};
use crate::problem::Problem;

/// A row's weight in a random objective has up to this many bits. A wide spread lets a few rows
/// decide.
const WEIGHT_BITS: usize = 12;
/// After this many random objectives, a fractional vertex is too rare to be found in this way.
const MAX_OBJECTIVES: usize = 2000;
/// Listing the vertices gets most of the work, as only it can prove that the relaxation is ideal.
/// It waits for the first few programs.
const LISTING: Schedule = Schedule::BesideLeader { share: 4.0, head_start: 0.0 };

/// A homogeneous point in all the columns, on a minimal face of the relaxation that has no feasible
/// point.
pub(crate) fn fractional_vertex(problem: &Problem) -> Result<Option<Vec<Int>>> {
    let problem = &problem.clone().keeping((0..problem.dimension()).collect());
    let is_plainly_ideal =
        problem.integers().next().is_none() || problem.feasible_generators()?.is_some();
    if is_plainly_ideal || problem.relaxation.is_empty()? {
        return Ok(None);
    }
    if !problem.relaxation.was_given_by_constraints() {
        return among_all_vertices(problem);
    }
    let blocks = presolve::blocks(problem, &[])?;
    for (number, block) in blocks.iter().enumerate() {
        let Some(fractional) = in_block(&block.problem)? else { continue };
        // A vertex of the product has a vertex of each block.
        let mut vertex = vec![Rational::default(); problem.dimension()];
        for (other, Block { problem, places }) in blocks.iter().enumerate() {
            let part = match other == number {
                true => fractional.clone(),
                false => VertexSampler::new(problem)?.next()?,
            };
            places.iter().zip(Rational::from_homogeneous(&part)).for_each(|(&j, x)| vertex[j] = x);
        }
        return Rational::homogeneous(&vertex).map(Some);
    }
    Ok(None)
}

fn in_block(problem: &Problem) -> Result<Option<Vec<Int>>> {
    if problem.integers().next().is_none() || is_plainly_unimodular(problem.rows()?) {
        return Ok(None);
    }
    let mut contest = Contest::new("fractional vertex");
    contest.lead("random objectives", |pause| among_random_vertices(problem, pause));
    contest.enter("all vertices", LISTING, || among_all_vertices(problem));
    contest.hold(|a, b| Ok(a.is_some() == b.is_some()))
}

/// Whether the minimal face through a homogeneous `vertex` has no feasible point.
fn is_fractional(problem: &Problem, vertex: &[Int]) -> Result<bool> {
    if problem.is_integral(vertex) {
        return Ok(false);
    }
    if problem.relaxation.known_generators().is_some_and(|known| known.lines.is_empty()) {
        return Ok(true);
    }
    let tight = problem.rows()?.all().filter(|(row, _)| row.dot(vertex).is_zero());
    let equations = tight.map(|(row, _)| row.clone()).collect();
    let face = SparseConstraints { equations, ..SparseConstraints::new(problem.dimension()) };
    Ok(!PresolvedOptimiser::new(&problem.over(face))?.has_point()?)
}

fn among_all_vertices(problem: &Problem) -> Result<Option<Vec<Int>>> {
    for vertex in problem.relaxation.generators()?.points.rows() {
        if is_fractional(problem, vertex)? {
            return Ok(Some(vertex.to_vec()));
        }
    }
    Ok(None)
}

fn among_random_vertices(problem: &Problem, pause: Pause<'_>) -> Result<Option<Vec<Int>>> {
    let mut sampler = VertexSampler::new(problem)?;
    for _ in 0..MAX_OBJECTIVES {
        let vertex = sampler.next()?;
        if is_fractional(problem, &vertex)? {
            return Ok(Some(vertex));
        }
        pause()?;
    }
    Err(Error::limit("no random vertex is fractional"))
}

/// Random vertices of a relaxation that is not empty.
struct VertexSampler<'a> {
    problem: &'a Problem,
    relaxed: Optimiser,
    random: Random,
}

impl<'a> VertexSampler<'a> {
    fn new(problem: &'a Problem) -> Result<Self> {
        let relaxed =
            Optimiser::new(&problem.clone().with_continuous((0..problem.dimension()).collect()))?;
        Ok(Self { problem, relaxed, random: Random::default() })
    }

    /// It minimises a sum of all the slacks with positive weights. That is bounded on every ray, so
    /// the first optimal point is on a minimal face.
    fn next(&mut self) -> Result<Vec<Int>> {
        let rows = &self.problem.rows()?.inequalities;
        let size = |row: &SparseRow| row.terms().map(|(_, x)| x.bits()).max().unwrap_or(0);
        let largest = rows.iter().map(size).max().unwrap_or(0);
        // The bounds weigh less in most objectives, as the fractional vertices lie on the other
        // rows.
        let bound_bits = self.random.index(WEIGHT_BITS + 1);
        let mut objective = vec![Int::ZERO; self.problem.dimension() + 1];
        for row in rows {
            let bits = if row.terms.len() == 1 { bound_bits } else { WEIGHT_BITS };
            let weight = (self.random.bits(bits) + Int::ONE).shifted(largest - size(row));
            row.add_to(&mut objective, &-weight);
        }
        let best = self.relaxed.canonical_optimum(&objective)?.into_point();
        best.or_internal("a sum of slacks has no minimum")
    }
}

/// Whether the rows have integer constants, and a matrix of a well-known totally unimodular kind.
fn is_plainly_unimodular(rows: &SparseConstraints) -> bool {
    // A bound, or a second side of the same form, keeps a matrix totally unimodular.
    let mut forms = HashSet::new();
    for (row, _) in rows.all().filter(|(row, _)| !row.terms.is_empty()) {
        let mut row = row.clone();
        row.make_primitive();
        if row.terms().any(|(_, x)| x.bits() > 1) {
            return false;
        }
        let is_first_negative = row.terms[0].1.is_negative();
        let signs = row.terms().map(|(column, x)| (column, x.is_negative() != is_first_negative));
        forms.extend((row.terms.len() > 1).then(|| Vec::from_iter(signs)));
    }
    let forms = Vec::from_iter(forms);
    let mut columns = vec![Vec::new(); rows.dimension];
    for (row, form) in forms.iter().enumerate() {
        form.iter().for_each(|&(column, is_negative)| columns[column].push((row, is_negative)));
    }
    let is_interval = |form: &Vec<(usize, bool)>| {
        form.iter()
            .zip(form[0].0..)
            .all(|(&(column, is_negative), next)| column == next && !is_negative)
    };
    forms.iter().all(is_interval)
        || is_incidence_matrix(&forms, rows.dimension)
        || is_incidence_matrix(&columns, forms.len())
}

/// Whether some `edges` have at most two entries each, and changing the signs at some of the
/// `nodes` gives each edge opposite ones (Heller and Tompkins 1956). An entry is a node, and
/// whether it is -1.
fn is_incidence_matrix(edges: &[Vec<(usize, bool)>], nodes: usize) -> bool {
    // Each node has a copy for either choice of its sign. An edge joins the choices that go
    // together.
    let joined = edges.iter().filter(|edge| edge.len() == 2).flat_map(|edge| {
        let is_same_sign = usize::from(edge[0].1 == edge[1].1);
        [0, 1].map(|sign| [2 * edge[0].0 + sign, 2 * edge[1].0 + (sign ^ is_same_sign)].into_iter())
    });
    let has_both_copies = |group: &Vec<usize>| group.windows(2).any(|pair| pair[0] ^ 1 == pair[1]);
    edges.iter().all(|edge| edge.len() <= 2)
        && !components(2 * nodes, joined).iter().any(has_both_copies)
}
