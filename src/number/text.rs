//! Reading numbers from text, within the limits on digits and exponents.

use std::str::FromStr;

use dashu_int::IBig;

use super::{Int, Rational};
use crate::error::{Error, Result, excerpt};
use crate::limits;

fn digit_run(text: &[u8]) -> usize {
    text.iter().take_while(|c| c.is_ascii_digit()).count()
}

/// The length of the unsigned decimal, such as `12`, `.5` or `1.5e-3`, that starts `text`.
pub(crate) fn numeral_length(text: &str) -> usize {
    let text = text.as_bytes();
    let mut end = digit_run(text);
    if text.get(end) == Some(&b'.') {
        let decimals = digit_run(&text[end + 1..]);
        if end + decimals > 0 {
            end += 1 + decimals;
        }
    }
    if end > 0 && matches!(text.get(end), Some(b'e' | b'E')) {
        let start = end + 1 + usize::from(matches!(text.get(end + 1), Some(b'+' | b'-')));
        let exponent = digit_run(&text[start..]);
        if exponent > 0 {
            end = start + exponent;
        }
    }
    end
}

/// A decimal as an integer over a power of ten, if both fit 128 bits. Nearly all the numbers in
/// files do. The result is `None` for any other text.
fn short_parts(text: &str) -> Option<(i128, i128)> {
    let numeral = text.strip_prefix(['-', '+']).unwrap_or(text);
    let mut digits = 0_i128;
    let mut count = 0;
    let mut point = None;
    let mut exponent = 0_i32;
    for (index, byte) in numeral.bytes().enumerate() {
        match byte {
            b'0'..=b'9' if count < i128::MAX.ilog10() as i32 => {
                digits = 10 * digits + i128::from(byte - b'0');
                count += 1;
            }
            b'.' if point.is_none() => point = Some(count),
            b'e' | b'E' => {
                exponent = numeral[index + 1..].parse::<i8>().ok()?.into();
                break;
            }
            _ => return None,
        }
    }
    exponent -= point.map_or(0, |integer_part| count - integer_part);
    let scale = 10_i128.checked_pow(exponent.unsigned_abs()).filter(|_| count > 0)?;
    let digits = if text.starts_with('-') { -digits } else { digits };
    Some(if exponent < 0 { (digits, scale) } else { (digits.checked_mul(scale)?, 1) })
}

fn short_decimal(text: &str) -> Option<Rational> {
    short_parts(text).map(|(digits, scale)| Rational::ratio(&digits.into(), &scale.into()))
}

/// A row of numbers as [`Rational::homogeneous`] gives it, but not always in lowest terms. So a row
/// of decimals needs no gcd.
pub(crate) fn parse_row(words: &[impl AsRef<str>]) -> Result<Vec<Int>> {
    let short = || {
        let parts = words.iter().map(|word| short_parts(word.as_ref()));
        let parts: smallvec::SmallVec<[_; 8]> = parts.collect::<Option<_>>()?;
        let common = parts.iter().map(|&(_, scale)| scale).max()?;
        let over = |&(digits, scale): &(i128, i128)| match scale == common {
            true => Some(digits.into()),
            false => digits.checked_mul(common / scale).map(Int::from),
        };
        parts.iter().chain([&(common, common)]).map(over).collect::<Option<Vec<_>>>()
    };
    let general = || words.iter().map(|word| word.as_ref().parse()).collect::<Result<Vec<_>>>();
    short().map_or_else(|| Rational::homogeneous(&general()?), Ok)
}

/// A signed decimal, or `None` if `text` is something else.
fn decimal(text: &str) -> Result<Option<Rational>> {
    let text = text.trim();
    if let Some(short) = short_decimal(text) {
        return Ok(Some(short));
    }
    let negative = text.starts_with('-');
    let numeral = text.strip_prefix(['-', '+']).unwrap_or(text);
    if numeral.is_empty() || numeral_length(numeral) != numeral.len() {
        return Ok(None);
    }
    let (mantissa, exponent) = numeral.split_once(['e', 'E']).unwrap_or((numeral, "0"));
    let exponent = exponent.parse::<isize>().ok().filter(|e| e.unsigned_abs() <= limits::EXPONENT);
    let exponent = exponent.ok_or_else(|| {
        let text = excerpt(text);
        let limit = limits::EXPONENT;
        Error::limit(format!("the exponent of {text} is past the limit of {limit}"))
    })?;
    let (integer_part, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    if integer_part.len() + decimals.len() > limits::DIGITS {
        return Err(limits::too_many_digits());
    }
    let Ok(digits) = [integer_part, decimals].concat().parse::<IBig>() else {
        return Ok(None);
    };
    let digits = Int::from_big(if negative { -digits } else { digits });
    let exponent = exponent - decimals.len() as isize;
    let scale = Int::from(10).pow(exponent.unsigned_abs());
    Ok(Some(if exponent < 0 { Rational::ratio(&digits, &scale) } else { (digits * scale).into() }))
}

impl FromStr for Rational {
    type Err = Error;

    /// Reads an integer, a decimal such as `-1.5e3`, or a quotient such as `7/3`, exactly.
    fn from_str(text: &str) -> Result<Self> {
        if let Some(short) = short_decimal(text) {
            return Ok(short);
        }
        if text.contains('\u{2212}') {
            return text.replace('\u{2212}', "-").parse();
        }
        let (above, below) = text.split_once('/').unwrap_or((text, "1"));
        let (Some(above), Some(below)) = (decimal(above)?, decimal(below)?) else {
            return Err(Error::input(format!(
                "{:?} is not a number; write one like 3, -7/2, 0.25 or 1e6",
                excerpt(text)
            )));
        };
        if below.is_zero() {
            return Err(Error::input(format!("{:?} has a zero denominator", excerpt(text))));
        }
        (above / below).within_limit()
    }
}

impl FromStr for Int {
    type Err = Error;

    /// Reads any text that [`Rational`] reads as a whole number.
    fn from_str(text: &str) -> Result<Self> {
        match text.parse::<Rational>()?.into_parts() {
            (integer_part, denominator) if denominator.is_one() => Ok(integer_part),
            _ => Err(Error::input(format!("{:?} is not an integer", excerpt(text)))),
        }
    }
}
