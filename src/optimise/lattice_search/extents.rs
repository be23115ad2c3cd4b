//! The shape of a region near its optimal vertex, for choosing where to slice it.
//!
//! [`Extents`] is an estimate in floats of how far the region reaches along each edge from the
//! vertex. It takes one pass over the tableau, and decides no result.

use smallvec::SmallVec;

use crate::error::Result;
use crate::linalg::Matrix;
use crate::lp::Tableau;
use crate::number::{Int, ScaledFloat};

pub(super) type Reach = SmallVec<[ScaledFloat; 12]>;

/// The first cap of a fat region is expected to contain this many lattice points. If they fall as
/// in a Poisson process, the cap is then empty one time in twenty.
const EXPECTED_POINTS: f64 = 3.0;
/// A bound on a column is worth a linear program once it is this many times the length of the
/// column's edge.
const LOOSE_FACTOR: ScaledFloat = ScaledFloat::new(4.0);
/// The bound must also be longer by this much, as a short reach takes few slices however loose it
/// is.
const LOOSE_MARGIN: ScaledFloat = ScaledFloat::new(2.0);
/// This is added to each reach, so that a flat cap has a volume. A slack is an integer at integer
/// points, so it adds no point.
const THICKNESS: ScaledFloat = ScaledFloat::new(0.25);
/// A region whose volume is within this many bits of the wanted volume is searched whole, as a cap
/// would save little.
const NO_CAP_BITS: f64 = 2.0;
/// A cap whose volume is within this many bits of the wanted volume is as good as the estimate can
/// tell.
const CLOSE_BITS: f64 = 0.5;
/// Each step removes at least `1 / d` of the excess volume's logarithm, so this many steps are
/// plenty in low dimensions.
const MAX_STEPS: usize = 64;

const ZERO: ScaledFloat = ScaledFloat::new(0.0);
const INFINITY: ScaledFloat = ScaledFloat::new(f64::INFINITY);

pub(super) struct Extents {
    scale: ScaledFloat,
    /// How much the objective falls for each unit of each column, and the objective's fractional
    /// part at the vertex.
    costs: Reach,
    fraction: ScaledFloat,
    /// Upper bounds on the columns, from the constraints alone.
    bounds: Reach,
}

/// Lowers each of the `bounds` to where its column alone would use up the slack of one of the
/// `rows`.
fn limit<'a>(bounds: &mut [ScaledFloat], rows: impl Iterator<Item = &'a [Int]>) {
    for row in rows {
        let room = ScaledFloat::from(&row[bounds.len()]);
        for (bound, x) in bounds.iter_mut().zip(row).filter(|(_, x)| x.is_negative()) {
            *bound = bound.min(room / -ScaledFloat::from(x));
        }
    }
}

impl Extents {
    pub(super) fn new(region: &Tableau) -> Self {
        let last = region.columns();
        let scale = ScaledFloat::from(region.scale());
        let objective = region.objective();
        let costs = objective[..last].iter().map(|x| -ScaledFloat::from(x) / scale).collect();
        let fraction = ScaledFloat::from(&objective[last].div_rem(region.scale()).1) / scale;
        let mut bounds = Reach::from_elem(INFINITY, last);
        let packing = region.slacks().filter(|row| !row[..last].iter().any(Int::is_positive));
        limit(&mut bounds, packing);
        Self { scale, costs, fraction, bounds }
    }

    /// Replaces the bounds that may be far too large by the columns' true maxima.
    pub(super) fn sharpen(&mut self, region: &Tableau, cutoff: &Int, depth: &Int) -> Result<()> {
        let last = region.columns();
        let outer = self.reach(depth);
        let mut edges = outer.clone();
        limit(&mut edges, region.slacks());
        let mut cut = None;
        let is_loose = |&j: &usize| outer[j] > LOOSE_FACTOR * edges[j] + LOOSE_MARGIN;
        for column in (0..last).filter(is_loose) {
            let cut = cut.get_or_insert_with(|| {
                let mut cut = region.clone();
                cut.add_cutoff(cutoff);
                let columns = Matrix::from_rows(
                    last + 1,
                    (0..last).map(|j| {
                        let mut row = vec![Int::ZERO; last + 1];
                        row[j] = region.scale().clone();
                        row
                    }),
                );
                cut.set_coordinates(&columns);
                cut
            });
            cut.set_objective(cut.coordinate(column).to_vec());
            cut.primal_simplex_bounded()?;
            self.bounds[column] = ScaledFloat::from(&cut.value());
        }
        Ok(())
    }

    /// About how large each column gets in the cap of this `depth`.
    pub(super) fn reach(&self, depth: &Int) -> Reach {
        self.reach_within(depth.into())
    }

    fn reach_within(&self, depth: ScaledFloat) -> Reach {
        let gap = depth + self.fraction;
        let along = |(&bound, &cost): (&ScaledFloat, &ScaledFloat)| {
            if cost > ZERO { bound.min(gap / cost) } else { bound }
        };
        self.bounds.iter().zip(&self.costs).map(|pair| along(pair) + THICKNESS).collect()
    }

    /// The coordinate with the least width, and about that width.
    pub(super) fn thinnest(&self, region: &Tableau, reach: &[ScaledFloat]) -> (usize, ScaledFloat) {
        let width = |row: &[Int]| {
            let mut low = ZERO;
            let mut high = ZERO;
            for (x, &reach) in row.iter().zip(reach).filter(|(x, _)| !x.is_zero()) {
                let end = ScaledFloat::from(x) * reach;
                if x.is_negative() { low = low.min(end) } else { high = high.max(end) }
            }
            (high - low) / self.scale
        };
        let widths = region.coordinates().map(width).enumerate();
        widths.fold((0, INFINITY), |best, next| if next.1 < best.1 { next } else { best })
    }

    /// The depth, at most `full`, of a cap whose volume suggests that it has a few lattice points.
    pub(super) fn promising_depth(&self, full: &Int) -> Int {
        // The columns take their values on a lattice whose cell has the volume `scale`.
        let excess = |depth: ScaledFloat| {
            let sides = self.reach_within(depth).into_iter().zip(1..);
            let volume: f64 = sides.map(|(x, i)| (x / ScaledFloat::new(f64::from(i))).log2()).sum();
            volume - self.scale.log2() - EXPECTED_POINTS.log2()
        };
        let mut depth = ScaledFloat::from(full);
        let mut over = excess(depth);
        if !over.is_finite() || over < NO_CAP_BITS {
            return full.clone();
        }
        // The volume grows at most as the depth to the power of the dimension.
        for _ in 0..MAX_STEPS {
            depth = ScaledFloat::exp2((depth.log2() - over / self.costs.len() as f64).max(-1.0));
            over = excess(depth);
            if over < CLOSE_BITS || depth < ScaledFloat::new(1.0) {
                break;
            }
        }
        depth.near()
    }
}
