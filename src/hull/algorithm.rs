//! The names of the algorithms.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result, excerpt};

/// How to compute an integer hull. All give the same result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Chooses for each input. Where several methods take turns, it is slower than the best of them
    /// alone.
    #[default]
    Auto,
    /// Mukherjee's algorithm, with recursion on the residual regions, in any dimension.
    OppositeVertex,
    /// Wang and Moreno Maza's algorithm, which searches corners by brute force, in any dimension.
    FacetShift,
    /// A Euclidean walk under each edge. Up to dimension 2.
    ContinuedFraction,
    /// Fourier-Motzkin enumeration and quickhull, whose cost follows the volume.
    Enumerate,
    /// The hull from outside: fractional vertices are cut off until none is left. In any dimension.
    CuttingPlane,
}

const NAMES: [(Algorithm, &str); 6] = [
    (Algorithm::Auto, "auto"),
    (Algorithm::OppositeVertex, "opposite-vertex"),
    (Algorithm::FacetShift, "facet-shift"),
    (Algorithm::ContinuedFraction, "continued-fraction"),
    (Algorithm::Enumerate, "enumerate"),
    (Algorithm::CuttingPlane, "cutting-plane"),
];

impl Algorithm {
    pub(super) fn check_dimension(self, ambient: usize) -> Result<()> {
        if ambient > 2 && self == Self::ContinuedFraction {
            return Err(Error::input(format!(
                "\"{self}\" works only in dimensions 1 and 2, and this set has {ambient} \
                 coordinates; use \"auto\" or \"opposite-vertex\""
            )));
        }
        Ok(())
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        NAMES.iter().filter(|(known, _)| known == self).try_for_each(|(_, name)| f.pad(name))
    }
}

impl FromStr for Algorithm {
    type Err = Error;

    /// Reads a name such as `opposite-vertex`.
    fn from_str(name: &str) -> Result<Self> {
        let found = NAMES.iter().find(|(_, known)| *known == name);
        found.map(|(algorithm, _)| *algorithm).ok_or_else(|| {
            let known = NAMES.map(|(_, name)| format!("{name:?}")).join(", ");
            Error::input(format!("unknown algorithm {:?}; choose one of {known}", excerpt(name)))
        })
    }
}
