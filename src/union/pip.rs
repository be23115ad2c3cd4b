//! Parametric integer programming (Feautrier 1988): the lexicographically least value of a piece's
//! existential variables, as a function of its visible ones.
//!
//! It is the lexicographic dual simplex method with Gomory's cuts, on a tableau whose constants are
//! affine forms in the visible variables and in floors of them. The *context* is the set of
//! visible points that a branch of the computation is about.
//!
//! 1. The equations are solved, and the remaining unknowns are changed to a basis in which their
//!    own lexicographic order is that of the objective.
//! 2. A row whose constant is nowhere positive in the context, and somewhere negative, is a pivot
//!    row. If a constant has both signs, the context is split in two.
//! 3. Once no constant is negative, the first unknown that can be a fraction gives a cut. The cut's
//!    constant is a remainder, so it adds a floor to the context.
//!
//! Invariant: every column of the tableau is lexicographically positive in the unknowns' rows. So
//! the unknowns only rise, and the first feasible integer vertex is the least.
//!
//! The number of cuts can grow with the size of the coefficients, and not just with their digits.
//! So the method gives up after a fixed number of cuts for each unknown.

use super::conjunction::Conjunction;
use super::sampled::Sampled;
use crate::error::{OrInternal, Result};
use crate::linalg::{KernelSplit, Matrix, SparseRow};
use crate::number::{Int, vector};
use crate::{limits, run};

/// The cuts that one branch may make for each unknown. Each cut adds a variable to every later
/// search in the context.
const MAX_CUTS_PER_UNKNOWN: usize = 3;

/// The value of some forms on a part of the visible points.
pub(super) struct Leaf {
    /// An explicit piece that is not empty. It is not normalised, because the values use its
    /// floors.
    pub(super) domain: Conjunction,
    pub(super) values: Vec<SparseRow>,
}

/// A form as its coefficients of the unknowns, and the rest, which is known in the context.
struct SplitForm {
    unknown: Vec<Int>,
    known: SparseRow,
}

impl SplitForm {
    fn new(form: &SparseRow, unknowns: &[usize]) -> Self {
        let mut unknown = vec![Int::ZERO; unknowns.len()];
        let mut known = SparseRow::constant(form.constant.clone());
        for (column, x) in form.terms() {
            match unknowns.binary_search(&column) {
                Ok(place) => unknown[place] = x.clone(),
                Err(_) => known.terms.push((column, x.clone())),
            }
        }
        Self { unknown, known }
    }
}

/// The tableau and its context. Each row is a form, over the denominator `scale`, in these columns:
/// a slack for each unknown, the big number of [`Self::leave_infinity`], the constant 1, and the
/// `parameters`. The first rows give the unknowns, and the others are constraints.
#[derive(Clone)]
struct Branch {
    rows: Matrix,
    scale: Int,
    unknowns: usize,
    /// For each of the last columns, the column of the context that it stands for.
    parameters: Vec<usize>,
    /// For each row, whether it is known to need no pivot anywhere in the context.
    is_satisfied: Vec<bool>,
    context: Sampled,
    cuts: usize,
}

/// What a branch comes to.
enum Outcome {
    /// The unknowns are feasible integers everywhere in the context.
    Solved,
    Infeasible,
    TooManyCuts,
}

impl Branch {
    /// The tableau in which each unknown is its slack minus the big number.
    fn new(unknowns: usize, context: Sampled) -> Self {
        let mut rows = Matrix::new(unknowns + 2);
        for unknown in 0..unknowns {
            let row = rows.push_zeros();
            (row[unknown], row[unknowns]) = (Int::ONE, -Int::ONE);
        }
        let is_satisfied = vec![true; unknowns];
        let parameters = Vec::new();
        Self { rows, scale: Int::ONE, unknowns, parameters, is_satisfied, context, cuts: 0 }
    }

    /// Makes sure that each of some columns of the context has a column in the tableau.
    fn add_parameters(&mut self, columns: impl Iterator<Item = usize>) -> Result<()> {
        for column in columns {
            if !self.parameters.contains(&column) {
                self.parameters.push(column);
            }
        }
        let width = self.unknowns + 2 + self.parameters.len();
        if width > self.rows.width() {
            run::spend(self.rows.len() * run::cost::row(width))?;
            let mut wider = Matrix::with_capacity(width, self.rows.len() + 1);
            for row in self.rows.rows() {
                wider.push_zeros()[..row.len()].clone_from_slice(row);
            }
            self.rows = wider;
        }
        Ok(())
    }

    /// Adds a constraint, from its entries up to the big number's, and its constant.
    fn add_row(&mut self, first: impl IntoIterator<Item = Int>, constant: &SparseRow) {
        let coefficient =
            |&column: &usize| constant.coefficient(column).cloned().unwrap_or_default();
        let rest = self.parameters.iter().map(coefficient);
        self.rows.push(first.into_iter().chain([constant.constant.clone()]).chain(rest));
        self.is_satisfied.push(false);
    }

    /// The numerator of a row's value at the current vertex.
    fn constant(&self, row: usize) -> SparseRow {
        let entries = &self.rows[row][self.unknowns + 1..];
        let terms = self.parameters.iter().copied().zip(entries[1..].iter().cloned());
        SparseRow::of_terms(terms.filter(|(_, x)| !x.is_zero()).collect(), entries[0].clone())
    }

    /// The column that raises a row at the lexicographically least cost, if any raises it.
    fn entering(&self, row: usize) -> Option<usize> {
        let row = &self.rows[row];
        (0..self.unknowns).filter(|&j| row[j].is_positive()).min_by(|&i, &j| {
            let costs = self.rows.rows().take(self.unknowns);
            let mut orders =
                costs.map(|cost| Int::cross_sign(&cost[i], &row[j], &cost[j], &row[i]));
            orders.find(|order| order.is_ne()).unwrap_or(i.cmp(&j))
        })
    }

    fn pivot(&mut self, row: usize) -> Result<()> {
        let column = self.entering(row).or_internal("a pivot row has no positive entry")?;
        // The entering slack does not fall, so only a row that falls with it can become negative.
        for other in self.unknowns..self.rows.len() {
            self.is_satisfied[other] &= !self.rows[other][column].is_negative();
        }
        self.is_satisfied[row] = true;
        self.rows.exchange(row, column, &mut self.scale)
    }

    /// Pivots until no constraint is infinitely negative. The unknowns start at minus a big number,
    /// which stands for infinity. It returns false if one stays there, as it has no lower bound.
    fn leave_infinity(&mut self) -> Result<bool> {
        let big = self.unknowns;
        while let Some(row) = (big..self.rows.len()).find(|&i| self.rows[i][big].is_negative()) {
            self.pivot(row)?;
        }
        if self.rows.rows().take(self.unknowns).any(|row| !row[big].is_zero()) {
            return Ok(false);
        }
        // The rows that still have the big number are the artificial bounds.
        self.rows.retain(|row| row[big].is_zero())?;
        self.is_satisfied = (0..self.rows.len()).map(|row| row < self.unknowns).collect();
        Ok(true)
    }

    fn open_rows(&self) -> Vec<usize> {
        (0..self.rows.len()).filter(|&row| !self.is_satisfied[row]).collect()
    }

    /// Moves each row that no pivot can raise into the context, because there is no solution where
    /// its constant is negative. It returns false if that leaves no point.
    fn narrow_context(&mut self) -> Result<bool> {
        for row in self.open_rows() {
            if !self.rows[row][..self.unknowns].iter().any(Int::is_positive) {
                if !self.context.restrict(self.constant(row))? {
                    return Ok(false);
                }
                self.is_satisfied[row] = true;
            }
        }
        Ok(true)
    }

    /// Step 2. It returns the next pivot row, if a constant can be negative. If the context has to
    /// be split for that, the half in which the row holds is added to the `open` branches.
    fn leaving(&mut self, open: &mut Vec<Self>) -> Result<Option<usize>> {
        let mut undecided = None;
        for row in self.open_rows() {
            let constant = self.constant(row);
            if !self.context.can_satisfy(&constant.complement())? {
                self.is_satisfied[row] = true;
            } else if !self.context.can_satisfy(&constant.negated().complement())? {
                return Ok(Some(row));
            } else if undecided.is_none() {
                undecided = Some(row);
            }
        }
        if let Some(row) = undecided {
            let constant = self.constant(row);
            let mut other = self.clone();
            self.context.restrict(constant.complement())?;
            other.context.restrict(constant)?;
            other.is_satisfied[row] = true;
            open.push(other);
        }
        Ok(undecided)
    }

    /// Step 3. It returns false if every unknown is an integer throughout the context.
    fn add_cut(&mut self) -> Result<bool> {
        if self.scale.is_one() {
            return Ok(false);
        }
        for unknown in 0..self.unknowns {
            let value = self.constant(unknown);
            let scale = &self.scale;
            let minus_ceiling =
                self.context.with_floors(|piece| piece.floor(&value.negated(), scale));
            let minus_shortfall = value.combined(&Int::ONE, &minus_ceiling, scale);
            if self.context.can_satisfy(&minus_shortfall.complement())? {
                let slacks = self.rows[unknown][..=self.unknowns].iter();
                let fractional_parts = Vec::from_iter(slacks.map(|x| x.div_rem(scale).1));
                self.add_parameters(minus_shortfall.columns())?;
                self.add_row(fractional_parts, &minus_shortfall);
                self.cuts += 1;
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn solve(&mut self, open: &mut Vec<Self>) -> Result<Outcome> {
        while self.cuts <= MAX_CUTS_PER_UNKNOWN * self.unknowns {
            if !self.narrow_context()? {
                return Ok(Outcome::Infeasible);
            }
            match self.leaving(open)? {
                Some(row) => self.pivot(row)?,
                None if self.add_cut()? => {}
                None => return Ok(Outcome::Solved),
            }
        }
        Ok(Outcome::TooManyCuts)
    }

    /// The values of some `forms` at the vertex of a solved branch.
    fn into_leaf(self, forms: &[SplitForm]) -> Leaf {
        let numerators = Vec::from_iter((0..self.unknowns).map(|unknown| self.constant(unknown)));
        let mut domain = self.context.into_piece();
        let mut value = |form: &SplitForm| {
            let sum =
                SparseRow::of(&[&form.unknown[..], &[Int::ZERO]].concat()).composed(&numerators);
            let exact_quotient = domain.floor(&sum.negated(), &self.scale);
            form.known.combined(&Int::ONE, &exact_quotient, &-Int::ONE)
        };
        Leaf { values: forms.iter().map(&mut value).collect(), domain }
    }
}

/// Step 1. It removes the existential variables from the piece, and returns the inequalities that
/// had them and the `objective`, both in the new unknowns.
fn unknowns_in_order(
    piece: &mut Conjunction,
    mut objective: Vec<SparseRow>,
) -> Result<(usize, [Vec<SplitForm>; 2])> {
    while piece.solve_equation(&mut objective)? {}
    let all_columns = piece.inequalities.iter().chain(&objective).flat_map(SparseRow::columns);
    let mut unknowns = Vec::from_iter(all_columns.filter(|&column| piece.is_existential(column)));
    unknowns.sort_unstable();
    unknowns.dedup();

    let has_unknown = |row: &mut SparseRow| row.columns().any(|j| unknowns.contains(&j));
    let rows = Vec::from_iter(piece.inequalities.extract_if(.., has_unknown));
    let split =
        |forms: Vec<SparseRow>| forms.iter().map(|x| SplitForm::new(x, &unknowns)).collect();
    let mut both: [Vec<_>; 2] = [split(rows), split(objective)];

    // The unknowns themselves break any tie that the objective leaves.
    let count = unknowns.len();
    if count > 0 {
        let mut order = Matrix::from_rows(count, both[1].iter().map(|form| &form.unknown));
        order.extend((0..count).map(|j| vector::unit(count, j)));
        let basis = KernelSplit::by(&order, count)?.across;
        both.iter_mut().flatten().for_each(|form| form.unknown = basis.apply(&form.unknown));
    }
    Ok((count, both))
}

/// The task of minimising some forms lexicographically, over the existential variables of a piece.
pub(super) struct ParametricProgram {
    objective: Vec<SplitForm>,
    open: Vec<Branch>,
}

impl ParametricProgram {
    /// The result is `None` if the relaxation has a ray along which the objective falls.
    pub(super) fn new(mut piece: Conjunction, objective: Vec<SparseRow>) -> Result<Option<Self>> {
        let (unknowns, [rows, objective]) = unknowns_in_order(&mut piece, objective)?;
        let Some(context) = Sampled::new(piece)? else {
            return Ok(Some(Self { objective, open: Vec::new() }));
        };
        let mut root = Branch::new(unknowns, context);
        root.add_parameters(rows.iter().flat_map(|row| row.known.columns()))?;
        for SplitForm { unknown, known } in rows {
            let big = -unknown.iter().sum::<Int>();
            root.add_row(unknown.into_iter().chain([big]), &known);
        }
        Ok(root.leave_infinity()?.then(|| Self { objective, open: vec![root] }))
    }

    /// The minimum, by cases. The leaves' domains are disjoint, and their union is the piece. The
    /// result is `None` if the method gives up.
    pub(super) fn solve(mut self) -> Result<Option<Vec<Leaf>>> {
        let mut leaves = Vec::new();
        let meter = run::Meter::default();
        while let Some(mut branch) = self.open.pop() {
            match branch.solve(&mut self.open)? {
                Outcome::Infeasible => {}
                Outcome::TooManyCuts => return Ok(None),
                Outcome::Solved => {
                    let leaf = branch.into_leaf(&self.objective);
                    meter.add(leaf.domain.bytes())?;
                    leaves.push(leaf);
                    limits::check_pieces(leaves.len())?;
                }
            }
        }
        Ok(Some(leaves))
    }
}
