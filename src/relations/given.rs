//! Constraints as the user gave them, and a record of what was assumed in turning them into integer
//! rows.

use std::collections::BTreeSet;

use crate::error::Result;
use crate::linalg::SparseRow;
use crate::number::{Int, Rational};
use crate::polyhedron::SparseConstraints;
use crate::run;

/// What a relation says of its affine form.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sense {
    Zero,
    NotNegative,
    /// It becomes the tightest closed relation with the same integer points.
    Positive,
    /// The meaning of a strict relation in isl. It is tightened in the same way.
    AtLeastOne,
}

/// One side of a range.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Side {
    MinusInfinity,
    Finite(Rational),
    PlusInfinity,
}

impl Side {
    pub(crate) fn finite(&self) -> Option<&Rational> {
        match self {
            Self::Finite(number) => Some(number),
            _ => None,
        }
    }

    pub(crate) fn minus(self, number: &Rational) -> Self {
        match self {
            Self::Finite(own) if !number.is_zero() => Self::Finite(own - number),
            unchanged => unchanged,
        }
    }
}

impl From<i64> for Side {
    fn from(number: i64) -> Self {
        Self::Finite(number.into())
    }
}

impl std::ops::Neg for Side {
    type Output = Self;

    fn neg(self) -> Self {
        match self {
            Self::MinusInfinity => Self::PlusInfinity,
            Self::Finite(number) => Self::Finite(-number),
            Self::PlusInfinity => Self::MinusInfinity,
        }
    }
}

/// One constraint, in the numbers that it was given by.
#[derive(Clone)]
pub(crate) struct Relation {
    /// Distinct columns, each with a coefficient that is not zero.
    pub(crate) terms: Vec<(usize, Rational)>,
    pub(crate) constant: Rational,
    pub(crate) sense: Sense,
}

impl Relation {
    /// The relation whose numbers are the entries of a homogeneous `row` over a positive
    /// `denominator`.
    pub(crate) fn of_row(row: &[Int], denominator: &Int, sense: Sense) -> Self {
        let last = row.len() - 1;
        let used = (0..last).filter(|&column| !row[column].is_zero());
        let terms = used.map(|column| (column, Rational::ratio(&row[column], denominator)));
        Self { terms: terms.collect(), constant: Rational::ratio(&row[last], denominator), sense }
    }

    /// The relations that the lower and the upper side of a range make of some `terms`. An equation
    /// counts as the lower side's, and so does a relation that never holds.
    pub(crate) fn of_range(terms: Vec<(usize, Rational)>, sides: [Side; 2]) -> [Option<Self>; 2] {
        let at_least = |terms, low: Rational, sense| Self { terms, constant: -low, sense };
        let at_most = |mut terms: Vec<(usize, Rational)>, constant| {
            terms.iter_mut().for_each(|(_, x)| *x = -&*x);
            Self { terms, constant, sense: Sense::NotNegative }
        };
        match sides {
            [Side::PlusInfinity, _] | [_, Side::MinusInfinity] => {
                [Some(at_least(Vec::new(), 1.into(), Sense::NotNegative)), None]
            }
            [Side::Finite(low), Side::Finite(high)] if low == high => {
                [Some(at_least(terms, low, Sense::Zero)), None]
            }
            [Side::Finite(low), Side::Finite(high)] => {
                [Some(at_least(terms.clone(), low, Sense::NotNegative)), Some(at_most(terms, high))]
            }
            [Side::Finite(low), _] => [Some(at_least(terms, low, Sense::NotNegative)), None],
            [_, Side::Finite(high)] => [None, Some(at_most(terms, high))],
            _ => [None, None],
        }
    }

    pub(crate) fn is_equation(&self) -> bool {
        self.sense == Sense::Zero
    }

    /// The same relation, with the opposite form.
    pub(crate) fn negated(&self) -> Self {
        let terms = self.terms.iter().map(|(column, x)| (*column, -x)).collect();
        Self { terms, constant: -&self.constant, sense: self.sense }
    }

    /// The coefficients, and then the constant.
    pub(crate) fn numbers(&self) -> impl Iterator<Item = &Rational> {
        self.terms.iter().map(|(_, x)| x).chain([&self.constant])
    }

    /// The constraint in integers.
    pub(crate) fn row(&self) -> Result<SparseRow> {
        let terms = self.terms.iter().map(|(column, x)| (*column, x));
        let (mut row, denominator) = SparseRow::over_denominator(terms, &self.constant)?;
        match self.sense {
            Sense::Zero | Sense::NotNegative => return Ok(row),
            Sense::Positive => row.constant -= Int::ONE,
            Sense::AtLeastOne => row.constant -= denominator,
        }
        row.tighten();
        Ok(row)
    }
}

/// What a set's integer rows no longer show about its input. A set that is computed has no such
/// record.
#[derive(Clone, Default)]
pub(crate) struct Provenance {
    /// The relations that contain a long number, each with its index among the inequalities or
    /// among the equations.
    pub(crate) long: Vec<(usize, Relation)>,
    /// The columns of the strict relations, which were rounded as for integer points.
    pub(crate) strict: BTreeSet<usize>,
    /// Whether the set was given by a strict relation, or is an intersection or a shift of such a
    /// set.
    pub(crate) is_rounded: bool,
    /// The number of last coordinates that were declared to be parameters.
    pub(crate) parameters: usize,
}

impl Provenance {
    pub(crate) fn is_empty(&self) -> bool {
        self.long.is_empty() && !self.is_rounded && self.parameters == 0
    }
}

/// Constraints that are being read.
pub(crate) struct Given {
    pub(crate) constraints: SparseConstraints,
    pub(crate) provenance: Provenance,
    meter: run::Meter,
}

impl Given {
    pub(crate) fn new(dimension: usize) -> Self {
        let constraints = SparseConstraints::new(dimension);
        Self { constraints, provenance: Provenance::default(), meter: run::Meter::default() }
    }

    /// Adds a relation. The caller says whether it was written with a long number.
    pub(crate) fn push(&mut self, relation: Relation, has_long_number: bool) -> Result<()> {
        let rows = self.constraints.list(relation.is_equation());
        let row = relation.row()?;
        self.meter.add(row.bytes())?;
        if matches!(relation.sense, Sense::Positive | Sense::AtLeastOne) {
            self.provenance.is_rounded = true;
            self.provenance.strict.extend(relation.terms.iter().map(|(column, _)| *column));
        }
        if has_long_number {
            self.provenance.long.push((rows.len(), relation));
        }
        rows.push(row);
        Ok(())
    }
}
