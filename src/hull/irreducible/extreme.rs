//! Which of some nonnegative points are vertices of their hull.
//!
//! A combination of nonnegative vectors has the union of their supports. So a point is tested
//! against only the points and rays whose support lies inside its own, by a linear program in as
//! many dimensions as that support has. They are found in a list that is sorted by support, which
//! serves as a trie.

use super::Terms;
use crate::error::Result;
use crate::linalg::Matrix;
use crate::lp::ConicSpan;
use crate::number::Int;
use crate::run::{self, cost};

/// The width of the linear program that the work of a test is reckoned by. Few supports are larger.
const USUAL_WIDTH: usize = 8;

struct Generator {
    terms: Terms,
    is_point: bool,
}

impl Generator {
    fn support(&self) -> impl Iterator<Item = usize> {
        self.terms.iter().map(|&(variable, _)| variable)
    }

    /// The homogeneous row in the variables of a larger `support`.
    fn row(&self, support: &[usize]) -> Vec<Int> {
        let mut row = vec![Int::ZERO; support.len() + 1];
        for &(variable, value) in &self.terms {
            row[support.partition_point(|&other| other < variable)] = value.into();
        }
        row[support.len()] = i64::from(self.is_point).into();
        row
    }
}

/// Calls `found` with each of the `sorted` generators that has only `allowed` variables after its
/// first `depth`. They must agree in those first variables.
fn for_each_within<'a>(
    sorted: &[&'a Generator],
    depth: usize,
    allowed: &[usize],
    found: &mut impl FnMut(&'a Generator),
) {
    let next = |generator: &Generator| generator.terms.get(depth).map(|&(variable, _)| variable);
    let (ended, mut rest) = sorted.split_at(sorted.partition_point(|x| next(x).is_none()));
    ended.iter().for_each(|generator| found(generator));
    for (place, &variable) in allowed.iter().enumerate() {
        if rest.is_empty() {
            break;
        }
        run::charge(cost::scan(4 * rest.len().ilog2() as usize));
        rest = &rest[rest.partition_point(|x| next(x) < Some(variable))..];
        let same = &rest[..rest.partition_point(|x| next(x) == Some(variable))];
        for_each_within(same, depth + 1, &allowed[place + 1..], found);
    }
}

/// The vertices of the hull of distinct `points`, plus the cone of the `rays`.
pub(super) fn vertices(points: Vec<Terms>, rays: Vec<Terms>) -> Result<Vec<Terms>> {
    let count = points.len();
    let generator = |(index, terms)| Generator { terms, is_point: index < count };
    let all: Vec<_> = points.into_iter().chain(rays).enumerate().map(generator).collect();
    let mut sorted: Vec<_> = all.iter().collect();
    run::sort_by(&mut sorted, &|a, b| a.support().cmp(b.support()))?;

    let is_vertex = |index: usize| {
        let point = &all[index];
        let support: Vec<_> = point.support().collect();
        let mut others = Matrix::new(support.len() + 1);
        for_each_within(&sorted, 0, &support, &mut |other| {
            others.extend((!std::ptr::eq(other, point)).then(|| other.row(&support)));
        });
        run::spend(others.len() * cost::row(8 * others.width()))?;
        Ok(!ConicSpan::new(&others, 0)?.holds(&point.row(&support))?)
    };
    let are_vertices = run::map_each(count, cost::program(USUAL_WIDTH, USUAL_WIDTH), is_vertex)?;
    let kept = all.into_iter().zip(are_vertices).filter(|(_, is_vertex)| *is_vertex);
    Ok(kept.map(|(generator, _)| generator.terms).collect())
}
