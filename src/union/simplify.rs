//! The rules that remove an existential variable and leave the piece whole (Pugh 1991; Verdoolaege, Beyls,
//! Bruynooghe and Catthoor 2005). Each keeps the piece's points, and makes no point's witnesses more.
//!
//! 1. An equation is solved for it, after Euclid's algorithm has left it alone there.
//! 2. Its shadow is exact: between each lower bound and each upper one there is an integer, if there is a rational.
//! 3. Two rows leave it at most one value, which is a floor.
//! 4. It can go without end in a direction that satisfies some rows, which are then dropped.
//!
//! If none applies, they are tried again without the implied rows, and in a reduced basis. What is left has no
//! equation on an existential variable, and finitely many witnesses for each point.

use super::conjunction::Conjunction;
use crate::error::{OrInternal, Result};
use crate::linalg::{Echelon, KernelSplit, Matrix, SparseRow, reduce};
use crate::number::{Int, vector};
use crate::polyhedron::{Constraints, Polyhedron};
use crate::run::{self, cost};

/// A variable stays if its shadow would have more new rows than this, which take some milliseconds to weed out.
const MOST_PAIRS: usize = 400;

/// The rows that bound one variable, each with the magnitude of its coefficient.
pub(super) struct BoundingRows {
    pub(super) lower: Vec<(SparseRow, Int)>,
    pub(super) upper: Vec<(SparseRow, Int)>,
}

impl BoundingRows {
    /// Each lower bound, with the variable's room above it under one upper bound, times the product that follows.
    pub(super) fn gaps(&self) -> impl Iterator<Item = (&(SparseRow, Int), SparseRow, &Int)> {
        self.lower.iter().flat_map(|low| {
            self.upper.iter().map(move |(high, b)| (low, low.0.combined(b, high, &low.1), b))
        })
    }

    fn pairs(&self) -> usize {
        self.lower.len() * self.upper.len()
    }

    /// With coefficients `a` and `b`, a gap of `(a - 1)(b - 1)` holds an integer.
    fn have_exact_shadow(&self) -> bool {
        self.gaps().all(|((_, a), gap, b)| {
            let needed = (a - Int::ONE) * (b - Int::ONE);
            needed.is_zero() || gap.terms.is_empty() && gap.constant >= needed
        })
    }
}

impl Conjunction {
    pub(super) fn bounds(&self, column: usize) -> BoundingRows {
        run::charge(cost::row(10 * self.inequalities.len()));
        let side = |has_sign: fn(&Int) -> bool| {
            let bound = |row: &SparseRow| {
                row.coefficient(column).filter(|x| has_sign(x)).map(|x| (row.clone(), x.abs()))
            };
            self.inequalities.iter().filter_map(bound).collect()
        };
        BoundingRows { lower: side(Int::is_positive), upper: side(Int::is_negative) }
    }

    /// The least integer value that a lower bound on a `column` allows, or the greatest for an upper one.
    pub(super) fn first_value(&mut self, column: usize, bound: &SparseRow) -> Result<SparseRow> {
        let own = bound.coefficient(column).or_internal("a bound lacks its variable")?;
        let rest = bound.combined(&Int::ONE, &SparseRow::unit(column), &-own);
        let floor = self.floor(&rest, &own.abs());
        Ok(if own.is_positive() { floor.negated() } else { floor })
    }

    /// Replaces the inequalities on a column by its rational shadow.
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

    /// Rule 1. False if no equation has an existential variable.
    fn solve_equation(&mut self) -> Result<bool> {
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
                self.substitute(column, &value);
                return Ok(true);
            }
            for (_, x) in &mut terms[1..] {
                *x = (-&*x * &pivot).div_round(&(&pivot * &pivot));
            }
            terms[0].1 = Int::ONE;
            self.substitute(column, &SparseRow::of_terms(terms, Int::ZERO));
        }
    }

    /// The variable of rule 2 that makes the fewest rows.
    fn with_exact_shadow(&self) -> Option<usize> {
        let all = self.existentials().into_iter().map(|column| (self.bounds(column), column));
        let exact =
            all.filter(|(bounds, _)| bounds.pairs() <= MOST_PAIRS && bounds.have_exact_shadow());
        exact.min_by_key(|(bounds, _)| bounds.pairs()).map(|(_, column)| column)
    }

    /// Rule 3. False if it does not apply.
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

    /// Rule 4, and then a reduced basis of the variables that are left.
    fn bound_witnesses(&mut self) -> Result<()> {
        let columns = self.existentials();
        let count = columns.len();
        if count < 2 {
            return Ok(());
        }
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

    /// The same points by rules 1 to 3, or `None` if those show that there is none.
    fn by_cheap_rules(mut self) -> Result<Option<Self>> {
        loop {
            let Some(normal) = self.normalised()? else {
                return Ok(None);
            };
            self = normal;
            if self.locals.iter().all(Option::is_some) {
                return Ok(Some(self));
            }
            if self.solve_equation()? {
                continue;
            }
            if let Some(column) = self.with_exact_shadow() {
                let Some(shadow) = self.project_out(column)? else {
                    return Ok(None);
                };
                self = shadow;
            } else if !self.define_by_pair()? {
                return Ok(Some(self));
            }
        }
    }

    /// The same points by all the rules, or `None` if those show that there is none.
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

    /// The smallest group of existential variables that shares no inequality with another.
    pub(super) fn smallest_group(&self) -> Vec<usize> {
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for row in &self.inequalities {
            let mut joined: Vec<_> =
                self.existential_terms(row).map(|(column, _)| column).collect();
            let met =
                groups.extract_if(.., |group| group.iter().any(|&j| row.coefficient(j).is_some()));
            joined.extend(met.flatten());
            joined.sort_unstable();
            joined.dedup();
            groups.extend(Some(joined).filter(|group| !group.is_empty()));
        }
        groups.into_iter().min_by_key(Vec::len).unwrap_or_default()
    }
}
