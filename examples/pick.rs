//! Computing with the results: Pick's theorem on a hull, and what rounding costs an optimum.
//!
//!     cargo run --example pick

use inthull::{Int, PolyhedralSet, Rational, Result};

fn main() -> Result<()> {
    let set: PolyhedralSet = "2x + 5y <= 64, 7x + 5y >= 20, 3x - 6y <= -7".parse()?;
    let hull = set.integer_hull()?;
    println!("the hull of {set}\nis {hull}");

    // The shoelace formula, in machine integers.
    let ring = hull.vertices_as::<i64>()?;
    let edges = ring.iter().zip(ring.iter().cycle().skip(1));
    let area = Rational::new(edges.map(|(p, q)| p[0] * q[1] - p[1] * q[0]).sum::<i64>(), 2)?;
    let share = &area / set.volume()?;
    println!("it covers {share} of the set, or {:.1}%", 100.0 * share.to_f64());

    // The edges' counts take each vertex twice.
    let on_edges = hull.facets()?.into_iter().map(|edge| edge.count_integer_points());
    let boundary = on_edges.sum::<Result<Int>>()? - Int::from(ring.len());
    let by_pick = area + Rational::new(boundary, 2)? + Rational::from(1);
    println!("Pick's theorem gives {by_pick} points");
    assert_eq!(Int::try_from(by_pick)?, set.count_integer_points()?);

    let profit = vec![3, 2];
    let value =
        |x: &Vec<Rational>| x.iter().zip(&profit).map(|(x, &c)| x * Rational::from(c)).sum();
    let relaxed: Rational = set.vertices()?.iter().map(value).max().unwrap_or_default();
    let best = set.integer_maximum(&profit)?.value;
    println!(
        "3x + 2y reaches {relaxed}, so at most {} in integers, and in fact {best}",
        relaxed.floor()
    );
    Ok(())
}
