//! One piece of a union: a conjunction of constraints on the visible variables, on floors of them,
//! and on existential variables. isl calls it a basic set.
//!
//! The visible variables are the first columns, and the *local* variables follow. A floor is a
//! function of the visible variables and of earlier floors, so its value is known at every point. A
//! piece without existential variables is *explicit*. Its complement is then found by negating its
//! constraints.

use crate::error::Result;
use crate::linalg::{Matrix, Remainder, SparseRow};
use crate::number::{Int, vector};
use crate::optimise::small;
use crate::polyhedron::SparseConstraints;
use crate::problem::Problem;
use crate::run::{self, cost};

/// The local variable `floor(form / modulus)`.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Floor {
    pub(crate) form: SparseRow,
    pub(crate) modulus: Int,
}

impl Floor {
    /// The inequalities `0 <= form - modulus * x < modulus`, where `x` is the variable in `column`.
    fn rows(&self, column: usize) -> [SparseRow; 2] {
        let remainder = self.form.combined(&Int::ONE, &SparseRow::unit(column), &-&self.modulus);
        let mut room = remainder.complement();
        room.constant += &self.modulus;
        [remainder, room]
    }

    /// Gives a homogeneous point one more coordinate, which is the floor's value there.
    pub(super) fn extend(&self, point: &mut Vec<Int>) {
        let value = self.form.dot(point).div_floor(&self.modulus);
        point.insert(point.len() - 1, value);
    }
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Conjunction {
    pub(crate) visible: usize,
    /// The definition of each local variable. `None` stands for an existential variable.
    pub(crate) locals: Vec<Option<Floor>>,
    pub(crate) inequalities: Vec<SparseRow>,
    pub(crate) equations: Vec<SparseRow>,
}

impl Conjunction {
    /// The piece without constraints, which has all the integer points.
    pub(crate) fn universe(visible: usize) -> Self {
        Self { visible, locals: Vec::new(), inequalities: Vec::new(), equations: Vec::new() }
    }

    /// The projection of a pure integer problem's points onto its kept coordinates.
    pub(crate) fn of(problem: &Problem) -> Result<Self> {
        let SparseConstraints { dimension, inequalities, equations } = problem.rows()?.clone();
        let piece = Self { inequalities, equations, ..Self::universe(dimension) };
        Ok(piece.onto(&problem.kept()))
    }

    pub(crate) fn columns(&self) -> usize {
        self.visible + self.locals.len()
    }

    pub(super) fn is_existential(&self, column: usize) -> bool {
        column.checked_sub(self.visible).is_some_and(|local| self.locals[local].is_none())
    }

    pub(super) fn existentials(&self) -> Vec<usize> {
        (self.visible..self.columns()).filter(|&column| self.is_existential(column)).collect()
    }

    pub(crate) fn add_existential(&mut self) -> SparseRow {
        self.locals.push(None);
        SparseRow::unit(self.columns() - 1)
    }

    pub(crate) fn add(&mut self, row: SparseRow, is_equation: bool) {
        if is_equation { &mut self.equations } else { &mut self.inequalities }.push(row);
    }

    /// This piece with one more inequality.
    pub(super) fn with(&self, row: SparseRow) -> Self {
        run::charge(cost::row(20 * self.inequalities.len()));
        let mut narrower = self.clone();
        narrower.inequalities.push(row);
        narrower
    }

    pub(crate) fn bytes(&self) -> usize {
        let rows = self.inequalities.iter().chain(&self.equations);
        let rows = rows.chain(self.locals.iter().flatten().map(|floor| &floor.form));
        size_of::<Self>() + rows.map(|row| size_of::<SparseRow>() + row.bytes()).sum::<usize>()
    }

    /// An affine form whose value is `floor(form / modulus)`. It may add one local variable.
    pub(crate) fn floor(&mut self, form: &SparseRow, modulus: &Int) -> SparseRow {
        let Remainder { offset, factor, row } =
            Remainder::of(&Vec::from_iter(form.numbers().cloned()), modulus);
        let mut remainder = SparseRow::constant(offset);
        if let Some(row) = row {
            let count = form.terms.len();
            let terms = form.columns().zip(row.iter().cloned()).collect();
            let floor = Floor {
                form: SparseRow::of_terms(terms, row[count].clone()),
                modulus: row[count + 1].clone(),
            };
            let [own, _] = floor.rows(self.column_of(&floor));
            remainder = remainder.combined(&Int::ONE, &own, &factor);
        }
        let multiple = form.combined(&Int::ONE, &remainder, &-Int::ONE);
        let terms = multiple.terms().map(|(column, x)| (column, x.div_exact(modulus))).collect();
        SparseRow { terms, constant: multiple.constant.div_exact(modulus) }
    }

    /// The column of a floor, which is added if it is new. A floor of existential variables becomes
    /// an existential variable with two inequalities.
    fn column_of(&mut self, floor: &Floor) -> usize {
        if let Some(local) = self.locals.iter().position(|known| known.as_ref() == Some(floor)) {
            return self.visible + local;
        }
        let is_known = !floor.form.columns().any(|column| self.is_existential(column));
        if !is_known {
            self.inequalities.extend(floor.rows(self.columns()));
        }
        self.locals.push(is_known.then(|| floor.clone()));
        self.columns() - 1
    }

    /// Adds the local variables of `other`, whose visible variables equal the forms `images` here.
    /// It returns the form here of each column of `other`.
    pub(super) fn import_locals(
        &mut self,
        other: &Self,
        mut images: Vec<SparseRow>,
    ) -> Vec<SparseRow> {
        for local in &other.locals {
            images.push(match local {
                Some(Floor { form, modulus }) => self.floor(&form.composed(&images), modulus),
                None => self.add_existential(),
            });
        }
        images
    }

    /// Adds the constraints of `other`, whose columns equal the forms `images` here.
    pub(super) fn add_rows_of(&mut self, other: &Self, images: &[SparseRow]) {
        self.inequalities.extend(other.inequalities.iter().map(|row| row.composed(images)));
        self.equations.extend(other.equations.iter().map(|row| row.composed(images)));
    }

    /// The points of this piece whose `images` lie in `other`. The images are forms in this piece's
    /// columns.
    pub(crate) fn meeting(mut self, other: &Self, images: Vec<SparseRow>) -> Self {
        let images = self.import_locals(other, images);
        self.add_rows_of(other, &images);
        self
    }

    pub(super) fn identity(&self) -> Vec<SparseRow> {
        (0..self.visible).map(SparseRow::unit).collect()
    }

    /// The same set in a space of `visible` variables. `place` gives each old variable's new
    /// column, and a variable without one becomes existential.
    pub(crate) fn rearranged(
        &self,
        visible: usize,
        place: impl Fn(usize) -> Option<usize>,
    ) -> Self {
        let mut piece = Self::universe(visible);
        let image = |column| place(column).map_or_else(|| piece.add_existential(), SparseRow::unit);
        let images = (0..self.visible).map(image).collect();
        piece.meeting(self, images)
    }

    /// The projection onto some of the visible variables, in the order given.
    pub(crate) fn onto(&self, kept: &[usize]) -> Self {
        let mut places = vec![None; self.visible];
        kept.iter().enumerate().for_each(|(place, &column)| places[column] = Some(place));
        self.rearranged(kept.len(), |column| places[column])
    }

    fn definitions(&self) -> impl Iterator<Item = SparseRow> {
        let floors = self.locals.iter().zip(self.visible..);
        floors.filter_map(|(floor, column)| Some(floor.as_ref()?.rows(column))).flatten()
    }

    /// The piece's own constraints as inequalities. An equation gives two.
    pub(super) fn one_sided(&self) -> impl Iterator<Item = SparseRow> {
        let both_sides = self.equations.iter().flat_map(|row| [row.negated(), row.clone()]);
        self.inequalities.iter().cloned().chain(both_sides)
    }

    /// The constraints on all the columns. Those that define the floors come first.
    pub(crate) fn lifted(&self) -> SparseConstraints {
        let inequalities = self.definitions().chain(self.inequalities.iter().cloned()).collect();
        SparseConstraints {
            dimension: self.columns(),
            inequalities,
            equations: self.equations.clone(),
        }
    }

    /// The problem whose projected points are the piece's points. The piece must have at least one
    /// column.
    pub(crate) fn problem(&self) -> Problem {
        Problem::of(self.lifted()).keeping((0..self.visible).collect())
    }

    /// The constraints of [`Self::lifted`] as dense inequalities in just the columns that they use,
    /// and those columns. The piece's own inequalities come last.
    pub(super) fn dense(&self) -> Result<(Matrix, Vec<usize>)> {
        self.dense_with(&[])
    }

    /// As [`Self::dense`], with some `extra` inequalities at the end.
    pub(super) fn dense_with(&self, extra: &[SparseRow]) -> Result<(Matrix, Vec<usize>)> {
        let both_sides = self.equations.iter().flat_map(|row| [row.clone(), row.negated()]);
        let fixed: Vec<_> = self.definitions().chain(both_sides).collect();
        let all = || fixed.iter().chain(&self.inequalities).chain(extra);
        let mut used: Vec<_> = all().flat_map(SparseRow::columns).collect();
        used.sort_unstable();
        used.dedup();
        let count = all().count();
        run::ensure_fits(count * (used.len() + 1) * size_of::<Int>())?;
        run::charge(count * cost::row(used.len()));
        let mut rows = Matrix::with_capacity(used.len() + 1, count);
        for row in all() {
            let dense = rows.push_zeros();
            row.terms()
                .for_each(|(column, x)| dense[used.partition_point(|&c| c < column)] = x.clone());
            dense[used.len()] = row.constant.clone();
        }
        Ok((rows, used))
    }

    /// The homogeneous point, in all the columns of an explicit piece, that has the same visible
    /// coordinates as another `point`.
    pub(super) fn with_floors_at(&self, point: &[Int]) -> Vec<Int> {
        let mut own = [&point[..self.visible], &[Int::ONE]].concat();
        self.locals.iter().flatten().for_each(|floor| floor.extend(&mut own));
        own
    }

    pub(crate) fn has_point(&self) -> Result<bool> {
        small::has_point(&self.dense()?.0)
    }

    pub(crate) fn contains(&self, point: &[Int]) -> Result<bool> {
        let images = point.iter().cloned().map(SparseRow::constant).collect();
        Self::universe(0).meeting(self, images).has_point()
    }

    /// Rewrites the inequalities without each floor that appears only in them, and only with the
    /// coefficients 1 and -1. For an integer `g`, `floor(f / m) >= g` says just that `f >= m g`.
    fn eliminate_floors(&mut self) {
        for column in (self.visible..self.columns()).rev() {
            let (earlier, later) = self.locals.split_at(column + 1 - self.visible);
            let Some(Some(floor)) = earlier.last() else {
                continue;
            };
            let mut others = later.iter().flatten().map(|floor| &floor.form).chain(&self.equations);
            let mut coefficients =
                self.inequalities.iter().filter_map(|row| row.coefficient(column));
            if others.any(|row| row.coefficient(column).is_some())
                || coefficients.any(|x| x.bits() > 1)
            {
                continue;
            }
            let [remainder, room] = floor.rows(column);
            for row in &mut self.inequalities {
                if let Some(x) = row.coefficient(column) {
                    let bound = if x.is_positive() { &remainder } else { &room };
                    *row = row.combined(&floor.modulus, bound, &Int::ONE);
                }
            }
        }
    }

    /// The same set in a normal form: the rows are rounded, parallel rows are merged, opposite rows
    /// that touch become equations, and the local variables that are not needed are removed. The
    /// result is `None` if one row, or one pair of opposite rows, shows that the piece is empty.
    pub(crate) fn normalised(mut self) -> Result<Option<Self>> {
        run::spend(cost::row(30 * (self.inequalities.len() + self.equations.len())))?;

        self.eliminate_floors();

        // Write every constraint as rounded inequalities, and keep the tightest of those that are
        // parallel.
        for row in std::mem::take(&mut self.equations) {
            self.inequalities.extend([row.negated(), row]);
        }
        if self.inequalities.iter_mut().any(|row| row.tighten() == Some(false)) {
            return Ok(None);
        }
        let mut rows = std::mem::take(&mut self.inequalities);
        rows.retain(|row| !row.terms.is_empty());
        rows.sort_unstable();
        rows.dedup_by(|later, kept| later.terms == kept.terms);

        // Compare each row with its opposite, and drop it if a floor's definition implies it.
        let definitions: Vec<_> = self.definitions().collect();
        for row in &rows {
            let negated = || row.terms().map(|(column, x)| (column, -x));
            let opposite =
                rows.binary_search_by(|own| own.terms.iter().cloned().cmp(negated())).ok();
            let is_implied =
                |own: &SparseRow| own.terms == row.terms && own.constant <= row.constant;
            match opposite.map(|other| (&rows[other].constant + &row.constant).sign()) {
                Some(std::cmp::Ordering::Less) => return Ok(None),
                Some(std::cmp::Ordering::Equal) if row.terms[0].1.is_negative() => {}
                Some(std::cmp::Ordering::Equal) => self.equations.push(row.clone()),
                _ if definitions.iter().any(is_implied) => {}
                _ => self.inequalities.push(row.clone()),
            }
        }
        Ok(Some(self.without_unused_locals()))
    }

    /// For each column, whether it is visible, is in a constraint, or is in the definition of a
    /// used floor.
    pub(super) fn used_columns(&self) -> Vec<bool> {
        let mut is_used = vec![false; self.columns()];
        is_used[..self.visible].fill(true);
        let rows = self.inequalities.iter().chain(&self.equations);
        rows.flat_map(SparseRow::columns).for_each(|column| is_used[column] = true);
        for (local, floor) in self.locals.iter().enumerate().rev() {
            if let (Some(floor), true) = (floor, is_used[self.visible + local]) {
                floor.form.columns().for_each(|column| is_used[column] = true);
            }
        }
        is_used
    }

    pub(super) fn without_unused_locals(mut self) -> Self {
        if self.locals.is_empty() {
            return self;
        }
        let is_used = self.used_columns();
        let count_before = |count: &mut usize, &is_used: &bool| {
            Some(std::mem::replace(count, *count + usize::from(is_used)))
        };
        let numbers: Vec<_> = is_used.iter().scan(0, count_before).collect();
        let mut is_kept = is_used[self.visible..].iter();
        self.locals.retain(|_| is_kept.next() == Some(&true));
        let forms = self.locals.iter_mut().flatten().map(|floor| &mut floor.form);
        for row in forms.chain(&mut self.inequalities).chain(&mut self.equations) {
            row.terms.iter_mut().for_each(|term| term.0 = numbers[term.0]);
        }
        self
    }

    /// The same set without its redundant inequalities, and without the local variables that only
    /// they used.
    pub(super) fn without_implied(mut self) -> Result<Self> {
        self.drop_implied().map(|()| self.without_unused_locals())
    }

    /// Drops the inequalities that linear programs show to be redundant.
    pub(super) fn drop_implied(&mut self) -> Result<()> {
        let rows = self.dense()?.0;
        let first = rows.len() - self.inequalities.len();
        match small::needed_rows(&rows, first)? {
            Some(is_kept) => {
                let mut is_kept = is_kept.into_iter().skip(first);
                self.inequalities.retain(|_| is_kept.next() == Some(true));
            }
            None => self.inequalities = vec![SparseRow::constant(-Int::ONE)],
        }
        Ok(())
    }

    /// The inequalities that involve some of the `columns`, and their coefficients in those
    /// columns.
    pub(super) fn normals(&self, columns: &[usize]) -> (Matrix, Vec<&SparseRow>) {
        let mut normals = Matrix::new(columns.len());
        let mut rows = Vec::new();
        for row in &self.inequalities {
            let normal = Vec::from_iter(
                columns.iter().map(|&j| row.coefficient(j).cloned().unwrap_or_default()),
            );
            if !vector::is_zero(&normal) {
                normals.push(normal);
                rows.push(row);
            }
        }
        (normals, rows)
    }

    /// Replaces an existential variable by a form.
    pub(super) fn substitute(&mut self, column: usize, form: &SparseRow) {
        self.substitute_also_in(&mut [], column, form);
    }

    /// As [`Self::substitute`], in some `others` forms too.
    pub(super) fn substitute_also_in(
        &mut self,
        others: &mut [SparseRow],
        column: usize,
        form: &SparseRow,
    ) {
        let change = form.combined(&Int::ONE, &SparseRow::unit(column), &-Int::ONE);
        for row in self.inequalities.iter_mut().chain(&mut self.equations).chain(others) {
            if let Some(factor) = row.coefficient(column) {
                *row = row.combined(&Int::ONE, &change, factor);
            }
        }
    }

    /// Changes the existential variables in `columns` to coordinates in a lattice `basis`. If the
    /// basis has fewer rows than there are columns, the last columns become unused.
    pub(super) fn change_basis(&mut self, columns: &[usize], basis: &Matrix) {
        let mut images: Vec<_> = (0..self.columns()).map(SparseRow::unit).collect();
        for (place, &column) in columns.iter().enumerate() {
            let terms = columns.iter().copied().zip(basis.rows().map(|step| step[place].clone()));
            images[column] = SparseRow::of_terms(terms.collect(), Int::ZERO);
        }
        for row in self.inequalities.iter_mut().chain(&mut self.equations) {
            *row = row.composed(&images);
        }
    }
}
