//! A set as text: parsed, displayed and summarised. None of it converts the set.

use std::fmt;
use std::str::FromStr;

use super::PolyhedralSet;
use crate::error::{Error, Result};
use crate::number::{Int, Rational, vector};
use crate::polyhedron::Generators;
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
    /// relations, or vertices and perhaps rays, and then the coordinates. A line is two rays. A
    /// hull whose vertices do not fit the limits prints its summary.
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
        let coords = self.coords();
        let last = self.ambient_dimension();
        if let Some(given) = self.polyhedron.given_sparse() {
            let print = relations::printer(&coords);
            let equations = given.equations.iter().map(|row| print(row, true));
            list(f, equations.chain(given.inequalities.iter().map(|row| print(row, false))))?;
        }
        let generators =
            match self.polyhedron.product_counts().map(|_| self.polyhedron.generators()) {
                Some(Ok(listed)) => Some(listed),
                Some(Err(_)) => return fmt::Debug::fmt(self, f),
                None => self.polyhedron.given_generators(),
            };
        match generators {
            None => {}
            Some(given) if given.points.is_empty() => f.write_str("[0 <= -1]")?,
            Some(given @ Generators { points, rays, lines }) => {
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
        let polyhedron = &self.polyhedron;
        let mut parts = Vec::new();
        if let Some(Generators { points, rays, lines }) = polyhedron.given_generators() {
            let are_vertices = polyhedron.was_given_minimal();
            parts.push((
                Int::from(points.len()),
                if are_vertices {
                    ["vertex", "vertices"]
                } else {
                    ["vertex at most", "vertices at most"]
                },
            ));
            parts.push((rays.len().into(), ["ray", "rays"]));
            parts.push((lines.len().into(), ["line", "lines"]));
        }
        if let Some(counts) = polyhedron.product_counts() {
            let nouns = [["vertex", "vertices"], ["ray", "rays"], ["line", "lines"]];
            parts.extend(counts.iter().cloned().zip(nouns));
        }
        if let Some([inequalities, equations]) = polyhedron.given_counts() {
            parts.push((inequalities.into(), ["inequality", "inequalities"]));
            parts.push((equations.into(), ["equation", "equations"]));
        }
        parts.retain(|(count, _)| count.is_positive());
        let counted = |(count, noun): (Int, [&str; 2])| {
            format!("{count} {}", noun[usize::from(!count.is_one())])
        };
        let counts: Vec<_> = parts.into_iter().map(counted).collect();
        let summary = match counts.is_empty() {
            false => counts.join(", "),
            true if polyhedron.was_given_by_constraints() => "the whole space".to_owned(),
            true => "empty".to_owned(),
        };
        write!(f, "<PolyhedralSet in ({}): {summary}>", crate::error::excerpt(&coords.join(", ")))
    }
}
