//! Searches near a known point, in which only the variables within a few rows of one column may
//! move.
//!
//! In a large sparse model such a search is tiny. Its point differs from the known one in few
//! coordinates, so the span of many such points has short equations. The best points of the whole
//! model would make those dense and long, and each would be a hard objective for the next search.

use std::collections::{BTreeMap, BTreeSet};

use crate::error::Result;
use crate::linalg::SparseRow;
use crate::number::{Int, Rational, vector};
use crate::optimise::Optimiser;
use crate::polyhedron::SparseConstraints;
use crate::problem::Problem;

/// A neighbourhood has at most the model's variables divided by this. A larger one would save
/// little.
const MIN_RATIO: usize = 2;
/// In a model with fewer variables than this, the searches and the equations are small anyway.
const MIN_VARIABLES: usize = 32;

pub(super) struct Neighbourhoods {
    /// The rows that contain each column, each with whether it is an equation.
    uses: Vec<Vec<(usize, bool)>>,
}

fn row_of(rows: &SparseConstraints, (index, is_equation): (usize, bool)) -> &SparseRow {
    if is_equation { &rows.equations[index] } else { &rows.inequalities[index] }
}

impl Neighbourhoods {
    /// The result is `None` if the problem is small, has no rows, or hides a column.
    pub(super) fn new(problem: &Problem) -> Option<Self> {
        let rows = problem.relaxation.given_sparse()?;
        if rows.dimension < MIN_VARIABLES || !problem.kept().into_iter().eq(0..rows.dimension) {
            return None;
        }
        let mut uses = vec![Vec::new(); rows.dimension];
        for (list, is_equation) in [(&rows.inequalities, false), (&rows.equations, true)] {
            for (index, row) in list.iter().enumerate() {
                row.columns().for_each(|column| uses[column].push((index, is_equation)));
            }
        }
        Some(Self { uses })
    }

    /// A point of the `problem` on which a `form` does not vanish, if one is found near `base`,
    /// where it does. The neighbourhood grows around the form's last column, by one ring of rows at
    /// a time.
    pub(super) fn off(
        &self,
        problem: &Problem,
        base: &[Int],
        form: &[Int],
    ) -> Result<Option<Vec<Int>>> {
        let rows = problem.rows()?;
        let mut columns = Vec::from_iter(vector::terms(form).last().map(|(column, _)| column));
        loop {
            let used: BTreeSet<_> = columns.iter().flat_map(|&column| &self.uses[column]).collect();
            let local = used.iter().map(|&&row| (row_of(rows, row), row.1));
            if let found @ Some(_) = search(problem, &columns, local.clone(), base, form)? {
                return Ok(found);
            }
            let wider = BTreeSet::from_iter(local.flat_map(|(row, _)| row.columns()));
            if wider.len() <= columns.len() || MIN_RATIO * wider.len() > rows.dimension {
                return Ok(None);
            }
            columns = wider.into_iter().collect();
        }
    }
}

/// A point on which a `form` does not vanish, and that differs from `base` only in some `columns`.
/// The `rows` are all that contain those.
fn search<'a>(
    problem: &Problem,
    columns: &[usize],
    rows: impl Iterator<Item = (&'a SparseRow, bool)>,
    base: &[Int],
    form: &[Int],
) -> Result<Option<Vec<Int>>> {
    let denominator = &base[problem.dimension()];
    let places: BTreeMap<_, _> = columns.iter().copied().zip(0..).collect();
    let with_rest_fixed = |row: &SparseRow| {
        let mut local = SparseRow::constant(&row.constant * denominator);
        for (column, x) in row.terms() {
            match places.get(&column) {
                Some(&place) => local.terms.push((place, x * denominator)),
                None => local.constant.add_product(x, &base[column]),
            }
        }
        local
    };
    let mut local = SparseConstraints::new(columns.len());
    rows.for_each(|(row, is_equation)| local.list(is_equation).push(with_rest_fixed(row)));
    let continuous = (0..columns.len()).filter(|&place| !problem.is_integer(columns[place]));
    let optimiser = Optimiser::new(&Problem::of(local).with_continuous(continuous.collect()))?;

    let objective = with_rest_fixed(&SparseRow::of(form)).dense(columns.len() + 1);
    for objective in [vector::negated(&objective), objective] {
        if let Some(found) = optimiser.improve(&objective, &0.into())?.into_point() {
            let mut point = Rational::from_homogeneous(base);
            columns.iter().zip(Rational::from_homogeneous(&found)).for_each(|(&j, x)| point[j] = x);
            return Rational::homogeneous(&point).map(Some);
        }
    }
    Ok(None)
}
