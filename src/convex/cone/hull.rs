//! The facets and the extreme generators of the cone of any list of vectors.
//!
//! The vectors are projected onto coordinates in which they span the space, and inserted into a
//! [`Cone`]. In quickhull's way (Barber, Dobkin and Huhdanpaa 1996), each waiting vector is in the
//! outside set of one facet that it is beyond, and is looked at again only when that facet goes.
//! So beside the insertions, it takes one scalar product for each such vector and each new facet.

use std::borrow::Cow;

use super::{Cone, FacetId};
use crate::error::Result;
use crate::lattice::{Echelon, Matrix};
use crate::number::{Int, scramble, vector};
use crate::run;

/// The order of insertion. It decides the size of the intermediate hulls, never the result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    /// Quickhull: the point farthest beyond a facet. Few inner points are ever inserted.
    Farthest,
    /// A shuffled order, which takes expected O(n log n) time up to dimension 3.
    Shuffled,
    /// The order given. Sorted degenerate input, such as a cube's vertices, stays simple this way.
    Given,
}

impl Order {
    /// The best order for sorted points.
    pub(crate) fn for_points(points: &Matrix) -> Self {
        let two_valued = |j: usize| {
            let first = &points[0][j];
            let mut others = points.rows().map(|point| &point[j]).filter(|x| *x != first);
            others.next().is_none_or(|second| others.all(|x| x == second))
        };
        let is_cubical =
            points.width() > 5 && !points.is_empty() && (0..points.width()).all(two_valued);
        if is_cubical { Self::Given } else { Self::Farthest }
    }

    /// The best order for sorted constraints with this many entries.
    pub(crate) fn for_constraints(width: usize) -> Self {
        if width <= 4 { Self::Shuffled } else { Self::Given }
    }
}

/// A finished cone, with its generators traced back to the rows they came from.
pub(crate) struct ConicHull {
    cone: Cone,
    span: Echelon,
    /// The columns on which the cone was built, in increasing order.
    columns: Vec<usize>,
    /// The input row of each generator.
    sources: Vec<usize>,
}

impl ConicHull {
    /// The cone of `rows`, not all zero, whose first `lines` count in both directions.
    pub(crate) fn of(rows: &Matrix, lines: usize, order: Order) -> Result<Self> {
        let width = rows.width();
        let mut span = Echelon::new(width);
        let mut sources = Vec::with_capacity(2 * width);
        let outermost = match order {
            Order::Farthest if rows.len() > width => outermost(rows),
            _ => Vec::new(),
        };
        for row in (0..lines).chain(outermost).chain(lines..rows.len()) {
            if span.rank() < width && !sources.contains(&row) && span.insert(&rows[row])? {
                sources.push(row);
            }
        }
        let mut columns = span.pivots().to_vec();
        columns.sort_unstable();
        let is_full = columns.len() == width;
        let rows = if is_full { Cow::Borrowed(rows) } else { Cow::Owned(rows.columns(&columns)) };
        let basis = Matrix::from_rows(columns.len(), sources.iter().map(|&row| &rows[row]));
        let cone = Cone::simplicial(basis, sources.iter().filter(|&&row| row < lines).count())?;
        let waiting = (lines..rows.len()).filter(|row| !sources.contains(row)).collect();
        let mut hull = Self { cone, span, columns, sources };
        match order {
            Order::Given => hull.sweep(&rows, waiting)?,
            _ => hull.quickhull(&rows, waiting, order)?,
        }
        Ok(hull)
    }

    fn sweep(&mut self, rows: &Matrix, waiting: Vec<usize>) -> Result<()> {
        for row in waiting {
            if let Some(seen) = self.cone.facet_seen_by(&rows[row])? {
                self.insert(rows, row, seen)?;
            }
        }
        Ok(())
    }

    fn insert(&mut self, rows: &Matrix, row: usize, seen: FacetId) -> Result<()> {
        self.sources.push(row);
        self.cone.insert(&rows[row], seen)
    }

    fn quickhull(&mut self, rows: &Matrix, waiting: Vec<usize>, order: Order) -> Result<()> {
        let mut outside = OutsideSets::new(rows, order);
        let mut around: Vec<u32> = self.cone.facets().map(|id| id.slot).collect();
        for row in waiting {
            outside.assign(&self.cone, row, &mut around)?;
        }
        while let Some(seen) = outside.pending.pop_front() {
            if self.cone.normal(seen).is_none() {
                continue;
            }
            let chosen = outside.heads[seen.slot as usize].chosen;
            self.insert(rows, chosen, seen)?;
            run::report(self.sources.len(), 0, outside.pending.len());
            around.clear();
            around.extend(self.cone.star.slots());
            for &slot in &self.cone.removed {
                let head = outside.heads.get_mut(slot as usize).map(std::mem::take);
                let mut next = head.and_then(|head| head.first);
                while let Some(row) = next {
                    next = outside.next[row];
                    if row != chosen {
                        outside.assign(&self.cone, row, &mut around)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Rows that span the vectors orthogonal to the whole cone.
    pub(crate) fn kernel(&self) -> Matrix {
        self.span.kernel()
    }

    /// The inner normal of each facet, zero outside the columns on which the cone was built.
    pub(crate) fn normals(&self) -> Matrix {
        let mut lifted = Matrix::with_capacity(self.span.width(), self.cone.alive);
        for id in self.cone.facets() {
            let row = lifted.push_zeros();
            for (&column, x) in self.columns.iter().zip(&self.cone.normals[id.slot as usize]) {
                row[column] = x.clone();
            }
        }
        lifted
    }

    /// The normals, if the cone is full-dimensional.
    pub(crate) fn into_full_normals(self) -> Result<Option<Matrix>> {
        (self.columns.len() == self.span.width()).then(|| self.cone.into_normals()).transpose()
    }

    /// The input rows on each facet, in the order of [`Self::normals`]. All extreme ones are there.
    pub(crate) fn members(&self) -> impl Iterator<Item = impl Iterator<Item = usize>> {
        let facets = self.cone.facets().map(|id| &self.cone.facets[id.slot as usize]);
        facets.map(|facet| facet.members.iter().map(|&g| self.sources[g as usize]))
    }

    /// The input rows that are extreme, and input rows that span the cone's lines.
    pub(crate) fn extreme_and_lineal(&self) -> Result<(Vec<usize>, Vec<usize>)> {
        let (mut extreme, mut lineal) = self.cone.extreme_and_lineal()?;
        extreme.iter_mut().chain(&mut lineal).for_each(|g| *g = self.sources[*g]);
        Ok((extreme, lineal))
    }
}

impl Cone {
    /// The generators that are extreme modulo lines, and those that lie on every facet.
    ///
    /// A generator is extreme unless another lies on all of its facets and on more.
    pub(crate) fn extreme_and_lineal(&self) -> Result<(Vec<usize>, Vec<usize>)> {
        let count = self.generators.len();
        let facets = || self.facets.iter().enumerate().filter(|(_, facet)| facet.born > 0);
        let mut ends = vec![0; count + 1];
        facets().flat_map(|(_, facet)| &facet.members).for_each(|&g| ends[g as usize + 1] += 1);
        (0..count).for_each(|g| ends[g + 1] += ends[g]);
        let (mut filled, mut slots) = (ends.clone(), vec![0_u32; ends[count]]);
        for (slot, facet) in facets() {
            for &g in &facet.members {
                slots[filled[g as usize]] = slot as u32;
                filled[g as usize] += 1;
            }
        }
        let on = |g: usize| &slots[ends[g]..ends[g + 1]];
        let (mut extreme, mut lineal) = (Vec::with_capacity(count), Vec::new());
        let pointed = (0..count).all(|g| on(g).len() < self.alive);
        for g in 0..count {
            run::checkpoint()?;
            let members = on(g).iter().map(|&slot| &self.facets[slot as usize].members[..]);
            let holds = |other: &u32| {
                let theirs = on(*other as usize);
                (on(g).len() + 1..self.alive).contains(&theirs.len())
                    && on(g).iter().all(|slot| theirs.binary_search(slot).is_ok())
            };
            let is_extreme = match members.min_by_key(|members| members.len()) {
                None => self.alive == 1,
                Some(simplex) if pointed && simplex.len() + 1 == self.generators.width() => true,
                Some(smallest) => !smallest.iter().any(holds),
            };
            if on(g).len() == self.alive {
                lineal.push(g);
            } else if is_extreme {
                extreme.push(g);
            }
        }
        Ok((extreme, lineal))
    }

    pub(crate) fn generator(&self, index: usize) -> &[Int] {
        &self.generators[index]
    }
}

/// The points that reach farthest along each axis: a good first simplex.
fn outermost(rows: &Matrix) -> Vec<usize> {
    let last = rows.width() - 1;
    let mut reach = vec![[(f64::NEG_INFINITY, 0); 2]; last];
    for (index, row) in rows.rows().enumerate() {
        let scale = row[last].approximate(0).recip();
        for (x, [low, high]) in row.iter().zip(&mut reach) {
            let x = x.approximate(0) * scale;
            if -x > low.0 {
                *low = (-x, index);
            }
            if x >= high.0 {
                *high = (x, index);
            }
        }
    }
    reach.iter().flatten().map(|&(_, index)| index).collect()
}

/// The vectors that wait, as a linked list under each facet.
struct OutsideSets<'a> {
    rows: &'a Matrix,
    order: Order,
    heads: Vec<Head>,
    next: Vec<Option<usize>>,
    /// Facets with a list that is not empty.
    pending: std::collections::VecDeque<FacetId>,
}

#[derive(Clone, Default)]
struct Head {
    first: Option<usize>,
    /// The row to insert next, and its priority.
    chosen: usize,
    priority: f64,
}

impl<'a> OutsideSets<'a> {
    fn new(rows: &'a Matrix, order: Order) -> Self {
        Self { rows, order, heads: Vec::new(), next: vec![None; rows.len()], pending: [].into() }
    }

    /// Assigns `row` to one of the facets `around` that it is beyond, or else forgets it.
    #[inline]
    fn assign(&mut self, cone: &Cone, row: usize, around: &mut [u32]) -> Result<()> {
        run::checkpoint()?;
        let vector = &self.rows[row];
        let values = around.iter().map(|&slot| vector::dot(&cone.normals[slot as usize], vector));
        let Some((index, value)) = values.enumerate().find(|(_, value)| value.is_negative()) else {
            return Ok(());
        };
        let slot = around[index];
        // The next row is likely to be near this one.
        around.swap(0, index);
        let priority = match self.order {
            Order::Farthest => -value.approximate(0) / vector[vector.len() - 1].approximate(0),
            _ => scramble(row as u64) as f64,
        };
        if self.heads.len() < cone.facets.len() {
            self.heads.resize(cone.facets.len(), Head::default());
        }
        let head = &mut self.heads[slot as usize];
        if head.first.is_none() {
            self.pending.push_back(cone.id(slot));
        }
        // Among sorted points that tie, the last is a vertex.
        if head.first.is_none() || (priority, row) > (head.priority, head.chosen) {
            (head.priority, head.chosen) = (priority, row);
        }
        self.next[row] = head.first.replace(row);
        Ok(())
    }
}
