//! The exact simplex method on sparse rows, which proves or repairs a basis that floats have found
//! (Applegate, Cook, Dash and Espinoza 2007).
//!
//! Two exact solves show that a basis is optimal. If it is not, the simplex method goes on from
//! there in integers, with a few solves for each pivot. After a run of degenerate pivots Bland's
//! rule takes over, so the method ends from any basis.

use super::exact_basis::ExactBasis;
use super::{Bounds, Constraint, FloatSimplex, Maximum, Multipliers, Side, VariableStatus};
use crate::error::Result;
use crate::linalg::{Fractions, SparseRow};
use crate::number::{Int, vector};

/// After this many degenerate pivots in a row, Bland's rule takes over. It cannot cycle, but is
/// slow.
const MAX_DEGENERATE_PIVOTS: usize = 50;

pub(crate) struct ExactSimplex<'a> {
    basis: ExactBasis<'a>,
    /// The basis's homogeneous point.
    vertex: Vec<Int>,
    /// At an optimum, the variables with a nonzero reduced cost, which stay at their bounds on the
    /// whole optimal face.
    is_held: Vec<bool>,
    /// The number of degenerate pivots in a row.
    degenerate: usize,
    /// After [`Self::maximise`], the multipliers that prove its optimum, or that there is no point.
    pub(crate) multipliers: Multipliers,
}

impl<'a> ExactSimplex<'a> {
    /// The box must not be empty. The `statuses` are only a start, and may be wrong.
    pub(crate) fn new(
        rows: &'a [Constraint],
        bounds: &'a Bounds<i64>,
        statuses: Vec<VariableStatus>,
    ) -> Result<Self> {
        let mut basis = ExactBasis::new(rows, bounds, statuses)?;
        Ok(Self {
            vertex: basis.vertex()?,
            basis,
            is_held: Vec::new(),
            degenerate: 0,
            multipliers: Multipliers::default(),
        })
    }

    /// The best vertex for an affine `objective`. If floats found the program infeasible, the
    /// `suspect` is the variable that they could not bring within its bounds.
    pub(crate) fn maximise(
        &mut self,
        objective: &[Int],
        suspect: Option<usize>,
    ) -> Result<Maximum> {
        if !self.dual_simplex(objective, suspect)? {
            return Ok(Maximum::Infeasible);
        }
        loop {
            let Fractions { numerators: gains, denominator } = self.basis.rates(objective)?;
            let mut improving =
                self.variables().filter(|&variable| self.can_gain(variable, &gains[variable]));
            let entering = match self.follows_bland() {
                true => improving.next(),
                false => improving.max_by_key(|&variable| gains[variable].abs()),
            };
            let Some(entering) = entering else {
                self.is_held = gains.iter().map(|gain| !gain.is_zero()).collect();
                self.set_multipliers(denominator, gains);
                return Ok(Maximum::At(self.point()));
            };
            let edge = self.basis.edge(entering)?;
            if !self.step(entering, edge, gains[entering].is_positive())? {
                return Ok(Maximum::Unbounded);
            }
        }
    }

    /// An exact simplex that starts from the basis at which floats maximise the `objective`.
    pub(crate) fn after_floats(
        rows: &'a [Constraint],
        bounds: &'a Bounds<i64>,
        objective: &[Int],
    ) -> Result<Self> {
        let mut floats = FloatSimplex::new(rows, bounds.len());
        floats.set_objective(objective, bounds);
        floats.solve(bounds, f64::NEG_INFINITY)?;
        Self::new(rows, bounds, floats.statuses().to_vec())
    }

    /// After [`Self::maximise`], whether a row has a nonzero multiplier. It is then tight at every
    /// optimum.
    pub(crate) fn is_binding(&self, row: usize) -> bool {
        self.is_held[self.basis.columns() + row]
    }

    /// After [`Self::maximise`], the optimal vertex that minimises the forms of `order`
    /// lexicographically, or `None` if one of them has no minimum. Each edge of the optimal face
    /// takes a solve. When the first pivot is needed, it lets the `floats` guess the final basis.
    pub(crate) fn smallest_optimum(
        &mut self,
        order: &[SparseRow],
        floats: &FloatSimplex,
    ) -> Result<Option<Vec<Int>>> {
        let mut unused_floats = Some(floats);
        let count = self.variables().len();
        let mut variable = 0;
        // The number of variables in a row whose edges have been seen not to improve.
        let mut unimproving = 0;
        while unimproving < count {
            unimproving += 1;
            if self.basis.statuses[variable] != VariableStatus::Basic
                && !self.is_held[variable]
                && !self.basis.is_fixed(variable)
            {
                let edge = self.basis.edge(variable)?;
                let gain = order
                    .iter()
                    .map(|form| -form.dot(&edge))
                    .find(|gain| !gain.is_zero())
                    .unwrap_or_default();
                if self.can_gain(variable, &gain) {
                    if let Some(floats) = unused_floats.take() {
                        self.jump_to_guess(floats, order)?;
                    } else if !self.step(variable, edge, gain.is_positive())? {
                        return Ok(None);
                    }
                    unimproving = 0;
                }
            }
            variable =
                if unimproving == 0 && self.follows_bland() { 0 } else { (variable + 1) % count };
        }
        Ok(Some(self.point()))
    }

    /// Moves to the basis that floats take for that of the smallest optimum, if it is feasible and
    /// on the optimal face.
    fn jump_to_guess(&mut self, floats: &FloatSimplex, order: &[SparseRow]) -> Result<()> {
        let ExactBasis { rows, bounds, statuses, .. } = &self.basis;
        let guess = Self::new(
            rows,
            bounds,
            floats.clone().guess_smallest(bounds, statuses, &self.is_held, order)?,
        )?;
        let stays = |variable: usize| {
            !self.is_held[variable] || guess.basis.statuses[variable] == statuses[variable]
        };
        if self.variables().all(stays) && guess.leaving(None).is_none() {
            self.basis = guess.basis;
            self.vertex = guess.vertex;
        }
        Ok(())
    }

    /// The multiplier of a row is the negative of its slack's reduced cost.
    fn set_multipliers(&mut self, objective: Int, reduced_costs: Vec<Int>) {
        let of_rows = reduced_costs.into_iter().skip(self.basis.columns()).enumerate();
        let rows = of_rows.filter(|(_, cost)| !cost.is_zero()).map(|(row, cost)| (row, -cost));
        self.multipliers = Multipliers { objective, rows: rows.collect() };
    }

    fn point(&self) -> Vec<Int> {
        let mut point = self.vertex.clone();
        vector::make_primitive(&mut point);
        point
    }

    fn variables(&self) -> std::ops::Range<usize> {
        0..self.basis.statuses.len()
    }

    fn basic_variables(&self) -> impl Iterator<Item = usize> {
        self.variables().filter(|&variable| self.basis.statuses[variable] == VariableStatus::Basic)
    }

    fn follows_bland(&self) -> bool {
        self.degenerate > MAX_DEGENERATE_PIVOTS
    }

    fn count_pivot(&mut self, is_degenerate: bool) {
        self.degenerate = if is_degenerate { self.degenerate + 1 } else { 0 };
    }

    /// Whether a nonbasic variable can move in the direction of the sign of `gain`.
    fn can_gain(&self, variable: usize, gain: &Int) -> bool {
        !gain.is_zero()
            && self.basis.statuses[variable] != VariableStatus::At(Side::best_for(gain))
            && !self.basis.is_fixed(variable)
    }

    /// The distance of a variable inside its bound on one side, times the vertex's denominator, if
    /// it has that bound.
    fn room(&self, variable: usize, side: Side) -> Option<Int> {
        let end = self.basis.end(variable, side)? * &self.vertex[self.basis.columns()];
        let above = self.basis.value(variable, &self.vertex) - end;
        Some(if side == Side::Lower { above } else { -above })
    }

    /// A step of the primal method along the edge of the `entering` variable. It returns false if
    /// the edge is unbounded.
    fn step(&mut self, entering: usize, mut edge: Vec<Int>, rises: bool) -> Result<bool> {
        if !rises {
            vector::negate(&mut edge);
        }
        let stop = |variable: usize| {
            let rate = Some(self.basis.value(variable, &edge)).filter(|rate| !rate.is_zero())?;
            let side = Side::best_for(&rate);
            Some((variable, side, self.room(variable, side)?, rate.abs()))
        };
        let stops = self.basic_variables().chain([entering]).filter_map(stop);
        let Some((leaving, side, room, _)) =
            stops.min_by(|a, b| Int::cross_sign(&a.2, &b.3, &b.2, &a.3))
        else {
            return Ok(false);
        };
        self.count_pivot(room.is_zero());
        if leaving == entering {
            self.basis.statuses[entering] = VariableStatus::At(side);
        } else {
            self.basis.pivot(entering, leaving, side)?;
        }
        if !room.is_zero() {
            self.vertex = self.basis.vertex()?;
        }
        Ok(true)
    }

    /// A basic variable that is outside its bounds, and the side on which it is.
    fn leaving(&self, suspect: Option<usize>) -> Option<(usize, Side)> {
        let outside = |variable: usize| {
            let is_outside =
                |side| Some((variable, side, self.room(variable, side).filter(Int::is_negative)?));
            Side::BOTH.into_iter().find_map(is_outside)
        };
        let mut all = self.basic_variables().filter_map(outside);
        let chosen = suspect.and_then(outside).or_else(|| match self.follows_bland() {
            true => all.next(),
            false => all.min_by(|a, b| a.2.cmp(&b.2)),
        });
        chosen.map(|(variable, side, _)| (variable, side))
    }

    /// The objective, with the costs shifted so that this basis is dual feasible.
    fn shifted(&mut self, objective: &[Int]) -> Result<Vec<Int>> {
        let gains = self.basis.rates(objective)?;
        let mut shifted: Vec<_> = objective.iter().map(|x| x * &gains.denominator).collect();
        for (variable, gain) in gains
            .numerators
            .iter()
            .enumerate()
            .filter(|&(variable, gain)| self.can_gain(variable, gain))
        {
            self.basis.add_variable(&mut shifted, &-gain, variable);
        }
        Ok(shifted)
    }

    /// The dual simplex method, which finds a feasible vertex. It returns false if there is none.
    fn dual_simplex(&mut self, objective: &[Int], mut suspect: Option<usize>) -> Result<bool> {
        let mut dual_feasible = None;
        while let Some((leaving, side)) = self.leaving(suspect.take()) {
            // Find the nonbasic variables that can move the leaving one towards its bound.
            let mut inwards = vec![Int::ZERO; objective.len()];
            let sign = if side == Side::Lower { Int::ONE } else { -Int::ONE };
            self.basis.add_variable(&mut inwards, &sign, leaving);
            let Fractions { numerators: mut rates, denominator } = self.basis.rates(&inwards)?;
            let helpful: Vec<_> = self
                .variables()
                .filter(|&variable| self.can_gain(variable, &rates[variable]))
                .collect();
            if helpful.is_empty() {
                // The leaving variable's own bound is part of the contradiction.
                rates[leaving] = -(sign * denominator);
                self.set_multipliers(Int::ZERO, rates);
                return Ok(false);
            }
            // Of those, the one with the least ratio enters.
            let dual_feasible = match &mut dual_feasible {
                Some(known) => known,
                None => dual_feasible.insert(self.shifted(objective)?),
            };
            let gains = self.basis.rates(dual_feasible)?.numerators;
            let cheaper = |&i: &usize, &j: &usize| {
                Int::cross_sign(&gains[i].abs(), &rates[j].abs(), &gains[j].abs(), &rates[i].abs())
            };
            let entering = helpful.into_iter().min_by(cheaper).unwrap_or(leaving);
            self.count_pivot(gains[entering].is_zero());
            self.basis.pivot(entering, leaving, side)?;
            self.vertex = self.basis.vertex()?;
        }
        self.degenerate = 0;
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linalg::Matrix;
    use crate::lp::{Tableau, value_at};
    use crate::number::Random;

    /// Small entries make degenerate programs, and a long factor hides a row's last digits from
    /// floats.
    #[test]
    fn any_start_leads_to_the_optimum_of_the_tableau() -> Result<()> {
        let mut random = Random::default();
        let mut optima = 0;
        for round in 0..1500 {
            let columns = 1 + round % 6;
            let mut form = |bits: usize| {
                let mut entry = || {
                    (random.below(&5.into()) - Int::from(2)).shifted(bits)
                        + random.bits(bits.min(3))
                };
                Vec::from_iter((0..=columns).map(|_| entry()))
            };
            let objective = form([0, 0, 300][round % 3]);
            let dense: Vec<_> =
                (0..round % 11).map(|row| form([0, 0, 0, 70][(row + round / 5) % 4])).collect();
            let rows: Vec<_> = dense
                .iter()
                .zip(round..)
                .map(|(x, i)| Constraint::new(SparseRow::of(x), i % 13 == 0))
                .collect();
            let mut bounds = Bounds::infinite(columns);
            for (column, interval) in bounds.iter_mut().enumerate() {
                interval.tighten(Side::Lower, &(-3).into());
                if (column + round) % 4 > 0 {
                    interval.tighten(Side::Upper, &2.into());
                }
            }
            let opposites = rows.iter().filter(|row| row.is_equation).map(|row| row.form.negated());
            let all =
                bounds.sides().chain(rows.iter().map(|row| row.form.clone())).chain(opposites);
            let all = Matrix::from_rows(columns + 1, all.map(|row| row.dense(columns + 1)));
            let expected =
                Tableau::new(&all)?.map(|mut tableau| tableau.maximum(&objective)).transpose()?;

            let mut wild = vec![VariableStatus::At(Side::Upper); columns + rows.len()];
            wild[..rows.len()].fill(VariableStatus::Basic);
            wild.rotate_right(round % (columns + rows.len()));
            for mut simplex in [
                ExactSimplex::after_floats(&rows, &bounds, &objective)?,
                ExactSimplex::new(&rows, &bounds, wild)?,
            ] {
                let found = match simplex.maximise(&objective, None)? {
                    Maximum::Infeasible => None,
                    Maximum::Unbounded => Some(None),
                    Maximum::At(point) => {
                        assert!(!all.apply(&point).iter().any(Int::is_negative), "round {round}");
                        optima += 1;
                        Some(Some(value_at(&objective, &point)))
                    }
                };
                assert_eq!(found, expected, "round {round}");
            }
        }
        assert!(optima > 1000);
        Ok(())
    }
}
