//! The order in which the double description method takes points, which decides its time.
//!
//! A lexicographic order finishes the hull of one face before it goes on to the next dimension. The
//! insertions in the top dimensions are the dear ones, so the coordinates are ranked to leave those the
//! fewest points. That takes O(n d^2) comparisons at worst, and O(n d) if the faces shrink quickly.
//!
//! Once some facets are known, they serve better than a box's sides, and do not depend on the coordinates.

use std::cmp::Ordering;

use crate::error::Result;
use crate::lattice::Matrix;
use crate::number::{Int, bits};
use crate::run;

/// One end of a coordinate's range.
#[derive(Clone, Copy)]
struct BoxSide {
    column: usize,
    is_upper: bool,
}

/// A side for each coordinate of integer points. Each holds the most of those on all the earlier ones.
fn fullest_sides(points: &Matrix) -> Result<Vec<BoxSide>> {
    let mut face: Vec<_> = points.rows().collect();
    let mut sides = Vec::new();
    let mut open: Vec<_> = (0..points.width() - 1).collect();
    while let Some(&first) = face.first() {
        // For each coordinate, both ends and the number of points at each.
        let mut ends: Vec<[(&Int, usize); 2]> = open.iter().map(|&j| [(&first[j], 0); 2]).collect();
        for point in &face {
            run::spend(run::cost::row(2 * open.len()))?;
            for (&column, ends) in open.iter().zip(&mut ends) {
                for (end, outwards) in ends.iter_mut().zip([Ordering::Less, Ordering::Greater]) {
                    match point[column].cmp(end.0) {
                        Ordering::Equal => end.1 += 1,
                        order if order == outwards => *end = (&point[column], 1),
                        _ => {}
                    }
                }
            }
        }
        let Some((place, &(end, _))) =
            ends.as_flattened().iter().enumerate().rev().max_by_key(|(_, end)| end.1)
        else {
            break;
        };
        let column = open.remove(place / 2);
        face.retain(|point| point[column] == *end);
        sides.push(BoxSide { column, is_upper: place % 2 == 1 });
    }
    Ok(sides)
}

/// The order for rows that are sorted already. Only that of integer points changes.
pub(crate) fn order_by_box(rows: &Matrix) -> Result<Vec<usize>> {
    let mut order: Vec<_> = (0..rows.len()).collect();
    if rows.rows().all(|row| row[row.len() - 1].is_one()) {
        let sides = fullest_sides(rows)?;
        run::sort_by(&mut order, &|&i, &j| {
            let a = &rows[i];
            let b = &rows[j];
            let Some(side) = sides.iter().find(|side| a[side.column] != b[side.column]) else {
                return Ordering::Equal;
            };
            let order = a[side.column].cmp(&b[side.column]);
            if side.is_upper { order.reverse() } else { order }
        })?;
    }
    Ok(order)
}

/// The order for `count` rows, given those on some `facets`.
/// It is lexicographic along the faces that each next fullest facet cuts out of the last.
pub(crate) fn order_by_faces<'a>(
    count: usize,
    facets: impl Iterator<Item = &'a [u64]>,
) -> Result<Vec<usize>> {
    let facets: Vec<_> = facets.collect();
    let mut face = vec![0; bits::words(count)];
    (0..count).for_each(|row| bits::insert(&mut face, row));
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
    // A row's key has a bit for each facet of the flag that it is off, the first one highest.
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
