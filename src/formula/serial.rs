//! Formulas for `serde`, in version 1 of the format of `docs/storage.md`.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::{Formula, FormulaParts};
use crate::set::check_format;

const FORMAT: &str = "inthull formula";
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Record {
    format: String,
    version: u32,
    formula: FormulaParts,
}

/// With the feature `serde`.
impl Serialize for Formula {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let formula = self.to_parts().map_err(ser::Error::custom)?;
        Record { format: FORMAT.to_owned(), version: VERSION, formula }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Formula {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Record { format, version, formula } = Record::deserialize(deserializer)?;
        check_format((&format, version), (FORMAT, VERSION))
            .and_then(|()| Self::from_parts(formula))
            .map_err(de::Error::custom)
    }
}
