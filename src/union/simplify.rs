//! The rules that remove an existential variable without splitting the piece (Pugh 1991;
//! Verdoolaege, Beyls, Bruynooghe and Catthoor 2005). Each rule keeps the piece's points, and gives
//! no point more witnesses than it had.
//!
//! 1. An equation is solved for the variable, after Euclid's algorithm has removed the other
//!    existential variables from that equation.
//! 2. The variable has an exact shadow, so Fourier-Motzkin elimination loses nothing.
//! 3. Two opposite rows leave the variable at most one value, which is a floor.
//! 4. The variables can move without limit in some direction. The rows that this satisfies are
//!    dropped.
//!
//! If no rule applies, the rules are tried again without the redundant rows, and in a reduced
//! basis. The result has no equation with an existential variable, and each of its points has
//! finitely many witnesses.

use super::conjunction::Conjunction;
use crate::error::{OrInternal, Result};
use crate::linalg::components;
use crate::linalg::{Echelon, KernelSplit, Matrix, SparseRow, reduce};
use crate::number::{Int, vector};
use crate::polyhedron::{Constraints, Polyhedron};
use crate::problem::{BoundingRows, cheapest_exact_shadow};
use crate::run::{self, cost};

impl Conjunction {
    pub(super) fn bounds(&self, column: usize) -> BoundingRows {
        BoundingRows::of(&self.inequalities, column)
    }

    /// The least integer value that a lower `bound` allows in `column`, or the greatest that an
    /// upper bound allows.
    pub(super) fn first_value(&mut self, column: usize, bound: &SparseRow) -> Result<SparseRow> {
        let own = bound.coefficient(column).or_internal("a bound lacks its variable")?;
        let rest = bound.combined(&Int::ONE, &SparseRow::unit(column), &-own);
        let floor = self.floor(&rest, &own.abs());
        Ok(if own.is_positive() { floor.negated() } else { floor })
    }

    /// Replaces the inequalities that involve a column by their rational projection along it. The
    /// result is `None` if that shows the piece to be empty.
    pub(super) fn project_out(mut self, column: usize) -> Result<Option<Self>> {
        let bounds = self.bounds(column);
        run::ensure_fits(
            bounds.pairs().saturating_mul(self.bytes() / (1 + self.inequalities.len())),
        )?;
        let before = self.inequalities.len();
        self.inequalities.retain(|row| row.coefficient(column).is_none());
        self.inequalities.extend(bounds.gaps().map(|(_, gap, _)| gap));
        match self.normalised()? {
            Some(piece) if piece.inequalities.len() > before => piece.without_implied().map(Some),
            piece => Ok(piece),
        }
    }

    fn existential_terms<'a>(
        &'a self,
        row: &'a SparseRow,
    ) -> impl Iterator<Item = (usize, &'a Int)> {
        row.terms().filter(|&(column, _)| self.is_existential(column))
    }

    /// Applies rule 1. It returns false if no equation has an existential variable. Some `forms`
    /// are rewritten along with the rows.
    pub(super) fn solve_equation(&mut self, forms: &mut [SparseRow]) -> Result<bool> {
        let least = |index: usize| {
            self.existential_terms(&self.equations[index]).map(|(_, x)| x.abs()).min()
        };
        let Some((_, index)) = (0..self.equations.len()).filter_map(|i| Some((least(i)?, i))).min()
        else {
            return Ok(false);
        };
        loop {
            run::spend(cost::row(20 * self.inequalities.len()))?;
            let equation = self.equations[index].clone();
            let mut terms: Vec<_> =
                self.existential_terms(&equation).map(|(j, x)| (j, x.clone())).collect();
            terms.sort_by_key(|(_, x)| x.abs());
            let (column, pivot) = terms[0].clone();
            if terms.len() == 1 {
                let value = self.first_value(column, &equation)?;
                self.substitute_also_in(forms, column, &value);
                return Ok(true);
            }
            // One step of Euclid's algorithm reduces the other coefficients modulo the smallest.
            for (_, x) in &mut terms[1..] {
                *x = (-&*x * &pivot).div_round(&(&pivot * &pivot));
            }
            terms[0].1 = Int::ONE;
            self.substitute_also_in(forms, column, &SparseRow::of_terms(terms, Int::ZERO));
        }
    }

    /// Applies rule 3. It returns false if the rule does not apply.
    fn define_by_pair(&mut self) -> Result<bool> {
        for column in self.existentials() {
            let bounds = self.bounds(column);
            let leaves_one = |((low, a), gap, b): &(&(SparseRow, Int), SparseRow, &Int)| {
                gap.terms.is_empty()
                    && gap.constant < a * *b
                    && self.existential_terms(low).count() == 1
            };
            let found = bounds.gaps().find(leaves_one);
            if let Some(((low, _), ..)) = found {
                let value = self.first_value(column, low)?;
                self.substitute(column, &value);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Applies rule 4, and then changes the remaining existential variables to a reduced basis.
    fn bound_witnesses(&mut self) -> Result<()> {
        let columns = self.existentials();
        let count = columns.len();
        if count < 2 {
            return Ok(());
        }

        // The rows that stay are the implicit equations of the fibres' recession cone, and those in
        // their span.
        let normals = self.normals(&columns).0;
        let cone = normals.mapped(count + 1, |normal| [normal, &[Int::ZERO]].concat())?;
        let cone = Polyhedron::from(Constraints::of_inequalities(cone));
        let implicit = cone.implicit_equations()?.or_internal("a cone is empty")?;
        let span = Echelon::of(count, implicit.equations.rows().map(|row| &row[..count]))?;
        let stays = |row: &SparseRow| {
            let normal = columns.iter().map(|&j| row.coefficient(j).cloned().unwrap_or_default());
            vector::is_zero(&span.remainder(&Vec::from_iter(normal)))
        };
        self.inequalities.retain(stays);
        let mut basis = Matrix::identity(count);
        if span.rank() < count {
            basis = KernelSplit::by(&implicit.equations, count)?.across;
        }
        if span.rank() > 1 {
            basis = reduce(&basis.times(&self.normals(&columns).0.transposed())?)?.times(&basis)?;
        }
        self.change_basis(&columns, &basis);
        Ok(())
    }

    /// The same set after rules 1 to 3. The result is `None` if they show it to be empty.
    fn by_cheap_rules(mut self) -> Result<Option<Self>> {
        loop {
            let Some(normal) = self.normalised()? else {
                return Ok(None);
            };
            self = normal;
            if self.locals.iter().all(Option::is_some) {
                return Ok(Some(self));
            }
            if self.solve_equation(&mut [])? {
                continue;
            }
            if let Some(column) = cheapest_exact_shadow(&self.inequalities, self.existentials()) {
                let Some(shadow) = self.project_out(column)? else {
                    return Ok(None);
                };
                self = shadow;
            } else if !self.define_by_pair()? {
                return Ok(Some(self));
            }
        }
    }

    /// The same set after all the rules. The result is `None` if they show it to be empty.
    pub(crate) fn simplified(self) -> Result<Option<Self>> {
        let mut piece = self.by_cheap_rules()?;
        let mut before = usize::MAX;
        while let Some(own) = piece.take_if(|own| (1..before).contains(&own.existentials().len())) {
            before = own.existentials().len();
            let Some(mut own) = own.without_implied()?.by_cheap_rules()? else {
                return Ok(None);
            };
            own.bound_witnesses()?;
            piece = own.by_cheap_rules()?;
        }
        Ok(piece)
    }

    /// The smallest group of existential variables that shares no inequality with the other
    /// existential variables.
    pub(super) fn smallest_group(&self) -> Vec<usize> {
        let rows = self.inequalities.iter();
        let links = rows.map(|row| self.existential_terms(row).map(|(column, _)| column));
        let groups = components(self.columns(), links).into_iter();
        groups
            .filter(|group| self.is_existential(group[0]))
            .min_by_key(Vec::len)
            .unwrap_or_default()
    }
}
