//! The number of integer points. This file only chooses the method.

use super::list::finite;
use super::{Envelope, Nest, Step, System, Walk, Winner, barvinok, faster_of};
use crate::convex::{Shape, polygon};
use crate::error::Result;
use crate::number::Int;

pub(crate) fn count(shape: &Shape) -> Result<Int> {
    if let Some(points) = shape.planar_points()
        && let ring @ [_, _, _, ..] = &polygon::ring(points)?[..]
    {
        return Envelope::of_ring(ring)?.count();
    }
    let Some(system) = finite(System::of(shape)?)? else {
        return Ok(Int::ZERO);
    };
    if system.dimension() == 0 {
        return Ok(Int::ONE);
    }
    if system.dimension() == 2
        && let Some(envelope) = Envelope::of_inequalities(system.rows.rows())?
    {
        return envelope.count();
    }
    let Some(mut walk) = Nest::new(&system.rows)?.map(Walk::new) else {
        return Ok(Int::ZERO);
    };
    let estimate = walk.estimate()? * walk.step_cost();
    match faster_of(estimate, || by_lines(&mut walk), || barvinok::count(&system))? {
        Winner::Walk(count) | Winner::Search(count) => Ok(count),
    }
}

fn by_lines(walk: &mut Walk) -> Result<Int> {
    walk.restart();
    let mut total = Int::ZERO;
    loop {
        match walk.step()? {
            Step::Line(last) => {
                total += last - &walk.position()[walk.position().len() - 1] + Int::ONE
            }
            Step::DeadEnd(_) => {}
            Step::Done => return Ok(total),
        }
    }
}
