//! Integer forms from a form in floats. They are guesses, which the caller checks.

use crate::number::Int;

/// A product this near to a whole number is taken for it.
const TOLERANCE: f64 = 1e-7;
/// A larger common denominator would show the errors of floats, magnified past the tolerance.
const MOST_DENOMINATOR: f64 = 1e7;
/// A rounded form has this many bits. They show most of what floats can see, and keep a search in machine words.
const ROUNDED_BITS: i32 = 26;

fn largest(form: &[f64]) -> f64 {
    form.iter().fold(f64::MIN_POSITIVE, |most, x| x.abs().max(most))
}

fn multiple(form: &[f64], factor: f64) -> Vec<Int> {
    form.iter().map(|x| Int::from((x * factor).round() as i64)).collect()
}

/// A multiple of the form, rounded.
pub(super) fn rounded(form: &[f64]) -> Vec<Int> {
    multiple(form, 2_f64.powi(ROUNDED_BITS) / largest(form))
}

/// The short integer form that this one seems to be a positive multiple of, if there is one.
pub(super) fn reconstructed(form: &[f64]) -> Option<Vec<Int>> {
    let unit = largest(form);
    let mut common = 1.0;
    for x in form {
        common *= denominator(x.abs() / unit * common, MOST_DENOMINATOR / common)?;
    }
    Some(multiple(form, common / unit))
}

/// The first denominator of the continued fraction of `x` that makes it about whole, up to `most`.
fn denominator(x: f64, most: f64) -> Option<f64> {
    let mut rest = x;
    let mut earlier = 0.0;
    let mut current = 1.0;
    while current <= most {
        if (x * current - (x * current).round()).abs() < TOLERANCE {
            return Some(current);
        }
        rest = 1.0 / rest.fract();
        (earlier, current) = (current, rest.floor() * current + earlier);
    }
    None
}
