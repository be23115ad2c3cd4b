//! The record of presolve: each of the problem's variables as an affine form in the reduced
//! variables.
//!
//! A kept variable is a form in kept variables. Each reduced variable is one of the problem's, less
//! an integer offset.

use super::draft::Draft;
use crate::error::{OrInternal, Result};
use crate::linalg::{Matrix, SparseRow};
use crate::lp::Side;
use crate::number::{Int, vector};
use crate::polyhedron::SparseConstraints;
use crate::problem::Problem;
use crate::run::{self, cost};

#[derive(Clone)]
pub(crate) struct Postsolve {
    /// For each kept column of the problem, in order: a form in the reduced problem's kept columns,
    /// and its positive denominator.
    forms: Vec<(SparseRow, Int)>,
    /// The least common multiple of those denominators.
    denominator: Int,
    /// For each kept column of the reduced problem: its index among the problem's kept columns, and
    /// its offset.
    sources: Vec<(usize, Int)>,
}

/// The reduced problem and its record.
pub(super) fn finish(draft: Draft) -> Result<(Problem, Postsolve)> {
    let columns: Vec<_> = draft.columns().collect();
    let mut numbers = vec![0; draft.dimension()];
    columns.iter().enumerate().for_each(|(number, &column)| numbers[column] = number);
    let mut rows = SparseConstraints::new(columns.len());
    let sides =
        columns.iter().flat_map(|&column| Side::BOTH.map(|side| draft.bounds.side(column, side)));
    rows.inequalities.extend(sides.flatten().map(|side| side.renumbered(|column| numbers[column])));
    for row in &draft.rows {
        run::spend(cost::row(row.form.terms.len()))?;
        rows.list(row.is_equation).push(row.form.renumbered(|column| numbers[column]));
    }
    let continuous =
        (0..columns.len()).filter(|&number| !draft.is_integer[columns[number]]).collect();
    let kept: Vec<_> =
        draft.kept.iter().copied().filter(|&column| !draft.is_gone[column]).collect();
    let reduced = Problem::of(rows)
        .with_continuous(continuous)
        .keeping(kept.iter().map(|&column| numbers[column]).collect());
    Ok((reduced, Postsolve::new(&draft, &kept)?))
}

impl Postsolve {
    /// `kept` are the kept columns that are left.
    fn new(draft: &Draft, kept: &[usize]) -> Result<Self> {
        let mut forms = vec![(SparseRow::default(), Int::ONE); draft.dimension()];
        for (number, &column) in kept.iter().enumerate() {
            forms[column].0 =
                SparseRow { constant: draft.origin[column].clone(), ..SparseRow::unit(number) };
        }
        let size = run::Meter::default();
        // A definition contains only columns that stayed, or that were removed after its own. So
        // they are expanded in reverse.
        for (column, equation) in
            draft.definitions.iter().rev().filter(|(column, _)| !draft.is_hidden(*column))
        {
            let pivot =
                equation.coefficient(*column).or_internal("a definition lacks its variable")?;
            let (mut form, denominator) = substituted(equation, &forms)?;
            if pivot.is_positive() {
                form = form.negated();
            }
            size.add(form.bytes() + denominator.bytes())?;
            forms[*column] = (form, denominator * pivot.abs());
        }
        let forms: Vec<_> =
            draft.kept.iter().map(|&column| std::mem::take(&mut forms[column])).collect();
        let mut denominator = Int::ONE;
        for (_, own) in forms.iter().filter(|(_, own)| !own.is_one()) {
            run::spend(cost::elimination(denominator.bits()))?;
            denominator = denominator.lcm(own);
        }
        let source = |&column: &usize| Some((draft.places[column]?, draft.origin[column].clone()));
        Ok(Self { forms, denominator, sources: kept.iter().filter_map(source).collect() })
    }

    /// Whether the kept variables are the same in both problems.
    pub(crate) fn is_identity(&self) -> bool {
        self.sources.len() == self.forms.len()
            && self.sources.iter().all(|(_, origin)| origin.is_zero())
    }

    /// The number of the problem's kept columns.
    pub(crate) fn dimension(&self) -> usize {
        self.forms.len()
    }

    /// The problem's homogeneous point or direction for one of the reduced problem.
    pub(crate) fn generator(&self, reduced: &[Int]) -> Vec<Int> {
        let last = [&reduced[self.sources.len()] * &self.denominator];
        if self.denominator.is_one() {
            return self.forms.iter().map(|(form, _)| form.dot(reduced)).chain(last).collect();
        }
        let entry =
            |(form, own): &(SparseRow, Int)| form.dot(reduced) * self.denominator.div_exact(own);
        let mut generator: Vec<_> = self.forms.iter().map(entry).chain(last).collect();
        vector::make_primitive(&mut generator);
        generator
    }

    /// A form in the problem's variables, rewritten in the reduced variables, and its positive
    /// denominator.
    pub(crate) fn reduced_form(&self, form: &SparseRow) -> Result<(SparseRow, Int)> {
        substituted(form, &self.forms)
    }

    /// A form in the reduced variables, rewritten in the problem's variables.
    pub(crate) fn original_form(&self, reduced: &[Int]) -> Vec<Int> {
        let last = self.dimension();
        let mut form = vec![Int::ZERO; last + 1];
        form[last] = reduced[self.sources.len()].clone();
        for (x, (place, origin)) in reduced.iter().zip(&self.sources) {
            form[last] -= x * origin;
            form[*place] = x.clone();
        }
        form
    }

    /// The equations that define the removed variables in terms of the others.
    pub(crate) fn equations(&self) -> Matrix {
        let equation = |(place, (form, denominator)): (usize, &(SparseRow, Int))| {
            let mut row = self.original_form(&form.dense(self.sources.len() + 1));
            row[place] -= denominator;
            row
        };
        let all = self.forms.iter().enumerate().map(equation);
        Matrix::from_rows(self.dimension() + 1, all.filter(|row| !vector::is_zero(row)))
    }
}

/// A form with each variable replaced by its entry of `forms`, and the positive denominator of the
/// result.
fn substituted(form: &SparseRow, forms: &[(SparseRow, Int)]) -> Result<(SparseRow, Int)> {
    let denominator = Int::lcm_of(form.columns().map(|column| &forms[column].1));
    let mut terms = Vec::new();
    let mut constant = &form.constant * &denominator;
    for (column, x) in form.terms() {
        let (own, own_denominator) = &forms[column];
        let factor = x * denominator.div_exact(own_denominator);
        run::spend(
            cost::row(8 * own.terms.len()) + cost::long_products(own.heap_bytes(), factor.bits()),
        )?;
        terms.extend(own.terms().map(|(other, y)| (other, y * &factor)));
        constant.add_product(&factor, &own.constant);
    }
    Ok((SparseRow::of_terms(terms, constant), denominator))
}
