//! Operations on rows of integers.

use dashu_int::IBig;
use smallvec::SmallVec;

use super::arithmetic::{big_product, word_gcd};
use super::wide::StackSum;
use super::{Int, Integer};

/// The scalar product. It stops at the end of the shorter row.
#[inline(always)]
pub(crate) fn dot(a: &[Int], b: &[Int]) -> Int {
    #[inline(always)]
    fn wide(a: &[Int], b: &[Int]) -> Option<i128> {
        a.iter().zip(b).try_fold(0_i128, |sum, (x, y)| {
            sum.checked_add(i128::from(x.small()?) * i128::from(y.small()?))
        })
    }
    #[cold]
    fn big(a: &[Int], b: &[Int]) -> Int {
        signed_sum(a.iter().zip(b).map(|(x, y)| (x, y, false)))
    }
    wide(a, b).map_or_else(|| big(a, b), Int::from)
}

/// The sum of some products of long numbers, each with whether it is subtracted.
#[inline]
pub(crate) fn signed_sum<'a>(terms: impl Iterator<Item = (&'a Int, &'a Int, bool)> + Clone) -> Int {
    let terms = terms.filter(|(x, y, _)| !x.is_zero() && !y.is_zero());
    StackSum::of(terms.clone()).unwrap_or_else(|| {
        Int::from_big(terms.fold(IBig::ZERO, |sum, (x, y, is_subtracted)| match is_subtracted {
            true => sum - big_product(x, y),
            false => sum + big_product(x, y),
        }))
    })
}

pub(crate) fn is_zero(row: &[Int]) -> bool {
    row.iter().all(Int::is_zero)
}

/// The index of the first non-zero entry.
pub(crate) fn leading(row: &[Int]) -> Option<usize> {
    row.iter().position(|x| !x.is_zero())
}

/// The nonzero coefficients of an affine form, each after its column.
#[inline]
pub(crate) fn terms(form: &[Int]) -> impl Iterator<Item = (usize, &Int)> + Clone {
    form[..form.len() - 1].iter().enumerate().filter(|(_, x)| !x.is_zero())
}

pub(crate) fn negate(row: &mut [Int]) {
    row.iter_mut().for_each(Int::negate);
}

pub(crate) fn negated(row: &[Int]) -> Vec<Int> {
    row.iter().map(|x| -x).collect()
}

/// The row of `width` entries that has a one at `index` and zeros elsewhere.
pub(crate) fn unit(width: usize, index: usize) -> Vec<Int> {
    (0..width).map(|i| i64::from(i == index).into()).collect()
}

/// About how much memory the row takes.
pub(crate) fn bytes(row: &[Int]) -> usize {
    row.iter().map(Int::bytes).sum()
}

/// `row += factor * other`.
#[inline]
pub(crate) fn add_multiple(row: &mut [Int], factor: &Int, other: &[Int]) {
    if !factor.is_zero() {
        row.iter_mut().zip(other).for_each(|(x, y)| x.add_product(factor, y));
    }
}

/// The greatest common divisor of the entries.
pub(crate) fn content(row: &[Int]) -> Int {
    // The last entry of a point is its denominator, which is mostly 1 or a power of two. Starting
    // from two entries saves a copy of the first.
    let [first, rest @ .., last] = row else {
        return row.first().map(Int::abs).unwrap_or_default();
    };
    let mut common = last.gcd(first);
    for x in rest {
        if common.is_one() {
            break;
        }
        common = common.gcd(x);
    }
    common
}

/// Divides each entry by a positive `divisor`, rounding down.
pub(crate) fn divide(row: &mut [Int], divisor: &Int) {
    if !divisor.is_one() {
        row.iter_mut().for_each(|x| *x = x.div_floor(divisor));
    }
}

/// Divides each entry by a common `divisor` of them all.
pub(crate) fn divide_exactly(row: &mut [Int], divisor: &Int) {
    if !divisor.is_one() {
        row.iter_mut().for_each(|x| *x = x.div_exact(divisor));
    }
}

/// Makes the entries coprime. A zero row stays as it is.
pub(crate) fn make_primitive(row: &mut [Int]) {
    let common = content(row);
    if !common.is_zero() {
        divide_exactly(row, &common);
    }
}

/// As [`make_primitive`], in machine words.
#[inline]
pub(crate) fn make_words_primitive(row: &mut [i64]) {
    // Most rows have an entry of 1, and starting from the smallest entry finds that at once.
    let mut common = row.iter().map(|x| x.unsigned_abs()).filter(|&x| x > 0).min().unwrap_or(1);
    for x in row.iter().filter(|&&x| x != 0) {
        if common == 1 {
            return;
        }
        common = word_gcd(common, x.unsigned_abs());
    }
    row.iter_mut().for_each(|x| *x /= common as i64);
}

/// Rounds an inequality `h . x + c >= 0` to the tightest one with the same integer points.
/// Returns `Some(holds)` if it has no variable.
pub(crate) fn tighten(row: &mut [Int]) -> Option<bool> {
    let last = row.len() - 1;
    let common = content(&row[..last]);
    if common.is_zero() {
        return Some(!row[last].is_negative());
    }
    divide(row, &common);
    None
}

/// Sets `out` to the primitive row along `p * a - q * b`.
///
/// This is the inner loop of convex hulls and of Fourier-Motzkin elimination. There the products
/// often exceed 64 bits while the primitive result does not.
pub(crate) fn combine(out: &mut [Int], p: &Int, a: &[Int], q: &Int, b: &[Int]) {
    if combine_words(out, p, a, q, b).is_none() {
        for ((out, x), y) in out.iter_mut().zip(a).zip(b) {
            *out = Int::cross(p, x, q, y);
        }
        make_primitive(out);
    }
}

/// As [`combine`], if all the operands are machine words.
pub(crate) fn combine_words(out: &mut [Int], p: &Int, a: &[Int], q: &Int, b: &[Int]) -> Option<()> {
    let p = i128::from(p.small()?);
    let q = i128::from(q.small()?);
    let mut wide = SmallVec::<[i128; 12]>::new();
    let mut common = 0_u128;
    for (x, y) in a.iter().zip(b) {
        let entry = p * i128::from(x.small()?) - q * i128::from(y.small()?);
        if common != 1 {
            common = wide_gcd(common, entry.unsigned_abs());
        }
        wide.push(entry);
    }
    let common = i128::try_from(common.max(1)).ok()?;
    for (out, &entry) in out.iter_mut().zip(&wide) {
        *out = match (i64::try_from(entry), i64::try_from(common)) {
            (_, Ok(1)) => entry.into(),
            (Ok(entry), Ok(common)) => (entry / common).into(),
            _ => (entry / common).into(),
        };
    }
    Some(())
}

#[inline]
fn wide_gcd(mut a: u128, mut b: u128) -> u128 {
    loop {
        match (u64::try_from(a), u64::try_from(b)) {
            (Ok(a), Ok(b)) => return word_gcd(a, b).into(),
            _ if b == 0 => return a,
            _ => (a, b) = (b, a % b),
        }
    }
}

/// The lexicographic order of homogeneous points.
#[inline(always)]
pub(crate) fn lexicographic<T: Integer>(p: &[T], q: &[T]) -> std::cmp::Ordering {
    let last = p.len() - 1;
    let v = &p[last];
    let w = &q[last];
    for (x, y) in p[..last].iter().zip(q) {
        let order = if v == w { x.cmp(y) } else { T::cross_sign(x, w, y, v) };
        if order.is_ne() {
            return order;
        }
    }
    std::cmp::Ordering::Equal
}

/// The entries of a homogeneous `row` at `columns`, and then its last.
pub(crate) fn select(row: &[Int], columns: &[usize]) -> Vec<Int> {
    columns.iter().map(|&j| &row[j]).chain(row.last()).cloned().collect()
}

/// The inverse of [`select`], with zeros in the other columns of `width`.
pub(crate) fn spread(row: &[Int], columns: &[usize], width: usize) -> Vec<Int> {
    let mut wide = vec![Int::ZERO; width];
    columns.iter().chain([&(width - 1)]).zip(row).for_each(|(&j, x)| wide[j] = x.clone());
    wide
}
