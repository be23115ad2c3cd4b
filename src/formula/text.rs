//! A formula as text.

use std::fmt;

use super::{Formula, Piece};
use crate::number::{Int, Rational, vector};
use crate::relations;

/// With a longer common denominator than this, each term gets its own.
const SHORT_BITS: usize = 40;
/// The conditions line up after polynomials of up to this many characters.
const ALIGNED: usize = 60;

impl Formula {
    fn atom(&self, atom: usize) -> String {
        let parameters = self.parameters();
        let Some(floor) = atom.checked_sub(parameters.len()) else {
            return relations::quoted(&parameters[atom]);
        };
        let (form, modulus) = self.0.floors[floor].split_at(parameters.len() + 1);
        let text =
            relations::expression(&Vec::from_iter(form.iter().map(Rational::from)), parameters);
        match vector::leading(form).is_some_and(|first| vector::is_zero(&form[first + 1..])) {
            true => format!("floor({text}/{})", modulus[0]),
            false => format!("floor(({text})/{})", modulus[0]),
        }
    }

    pub(super) fn text(&self, Piece { terms, denominator, .. }: &Piece) -> String {
        let power = |run: &[u32]| match run.len() {
            1 => self.atom(run[0] as usize),
            exponent => format!("{}^{exponent}", self.atom(run[0] as usize)),
        };
        let product = |monomial: &[u32]| {
            Vec::from_iter(monomial.chunk_by(|a, b| a == b).map(power)).join("*")
        };
        let names: Vec<_> = terms.iter().map(|(monomial, _)| product(monomial)).collect();
        let is_shared =
            !denominator.is_one() && denominator.bits() <= SHORT_BITS && terms.len() > 1;
        let own = if is_shared { &Int::ONE } else { denominator };
        let sum = relations::sum(
            terms.iter().zip(&names).map(|((_, x), name)| (Rational::ratio(x, own), name.as_str())),
        );
        if is_shared { format!("({sum})/{denominator}") } else { sum }
    }
}

impl fmt::Display for Formula {
    /// A line for each piece, with its condition.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = |piece: &Piece| {
            (self.text(piece), Vec::from_iter(relations::printed(&piece.domain, self.parameters())))
        };
        let lines: Vec<_> = self.0.pieces.iter().map(line).collect();
        let lengths = lines.iter().map(|(text, _)| text.chars().count());
        let width = lengths.filter(|&length| length <= ALIGNED).max().unwrap_or(0);
        for (text, conditions) in &lines {
            if conditions.is_empty() {
                return f.write_str(text);
            }
            writeln!(f, "{text:width$}  if {}", conditions.join(", "))?;
        }
        if lines.is_empty() { f.write_str("0") } else { write!(f, "{:width$}  otherwise", "0") }
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let summary = match &self.0.pieces[..] {
            [] => "0".to_owned(),
            [piece] => crate::error::excerpt(&self.text(piece)),
            pieces => format!("{} pieces", pieces.len()),
        };
        write!(f, "<Formula in ({}): {summary}>", self.parameters().join(", "))
    }
}
