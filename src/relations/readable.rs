//! Printing relations as a textbook does: terms in the order of their names, and positive on each
//! side.

use super::names::natural_order;
use super::print::{quoted, sum};
use crate::number::{Int, Rational, vector};

pub(crate) struct ReadablePrinter {
    /// Each column in the order of the names, with its name as relations spell it.
    names: Vec<(usize, String)>,
    is_continuous: Vec<bool>,
}

/// A column, its name and its coefficient.
type NamedTerm<'a> = (usize, &'a str, Int);

fn side<'a>(
    terms: impl IntoIterator<Item = &'a NamedTerm<'a>>,
    sign: i64,
    constant: &Int,
) -> String {
    let terms = terms.into_iter().map(|(_, name, x)| (Rational::from(x * Int::from(sign)), *name));
    sum(terms.chain([(constant.clone().into(), "")]))
}

impl ReadablePrinter {
    pub(crate) fn new(coords: &[String], is_continuous: Vec<bool>) -> Self {
        let mut order = Vec::from_iter(0..coords.len());
        order.sort_by(|&i, &j| natural_order(&coords[i], &coords[j]));
        let names = order.into_iter().map(|column| (column, quoted(&coords[column]))).collect();
        Self { names, is_continuous }
    }

    /// The relation that a row is zero, or else that it is not negative.
    pub(crate) fn print(&self, row: &[Int], is_equation: bool) -> String {
        let constant = &row[self.names.len()];
        let used = self.names.iter().filter(|(column, _)| !row[*column].is_zero());
        let terms: Vec<NamedTerm<'_>> =
            used.map(|(column, name)| (*column, name.as_str(), row[*column].clone())).collect();
        if is_equation && terms.first().is_some_and(|(_, _, x)| x.is_positive()) {
            return self.print(&vector::negated(row), true);
        }
        let [at_most, at_least] = if is_equation { ["=", "="] } else { ["<=", ">="] };
        let (smaller, larger): (Vec<_>, Vec<_>) =
            terms.iter().partition(|term| term.2.is_negative());
        let none = &Int::ZERO;
        // 1. With one sign, as in `x + y <= 1`, only the constant is on the right.
        if larger.is_empty() {
            return format!("{} {at_most} {constant}", side(smaller, -1, none));
        }
        if smaller.is_empty() {
            return format!("{} {at_least} {}", side(larger, 1, none), -constant);
        }
        // 2. One continuous variable is bounded by the others, as in `p <= 100*u - 60*w`.
        if let [own] = Vec::from_iter(terms.iter().filter(|term| self.is_continuous[term.0]))[..]
            && own.2.abs().is_one()
        {
            let is_upper = own.2.is_negative();
            let [first, second] = if is_upper { [&larger, &smaller] } else { [&smaller, &larger] };
            let others = first.iter().chain(second).copied().filter(|term| term.0 != own.0);
            return match is_upper {
                true => format!("{} {at_most} {}", own.1, side(others, 1, constant)),
                false => format!("{} {at_least} {}", own.1, side(others, -1, &-constant)),
            };
        }
        // 3. Otherwise each term goes to the side where it is positive.
        let [left, right] = [(-constant).max(Int::ZERO), constant.max(none).clone()];
        format!("{} {at_most} {}", side(smaller, -1, &left), side(larger, 1, &right))
    }
}
