//! The value of an expression: an affine form, within the limit on digits.

use std::collections::BTreeMap;

use super::given::{Relation, Sense};
use super::tokens::Operator;
use crate::error::{Error, Result};
use crate::limits;
use crate::linalg::SparseRow;
use crate::number::{Int, Rational};
use crate::run;

/// A constant, and the non-zero coefficients of variables.
#[derive(Clone)]
pub(crate) struct Affine {
    pub(crate) terms: BTreeMap<usize, Rational>,
    pub(crate) constant: Rational,
    /// Whether a long decimal went into it.
    pub(super) has_long_number: bool,
}

impl Affine {
    pub(super) fn constant(constant: Rational) -> Self {
        Self { terms: BTreeMap::new(), constant, has_long_number: false }
    }

    /// The value of a numeral.
    pub(super) fn decimal(value: Rational) -> Self {
        Self { has_long_number: value.is_long_decimal(), ..Self::constant(value) }
    }

    pub(super) fn variable(index: usize) -> Self {
        Self { terms: [(index, 1.into())].into(), ..Self::constant(0.into()) }
    }

    /// Whether the form is one variable and nothing else.
    pub(super) fn is_variable(&self) -> bool {
        self.constant.is_zero() && self.terms.values().eq([&1.into()])
    }

    pub(super) fn scale(mut self, factor: &Rational) -> Result<Self> {
        if factor.is_zero() {
            self.terms.clear();
        }
        for x in self.terms.values_mut().chain([&mut self.constant]) {
            run::checkpoint()?;
            *x = (&*x * factor).within_limit()?;
        }
        Ok(self)
    }

    /// The product with a `number`, which is a form with no variable.
    pub(super) fn times(mut self, number: &Self) -> Result<Self> {
        self.has_long_number |= number.has_long_number;
        self.scale(&number.constant)
    }

    /// The quotient by a `number`, which is a form with no variable.
    pub(super) fn over(mut self, number: &Self) -> Result<Self> {
        if number.constant.is_zero() {
            return Err(Error::input("the denominator is zero"));
        }
        self.has_long_number |= number.has_long_number;
        self.scale(&(Rational::from(1) / &number.constant))
    }

    pub(super) fn negated(self) -> Result<Self> {
        self.scale(&(-1).into())
    }

    pub(super) fn plus(mut self, other: Self) -> Result<Self> {
        self.has_long_number |= other.has_long_number;
        if !other.constant.is_zero() {
            self.constant = (self.constant + other.constant).within_limit()?;
        }
        for (variable, x) in other.terms {
            let sum = self.terms.remove(&variable).map_or(x.clone(), |y| y + &x);
            if !sum.is_zero() {
                self.terms.insert(variable, sum.within_limit()?);
            }
        }
        Ok(self)
    }

    /// The form as an integer one, and its denominator.
    pub(crate) fn over_denominator(&self) -> Result<(SparseRow, Int)> {
        SparseRow::over_denominator(self.terms.iter().map(|(&j, x)| (j, x)), &self.constant)
    }

    /// The relation that says `sense` of the form, with each variable in its `column`.
    pub(crate) fn relation(&self, sense: Sense, column: impl Fn(usize) -> usize) -> Relation {
        let terms = self.terms.iter().map(|(&variable, x)| (column(variable), x.clone()));
        Relation { terms: terms.collect(), constant: self.constant.clone(), sense }
    }

    /// The coefficients, that of variable `i` in `columns[i]`, and then the constant.
    pub(super) fn dense(self, columns: &[usize]) -> Vec<Rational> {
        let mut row = vec![Rational::from(0); columns.len()];
        self.terms.into_iter().for_each(|(variable, x)| row[columns[variable]] = x);
        row.push(self.constant);
        row
    }
}

/// The difference of the two sides of a comparison, and what the comparison says of it. A strict
/// comparison gets the sense `strict`.
pub(super) fn compared(
    left: &Affine,
    comparison: Operator,
    right: &Affine,
    strict: Sense,
) -> Result<(Affine, Sense)> {
    let sense = match comparison {
        Operator::Less | Operator::Greater => strict,
        Operator::AtMost | Operator::AtLeast => Sense::NotNegative,
        Operator::Equal => Sense::Zero,
    };
    let (small, large) = if comparison.direction().is_gt() { (right, left) } else { (left, right) };
    Ok((large.clone().plus(small.clone().negated()?)?, sense))
}

/// The number `base` to the power `exponent`, or to the power `-exponent` if `inverts` is set.
pub(super) fn raise(base: Affine, exponent: Affine, inverts: bool) -> Result<Affine> {
    let (power, below) = exponent.constant.into_parts();
    if exponent.terms.is_empty() && power.is_one() && below.is_one() && !inverts {
        return Ok(base);
    }
    if !base.terms.is_empty() || !exponent.terms.is_empty() {
        return Err(Error::input("a power with a variable in it is not linear"));
    }
    if !below.is_one() {
        return Err(Error::input("an exponent must be a whole number"));
    }
    let times = power
        .abs()
        .small()
        .and_then(|n| usize::try_from(n).ok())
        .filter(|&n| n <= limits::EXPONENT);
    let times = times
        .ok_or_else(|| Error::limit(format!("an exponent may be at most {}", limits::EXPONENT)))?;
    let (above, below) = base.constant.clone().into_parts();
    if above.bits().max(below.bits()).saturating_sub(1).saturating_mul(times) > limits::BITS {
        return Err(limits::too_many_digits());
    }
    let [above, below] = [above, below].map(|x: Int| x.pow(times));
    let result = if inverts == power.is_negative() {
        Rational::new(above, below)
    } else {
        Rational::new(below, above)
    };
    Ok(Affine { constant: result?.within_limit()?, ..base })
}
