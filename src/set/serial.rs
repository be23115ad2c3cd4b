//! Sets for `serde`, in version 1 of the JSON format of `docs/files.md`.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::PolyhedralSet;
use crate::convex::Description;
use crate::error::{Error, Result};
use crate::number::{Int, Rational};

const FORMAT: &str = "inthull";
const VERSION: u32 = 1;

type Table = Option<Vec<Vec<Rational>>>;

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Record {
    format: String,
    version: u32,
    ambient_dimension: usize,
    coords: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    vertices: Table,
    #[serde(skip_serializing_if = "Option::is_none")]
    rays: Table,
    #[serde(skip_serializing_if = "Option::is_none")]
    lines: Table,
    #[serde(skip_serializing_if = "Option::is_none")]
    inequalities: Table,
    #[serde(skip_serializing_if = "Option::is_none")]
    equations: Table,
}

impl Record {
    /// The minimal form of the description that the set was made from.
    fn of(set: &PolyhedralSet) -> Result<Self> {
        let table = |rows: Vec<Vec<Int>>| -> Table {
            Some(rows.into_iter().map(|row| row.into_iter().map(Into::into).collect()).collect())
        };
        let head = Self {
            format: FORMAT.to_owned(),
            version: VERSION,
            ambient_dimension: set.ambient_dimension(),
            coords: set.names.as_deref().map(<[_]>::to_vec),
            ..Self::default()
        };
        Ok(match set.shape.given() {
            Description::Generators(_) => Self {
                vertices: Some(set.vertices()?),
                rays: table(set.rays()?),
                lines: table(set.lines()?),
                ..head
            },
            Description::Constraints(_) => Self {
                inequalities: table(set.inequalities()?),
                equations: table(set.equations()?),
                ..head
            },
        })
    }

    fn into_set(self) -> Result<PolyhedralSet> {
        if self.format != FORMAT {
            return Err(Error::input(format!("expected \"format\": \"{FORMAT}\"")));
        }
        if self.version != VERSION {
            let version = self.version;
            return Err(Error::input(format!(
                "the set has format version {version}; upgrade inthull to open it"
            )));
        }
        let generators = [self.vertices, self.rays, self.lines];
        let constraints = [self.inequalities, self.equations];
        let set = match [&generators[..], &constraints].map(|all| all.iter().any(Option::is_some)) {
            [true, false] => {
                let [vertices, rays, lines] = generators.map(Option::unwrap_or_default);
                PolyhedralSet::from_generators(self.ambient_dimension, &vertices, &rays, &lines)?
            }
            [false, true] => {
                let [inequalities, equations] = constraints.map(Option::unwrap_or_default);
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
        Record::of(self).map_err(ser::Error::custom)?.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for PolyhedralSet {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Record::deserialize(deserializer)?.into_set().map_err(de::Error::custom)
    }
}
