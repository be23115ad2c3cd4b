//! The integer hull of a polygon, for all large values of a parameter.

use std::fmt;
use std::sync::Arc;

use crate::error::{Error, Result, excerpt};
use crate::number::Int;
use crate::parametric::PeriodicHull;
use crate::set::PolyhedralSet;

/// The integer hull of a polygon as a periodic function of one parameter.
///
/// ```
/// use inthull::{Int, PolyhedralSet};
///
/// let triangle: PolyhedralSet = "x >= 0, y >= 0, 2x + 3y <= b".parse()?;
/// let hull = triangle.parametric_hull("b")?;
/// let [vertices, moves] = hull.vertices(600)?;
/// assert_eq!(*hull.period(), 6.into());
/// assert_eq!((&vertices[1], &moves[1]), (&vec![300.into(), Int::from(0)], &vec![3.into(), Int::from(0)]));
/// # Ok::<(), inthull::Error>(())
/// ```
#[derive(Clone)]
pub struct ParametricHull {
    parameter: String,
    hull: Arc<PeriodicHull>,
}

impl PolyhedralSet {
    /// The integer hull of the slices on which the named coordinate is fixed. They must be bounded
    /// polygons or intervals.
    pub fn parametric_hull(&self, parameter: &str) -> Result<ParametricHull> {
        let polyhedron = self.parameters_first(&[parameter])?;
        let others = self.ambient_dimension() - 1;
        if !matches!(others, 1 | 2) {
            return Err(Error::input(format!(
                "a parametric hull needs one or two coordinates beside its parameter, and this set has {others}"
            )));
        }
        Ok(ParametricHull {
            parameter: parameter.to_owned(),
            hull: Arc::new(PeriodicHull::new(&polyhedron)?),
        })
    }
}

impl ParametricHull {
    /// A value of the parameter from which the hull is periodic. It need not be the least.
    pub fn start(&self) -> &Int {
        &self.hull.start
    }

    /// A period. It need not be the least.
    pub fn period(&self) -> &Int {
        &self.hull.period
    }

    /// The rows `V` and `D` such that, for every `k >= 0`, the hull at `value + k * period` has
    /// just the vertices `V + k D`. Fails for a value under [`Self::start`].
    pub fn vertices(&self, value: impl Into<Int>) -> Result<[Vec<Vec<Int>>; 2]> {
        let value = value.into();
        if value < *self.start() {
            let [name, start, value] =
                [self.parameter.clone(), self.start().to_string(), value.to_string()]
                    .map(|x| excerpt(&x));
            return Err(Error::input(format!(
                "the hull is proved periodic from {name} = {start} on; for {value}, take the integer hull of that slice"
            )));
        }
        self.hull.vertices(&value)
    }
}

impl fmt::Debug for ParametricHull {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [start, period] = [self.start(), self.period()].map(|x| excerpt(&x.to_string()));
        write!(f, "<ParametricHull from {} = {start}, with period {period}>", self.parameter)
    }
}
