//! Models for `serde`, in version 2 of the JSON format of `docs/storage.md`. A set's version 1 is
//! read too.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{Labels, Model};
use crate::error::{Error, Result};
use crate::linalg::Matrix;
use crate::number::{Int, Rational, vector};
use crate::set::{MODEL_VERSION, Record};

/// What a model adds to its set.
#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Declarations {
    continuous: Vec<String>,
    congruences: Vec<Vec<Int>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    maximize: Option<Vec<Rational>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    minimize: Option<Vec<Rational>>,
    labels: Labels,
}

/// Between a congruence's row and `a..., b, m` for `a . x = b mod m`.
fn flipped(row: &[Int]) -> Vec<Int> {
    let constant = row.len() - 2;
    let mut row = row.to_vec();
    vector::negate(&mut row[constant..=constant]);
    row
}

fn build(mut record: Record<Declarations>) -> Result<Model> {
    let Declarations { continuous, congruences, maximize, minimize, labels } =
        record.model.take().unwrap_or_default();
    let mut model = Model::new(record.into_set(MODEL_VERSION)?).with_continuous(&continuous)?;
    let width = model.congruences.width();
    if congruences.iter().any(|row| row.len() != width) {
        return Err(Error::input(format!("each congruence must be a list of {width} integers")));
    }
    model.labels = labels.into();
    model.objective = match (maximize, minimize) {
        (Some(_), Some(_)) => return Err(Error::input("give only one of maximize and minimize")),
        (Some(form), _) | (_, Some(form)) if form.len() + 1 != width => {
            return Err(Error::input(format!(
                "the objective must be a list of {} numbers",
                width - 1
            )));
        }
        (largest, least) => largest.map(|form| (false, form)).or(least.map(|form| (true, form))),
    };
    model
        .with_congruence_rows(&Matrix::from_rows(width, congruences.iter().map(|row| flipped(row))))
}

/// With the feature `serde`. In JSON this is the file that the Python package writes and reads.
impl Serialize for Model {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let form = |wanted: bool| self.objective.clone().filter(|x| x.0 == wanted).map(|x| x.1);
        let declarations = Declarations {
            continuous: self.continuous(),
            congruences: self.congruences.rows().map(flipped).collect(),
            maximize: form(false),
            minimize: form(true),
            labels: Labels::clone(&self.labels),
        };
        Record::of_model(&self.relaxation, declarations)
            .map_err(serde::ser::Error::custom)?
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Model {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        build(Record::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}
