//! The distinct images of a problem's points on some integer coordinates, as a system that a loop
//! nest can list.
//!
//! The kept coordinates go first. The continuous ones are eliminated, and the equations are solved
//! in a basis that keeps the order. The system's first variables then tell the images apart, and
//! the others are *hidden*. A hidden variable that has an exact shadow is eliminated too (Pugh
//! 1991).

use super::infinitely_many;
use crate::error::Result;
use crate::linalg::Echelon;
use crate::linalg::SparseRow;
use crate::number::vector;
use crate::optimise::Optimiser;
use crate::polyhedron::{Constraints, Polyhedron};
use crate::problem::cheapest_exact_shadow;
use crate::problem::{Problem, System};

pub(crate) struct ImageSystem {
    /// A bounded system whose lexicographic order is that of the images. An image is a prefix of a
    /// point.
    pub(crate) system: System,
    /// The number of its variables that are not hidden.
    pub(crate) visible: usize,
}

/// Bounded constraints with the same images on the first `kept` coordinates. The result is `None`
/// if the images can be unbounded.
///
/// Long integer steps into the recession cone satisfy each row that is not constant on that cone.
/// Without those rows the cone becomes lines, and one period of the lines is enough.
fn bounded(polyhedron: &Polyhedron, kept: usize) -> Result<Option<Constraints>> {
    let mut constraints = polyhedron.any_constraints()?.clone();
    if let Some(implicit) = polyhedron.recession_cone(false)?.implicit_equations()? {
        let equations = Echelon::of(polyhedron.ambient() + 1, implicit.equations.rows())?;
        let last = polyhedron.ambient();
        let mut span = equations.kernel();
        span.retain(|direction| direction[last].is_zero())?;
        if span.rows().any(|direction| !vector::is_zero(&direction[..kept])) {
            return Ok(None);
        }
        constraints.inequalities.retain(|row| vector::is_zero(&span.apply(row)))?;
        constraints.keep_one_period(&constraints.lines()?);
    }
    Ok(Some(constraints))
}

impl ImageSystem {
    /// The result is `None` if there is seen to be no image. It fails if there are infinitely many.
    pub(crate) fn new(problem: &Problem) -> Result<Option<Self>> {
        let kept = problem.kept();
        let hidden = problem.hidden().into_iter().filter(|&column| problem.is_integer(column));
        let mut order = kept.clone();
        order.extend(hidden.chain(problem.continuous().iter().copied()));
        let ordered =
            Polyhedron::from(problem.relaxation.any_constraints()?.clone()).project(&order)?;
        let constraints = match ordered.is_bounded()? {
            true => Some(ordered.any_constraints()?.clone()),
            false => bounded(&ordered, kept.len())?,
        };
        let Some(constraints) = constraints else {
            return if Optimiser::new(problem)?.has_point()? {
                Err(infinitely_many())
            } else {
                Ok(None)
            };
        };
        let shadow = shadow_on_first(problem.integers().count(), constraints)?;
        let Some(system) = System::in_order(&shadow.into())? else {
            return Ok(None);
        };
        Self { visible: system.visible(kept.len()), system }.without_exact_shadows()
    }

    /// Eliminates the hidden variables that have an exact shadow, the cheapest first.
    fn without_exact_shadows(self) -> Result<Option<Self>> {
        let Self { mut system, visible } = self;
        loop {
            let rows = system.rows.map_rows(SparseRow::of)?;
            let Some(variable) = cheapest_exact_shadow(&rows, visible..system.dimension()) else {
                return Ok(Some(Self { system, visible }));
            };
            let Some(smaller) = system.without(variable)? else {
                return Ok(None);
            };
            system = smaller;
        }
    }
}

/// The rational projection of some constraints onto their first `count` coordinates.
fn shadow_on_first(count: usize, constraints: Constraints) -> Result<Constraints> {
    let last = constraints.equations.width() - 1;
    let Constraints { inequalities, equations } =
        constraints.eliminating(&Vec::from_iter(count..last))?;
    let columns: Vec<_> = (0..count).chain([last]).collect();
    Ok(Constraints {
        inequalities: inequalities.columns(&columns),
        equations: equations.columns(&columns),
    })
}
