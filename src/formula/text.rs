//! A formula as text.

use std::convert::Infallible;
use std::fmt;

use super::Formula;
use crate::number::{Int, Rational, vector};
use crate::parametric::Case;
use crate::relations;

/// A common denominator of more bits than this, about 12 digits, is not factored out. Each term
/// then gets its own, shorter denominator.
const MAX_SHARED_DENOMINATOR_BITS: usize = 40;
/// The conditions are aligned in a column after the polynomials that have up to this many
/// characters.
const MAX_ALIGNED_LENGTH: usize = 60;
/// A summary cannot be interrupted. So if the terms take more bytes than this, it gives only their
/// number.
const MAX_SUMMARY_BYTES: usize = 1 << 14;

impl Formula {
    fn atom(&self, atom: usize) -> String {
        let parameters = self.parameters();
        let Some(floor) = atom.checked_sub(parameters.len()) else {
            return relations::quoted(&parameters[atom]);
        };
        self.floor(&self.0.count.floors[floor])
    }

    /// The floor of a row `a..., c, m`.
    fn floor(&self, row: &[Int]) -> String {
        let (form, modulus) = row.split_at(row.len() - 1);
        let text = relations::expression(
            &Vec::from_iter(form.iter().map(Rational::from)),
            self.parameters(),
        );
        match vector::leading(form).is_some_and(|first| vector::is_zero(&form[first + 1..])) {
            true => format!("floor({text}/{})", modulus[0]),
            false => format!("floor(({text})/{})", modulus[0]),
        }
    }

    /// A piece's value as one expression: its polynomial, times the indicator of each congruence.
    pub(super) fn text_with_indicators<E>(
        &self,
        piece: &Case,
        pause: fn() -> Result<(), E>,
    ) -> Result<String, E> {
        let text = self.text(piece, pause)?;
        let indicator = |row: &[Int]| {
            let mut before = row.to_vec();
            before[row.len() - 2] -= Int::ONE;
            format!("({} - {})", self.floor(row), self.floor(&before))
        };
        let mut factors: Vec<_> = self.0.count.congruences.rows().map(indicator).collect();
        if factors.is_empty() {
            return Ok(text);
        }
        factors.extend((text != "1").then(|| format!("({text})")));
        Ok(factors.join("*"))
    }

    /// One piece's polynomial. It calls `pause` before each term, and stops if that fails.
    fn text<E>(&self, piece: &Case, pause: fn() -> Result<(), E>) -> Result<String, E> {
        let Case { terms, denominator, .. } = piece;
        let power = |run: &[u32]| match run.len() {
            1 => self.atom(run[0] as usize),
            exponent => format!("{}^{exponent}", self.atom(run[0] as usize)),
        };
        let product = |monomial: &[u32]| {
            Vec::from_iter(monomial.chunk_by(|a, b| a == b).map(power)).join("*")
        };
        let names = terms.iter().map(|(monomial, _)| pause().map(|()| product(monomial)));
        let names = names.collect::<Result<Vec<_>, E>>()?;
        let mut outcome = Ok(());
        let is_shared = !denominator.is_one()
            && denominator.bits() <= MAX_SHARED_DENOMINATOR_BITS
            && terms.len() > 1;
        let own = if is_shared { &Int::ONE } else { denominator };
        let going = terms.iter().zip(&names).take_while(|_| {
            outcome = pause();
            outcome.is_ok()
        });
        let sum =
            relations::sum(going.map(|((_, x), name)| (Rational::ratio(x, own), name.as_str())));
        outcome.map(|()| if is_shared { format!("({sum})/{denominator}") } else { sum })
    }

    /// A line for each piece, with its condition. See [`Self::text`] for `pause`.
    pub(crate) fn lines<E>(&self, pause: fn() -> Result<(), E>) -> Result<String, E> {
        let mut lines = Vec::new();
        for piece in &self.0.count.pieces {
            let congruences = self.0.count.congruences.rows();
            let congruences =
                congruences.map(|row| relations::printed_congruence(row, self.parameters()));
            let conditions = Vec::from_iter(
                relations::printed(&piece.domain, self.parameters()).chain(congruences),
            );
            if conditions.is_empty() {
                return self.text(piece, pause);
            }
            lines.push((self.text(piece, pause)?, format!("if {}", conditions.join(", "))));
        }
        if lines.is_empty() {
            return Ok("0".to_owned());
        }
        lines.push(("0".to_owned(), "otherwise".to_owned()));
        let lengths = lines.iter().map(|(text, _)| text.chars().count());
        let width = lengths.filter(|&length| length <= MAX_ALIGNED_LENGTH).max().unwrap_or(0);
        Ok(Vec::from_iter(lines.iter().map(|(text, when)| format!("{text:width$}  {when}")))
            .join("\n"))
    }
}

/// A pause that never fails, because formatting cannot report that a run was stopped.
fn never_stop() -> Result<(), Infallible> {
    Ok(())
}

impl fmt::Display for Formula {
    /// A line for each piece, with its condition.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Ok(text) = self.lines(never_stop);
        f.write_str(&text)
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let summary = match &self.0.count.pieces[..] {
            [] => "0".to_owned(),
            [piece]
                if piece.terms.len().saturating_mul(piece.denominator.bytes())
                    > MAX_SUMMARY_BYTES =>
            {
                format!("{} terms", piece.terms.len())
            }
            [piece] => {
                let Ok(text) = self.text_with_indicators(piece, never_stop);
                crate::error::excerpt(&text)
            }
            pieces => format!("{} pieces", pieces.len()),
        };
        write!(f, "<Formula in ({}): {summary}>", self.parameters().join(", "))
    }
}
