//! The hull of a set's points, their number, their list, and sums over them.

use super::IntegerSet;
use super::read::Floors;
use crate::error::{Error, Result, excerpt};
use crate::formula::Formula;
use crate::hull::{self, Algorithm};
use crate::limits;
use crate::linalg::SparseRow;
use crate::model::{Model, Projection};
use crate::number::{Int, Rational};
use crate::parametric::{self, Count, Polynomial, Summand};
use crate::polyhedron::Polyhedron;
use crate::relations::{self, Affine, Definition};
use crate::set::{IntegerPoints, PolyhedralSet};
use crate::union::{self, Conjunction};

/// A parsed polynomial. It is an affine form in the set's variables, in floors of them and in
/// products.
struct Weight {
    form: Affine,
    definitions: Vec<Definition>,
}

impl Weight {
    /// The polynomial in the columns of a piece, to which any floors are added. `places` gives the
    /// column of each of the set's variables.
    fn on(&self, piece: &mut Conjunction, places: &[usize]) -> Result<Polynomial> {
        let known = places.iter().map(|&place| SparseRow::unit(place)).enumerate().collect();
        let mut floors = Floors { piece, definitions: &self.definitions, known };
        let mut values: Vec<Polynomial> = Vec::new();
        let value_of = |form: &Affine, values: &[Polynomial]| {
            let mut sum = Polynomial::constant(form.constant.clone());
            form.terms
                .iter()
                .try_for_each(|(&variable, x)| sum.add_multiple(x, &values[variable]))
                .map(|()| sum)
        };
        for (variable, definition) in self.definitions.iter().enumerate() {
            values.push(if let Definition::Product(left, right) = definition {
                let [left, right] = [value_of(left, &values)?, value_of(right, &values)?];
                if left.degree() + right.degree() > limits::DEGREE {
                    return Err(Error::limit(format!(
                        "a polynomial's degree may be at most {}",
                        limits::DEGREE
                    )));
                }
                left.times(&right)?
            } else {
                let form = floors.form(&SparseRow::unit(variable))?;
                Polynomial::affine(&form.dense(floors.piece.columns() + 1))
            });
        }
        value_of(&self.form, &values)
    }
}

impl IntegerSet {
    /// The closed convex hull of the points, in the coordinates and then the parameters.
    pub fn integer_hull(&self) -> Result<PolyhedralSet> {
        self.integer_hull_by(Algorithm::Auto)
    }

    /// See [`Projection::integer_hull_by`].
    pub fn integer_hull_by(&self, algorithm: Algorithm) -> Result<PolyhedralSet> {
        limits::check_dense_dimension(self.names.len())?;
        let mut hulls = Vec::new();
        for piece in self.pieces.iter().filter_map(|piece| piece.clone().simplified().transpose()) {
            hulls.push(hull::integer_hull(&piece?.problem(), algorithm)?);
        }
        let hull = match hulls.pop() {
            None => Polyhedron::empty(self.names.len()),
            Some(only) if hulls.is_empty() => only,
            Some(last) => last.join(&Vec::from_iter(&hulls))?,
        };
        Ok(PolyhedralSet::named(hull, Some(self.names.clone())))
    }

    pub(super) fn require_no_parameter(&self, advice: &str) -> Result<()> {
        match self.parameters().first() {
            None => Ok(()),
            Some(name) => {
                Err(Error::input(format!("the set has the parameter {}; {advice}", excerpt(name))))
            }
        }
    }

    /// The number of points of a set with no parameters.
    /// Fails with [`Unbounded`](crate::ErrorKind::Unbounded) if there are infinitely many.
    pub fn count_integer_points(&self) -> Result<Int> {
        self.require_no_parameter("parametric_count gives a formula in it")?;
        union::count(&self.pieces)
    }

    /// A stream of the points of a set with no parameters, in lexicographic order.
    pub fn integer_points(&self) -> Result<IntegerPoints> {
        self.require_no_parameter("give it a value with the method at()")?;
        Ok(IntegerPoints::new(union::lister(&self.pieces, self.dimension)?, Vec::new()))
    }

    /// The sum of a `weight`, or of 1 without one, as a function of the variables in some
    /// `columns`. If there are no such columns, the result is a constant function of one dummy
    /// parameter.
    fn summed(&self, columns: &[usize], weight: Option<&Weight>) -> Result<Count> {
        let parameters = columns.len().max(1);
        let mut places = vec![None; self.names.len()];
        columns.iter().enumerate().for_each(|(place, &column)| places[column] = Some(place));
        let mut next = parameters..;
        let places =
            Vec::from_iter(places.into_iter().filter_map(|place| place.or_else(|| next.next())));
        let mut summands = Vec::new();
        for piece in union::witnesses(&self.pieces)? {
            let mut piece = piece.rearranged(next.start, |column| Some(places[column]));
            let weight = weight
                .map_or(Ok(Polynomial::constant(1)), |weight| weight.on(&mut piece, &places))?;
            summands.push(Summand { constraints: piece.lifted().dense()?, weight });
        }
        parametric::sum(summands, parameters)
    }

    /// The number of points, as a function of the variables in some `columns`.
    pub(super) fn count_in(&self, columns: &[usize]) -> Result<Formula> {
        self.formula(columns, None)
    }

    fn formula(&self, columns: &[usize], weight: Option<&Weight>) -> Result<Formula> {
        if columns.is_empty() {
            return Err(Error::input(
                "the set has no parameter; name some coordinates as parameters, or ask for a number",
            ));
        }
        let names = columns.iter().map(|&column| self.names[column].clone()).collect();
        Ok(Formula::new(names, self.summed(columns, weight)?))
    }

    /// The number of points, as a function of the set's own parameters and then of any coordinates
    /// that are named. Fails with [`Unbounded`](crate::ErrorKind::Unbounded) if that is infinite at
    /// any of their values.
    pub fn parametric_count(&self, parameters: &[impl AsRef<str>]) -> Result<Formula> {
        let named = self.columns_of(parameters).map_err(|error| error.at("parameters"))?;
        let own = (self.dimension..self.names.len()).filter(|column| !named.contains(column));
        self.count_in(&Vec::from_iter(own.chain(named.iter().copied())))
    }

    fn weight(&self, polynomial: &str) -> Result<Weight> {
        let (form, definitions) = relations::parse_polynomial(polynomial, &self.names)?;
        Ok(Weight { form, definitions })
    }

    /// The sum of a polynomial in the coordinates and in floors of them, over a set with no
    /// parameters.
    pub fn sum(&self, polynomial: &str) -> Result<Rational> {
        self.require_no_parameter("parametric_sum gives a formula in it")?;
        let sum = self.summed(&[], Some(&self.weight(polynomial)?))?;
        Formula::new(vec![String::new()], sum).value(&[0])
    }

    /// The sum of a polynomial in the coordinates, the parameters and floors of them, as a function
    /// of the parameters.
    pub fn parametric_sum(&self, polynomial: &str) -> Result<Formula> {
        self.formula(
            &Vec::from_iter(self.dimension..self.names.len()),
            Some(&self.weight(polynomial)?),
        )
    }
}

impl Projection {
    /// The number of images, as a function of the named coordinates of the model. Those need not be
    /// among the kept ones.
    pub fn parametric_count(&self, parameters: &[impl AsRef<str>]) -> Result<Formula> {
        relations::check_names(parameters).map_err(|error| error.at("parameters"))?;
        let given = Vec::from_iter(parameters.iter().map(|name| name.as_ref().to_owned()));
        let kept = relations::joined_names(&self.coords(), &given).0;
        let images = self.model().onto(&kept).map_err(|error| error.at("parameters"))?;
        IntegerSet::of_images(&images)?.parametric_count(parameters)
    }
}

impl Model {
    /// The number of feasible points, as a function of the named coordinates. With a continuous
    /// coordinate, go through [`Self::onto`].
    pub fn parametric_count(&self, parameters: &[impl AsRef<str>]) -> Result<Formula> {
        match self.continuous.is_empty() && self.congruences.is_empty() {
            true => self.relaxation().parametric_count(parameters),
            false => self.onto_all().parametric_count(parameters),
        }
    }
}
