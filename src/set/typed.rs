//! A set's rows and points in an integer type of the caller's choice, such as `i64`.

use super::{IntegerPoints, PolyhedralSet};
use crate::error::{Error, Result};
use crate::number::Rational;

fn converted_row<T: TryFrom<Rational, Error = Error>>(
    row: Vec<impl Into<Rational>>,
) -> Result<Vec<T>> {
    row.into_iter().map(|x| T::try_from(x.into())).collect()
}

/// Converts each row. An error says which row of the table `name` did not fit.
fn converted<T: TryFrom<Rational, Error = Error>>(
    name: &str,
    rows: Vec<Vec<impl Into<Rational>>>,
) -> Result<Vec<Vec<T>>> {
    let convert =
        |(index, row)| converted_row(row).map_err(|e| e.at(format_args!("{name}[{index}]")));
    rows.into_iter().enumerate().map(convert).collect()
}

impl PolyhedralSet {
    /// The [vertices](Self::vertices) in an integer type, such as `i64` or [`Int`](crate::Int).
    /// Fails if a coordinate is not an integer, or does not fit.
    ///
    /// ```
    /// use inthull::PolyhedralSet;
    ///
    /// let interval: PolyhedralSet = "-1 <= 2x <= 7".parse()?;
    /// assert_eq!(interval.integer_hull()?.vertices_as::<i64>()?, [[0], [3]]);
    /// assert!(interval.vertices_as::<i64>().is_err());
    /// assert_eq!(interval.inequalities_as::<i64>()?, [[-2, 1], [2, 7]]);
    /// # Ok::<(), inthull::Error>(())
    /// ```
    pub fn vertices_as<T: TryFrom<Rational, Error = Error>>(&self) -> Result<Vec<Vec<T>>> {
        converted("vertices", self.vertices()?)
    }

    /// The [rays](Self::rays) in an integer type. Fails if a number does not fit.
    pub fn rays_as<T: TryFrom<Rational, Error = Error>>(&self) -> Result<Vec<Vec<T>>> {
        converted("rays", self.rays()?)
    }

    /// The [lines](Self::lines) in an integer type. Fails if a number does not fit.
    pub fn lines_as<T: TryFrom<Rational, Error = Error>>(&self) -> Result<Vec<Vec<T>>> {
        converted("lines", self.lines()?)
    }

    /// The [inequalities](Self::inequalities) in an integer type. Fails if a number does not fit.
    pub fn inequalities_as<T: TryFrom<Rational, Error = Error>>(&self) -> Result<Vec<Vec<T>>> {
        converted("inequalities", self.inequalities()?)
    }

    /// The [equations](Self::equations) in an integer type. Fails if a number does not fit.
    pub fn equations_as<T: TryFrom<Rational, Error = Error>>(&self) -> Result<Vec<Vec<T>>> {
        converted("equations", self.equations()?)
    }
}

impl IntegerPoints {
    /// The points in an integer type, such as `i64`. A point that does not fit is an error.
    ///
    /// ```
    /// let set: inthull::PolyhedralSet = "1 <= 2x <= 5".parse()?;
    /// let points: Vec<Vec<i64>> = set.integer_points()?.converted().collect::<Result<_, _>>()?;
    /// assert_eq!(points, [[1], [2]]);
    /// # Ok::<(), inthull::Error>(())
    /// ```
    pub fn converted<T: TryFrom<Rational, Error = Error>>(
        self,
    ) -> impl Iterator<Item = Result<Vec<T>>> {
        self.rational().map(|point| converted_row(point?))
    }
}
