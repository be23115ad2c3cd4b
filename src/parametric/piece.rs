//! A step polynomial on the integer points of one polyhedron in the parameters.
//!
//! Invariant: the polyhedron has an integer point. Each comparison of two domains takes a few small
//! integer searches.

use super::identities;
use super::polynomial::{Atoms, Polynomial};
use crate::enumerate::Lister;
use crate::error::{OrInternal, Result};
use crate::linalg::Matrix;
use crate::lp::Tableau;
use crate::number::{Int, Rational, vector};
use crate::optimise::small;
use crate::polyhedron::{Constraints, Polyhedron};
use crate::problem::Problem;
use crate::run::Memo;

/// On a piece with up to this many integer points, two polynomials are compared at every point.
const MAX_POINTS_COMPARED: usize = 128;
/// The polynomials of two neighbouring chambers agree up to about as many steps from their common
/// facet as there are variables. A test point this far from the facets usually tells them apart.
const TEST_POINT_MARGIN: usize = 11;

pub(super) struct Piece {
    /// The inequalities of the domain. They are rounded, sorted and irredundant.
    rows: Matrix,
    /// An integer point of the domain. [`Self::value_inside`] moves it away from the boundary.
    point: Vec<Int>,
    /// The canonical form of the domain, and whether it is bounded.
    shape: Memo<(Constraints, bool)>,
    /// All the integer points of the domain, if they are few.
    points: Memo<Option<Matrix>>,
    pub(super) polynomial: Polynomial,
}

fn stacked(first: &Matrix, second: &Matrix) -> Matrix {
    Matrix::from_rows(first.width(), first.rows().chain(second.rows()))
}

/// Whether some inequalities have an integer point that violates each of the `violated` ones.
fn have_point_beyond(rows: &Matrix, violated: &[&[Int]]) -> Result<bool> {
    let mut rows = rows.clone();
    violated.iter().for_each(|row| rows.push(small::complement(row)));
    small::has_point(&rows)
}

/// The value of `floor(form / modulus)`, if it is constant on the integer points of the tableau's
/// polyhedron, which has these `lines`.
fn constant_floor(
    tableau: &mut Tableau,
    lines: &Matrix,
    form: &[Int],
    modulus: &Int,
) -> Result<Option<Int>> {
    let Some(maximum) = tableau.maximum(form)? else {
        return Ok(None);
    };
    let floor = maximum.floor().div_floor(modulus);
    let least = tableau.maximum(&vector::negated(form))?;
    let is_constant = least.is_some_and(|least| (-least).ceil().div_floor(modulus) == floor)
        && vector::is_zero(&lines.apply(form));
    Ok(is_constant.then_some(floor))
}

impl Piece {
    /// The result is `None` if the inequalities have no integer point.
    pub(super) fn new(rows: Matrix, polynomial: Polynomial) -> Result<Option<Self>> {
        let Some(rows) = small::tightened(rows)? else {
            return Ok(None);
        };
        let Some(point) = small::point_of(&rows)? else {
            return Ok(None);
        };
        Ok(small::without_implied(rows)?.map(|rows| Self {
            rows,
            point,
            shape: Memo::new(),
            points: Memo::new(),
            polynomial,
        }))
    }

    pub(super) fn rows(&self) -> &Matrix {
        &self.rows
    }

    /// The same domain, with another polynomial.
    fn with(&self, polynomial: Polynomial) -> Self {
        Self {
            rows: self.rows.clone(),
            point: self.point.clone(),
            shape: self.shape.clone(),
            points: self.points.clone(),
            polynomial,
        }
    }

    pub(super) fn value_at_point(&self, atoms: &Atoms) -> Result<Rational> {
        atoms.evaluate(&self.polynomial, &self.point)
    }

    /// The intersection of two domains, with the zero polynomial.
    pub(super) fn meeting(&self, other: &Self) -> Result<Option<Self>> {
        let is_within = |inner: &Self, outer: &Self| {
            outer.rows.rows().all(|row| inner.rows.rows().any(|own| own == row))
        };
        match (is_within(self, other), is_within(other, self)) {
            (true, _) => Ok(Some(self.with(Polynomial::default()))),
            (_, true) => Ok(Some(other.with(Polynomial::default()))),
            _ => Self::new(stacked(&self.rows, &other.rows), Polynomial::default()),
        }
    }

    /// Adds disjoint parts whose union is this piece minus the domain of `removed`.
    fn subtract(self, removed: &Self, parts: &mut Vec<Self>) -> Result<()> {
        if !small::has_point(&stacked(&self.rows, &removed.rows))? {
            parts.push(self);
            return Ok(());
        }
        let mut inside = self.rows.clone();
        for row in removed.rows.rows().filter(|row| self.rows.rows().all(|own| own != *row)) {
            let mut beyond = inside.clone();
            beyond.push(small::complement(row));
            if let Some(part) = Self::new(beyond, Polynomial::default())? {
                parts.push(Self { polynomial: self.polynomial.clone(), ..part });
                inside.extend([row]);
            }
        }
        Ok(())
    }

    /// Disjoint parts whose union is this piece minus the domains of the `others`.
    pub(super) fn outside<'a>(
        &self,
        others: impl IntoIterator<Item = &'a Self>,
    ) -> Result<Vec<Self>> {
        let mut parts = vec![self.with(self.polynomial.clone())];
        for removed in others {
            std::mem::take(&mut parts)
                .into_iter()
                .try_for_each(|part| part.subtract(removed, &mut parts))?;
        }
        Ok(parts)
    }

    fn shape(&self) -> Result<&(Constraints, bool)> {
        self.shape.get_or_try(|| {
            let given = Constraints::of_inequalities(self.rows.clone());
            if self.rows.is_empty() {
                return Ok((given, self.rows.width() == 1));
            }
            let domain = Polyhedron::from(given.clone());
            let implicit = domain.implicit_equations()?.or_internal("a piece is empty")?;
            let canonical =
                if implicit.equations.is_empty() { given } else { domain.constraints()?.clone() };
            Ok((canonical, implicit.is_bounded))
        })
    }

    pub(super) fn canonical_domain(&self) -> Result<Constraints> {
        Ok(self.shape()?.0.clone())
    }

    fn problem(&self) -> Result<Problem> {
        Ok(Problem::of(self.canonical_domain()?))
    }

    fn few_points(&self) -> Result<Option<&Matrix>> {
        let list = || {
            let mut points = Matrix::from_rows(self.rows.width(), [&self.point]);
            if self.rows.width() == 1 || !self.shape()?.1 {
                return Ok((self.rows.width() == 1).then_some(points));
            }
            points.truncate(0);
            let mut lister = Lister::as_given(&self.problem()?)?;
            while lister.refill()? {
                if &lister.line.count + Int::from(points.len()) > MAX_POINTS_COMPARED.into() {
                    return Ok(None);
                }
                points.push(lister.line.first.iter().cloned().chain([Int::ONE]));
                lister.line.skip(&Int::ONE);
            }
            Ok(Some(points))
        };
        Ok(self.points.get_or_try(list)?.as_ref())
    }

    /// Makes the polynomial as short as the domain allows.
    pub(super) fn shorten(&mut self, atoms: &Atoms) -> Result<()> {
        let has_remainders = |own: &Polynomial| own.last_atom() >= Some(atoms.parameters as u32);
        if !has_remainders(&self.polynomial) && self.shape()?.0.equations.is_empty() {
            return Ok(());
        }
        let local = self.localised(&self.polynomial, atoms)?;
        let points = has_remainders(&local).then(|| self.few_points());
        self.polynomial = match points.transpose()?.flatten() {
            Some(points) => identities::shortened_at(local, points, atoms)?,
            None => identities::shortened_on(local, &self.shape()?.0.equations, atoms)?,
        };
        Ok(())
    }

    /// A polynomial with the same values on the domain. The parameters that the domain's equations
    /// determine are substituted away, and so are the floors that are constant on the domain.
    fn localised(&self, polynomial: &Polynomial, atoms: &Atoms) -> Result<Polynomial> {
        let domain @ Constraints { equations, .. } = &self.shape()?.0;
        let mut region = None;
        let simplified = polynomial.substituted(|atom| {
            let Some((form, modulus)) = atoms.remainder_of(atom) else {
                return Ok(None);
            };
            if region.is_none() {
                region = Tableau::new(&domain.one_sided())?.zip(Some(domain.lines()?));
            }
            let Some((tableau, lines)) = &mut region else {
                return Ok(None);
            };
            Ok(constant_floor(tableau, lines, form, modulus)?.map(|floor| {
                let mut remainder = form.to_vec();
                remainder[atoms.parameters] -= floor * modulus;
                Polynomial::affine(&remainder)
            }))
        })?;
        simplified.substituted(|atom| {
            let equation = equations.rows().find(|row| vector::leading(row) == Some(atom as usize));
            let solve = |row: &[Int]| {
                let mut rest = vector::negated(row);
                let factor = -std::mem::take(&mut rest[atom as usize]);
                Polynomial::affine(&rest).scaled(&Rational::ratio(&Int::ONE, &factor))
            };
            equation.map(solve).transpose()
        })
    }

    /// Moves the piece's point away from the boundary, where neighbouring polynomials agree, and
    /// returns the value there.
    pub(super) fn value_inside(&mut self, atoms: &Atoms) -> Result<Rational> {
        let last = self.rows.width() - 1;
        let is_opposite = |a: &[Int], b: &[Int]| (0..last).all(|j| a[j] == -&b[j]);
        let mut inner = self.rows.clone();
        for (row, place) in inner.rows_mut().zip(0_usize..) {
            if !self.rows.rows().any(|other| is_opposite(row, other)) {
                row[last] -= Int::from(TEST_POINT_MARGIN + place);
            }
        }
        if let Some(point) = small::point_of(&inner)? {
            self.point = point;
        }
        self.value_at_point(atoms)
    }

    /// The least value of each parameter on the rational domain. `None` stands for no bound, and
    /// sorts first.
    pub(super) fn corner(&self) -> Result<Vec<Option<Rational>>> {
        let width = self.rows.width();
        let mut tableau = Tableau::new(&self.rows)?.or_internal("a piece is empty")?;
        let least =
            |axis| Ok(tableau.maximum(&vector::negated(&vector::unit(width, axis)))?.map(|x| -x));
        (0..width - 1).map(least).collect()
    }

    /// Whether `other` can be shown to equal the piece's polynomial on the whole domain. `value` is
    /// the piece's value at its point.
    pub(super) fn agrees_with(
        &self,
        other: &Polynomial,
        value: &Rational,
        atoms: &Atoms,
    ) -> Result<bool> {
        if *other == self.polynomial {
            return Ok(true);
        }
        if atoms.evaluate(other, &self.point)? != *value {
            return Ok(false);
        }
        let mut difference = other.clone();
        difference.add_multiple(&(-1).into(), &self.polynomial)?;
        if let Some(points) = self.few_points()? {
            return points.rows().try_fold(true, |all, point| {
                Ok(all && atoms.evaluate(&difference, point)?.is_zero())
            });
        }
        let local = self.localised(&difference, atoms)?;
        identities::is_zero_on(&local, &self.shape()?.0.equations, atoms)
    }

    /// Inequalities whose integer points are exactly those of the two domains, if some of their own
    /// rows form such a system. This is the simplest case of coalescing (Verdoolaege 2015).
    pub(super) fn union(&self, other: &Self) -> Result<Option<Matrix>> {
        let both = [self, other];
        let mut shared = Matrix::new(self.rows.width());
        let mut own = [Vec::new(), Vec::new()];

        // A row is shared if the other domain's integer points satisfy it too.
        for side in 0..2 {
            let far = both[1 - side];
            for row in both[side].rows.rows() {
                let is_common = far.rows.rows().any(|theirs| theirs == row);
                if !is_common
                    && (vector::dot(row, &far.point).is_negative()
                        || have_point_beyond(&far.rows, &[row])?)
                {
                    own[side].push(row)
                } else {
                    shared.extend([row])
                }
            }
        }

        // A point of the shared rows that is in neither domain violates an own row of each.
        for (a, b) in own[0].iter().flat_map(|a| own[1].iter().map(move |b| (a, b))) {
            if have_point_beyond(&shared, &[a, b])? {
                return Ok(None);
            }
        }
        Ok(Some(shared))
    }
}
