//! Arithmetic, against the primitive types and their parsers.

use inthull::{ErrorKind, Int, PolyhedralSet, Rational, Result};
use num_traits::{CheckedRem, Euclid, FromPrimitive, Num, Pow, Signed, ToPrimitive};
use proptest::prelude::*;

mod brute;

/// Values on both sides of the word boundaries.
fn crowded() -> impl Strategy<Value = i128> {
    let sizes = prop::sample::select(vec![0, 5, 31, 63, 64, 100]);
    (sizes, -3..=3_i128, any::<bool>())
        .prop_map(|(bits, step, flip)| ((1 << bits) + step) * if flip { -1 } else { 1 })
}

proptest! {
    #![proptest_config(brute::config(3_000))]

    #[test]
    fn integers_divide_as_the_primitive_ones_do(a in crowded(), b in crowded()) {
        let (x, y) = (Int::from(a), Int::from(b));
        prop_assert_eq!(x.checked_div(&y), a.checked_div(b).map(Int::from));
        prop_assert_eq!(x.checked_rem(&y), a.checked_rem(b).map(Int::from));
        if b != 0 {
            prop_assert_eq!(x.div_rem_euclid(&y), (a.div_euclid(b).into(), a.rem_euclid(b).into()));
        }
        prop_assert_eq!([x.abs(), y.signum()].iter().sum::<Int>(), (a.abs() + b.signum()).into());
        prop_assert_eq!(u64::try_from(&x).ok(), u64::try_from(a).ok());
        prop_assert_eq!(i32::try_from(y).ok(), i32::try_from(b).ok());
        prop_assert_eq!(x.to_f64(), a as f64);
    }

    #[test]
    fn fractions_follow_the_schoolbook(a in -99..99_i64, b in 1..99_i64, c in -99..99_i64, d in 1..99_i64) {
        let (x, y) = (Rational::new(a, b)?, Rational::new(c, d)?);
        prop_assert_eq!(&x + &y, Rational::new(a * d + c * b, b * d)?);
        prop_assert_eq!(&x - &y, Rational::new(a * d - c * b, b * d)?);
        prop_assert_eq!([&x, &y].into_iter().product::<Rational>(), Rational::new(a * c, b * d)?);
        prop_assert_eq!(x.checked_div(&y), Rational::new(a * d, b * c).ok());
        prop_assert_eq!(x.checked_rem(&y), (a * d).checked_rem(c * b).map(|r| Rational::new(r, b * d)).transpose()?);
        prop_assert_eq!((x.floor(), x.ceil()), (a.div_euclid(b).into(), (-(-a).div_euclid(b)).into()));
        prop_assert_eq!((x.to_i64(), x.to_f64()), (Some(a / b), a as f64 / b as f64));
    }

    #[test]
    fn a_float_is_the_nearest_one(digits in any::<i64>(), exponent in -345..310_i32) {
        let text = format!("{digits}e{exponent}");
        prop_assert_eq!(text.parse::<Rational>()?.to_f64(), text.parse::<f64>()?);
    }
}

#[test]
fn floats_at_ties_and_at_the_ends_of_the_range() -> Result<()> {
    let ends = ["0", "9007199254740993", "9007199254740995", "2.4e-324", "2.5e-324", "1e-9999"];
    let more =
        ["2.2250738585072012e-308", "1.7976931348623158e308", "1.7976931348623159e308", "-1e9999"];
    for text in ends.into_iter().chain(more) {
        assert_eq!(Ok(text.parse::<Rational>()?.to_f64()), text.parse::<f64>());
    }
    Ok(())
}

#[test]
fn generic_code_takes_both_types() -> Result<()> {
    fn gauss<T: Num + Signed + FromPrimitive + Pow<u32, Output = T>>() -> Option<T> {
        Some((T::from_str_radix("-ff", 16).ok()? + T::from_f64(2.5)?).abs().pow(2))
    }
    assert_eq!(
        (gauss(), gauss()),
        (Some(Int::from(253 * 253)), Some(Rational::new(505 * 505, 4)?))
    );
    assert_eq!(format!("{:>6}|{:+}", Rational::new(-1, 2)?, Rational::new(1, 3)?), "  -1/2|+1/3");
    Ok(())
}

#[test]
fn vertices_come_in_the_type_that_is_asked_for() -> Result<()> {
    let set: PolyhedralSet = "1/2 <= x <= 300".parse()?;
    let hull = set.integer_hull()?;
    assert_eq!(hull.vertices_as::<u16>()?, [[1], [300]]);
    assert_eq!(hull.vertices_as::<u8>().map_err(|error| error.kind()), Err(ErrorKind::Limit));
    let fractional = set.vertices_as::<Int>().map_err(|error| error.to_string());
    assert_eq!(fractional, Err("vertices[0]: 1/2 is not an integer".to_owned()));
    assert_eq!(set.integer_maximum(vec![2])?, set.integer_maximum(format!("{}x", 2))?);
    Ok(())
}
