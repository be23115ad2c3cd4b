//! A set as text: parsed, displayed and summarised. None of it converts the set.

use std::fmt;
use std::str::FromStr;

use super::PolyhedralSet;
use crate::error::{Error, Result};
use crate::lattice::Matrix;
use crate::number::{Int, Rational, vector};
use crate::polyhedron::{Constraints, Description, Generators};
use crate::relations;

impl FromStr for PolyhedralSet {
    type Err = Error;

    /// See [`Self::from_relations`].
    fn from_str(text: &str) -> Result<Self> {
        Self::from_relations(&[text], None)
    }
}

/// Writes items in brackets, with commas between them.
fn list(f: &mut fmt::Formatter<'_>, items: impl Iterator<Item: fmt::Display>) -> fmt::Result {
    f.write_str("[")?;
    for (index, item) in items.enumerate() {
        write!(f, "{}{item}", if index > 0 { ", " } else { "" })?;
    }
    f.write_str("]")
}

impl fmt::Display for PolyhedralSet {
    /// The description that the set was made from, in Maple's form, which [`FromStr`] reads back:
    /// relations, or vertices and perhaps rays, and then the coordinates. A line is two rays.
    ///
    /// ```
    /// use inthull::PolyhedralSet;
    ///
    /// let set: PolyhedralSet = "x >= 0, 2y >= 1, x + y <= 2".parse()?;
    /// assert_eq!(set.to_string(), "[x >= 0, 2*y >= 1, x + y <= 2], [x, y]");
    /// assert_eq!(set.integer_hull()?.to_string(), "[[0, 1], [1, 1], [0, 2]], [x, y]");
    /// # Ok::<(), inthull::Error>(())
    /// ```
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (coords, last) = (self.coords(), self.ambient_dimension());
        match self.polyhedron.given() {
            Description::Constraints(given) => list(f, relations::printed(given, &coords))?,
            Description::Generators(given) if given.points.is_empty() => {
                f.write_str("[0 <= -1]")?
            }
            Description::Generators(given @ Generators { points, rays, lines }) => {
                list(f, points.rows().map(|row| format!("{:?}", Rational::from_homogeneous(row))))?;
                if !given.is_bounded() {
                    let forwards = rays.rows().chain(lines.rows()).map(<[Int]>::to_vec);
                    let all = forwards.chain(lines.rows().map(vector::negated));
                    f.write_str(", ")?;
                    list(f, all.map(|ray| format!("{:?}", &ray[..last])))?;
                }
            }
        }
        f.write_str(", ")?;
        list(f, coords.iter().map(|name| relations::quoted(name)))
    }
}

impl fmt::Debug for PolyhedralSet {
    /// A short summary of what is known already. It converts nothing.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let coords = self.coords();
        let parts = match self.polyhedron.given() {
            Description::Generators(Generators { points, rays, lines }) => {
                let kind = if self.polyhedron.was_given_minimal() {
                    ["vertex", "vertices"]
                } else {
                    ["point", "points"]
                };
                vec![(points, kind), (rays, ["ray", "rays"]), (lines, ["line", "lines"])]
            }
            Description::Constraints(Constraints { inequalities, equations }) => {
                vec![
                    (inequalities, ["inequality", "inequalities"]),
                    (equations, ["equation", "equations"]),
                ]
            }
        };
        let count = |(rows, noun): &(&Matrix, [&str; 2])| {
            format!("{} {}", rows.len(), noun[usize::from(rows.len() != 1)])
        };
        let counts: Vec<_> = parts.iter().filter(|(rows, _)| !rows.is_empty()).map(count).collect();
        let summary = match parts.len() {
            _ if !counts.is_empty() => counts.join(", "),
            3 => "empty".to_owned(),
            _ => "the whole space".to_owned(),
        };
        write!(f, "<PolyhedralSet in ({}): {summary}>", crate::error::excerpt(&coords.join(", ")))
    }
}
