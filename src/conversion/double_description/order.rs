//! The order in which the double description method inserts generators, which decides its time.
//!
//! A good order finishes the hull of one face before it goes on to the next dimension. The
//! insertions in the top dimensions cost the most, so the faces are chosen to leave those the
//! fewest generators. For F known facets and n generators, that takes O(F n / 64) operations for
//! each dimension.

use crate::error::Result;
use crate::number::bits;
use crate::run;

/// An order for `count` rows, given the set of rows on each of some `facets`.
pub(crate) fn order_by_faces<'a>(
    count: usize,
    facets: impl Iterator<Item = &'a [u64]>,
) -> Result<Vec<usize>> {
    let facets: Vec<_> = facets.collect();
    let mut face = vec![0; bits::words(count)];
    (0..count).for_each(|row| bits::insert(&mut face, row));

    // Build a flag of faces: each is the largest proper part of the last that a facet cuts out.
    let mut flag = Vec::new();
    loop {
        run::spend(facets.len() * face.len())?;
        let size = bits::count(&face);
        let cutting = facets
            .iter()
            .map(|&facet| (bits::count_common(&face, facet), facet))
            .filter(|(held, _)| (1..size).contains(held));
        let Some((_, fullest)) = cutting.rev().max_by_key(|(held, _)| *held) else {
            break;
        };
        face.iter_mut().zip(fullest).for_each(|(a, b)| *a &= b);
        flag.push(fullest);
    }
    // Sort the rows by a key with a bit for each facet of the flag that they are not on. The first
    // facet has the highest bit.
    run::spend(count * run::cost::scan(flag.len()) + run::cost::sort(count))?;
    let key = |row: usize| {
        flag.iter()
            .take(u128::BITS as usize)
            .fold(0_u128, |key, facet| key << 1 | u128::from(!bits::has(facet, row)))
    };
    let mut order: Vec<_> = (0..count).collect();
    order.sort_by_cached_key(|&row| key(row));
    Ok(order)
}
