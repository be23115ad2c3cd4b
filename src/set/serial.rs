//! Sets for `serde`, in version 1 of the JSON format of `docs/storage.md`.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::PolyhedralSet;
use crate::error::{Error, Result};
use crate::linalg::Matrix;
use crate::number::{Int, Rational, vector};
use crate::polyhedron::Description;

/// The value of `"format"`, by which a file is known for ours.
const FORMAT: &str = "inthull";
/// A set is written in the first version, so that every release reads it.
const VERSION: u32 = 1;
/// The version that added models.
pub(crate) const MODEL_VERSION: u32 = 2;

type StoredRows = Option<Vec<Vec<Rational>>>;

/// A set, and from version 2 on what a model adds to it.
#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Record<M> {
    format: String,
    version: u32,
    ambient_dimension: usize,
    coords: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    vertices: StoredRows,
    #[serde(skip_serializing_if = "Option::is_none")]
    rays: StoredRows,
    #[serde(skip_serializing_if = "Option::is_none")]
    lines: StoredRows,
    #[serde(skip_serializing_if = "Option::is_none")]
    inequalities: StoredRows,
    #[serde(skip_serializing_if = "Option::is_none")]
    equations: StoredRows,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) model: Option<M>,
}

/// Checks the name and the version of a stored format against the `expected` name and the newest
/// version that this release reads.
pub(crate) fn check_format(
    (format, version): (&str, u32),
    (expected, newest): (&str, u32),
) -> Result<()> {
    if format != expected {
        return Err(Error::input(format!("expected \"format\": \"{expected}\"")));
    }
    if !(1..=newest).contains(&version) {
        let advice = "upgrade inthull to open it";
        return Err(Error::input(format!("the data has format version {version}; {advice}")));
    }
    Ok(())
}

impl<M: Default> Record<M> {
    fn new(set: &PolyhedralSet, rows: Description<'_>) -> Self {
        let last = set.ambient_dimension();
        let table = |rows: &Matrix, convert: &dyn Fn(&[Int]) -> Vec<Rational>| {
            Some(rows.rows().map(convert).collect())
        };
        let direction = |row: &[Int]| row[..last].iter().map(Into::into).collect();
        let equation = |row: &[Int]| {
            row[..last].iter().map(Into::into).chain([(-&row[last]).into()]).collect::<Vec<_>>()
        };
        let head = Self {
            format: FORMAT.to_owned(),
            version: VERSION,
            ambient_dimension: last,
            coords: set.names.as_deref().map(<[_]>::to_vec),
            ..Self::default()
        };
        match rows {
            Description::Generators(rows) => Self {
                vertices: table(&rows.points, &Rational::from_homogeneous),
                rays: table(&rows.rays, &direction),
                lines: table(&rows.lines, &direction),
                ..head
            },
            Description::Constraints(rows) => Self {
                inequalities: table(&rows.inequalities, &|row| equation(&vector::negated(row))),
                equations: table(&rows.equations, &equation),
                ..head
            },
        }
    }

    /// A model keeps its rows as they were given, since they have labels.
    pub(crate) fn of_model(set: &PolyhedralSet, model: M) -> Result<Self> {
        let record = Self::new(set, set.polyhedron.given()?);
        Ok(Self { version: MODEL_VERSION, model: Some(model), ..record })
    }

    pub(crate) fn into_set(self, newest: u32) -> Result<PolyhedralSet> {
        if self.model.is_some() {
            return Err(Error::input("this is a model; read it as a Model"));
        }
        check_format((&self.format, self.version), (FORMAT, newest))?;
        let generators = [self.vertices, self.rays, self.lines];
        let constraints = [self.inequalities, self.equations];
        let set = match [&generators[..], &constraints].map(|all| all.iter().any(Option::is_some)) {
            [true, false] => {
                let [vertices, rays, lines] = generators.map(Option::unwrap_or_default);
                PolyhedralSet::from_generators(self.ambient_dimension, &vertices, &rays, &lines)?
            }
            [false, true] => {
                let [inequalities, mut equations] = constraints.map(Option::unwrap_or_default);
                // With this sign, an equation is written again as it was read.
                equations.iter_mut().flatten().for_each(|x| *x = -&*x);
                PolyhedralSet::from_constraints(self.ambient_dimension, &inequalities, &equations)?
            }
            _ => {
                let advice = "give either vertices, rays and lines, or inequalities and equations";
                return Err(Error::input(advice));
            }
        };
        self.coords.map_or(Ok(set.clone()), |coords| set.with_coords(&coords))
    }
}

/// With the feature `serde`. In JSON this is the file that the Python package writes and reads.
impl Serialize for PolyhedralSet {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let minimal = match self.polyhedron.was_given_by_constraints() {
            true => self.polyhedron.constraints().map(Description::Constraints),
            false => self.polyhedron.generators().map(Description::Generators),
        };
        Record::<()>::new(self, minimal.map_err(ser::Error::custom)?).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for PolyhedralSet {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Record::<de::IgnoredAny>::deserialize(deserializer)?
            .into_set(VERSION)
            .map_err(de::Error::custom)
    }
}
