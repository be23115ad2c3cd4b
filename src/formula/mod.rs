//! The public answers that depend on parameters: a count as a [`Formula`], and a
//! [`ParametricHull`].

mod code;
mod ehrhart;
mod hull;
mod parts;
#[cfg(feature = "serde")]
mod serial;
mod text;

pub use ehrhart::EhrhartSeries;
pub use hull::ParametricHull;
pub use parts::{FormulaParts, FormulaPiece};

use std::sync::Arc;

use crate::error::{Error, Result};
use crate::number::{Int, Rational, vector};
use crate::parametric::{self, Case, Count, Operation, Values};
use crate::polyhedron::Polyhedron;
use crate::set::PolyhedralSet;
use crate::{relations, run};

/// A function of integer parameters: a polynomial in them and in floors of them on each of some
/// polyhedra, and 0 elsewhere. It is immutable and cheap to clone.
///
/// ```
/// use inthull::PolyhedralSet;
///
/// let nest: PolyhedralSet = "0 <= j <= i < n".parse()?;
/// let iterations = nest.parametric_count(&["n"])?;
/// assert_eq!(iterations.evaluate(&[10])?, 55.into());
/// assert_eq!(iterations.pieces()?[0].1, "(n^2 + n)/2");
/// # Ok::<(), inthull::Error>(())
/// ```
#[derive(Clone)]
pub struct Formula(Arc<NamedCount>);

struct NamedCount {
    parameters: Vec<String>,
    count: Count,
}

/// Two formulas are equal if they are written alike, as the counts of equal sets are. To compare
/// their values, use [`Formula::equals`].
impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        self.parameters() == other.parameters() && self.to_string() == other.to_string()
    }
}

impl Eq for Formula {}

impl std::hash::Hash for Formula {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.to_string().hash(state);
    }
}

impl Formula {
    pub(crate) fn new(parameters: Vec<String>, count: Count) -> Self {
        Self(Arc::new(NamedCount { parameters, count }))
    }

    /// The names of the parameters, in the order in which [`Self::evaluate`] takes them.
    pub fn parameters(&self) -> &[String] {
        &self.0.parameters
    }

    /// Each domain, and the polynomial on it as text. No two domains have an integer point in
    /// common.
    pub fn pieces(&self) -> Result<Vec<(PolyhedralSet, String)>> {
        let domain = |piece: &Case| {
            PolyhedralSet::named(piece.domain.clone().into(), Some(self.parameters().into()))
        };
        self.0
            .count
            .pieces
            .iter()
            .map(|piece| Ok((domain(piece), self.text_with_indicators(piece, run::checkpoint)?)))
            .collect()
    }

    /// The exact value at these values of the parameters. A count's is whole; for any other see
    /// [`Self::value`].
    pub fn evaluate<T: Clone + Into<Int>>(&self, values: &[T]) -> Result<Int> {
        self.value(values)?.try_into()
    }

    /// As [`Self::evaluate`], for a value that may be a fraction.
    pub fn value<T: Clone + Into<Int>>(&self, values: &[T]) -> Result<Rational> {
        let NamedCount { parameters, count: Count { floors, pieces, congruences, .. } } = &*self.0;
        let last = values.len();
        if last != parameters.len() {
            let count = parameters.len();
            let names = parameters.join(", ");
            return Err(Error::input(format!(
                "expected {count} values, for ({names}), but found {last}"
            )));
        }
        let mut atoms: Vec<Int> = values.iter().cloned().map(Into::into).collect();
        let point = [&atoms[..], &[Int::ONE]].concat();
        let holds =
            |row: &[Int]| vector::dot(&row[..=last], &point).div_rem(&row[last + 1]).1.is_zero();
        if !congruences.rows().all(holds) {
            return Ok(0.into());
        }
        for piece in pieces {
            if piece.domain.admit(&point)? {
                atoms.extend(floors.map_rows(|row| {
                    vector::dot(&row[..=last], &point).div_floor(&row[last + 1])
                })?);
                let mut sum = Int::ZERO;
                for (monomial, factor) in &piece.terms {
                    run::checkpoint()?;
                    sum.add_product(
                        factor,
                        &monomial.iter().map(|&atom| &atoms[atom as usize]).product(),
                    );
                }
                return Ok(Rational::ratio(&sum, &piece.denominator));
            }
        }
        Ok(0.into())
    }

    /// The formula in the same parameters that is this number everywhere.
    pub fn constant(&self, value: impl Into<Rational>) -> Result<Self> {
        let count = Count::constant(self.parameters().len(), value.into())?;
        Ok(Self::new(self.parameters().to_vec(), count))
    }

    /// The sum of two formulas. Parameters are matched by name, and any that only `other` has come
    /// last.
    pub fn plus(&self, other: &Self) -> Result<Self> {
        self.combined(Operation::Sum, other)
    }

    /// The difference. See [`Self::plus`].
    pub fn minus(&self, other: &Self) -> Result<Self> {
        self.combined(Operation::Difference, other)
    }

    /// The product. See [`Self::plus`].
    pub fn times(&self, other: &Self) -> Result<Self> {
        self.combined(Operation::Product, other)
    }

    /// Whether two formulas have the same value everywhere. Parameters are matched by name.
    pub fn equals(&self, other: &Self) -> Result<bool> {
        self.minus(other)?.0.count.has_only(Values::Zero)
    }

    fn combined(&self, operation: Operation, other: &Self) -> Result<Self> {
        let (parameters, places) = relations::joined_names(self.parameters(), other.parameters());
        let own = Vec::from_iter(0..self.parameters().len());
        let both = [(&self.0.count, &own[..]), (&other.0.count, &places[..])];
        let count = Count::combined(operation, both, parameters.len())?;
        Ok(Self::new(parameters, count))
    }
}

impl PolyhedralSet {
    /// The set by its constraints, with the named coordinates first.
    fn parameters_first(&self, parameters: &[impl AsRef<str>]) -> Result<Polyhedron> {
        let at = |error: Error| error.at("parameters");
        relations::check_names(parameters).map_err(at)?;
        let mut order = relations::columns_of(parameters, &self.coords()).map_err(at)?;
        order.extend(Vec::from_iter((0..self.ambient_dimension()).filter(|j| !order.contains(j))));
        Polyhedron::from(self.polyhedron.any_constraints()?.clone()).project(&order)
    }

    /// The number of integer points, as a function of the named coordinates. Fails with
    /// [`Unbounded`](crate::ErrorKind::Unbounded) if that is infinite at any of their values.
    pub fn parametric_count(&self, parameters: &[impl AsRef<str>]) -> Result<Formula> {
        let count = parametric::count(&self.parameters_first(parameters)?, parameters.len())?;
        Ok(Formula::new(parameters.iter().map(|name| name.as_ref().to_owned()).collect(), count))
    }
}
