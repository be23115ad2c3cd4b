//! A normal form of a lattice polytope under affine unimodular maps, by individualisation and
//! refinement (McKay 1981; Grinis and Kasprzyk 2013).
//!
//! An order of the vertices fixes a coordinate system, namely the one in which the edges from the
//! first vertex are the columns of a Hermite normal form. The search chooses vertices until they
//! fix an order:
//!
//! 1. At each node, every vertex gets a *key* that no unimodular map changes. If all keys differ,
//!    the node is a leaf, and they give the order. Otherwise each vertex of one class of equal keys
//!    is tried next.
//! 2. The sorted keys are the node's *invariant*, and a leaf's also has the Hermite normal form.
//!    The best leaf has the least sequence of invariants, so a node that is worse than the best
//!    path is left at once.
//! 3. Two leaves with the same invariants give a symmetry. Only one vertex of each orbit of the
//!    known symmetries is tried.
//!
//! A node costs O(n d) operations and a sort, for n vertices, and no facet is needed. A polytope
//! with no symmetry mostly takes one node, and a very symmetric one about d^2. The worst case is
//! exponential.
//!
//! Users store normal forms. So nothing that affects which leaf is best may ever change: the keys,
//! their order, and the choice of the class. For that reason it shares no code with `symmetry`.

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::error::{OrInternal, Result};
use crate::linalg::{Matrix, hermite_form, hermite_step, inverse};
use crate::number::{Int, vector};
use crate::run::{self, cost};
use crate::symmetry::permutation::{Permutation, orbit_representatives};

/// In more dimensions than this, a vertex with a key of its own is chosen before any class is
/// tried, because it may split that class. In fewer, trying all the orders of a class costs less.
const MAX_DIMENSION_WITHOUT_SINGLES: usize = 4;

/// Some vectors with a column for each vertex, in Hermite normal form on the chosen columns.
#[derive(Clone)]
struct Columns(Matrix);

impl Columns {
    /// Writes what a column would become if it were the next after `rank` chosen ones: its pivot,
    /// and the entries above that. The pivot is 0 if the column is in their span.
    fn write_next_column(&self, rank: usize, vertex: usize, key: &mut [Int]) {
        let mut pivot = Int::ZERO;
        for row in rank..self.0.len() {
            if !pivot.is_one() {
                pivot = pivot.gcd(&self.0[row][vertex]);
            }
        }
        // The entries above a pivot of 1 become zero, as they are in the key already.
        if !pivot.is_one() {
            for row in 0..rank {
                let x = &self.0[row][vertex];
                key[1 + row] = if pivot.is_zero() { x.clone() } else { x.div_rem(&pivot).1 };
            }
        }
        key[0] = pivot;
    }
}

/// A list with an entry for each vertex, which is on the stack if they are few.
type ForVertices = SmallVec<[usize; 16]>;

/// A node of the search, at which some independent vertices have been chosen.
struct Node {
    /// The homogeneous vertices `v`, and their duals `Q^-1 v`, where `Q` is the sum of all `v v^T`.
    /// The duals show the lattice heights of a simplex, whose small faces may all look alike.
    sides: [Columns; 2],
    /// For each vertex, the rank of its key among the different keys.
    classes: ForVertices,
    /// The vertices in the order of their keys.
    order: ForVertices,
}

/// What no unimodular map changes about a node. One with more classes is better, so that the best
/// paths are among the few that tell the vertices apart soon.
struct Invariant {
    classes: usize,
    sorted_keys: Matrix,
}

impl Invariant {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_keys = || self.sorted_keys.entries().cmp(other.sorted_keys.entries());
        other.classes.cmp(&self.classes).then_with(by_keys)
    }
}

struct Leaf {
    chosen: ForVertices,
    order: ForVertices,
    /// The Hermite normal form of the edges, with a column for each vertex.
    form: Matrix,
}

struct Search<'a> {
    vertices: &'a Matrix,
    /// The two sides at the root.
    sides: &'a [Columns; 2],
    chosen: ForVertices,
    /// The invariants of the nodes on the best path.
    invariants: Vec<Invariant>,
    /// It is `None` while the best path is being replaced by a better one.
    best: Option<Leaf>,
    symmetries: Vec<Permutation>,
}

impl Search<'_> {
    /// The node with these `sides`, and its invariant. A vertex's key is its next column on each
    /// side, its class at the parent, and its product with the dual of the last chosen vertex. At
    /// the root, that is its own dual.
    fn node(&self, sides: [Columns; 2], parent: Option<&Node>) -> Result<(Node, Invariant)> {
        let [Columns(primal), Columns(dual)] = self.sides;
        let (count, rank) = (self.vertices.len(), self.chosen.len());
        let mut keys = Matrix::with_capacity(2 * rank + 4, count);
        for vertex in 0..count {
            run::spend(cost::row(8 * primal.len()))?;
            let key = keys.push_zeros();
            sides[0].write_next_column(rank, vertex, key);
            sides[1].write_next_column(rank, vertex, &mut key[rank + 1..]);
            key[2 * rank + 2] = parent.map_or(0, |parent| parent.classes[vertex]).into();
            let other = self.chosen.last().copied().unwrap_or(vertex);
            for (own, theirs) in primal.rows().zip(dual.rows()) {
                key[2 * rank + 3].add_product(&own[vertex], &theirs[other]);
            }
        }
        run::ensure_fits(2 * (rank + 1) * size_of_val(keys.entries()))?;
        let mut order = ForVertices::from_iter(0..count);
        run::sort_by(&mut order, &|&i, &j| keys[i].cmp(&keys[j]).then(i.cmp(&j)))?;
        let mut classes = order.clone();
        for (class, members) in order.chunk_by(|&i, &j| keys[i] == keys[j]).enumerate() {
            members.iter().for_each(|&vertex| classes[vertex] = class);
        }
        let invariant =
            Invariant { classes: classes[order[count - 1]] + 1, sorted_keys: keys.pick(&order) };
        Ok((Node { sides, classes, order }, invariant))
    }

    /// The class to try next, which is the first of the smallest that may be chosen. It is `None`
    /// at a leaf. A vertex in the span of the chosen ones has a key of its own.
    fn next_class<'a>(&self, node: &'a Node) -> Option<&'a [usize]> {
        let classes = || node.order.chunk_by(|&i, &j| node.classes[i] == node.classes[j]);
        let smallest = classes().filter(|class| class.len() > 1).min_by_key(|class| class.len())?;
        let Columns(primal) = &node.sides[0];
        let is_outside_span =
            |vertex: usize| primal.rows().skip(self.chosen.len()).any(|row| !row[vertex].is_zero());
        let may_be_single = primal.len() - 1 > MAX_DIMENSION_WITHOUT_SINGLES;
        let single =
            classes().find(|class| may_be_single && class.len() == 1 && is_outside_span(class[0]));
        Some(single.unwrap_or(smallest))
    }

    /// For each vertex, the first of its orbit under the known symmetries that fix the chosen
    /// vertices.
    fn orbits(&self) -> Vec<usize> {
        let fixes_chosen =
            |images: &&Permutation| self.chosen.iter().all(|&v| images[v] as usize == v);
        let stabiliser = Vec::from_iter(self.symmetries.iter().filter(fixes_chosen).cloned());
        run::charge(cost::scan(self.vertices.len() * (1 + stabiliser.len())));
        orbit_representatives(self.vertices.len(), &stabiliser)
    }

    /// Handles a leaf whose path is as good as the best. If it shows a symmetry, the result is the
    /// depth at which the two paths part. The rest of this branch is then an image of the best
    /// one's.
    fn at_leaf(&mut self, order: ForVertices) -> Result<Option<usize>> {
        let last = self.vertices.width() - 1;
        let mut edges = Matrix::with_capacity(order.len(), last);
        for j in 0..last {
            edges.push(
                order.iter().map(|&vertex| &self.vertices[vertex][j] - &self.vertices[order[0]][j]),
            );
        }
        let form = hermite_form(edges)?;
        match self.best.as_ref().map(|best| (form.entries().cmp(best.form.entries()), best)) {
            None | Some((Ordering::Less, _)) => {
                self.best = Some(Leaf { chosen: self.chosen.clone(), order, form })
            }
            Some((Ordering::Greater, _)) => {}
            Some((Ordering::Equal, best)) => {
                let mut images = vec![0; order.len()];
                best.order.iter().zip(&order).for_each(|(&from, &to)| images[from] = to as u32);
                self.symmetries.push(images);
                return Ok(self
                    .chosen
                    .iter()
                    .zip(&best.chosen)
                    .position(|(own, theirs)| own != theirs));
            }
        }
        Ok(None)
    }

    /// Searches below a node. The result is a smaller depth, if the search is to go on from there.
    fn visit(&mut self, sides: [Columns; 2], parent: Option<&Node>) -> Result<Option<usize>> {
        let depth = self.chosen.len();
        let (node, invariant) = self.node(sides, parent)?;
        let best = self.invariants.get(depth);
        match best.map_or(Ordering::Less, |best| invariant.cmp(best)) {
            Ordering::Greater => return Ok(None),
            Ordering::Equal => {}
            Ordering::Less => {
                self.invariants.truncate(depth);
                self.invariants.push(invariant);
                self.best = None;
            }
        }
        let Some(class) = self.next_class(&node) else {
            return self.at_leaf(node.order);
        };
        // The class is in rising order, so the first vertex of an orbit has been tried before the
        // others.
        let (mut orbits, mut symmetries_used) = (Vec::new(), 0);
        for &vertex in class {
            if vertex != class[0] && symmetries_used < self.symmetries.len() {
                (orbits, symmetries_used) = (self.orbits(), self.symmetries.len());
            }
            if orbits.get(vertex).is_some_and(|&first| first != vertex) {
                continue;
            }
            let mut sides = node.sides.clone();
            for side in &mut sides {
                hermite_step(&mut side.0, depth, vertex)?;
            }
            self.chosen.push(vertex);
            let resume_at = self.visit(sides, Some(&node))?;
            self.chosen.pop();
            if resume_at.is_some_and(|other| other < depth) {
                return Ok(resume_at);
            }
        }
        Ok(None)
    }
}

/// The normal form of the polytope with these homogeneous integer `vertices`, which has this
/// `dimension`. It is the vertices in new coordinates. If the polytope is flat, the last
/// coordinates are zero.
pub(crate) fn normal_form(vertices: &Matrix, dimension: usize) -> Result<Matrix> {
    let mut primal = vertices.transposed();
    if primal.len() > dimension + 1 {
        primal = hermite_form(primal)?;
        primal.truncate(dimension + 1);
    }
    let mut dual = match vertices.len() == dimension + 1 {
        true => inverse(&primal)?.0.transposed(),
        false => inverse(&primal.times(&primal.transposed())?)?.0.times(&primal)?,
    };
    let content = vector::content(dual.entries());
    dual.rows_mut().for_each(|row| vector::divide_exactly(row, &content));

    let sides = [Columns(primal), Columns(dual)];
    let (chosen, invariants, symmetries) = Default::default();
    let mut search = Search { vertices, sides: &sides, chosen, invariants, best: None, symmetries };
    search.visit(sides.clone(), None)?;
    let form = search.best.or_internal("a search has no leaf")?.form;
    let mut points = Matrix::with_capacity(vertices.width(), vertices.len());
    for vertex in 0..vertices.len() {
        points.push(form.rows().map(|row| row[vertex].clone()).chain([Int::ONE]));
    }
    Ok(points)
}
