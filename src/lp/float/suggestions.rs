//! The results of the simplex method in floats, in the program's own scale: a value, a point, and
//! multipliers for the rows.

use super::state::FloatSimplex;
use crate::lp::{Side, VariableStatus};
use crate::number::float_vector::dot;
use crate::number::{Rational, ScaledFloat};

impl FloatSimplex {
    /// The objective at the current vertex, without its constant, in units of about its largest
    /// cost.
    pub(crate) fn value(&self) -> f64 {
        let basic = self.at.basic.iter().zip(&self.at.basic_values);
        let of_basic: f64 =
            basic.filter_map(|(&variable, x)| Some(self.true_costs.get(variable)? * x)).sum();
        of_basic + dot(&self.true_costs, &self.at.values[..self.columns()])
    }

    /// A true value of the objective, in the units of [`Self::value`].
    pub(crate) fn scaled_value(&self, value: &Rational) -> f64 {
        let numerator = value.numerator() - &self.constant * value.denominator();
        (ScaledFloat::from(&numerator) / ScaledFloat::from(value.denominator()))
            .over_power(self.exponent)
    }

    /// One unit of the true objective, in the units of [`Self::value`].
    pub(crate) fn unit(&self) -> f64 {
        ScaledFloat::new(1.0).over_power(self.exponent)
    }

    /// The values of the columns at the current vertex.
    pub(crate) fn point(&self) -> Vec<f64> {
        let mut point: Vec<_> =
            self.at.values.iter().zip(&self.matrix.units).map(|(x, unit)| x * unit).collect();
        self.basic_columns().for_each(|(column, value)| point[column] = value);
        point
    }

    /// Each basic column, with its value.
    pub(crate) fn basic_columns(&self) -> impl Iterator<Item = (usize, f64)> {
        let all = self.at.basic.iter().zip(&self.at.basic_values);
        all.filter_map(|(&variable, x)| Some((variable, x * self.matrix.units.get(variable)?)))
    }

    pub(crate) fn statuses(&self) -> &[VariableStatus] {
        &self.at.statuses
    }

    /// How much the value falls for each unit by which a column leaves its bound.
    pub(crate) fn loss(&self, column: usize) -> f64 {
        self.at.reduced_costs[column].abs() / self.matrix.units[column]
    }

    /// Turns `factor` times some `weights` on the scaled rows into weights on the true rows.
    fn true_weights(
        &self,
        weights: &[f64],
        factor: f64,
        exponent: isize,
    ) -> Vec<(usize, ScaledFloat)> {
        let used = weights.iter().enumerate().filter(|(_, weight)| weight.is_normal());
        let true_weight = |row: usize, weight: f64| {
            ScaledFloat::scaled(factor * weight, exponent - self.matrix.row_exponents[row])
        };
        used.map(|(row, &weight)| (row, true_weight(row, weight))).collect()
    }

    /// The dual solution: weights for the rows, whose weighted sum with the objective is about
    /// greatest at the current vertex.
    pub(crate) fn multipliers(&self) -> Vec<(usize, ScaledFloat)> {
        self.true_weights(&self.at.reduced_costs[self.columns()..], -1.0, self.exponent)
    }

    /// A basic variable's row of the tableau, as weights for the rows. Their weighted sum has the
    /// coefficient 1 or -1 on that variable, and 0 on the other basic ones. If the variable cannot
    /// reach its bound on this side, the sum is negative in the whole box.
    pub(crate) fn tableau_row(&mut self, variable: usize, side: Side) -> Vec<(usize, ScaledFloat)> {
        let Some(place) = self.at.basic.iter().position(|&basic| basic == variable) else {
            return Vec::new();
        };
        self.compute_pivot_row(place);
        let unit = self.matrix.units.get(variable).copied().unwrap_or(1.0);
        self.true_weights(&self.inverse_row, if side == Side::Lower { unit } else { -unit }, 0)
    }
}
