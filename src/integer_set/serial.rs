//! Integer sets for `serde`, in version 1 of the format of `docs/storage.md`.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::IntegerSet;
use crate::error::Result;
use crate::set::check_format;

const FORMAT: &str = "inthull integer set";
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Record {
    format: String,
    version: u32,
    name: Option<String>,
    /// The names of the coordinates, and then of the parameters.
    names: Vec<String>,
    map_input: Option<String>,
    /// The set in isl's notation. Its variables are `v0`, `v1` and so on, because the real names
    /// may be ones that the notation cannot hold.
    text: String,
}

impl Record {
    fn of(set: &IntegerSet) -> Result<Self> {
        let neutral_names = (0..set.names.len()).map(|index| format!("v{index}")).collect();
        Ok(Self {
            format: FORMAT.to_owned(),
            version: VERSION,
            name: set.name.clone(),
            names: set.names.to_vec(),
            map_input: set.input.clone(),
            text: set.renamed(None, neutral_names, None)?.to_string(),
        })
    }

    fn into_set(self) -> Result<IntegerSet> {
        check_format((&self.format, self.version), (FORMAT, VERSION))?;
        self.text.parse::<IntegerSet>()?.renamed(self.name, self.names, self.map_input)
    }
}

/// With the feature `serde`.
impl Serialize for IntegerSet {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Record::of(self).map_err(ser::Error::custom)?.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for IntegerSet {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Record::deserialize(deserializer)?.into_set().map_err(de::Error::custom)
    }
}
