//! A proof by branching on hyperplanes (Lenstra 1983; Cook, Coullard and Turán 1987).
//!
//! The *violating region* is the part of the relaxation that violates the goal. It has no feasible
//! point, so some integer form of the integer variables takes only a few integer values on it
//! (Khinchine's flatness theorem). Each such value gives a slice, which is treated in the same way.
//! Beyond them, a linear program closes the region.
//!
//! The region may be unbounded, so only the forms that are bounded on it are tried. Once those are
//! all fixed, a point of the region could be moved along its rays to a feasible point. So the slice
//! is empty by then, and this proof always ends. In a fixed dimension its size is polynomial in the
//! digits.
//!
//! [`SliceTree::find`] finds the tree of slices and writes nothing, so it can take turns with
//! another method.

use super::goal::Goal;
use super::trail::{StepId, Trail};
use super::vipr::{Case, Line};
use crate::error::{Error, OrInternal, Result};
use crate::linalg::{Echelon, KernelSplit, Matrix, SparseRow};
use crate::lp::{Bounds, Constraint, ExactSimplex, Tableau};
use crate::number::{Int, Rational, spread};
use crate::polyhedron::{Constraints, Polyhedron};
use crate::problem::{Problem, flatness};
use crate::run;

/// A form with at most this many slices is taken at once. Finding a thinner one takes two linear
/// programs for each form, and could save only one slice.
const FEW_SLICES: usize = 2;

/// How a region is closed.
pub(super) enum SliceTree {
    /// Its linear program closes it.
    Closed,
    /// The `form` is below zero, or is `i` in the slice with the index `i`, or is above all those.
    /// Linear programs close the first case and the last.
    Along { form: SparseRow, slices: Vec<SliceTree> },
}

/// A basis of the integer forms in the integer variables that are bounded on the violating region.
fn bounded_forms(problem: &Problem, rows: &Matrix, goal: &Goal) -> Result<Matrix> {
    let last = problem.dimension();
    let mut cone = rows.clone();
    cone.extend([&goal.violation]);
    cone.rows_mut().for_each(|row| row[last] = Int::ZERO);
    let cone = Polyhedron::from(Constraints::of_inequalities(cone));
    let equations = &cone.implicit_equations()?.or_internal("a recession cone is empty")?.equations;
    let directions = Echelon::of(last, equations.rows().map(|row| &row[..last]))?.kernel();
    let integers: Vec<_> = problem.integers().collect();
    let forms = KernelSplit::by(&directions.columns(&integers), integers.len())?.kernel;
    forms.mapped(last + 1, |form| spread(&[form, &[Int::ZERO]].concat(), &integers, last + 1))
}

/// The search for the tree. Each region is an optimal tableau for the goal's violation, whose
/// coordinates are the forms that are not yet fixed.
struct Slicer<'a> {
    goal: &'a Goal,
    /// The memory of the tree so far.
    bytes: usize,
}

impl Slicer<'_> {
    fn is_closed(&self, region: &Tableau) -> bool {
        self.goal.is_met_by(&Rational::ratio(&region.objective()[region.columns()], region.scale()))
    }

    /// The slices along the first coordinate that are not closed, and the level of the lowest. The
    /// result is `None` if they are more than `most`.
    fn open_slices(&self, region: &Tableau, most: usize) -> Result<Option<(Int, Vec<Tableau>)>> {
        // The violation is concave in the level, so each side ends at its first closed slice.
        let below = region.coordinate(0)[region.columns()].div_floor(region.scale());
        let mut slices = Vec::new();
        let mut lowest = &below + Int::ONE;
        for (mut level, step) in [(below.clone(), -Int::ONE), (below + Int::ONE, Int::ONE)] {
            slices.reverse();
            while let Some(slice) =
                region.slice(0, &level, &Int::ZERO)?.filter(|x| !self.is_closed(x))
            {
                if slices.len() == most {
                    return Ok(None);
                }
                run::ensure_fits(self.bytes.saturating_add(slice.bytes() * slices.len()))?;
                slices.push(slice);
                lowest = lowest.min(level.clone());
                level += &step;
            }
        }
        Ok(Some((lowest, slices)))
    }

    /// Changes the `forms`, and the region's coordinates with them, so that the first is about the
    /// thinnest.
    fn reduce(region: &mut Tableau, forms: &mut Matrix) -> Result<()> {
        let mut violating = region.clone();
        violating.add_cutoff(&Int::ZERO);
        let basis = flatness::reduced_basis(violating)?;
        let coordinates = Matrix::from_rows(region.columns() + 1, region.coordinates());
        region.set_coordinates(&basis.times(&coordinates)?);
        *forms = basis.times(forms)?;
        Ok(())
    }

    /// The tree for a region that is not closed.
    fn slice(
        &mut self,
        mut region: Tableau,
        mut forms: Matrix,
        is_root: bool,
    ) -> Result<SliceTree> {
        if forms.is_empty() {
            return Err(Error::internal("a point violates what was to be proved"));
        }
        let mut found = self.open_slices(&region, if is_root { 0 } else { FEW_SLICES })?;
        if found.is_none() {
            Self::reduce(&mut region, &mut forms)?;
            found = self.open_slices(&region, usize::MAX)?;
        }
        let (lowest, regions) = found.or_internal("a bounded region has endless slices")?;
        let form = SparseRow { constant: -lowest, ..SparseRow::of(&forms[0]) };
        let others = Matrix::from_rows(forms.width(), forms.rows().skip(1));
        self.bytes += size_of::<SliceTree>() + form.bytes();
        let held = regions.iter().map(Tableau::bytes).sum::<usize>() + others.bytes();
        self.bytes += held;
        let slices = regions.into_iter().map(|region| self.slice(region, others.clone(), false));
        let slices = slices.collect::<Result<_>>()?;
        self.bytes -= held;
        Ok(SliceTree::Along { form, slices })
    }
}

impl SliceTree {
    pub(super) fn find(problem: &Problem, goal: &Goal) -> Result<Self> {
        let rows = problem.rows()?.dense()?.one_sided();
        let Some(mut region) = Tableau::new(&rows)? else {
            return Ok(Self::Closed);
        };
        region.set_objective(region.express(&goal.violation));
        region.primal_simplex_bounded()?;
        let mut slicer = Slicer { goal, bytes: 0 };
        if slicer.is_closed(&region) {
            return Ok(Self::Closed);
        }
        let forms = bounded_forms(problem, &rows, goal)?;
        let coordinates = forms.rows().map(|form| region.express(form));
        region.set_coordinates(&Matrix::from_rows(region.columns() + 1, coordinates));
        slicer.slice(region, forms, true)
    }

    /// Writes the proof that the tree stands for, and returns the line of its conclusion.
    pub(super) fn write(
        &self,
        problem: &Problem,
        goal: &Goal,
        trail: &mut Trail<'_, '_>,
    ) -> Result<Line> {
        let rows = problem.rows()?;
        let steps = rows.all().map(|(form, is_equation)| trail.given(form, is_equation));
        let steps = steps.collect::<Result<_>>()?;
        TreeWriter { goal, trail, rows: rows.listed(), steps }.write(self)
    }
}

struct TreeWriter<'s, 'a, 'b> {
    goal: &'s Goal,
    trail: &'s mut Trail<'a, 'b>,
    /// The problem's rows and the current assumptions, and the step of each.
    rows: Vec<Constraint>,
    steps: Vec<StepId>,
}

impl TreeWriter<'_, '_, '_> {
    fn write(&mut self, tree: &SliceTree) -> Result<Line> {
        let SliceTree::Along { form, slices } = tree else {
            let everywhere = Bounds::infinite(self.goal.is_integer.len());
            let mut simplex =
                ExactSimplex::after_floats(&self.rows, &everywhere, &self.goal.violation)?;
            simplex.maximise(&self.goal.violation, None)?;
            return self.goal.close(self.trail, simplex.multipliers.renumbered(&self.steps));
        };

        // Go up through the levels. Each split closes the form's lowest value that is left.
        let mut at_least = form.clone();
        let mut splits = Vec::new();
        let mut slices = [&SliceTree::Closed].into_iter().chain(slices);
        let mut conclusion = loop {
            let Some(slice) = slices.next() else {
                break self.write(&SliceTree::Closed)?;
            };
            self.assume(at_least.complement());
            let conclusion = self.write(slice)?;
            let Some(assumption) = self.retract(&conclusion) else {
                break conclusion;
            };
            splits.push(Case { assumption, conclusion });
            self.assume(at_least.clone());
            at_least.constant -= Int::ONE;
        };

        // Come down again, and join each split's two cases.
        while let Some(lower) = splits.pop() {
            if let Some(assumption) = self.retract(&conclusion) {
                conclusion =
                    self.goal.join(self.trail, [&lower, &Case { assumption, conclusion }])?;
            }
        }
        Ok(conclusion)
    }

    fn assume(&mut self, form: SparseRow) {
        self.rows.push(Constraint::new(form.clone(), false));
        self.steps.push(self.trail.assume(form));
    }

    /// As [`Trail::retract`], for the last assumption.
    fn retract(&mut self, conclusion: &Line) -> Option<Line> {
        self.rows.pop();
        self.trail.retract(self.steps.pop()?, conclusion)
    }
}
