//! The rounds of the paper's two algorithms, with their residual regions as polygons.
//!
//! The algorithms only record which lines met which points, and only when they are asked to.
//! Computing a region then takes O(n) operations for a polygon of n edges.

use std::collections::{BTreeMap, BTreeSet};

use super::prepare::enclosing_sides;
use super::record::RoundRecord;
use super::{Algorithm, facet_shift, opposite_vertex};
use crate::error::{Error, Result};
use crate::number::{Int, Rational, vector};
use crate::polygon::{self, Point, area};
use crate::polyhedron::{Constraints, Polyhedron};

/// How a planar integer hull was found. See [`PolyhedralSet::trace`](crate::PolyhedralSet::trace).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trace {
    /// The rounds that found a point. There are none for a set with no interior.
    pub rounds: Vec<Round>,
    /// The area that was searched by brute force.
    pub brute_force_area: Rational,
}

/// One round of a [`Trace`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Round {
    /// The translated lines where they stopped: `[a, b, c]` for `a x + b y <= c`.
    pub lines: Vec<[Int; 3]>,
    /// The new integer points, in lexicographic order.
    pub points: Vec<[Int; 2]>,
    /// The regions that may hold more vertices after this round, each counter-clockwise.
    pub regions: Vec<Vec<[Rational; 2]>>,
    /// The total area of those regions.
    pub area: Rational,
}

pub(crate) fn trace(polyhedron: &Polyhedron, algorithm: Algorithm) -> Result<Trace> {
    if polyhedron.ambient() != 2 {
        let ambient = polyhedron.ambient();
        return Err(Error::input(format!("a trace needs a set with 2 coordinates, not {ambient}")));
    }
    let run = match algorithm {
        Algorithm::OppositeVertex => opposite_vertex::in_plane::<Int>,
        Algorithm::FacetShift => |ring: &[&Point], log: Option<&mut _>| {
            facet_shift::in_plane(ring, &Default::default(), log)
        },
        other => {
            let choices = "choose \"opposite-vertex\" or \"facet-shift\"";
            return Err(Error::input(format!("\"{other}\" has no rounds to trace; {choices}")));
        }
    };
    let closed;
    let mut polyhedron = polyhedron;
    if !polyhedron.is_bounded()? {
        let sides = Constraints::of_inequalities(enclosing_sides(polyhedron.generators()?));
        closed = polyhedron.intersection(&sides.into())?;
        polyhedron = &closed;
    }
    let mut trace = Trace { rounds: Vec::new(), brute_force_area: 0.into() };
    let Some(ring) = polyhedron.solid_ring()? else {
        return Ok(trace);
    };
    let mut log = Vec::new();
    let vertices = run(&ring, Some(&mut log))?;
    let ring: Vec<_> = ring.into_iter().cloned().collect();
    let mut lines_at = BTreeMap::new();
    for record in log.iter().filter(|record| !record.met.is_empty()) {
        trace.rounds.push(draw(record, &ring, &mut lines_at)?);
    }
    if let (Algorithm::FacetShift, Some(round)) = (algorithm, trace.rounds.first()) {
        trace.brute_force_area = round.area.clone();
        let new = vertices.into_iter().filter(|vertex| !lines_at.contains_key(vertex));
        trace.rounds.extend(round_of_brute_force(new));
    }
    Ok(trace)
}

/// A region is the part of the polygon beyond a chord and within the lines at the chord's ends.
fn draw(
    record: &RoundRecord,
    ring: &[Point],
    lines_at: &mut BTreeMap<Point, Vec<[Int; 3]>>,
) -> Result<Round> {
    let mut lines = BTreeSet::new();
    let mut points = BTreeSet::new();
    for ([a, b], point) in &record.met {
        let mut line = [a.clone(), b.clone(), a * &point[0] + b * &point[1]];
        vector::make_primitive(&mut line);
        lines_at.entry(point.clone()).or_default().push([-&line[0], -&line[1], line[2].clone()]);
        lines.insert(line);
        points.insert([point[0].clone(), point[1].clone()]);
    }
    let mut regions = Vec::new();
    let mut total = Rational::from(0);
    for [from, to] in &record.chords {
        let mut region = polygon::clip(ring, &polygon::left_of(to, from))?;
        for line in [from, to].into_iter().filter_map(|end| lines_at.get(end)).flatten() {
            region = polygon::clip(&region, line)?;
        }
        if region.len() > 2 {
            total += area(&region)?;
            let corner = |[x, y, w]: &Point| [Rational::ratio(x, w), Rational::ratio(y, w)];
            regions.push(region.iter().map(corner).collect());
        }
    }
    Ok(Round {
        lines: lines.into_iter().collect(),
        points: points.into_iter().collect(),
        regions,
        area: total,
    })
}

/// Facet-shift's last round, which has only the vertices that no line met, if there are any.
fn round_of_brute_force(vertices: impl Iterator<Item = Point>) -> Option<Round> {
    let points: BTreeSet<_> = vertices.map(|[x, y, _]| [x, y]).collect();
    let points = Vec::from_iter(points);
    (!points.is_empty()).then(|| Round {
        lines: Vec::new(),
        points,
        regions: Vec::new(),
        area: 0.into(),
    })
}
