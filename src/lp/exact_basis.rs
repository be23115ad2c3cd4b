//! A basis of a sparse linear program in exact arithmetic: its vertex, its edges, and the reduced
//! costs of any form.
//!
//! The nonbasic rows are tight, and determine the basic columns. Only that square submatrix is
//! factored. Each question is one exact solve with it.

use super::{Bounds, Constraint, Side, VariableStatus};
use crate::error::Result;
use crate::linalg::{Fractions, SparseMatrix, SquareSystem};
use crate::number::{Int, Modulus};
use crate::run::{self, cost};

pub(super) struct ExactBasis<'a> {
    pub(super) rows: &'a [Constraint],
    pub(super) bounds: &'a Bounds<i64>,
    pub(super) statuses: Vec<VariableStatus>,
    tight_rows: Vec<usize>,
    basic_columns: Vec<usize>,
    system: SquareSystem<'a>,
}

impl<'a> ExactBasis<'a> {
    /// The basis with these `statuses`, repaired if need be. If the basic columns are dependent,
    /// some give way to rows. If the number of basic variables is wrong, all the rows are made
    /// basic.
    pub(super) fn new(
        rows: &'a [Constraint],
        bounds: &'a Bounds<i64>,
        mut statuses: Vec<VariableStatus>,
    ) -> Result<Self> {
        let prime = Modulus::covering(0)?[0];
        if statuses.iter().filter(|&&status| status == VariableStatus::Basic).count() != rows.len()
        {
            statuses =
                [vec![VariableStatus::Free; bounds.len()], vec![VariableStatus::Basic; rows.len()]]
                    .concat();
        }
        // A slack has only a lower bound.
        statuses[bounds.len()..]
            .iter_mut()
            .filter(|status| **status != VariableStatus::Basic)
            .for_each(|status| *status = VariableStatus::At(Side::Lower));
        loop {
            // Put each nonbasic column at a bound that it has, and factor. Dependent columns leave
            // the basis, and then this is done again.
            for (column, status) in statuses[..bounds.len()]
                .iter_mut()
                .enumerate()
                .filter(|(_, status)| **status != VariableStatus::Basic)
            {
                let sides = if *status == VariableStatus::At(Side::Upper) {
                    [Side::Upper, Side::Lower]
                } else {
                    Side::BOTH
                };
                *status = sides
                    .into_iter()
                    .find(|&side| bounds[column].end(side).is_some())
                    .map_or(VariableStatus::Free, VariableStatus::At);
            }
            match Self::modulo(prime, rows, bounds, &statuses) {
                Ok(basis) => return Ok(basis),
                Err(dependent) => {
                    for (column, row) in dependent {
                        statuses[column] = VariableStatus::Free;
                        statuses[bounds.len() + row] = VariableStatus::Basic;
                    }
                }
            }
        }
    }

    /// Factors the basis modulo the prime. If it is singular there, the error lists pairs of a
    /// basic column and a tight row to remove.
    fn modulo(
        prime: Modulus,
        rows: &'a [Constraint],
        bounds: &'a Bounds<i64>,
        statuses: &[VariableStatus],
    ) -> Result<Self, Vec<(usize, usize)>> {
        let columns = bounds.len();
        let basic_columns: Vec<_> =
            (0..columns).filter(|&column| statuses[column] == VariableStatus::Basic).collect();
        let tight_rows: Vec<_> = (0..rows.len())
            .filter(|&row| statuses[columns + row] != VariableStatus::Basic)
            .collect();
        let mut places = vec![None; columns];
        (0..).zip(&basic_columns).for_each(|(place, &column)| places[column] = Some(place));
        let mut square = SparseMatrix::default();
        for &row in &tight_rows {
            square
                .push(rows[row].form.terms().filter_map(|(column, x)| Some((places[column]?, x))));
        }
        run::charge(cost::scan(statuses.len() + 10 * square.entries()));
        match SquareSystem::new(square, prime) {
            Ok(system) => Ok(Self {
                rows,
                bounds,
                statuses: statuses.to_vec(),
                tight_rows,
                basic_columns,
                system,
            }),
            Err(pairs) => Err(pairs
                .into_iter()
                .map(|(column, row)| (basic_columns[column], tight_rows[row]))
                .collect()),
        }
    }

    /// Exchanges two variables whose entry in the tableau is not zero. So the new basis can be
    /// singular only modulo its prime, and then another prime is taken.
    pub(super) fn pivot(&mut self, entering: usize, leaving: usize, side: Side) -> Result<()> {
        self.statuses[entering] = VariableStatus::Basic;
        self.statuses[leaving] =
            VariableStatus::At(if leaving < self.columns() { side } else { Side::Lower });
        let mut bits = 0;
        loop {
            let primes = Modulus::covering(bits)?;
            if let Ok(basis) =
                Self::modulo(primes[primes.len() - 1], self.rows, self.bounds, &self.statuses)
            {
                *self = basis;
                return Ok(());
            }
            bits += u64::BITS as usize;
        }
    }

    pub(super) fn columns(&self) -> usize {
        self.bounds.len()
    }

    /// A variable's bound, if it has one on that side. A row's variable is its slack.
    pub(super) fn end(&self, variable: usize, side: Side) -> Option<Int> {
        match variable.checked_sub(self.columns()) {
            None => self.bounds[variable].end(side),
            Some(row) => (side == Side::Lower || self.rows[row].is_equation).then_some(Int::ZERO),
        }
    }

    pub(super) fn is_fixed(&self, variable: usize) -> bool {
        match variable.checked_sub(self.columns()) {
            None => self.bounds[variable].is_fixed(),
            Some(row) => self.rows[row].is_equation,
        }
    }

    /// A variable's value at a homogeneous point or direction.
    pub(super) fn value(&self, variable: usize, generator: &[Int]) -> Int {
        match variable.checked_sub(self.columns()) {
            None => generator[variable].clone(),
            Some(row) => {
                run::charge(
                    self.rows[row].form.terms.len()
                        * cost::product(generator[self.columns()].bits()),
                );
                self.rows[row].form.dot(generator)
            }
        }
    }

    /// Adds `factor` times a variable to `target`. Both are affine forms in the columns.
    pub(super) fn add_variable(&self, target: &mut [Int], factor: &Int, variable: usize) {
        match variable.checked_sub(self.columns()) {
            None => target[variable] += factor,
            Some(row) => self.rows[row].form.add_to(target, factor),
        }
    }

    /// Fills in the basic columns of a homogeneous `generator`, and scales it, so that each tight
    /// row is zero on it. The `loosened` row is positive on it instead.
    fn completed(&mut self, mut generator: Vec<Int>, loosened: Option<usize>) -> Result<Vec<Int>> {
        let wanted = |&row: &usize| {
            Int::from(i64::from(loosened == Some(row))) - self.rows[row].form.dot(&generator)
        };
        let target: Vec<_> = self.tight_rows.iter().map(wanted).collect();
        let Fractions { numerators, denominator } = self.system.solve(&target, false)?;
        run::spend(cost::scan(
            generator.len()
                + self.tight_rows.iter().map(|&row| self.rows[row].form.terms.len()).sum::<usize>(),
        ))?;
        generator.iter_mut().filter(|x| !x.is_zero()).for_each(|x| *x *= &denominator);
        self.basic_columns.iter().zip(numerators).for_each(|(&column, x)| generator[column] = x);
        Ok(generator)
    }

    /// The homogeneous point of the basis, feasible or not.
    pub(super) fn vertex(&mut self) -> Result<Vec<Int>> {
        let at_bound = |column: usize| match self.statuses[column] {
            VariableStatus::At(side) => self.end(column, side).unwrap_or_default(),
            VariableStatus::Basic | VariableStatus::Free => Int::ZERO,
        };
        let point = (0..self.columns()).map(at_bound).chain([Int::ONE]).collect();
        self.completed(point, None)
    }

    /// The direction in which one nonbasic variable rises and the others stay.
    pub(super) fn edge(&mut self, variable: usize) -> Result<Vec<Int>> {
        let mut direction = vec![Int::ZERO; self.columns() + 1];
        let row = variable.checked_sub(self.columns());
        if row.is_none() {
            direction[variable] = Int::ONE;
        }
        self.completed(direction, row)
    }

    /// The reduced costs of a form: what it gains for each unit of each nonbasic variable. They are
    /// zero for the basic variables.
    pub(super) fn rates(&mut self, form: &[Int]) -> Result<Fractions> {
        let target: Vec<_> =
            self.basic_columns.iter().map(|&column| form[column].clone()).collect();
        let Fractions { numerators: multipliers, denominator } =
            self.system.solve(&target, true)?;
        let mut rates: Vec<_> = form[..self.columns()].iter().map(|x| x * &denominator).collect();
        rates.resize(self.statuses.len(), Int::ZERO);
        for (&row, multiplier) in
            self.tight_rows.iter().zip(multipliers).filter(|(_, x)| !x.is_zero())
        {
            let terms = &self.rows[row].form.terms;
            run::spend(terms.len() * cost::product(multiplier.bits()))?;
            let opposite = -&multiplier;
            terms.iter().for_each(|(column, x)| rates[*column].add_product(x, &opposite));
            rates[self.bounds.len() + row] = multiplier;
        }
        Ok(Fractions { numerators: rates, denominator })
    }
}
