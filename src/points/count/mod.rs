//! The number of integer points. This file only chooses the method.

mod barvinok;
mod images;
mod lines;
mod product;
mod todd;

pub(crate) use images::count_images;

use super::list::finite;
use super::{Envelope, System, Walk};
use crate::convex::{Constraints, Shape};
use crate::error::Result;
use crate::number::Int;
use crate::run::{Estimate, Method, first_to_finish};

pub(crate) fn count(shape: &Shape) -> Result<Int> {
    if let Some(envelope) = Envelope::of_shape(shape)? {
        return envelope.count();
    }
    let Some(system) = finite(System::of(shape)?)? else {
        return Ok(Int::ZERO);
    };
    let factors = product::independent_parts(&system.rows);
    if factors.len() != 1 {
        return factors.into_iter().try_fold(Int::ONE, |product, rows| {
            Ok(product * count(&Constraints::of_inequalities(rows).into())?)
        });
    }
    if let Some(envelope) = Envelope::of_system(&system)? {
        return envelope.count();
    }
    let Some(mut walk) = Walk::new(&system.rows)? else {
        return Ok(Int::ZERO);
    };
    let estimate = walk.sample()?.steps * walk.step_cost();
    first_to_finish(&mut [
        Method { estimate: Estimate::About(estimate), run: &mut || lines::count(&mut walk) },
        Method { estimate: Estimate::Unknown, run: &mut || barvinok::count(&system) },
    ])
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::{PolyhedralSet, brute};

    proptest! {
        #![proptest_config(brute::config(300))]

        #[test]
        fn each_method_agrees_with_brute_force((dimension, rows) in brute::systems()) {
            let expected = Int::from(brute::points(dimension, &rows).len());
            let Some(system) = System::of(&PolyhedralSet::from_inequalities(dimension, &rows)?.shape)? else {
                prop_assert!(expected.is_zero());
                return Ok(());
            };
            prop_assert_eq!(&barvinok::count(&system)?, &expected);
            if system.dimension() > 0 {
                let by_lines = Walk::new(&system.rows)?.map(|mut walk| lines::count(&mut walk));
                prop_assert_eq!(by_lines.transpose()?.unwrap_or_default(), expected);
            }
        }
    }
}
