//! Prints the integer hull of the relations on the command line, or of a triangle.
//!
//! `cargo run --example hull -- "x >= 0, y >= 0, z >= 0, 2x + 3y + 5z <= 10"`

use inthull::{PolyhedralSet, Result};

const TRIANGLE: &str = "2x + 5y <= 64, 7x + 5y >= 20, 3x - 6y <= -7";

fn main() -> Result<()> {
    let text = std::env::args().nth(1);
    let set: PolyhedralSet = text.as_deref().unwrap_or(TRIANGLE).parse()?;
    let hull = set.integer_hull()?;
    println!("vertices: {:?}", hull.vertices()?);
    println!("rays: {:?}", hull.rays()?);
    println!("lines: {:?}", hull.lines()?);
    println!("relations: {}", hull.relations()?.join(", "));
    Ok(())
}
