//! Which method finds the facets of a cone. This file has all the settings of that choice.
//!
//! | method | where it wins |
//! | --- | --- |
//! | quickhull in floats | on points with long coordinates, unless many are coplanar |
//! | beneath-beyond | in low dimensions, and on generators in general position |
//! | double description | on degenerate cones with more facets than generators |
//! | gift wrapping | the same, if the intermediate hulls get large and most facets have few generators |
//! | cutting planes | on degenerate cones with fewer facets than generators |
//! | vertex by vertex | the same, if the outer cones get too large or the generators have few orbits |
//! | adjacency decomposition | on cones whose facets have long orbits |
//!
//! [`method`] decides between the first two and the rest, and [`is_cloud`] between those two. The
//! last five [race](super::race). Four of them forecast their own work. Adjacency decomposition
//! cannot, so [`decomposition_turn`] decides when it runs.

use crate::linalg::Matrix;
use crate::run::cost;

/// Quickhull in floats takes rows of these widths. Polygons have their own algorithms, and its work
/// for a simplex doubles with each dimension.
const CLOUD_WIDTHS: std::ops::RangeInclusive<usize> = 4..=11;
/// It pays if the points' minors have more bits than this, and so do not fit machine words.
const MAX_WORD_BITS: usize = 62;
/// The length of the numbers is judged from about this many rows.
const SAMPLED_ROWS: usize = 16;
/// Fewer points than this have too few intermediate facets for it to pay.
const MIN_CLOUD_POINTS: usize = 24;
/// Points that floats cannot tell from coplanar need exact normals, and may have a huge
/// triangulation. So quickhull gives up once it has met a tie for this many simplices, and more
/// than this many ties.
const SIMPLICES_PER_TIE: usize = 16;

/// Up to this width, the graph of the facets is sparse whatever the input is.
const MAX_WIDTH_FOR_GRAPH: usize = 5;
/// A column with at most this many different values, such as 0, 1 and -1, puts many rows on one
/// hyperplane.
const FEW_VALUES: usize = 3;
/// Other rows are tested for degeneracy only if their number of entries is in this range. The hull
/// of fewer costs little more than the test. Of more, most are inside, and sorting them for the
/// test costs more than their hull.
const TESTED_ENTRIES: std::ops::Range<usize> = 1 << 9..1 << 19;
/// A cone is degenerate if some sample facets have more than this many generators for each
/// dimension.
const MAX_GENERATORS_PER_DIMENSION: f64 = 1.5;

/// The double description's order of insertion is chosen again each time that outer approximation
/// knows this many times as many facets.
const FACET_GROWTH_PER_REORDERING: usize = 4;
/// A face's generators are ordered by its parent's large facets if there are more than this many
/// beyond a basis. For fewer, finding the order costs more than it saves.
const MIN_EXCESS_FOR_ORDERING: usize = 24;

/// Gift wrapping takes some tens of microseconds for each facet. It joins the race at this score,
/// some tens of milliseconds, as the intermediate hulls of a quicker conversion cannot be much
/// larger than the answer.
const MIN_SCORE_FOR_GIFT_WRAPPING: f64 = 5e7;

/// Symmetries are looked for once the other methods' scores are this many times the work of finding
/// that there are none. So the search adds little to a quick conversion.
const SCORE_PER_SYMMETRY_TEST: usize = 4;
/// Adjacency decomposition never starts if the facets' orbits are shorter than this. It finds each
/// ridge twice, and each in a cone of its own, which short orbits do not make up for.
const MIN_ORBIT_LENGTH: f64 = 8.0;
/// The work that adjacency decomposition is expected to need with orbits of one facet, in units of
/// a test for symmetry. With longer orbits it is divided by their length.
const DECOMPOSITION_WORK_IN_TESTS: f64 = 3000.0;
/// Adjacency decomposition is no longer interrupted once more than this many facets are known for
/// each generator, and the other methods' scores are above [`MIN_SCORE_FOR_LAST_TURN`]. With that
/// many facets, outer approximation wins soon or not at all.
const MANY_FACETS_PER_GENERATOR: usize = 4;
/// About 0.2 s of work.
const MIN_SCORE_FOR_LAST_TURN: f64 = 2e8;
/// An interruption discards the facets that adjacency decomposition is examining. So each of its
/// turns is this many times as long as the last.
pub(super) const TURN_GROWTH: f64 = 4.0;

/// What the rows stand for. It decides the method and the order of insertion, and never the result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RowKind {
    /// Homogeneous points and directions.
    Generators,
    /// The points and directions of an integer hull, whose facets are reported as progress.
    Hull,
    /// The same, for a caller who has asked for cutting planes by name.
    HullByCuts,
    Constraints,
}

/// What the caller wants a cone's facets for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// They are those of an integer hull, and are reported as progress.
    Hull,
    /// Only their classes are wanted, so they need not be listed.
    Classes,
    /// They are the ridges at one facet of a larger cone.
    Subproblem,
    Other,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    BeneathBeyond,
    CuttingPlanes,
    Race,
    /// The race if [`is_degenerate`] says so of some sample facets, and otherwise beneath-beyond.
    RaceIfDegenerate,
}

/// Whether the `rows` are points for quickhull in floats.
pub(super) fn is_cloud(rows: &Matrix, kind: RowKind) -> bool {
    let last = rows.width() - 1;
    let sample = rows.rows().step_by(rows.len() / SAMPLED_ROWS + 1);
    matches!(kind, RowKind::Generators | RowKind::Hull)
        && rows.len() >= MIN_CLOUD_POINTS
        && CLOUD_WIDTHS.contains(&rows.width())
        && sample.flatten().any(|x| x.bits() * last > MAX_WORD_BITS)
        && rows.rows().all(|row| row[last].is_positive())
}

/// Whether quickhull should give up, with this many `ties` among the `simplices` that it has made.
pub(super) fn has_many_ties(ties: usize, simplices: usize) -> bool {
    ties > SIMPLICES_PER_TIE.max(simplices / SIMPLICES_PER_TIE)
}

/// The method for `rows` that span their space.
pub(super) fn method(rows: &Matrix, kind: RowKind) -> Method {
    if kind == RowKind::HullByCuts {
        Method::CuttingPlanes
    } else if rows.width() <= MAX_WIDTH_FOR_GRAPH {
        Method::BeneathBeyond
    } else if has_few_values(rows) {
        Method::Race
    } else if TESTED_ENTRIES.contains(&rows.entries().len()) {
        Method::RaceIfDegenerate
    } else {
        Method::BeneathBeyond
    }
}

/// Whether most entries are zero, or most columns take very few values. Such rows are far from
/// general position.
fn has_few_values(rows: &Matrix) -> bool {
    let zeros = rows.entries().iter().filter(|x| x.is_zero()).count();
    let is_coarse = |column: &usize| {
        let mut values = Vec::with_capacity(FEW_VALUES + 1);
        rows.rows().all(|row| {
            if !values.contains(&&row[*column]) {
                values.push(&row[*column]);
            }
            values.len() <= FEW_VALUES
        })
    };
    2 * zeros > rows.entries().len()
        || 2 * (0..rows.width()).filter(is_coarse).count() > rows.width()
}

/// Whether a cone is degenerate, given that some of its `facets` have this many `incidences` in
/// all.
pub(super) fn is_degenerate(incidences: usize, facets: usize, width: usize) -> bool {
    incidences as f64 > MAX_GENERATORS_PER_DIMENSION * (facets * width) as f64
}

/// Whether to order the generators of a face by its parent's large facets.
pub(super) fn is_worth_ordering(face: &Matrix) -> bool {
    face.len() > face.width() + MIN_EXCESS_FOR_ORDERING
}

/// Whether to order the generators again, now that more facets are `known` than the order came
/// from.
pub(super) fn is_worth_reordering(known: usize, known_at_last_order: usize) -> bool {
    known > FACET_GROWTH_PER_REORDERING * known_at_last_order
}

/// The first scores of the methods in the race. Double description starts at 0.
pub(super) struct FirstScores {
    pub(super) decomposition: f64,
    pub(super) gift_wrapping: f64,
    pub(super) cutting_planes: f64,
    pub(super) vertex_by_vertex: f64,
}

impl FirstScores {
    pub(super) fn of(rows: &Matrix) -> Self {
        let (count, width) = (rows.len(), rows.width());
        // Outer approximation costs at least what it would if the cone had only `width` facets.
        let least = cost::outer_approximation(count, width, count, width);
        Self {
            decomposition: (SCORE_PER_SYMMETRY_TEST * cost::symmetry_test(count, width)) as f64,
            gift_wrapping: if width > 2 {
                least.max(MIN_SCORE_FOR_GIFT_WRAPPING)
            } else {
                f64::INFINITY
            },
            cutting_planes: least,
            vertex_by_vertex: 2.0 * least,
        }
    }
}

/// A lower bound on outer approximation's score, given that the cone has about this many `orbits`
/// of facets. It takes a linear program for each.
pub(super) fn least_outer_score(rows: &Matrix, orbits: f64) -> f64 {
    orbits * cost::program(rows.len(), rows.width()) as f64
}

/// What is known when it is adjacency decomposition's turn in the race.
pub(super) struct RaceState<'a> {
    pub(super) rows: &'a Matrix,
    /// About the lowest score of the other methods. It is infinite if they have all withdrawn.
    pub(super) other_score: f64,
    pub(super) group_order: f64,
    pub(super) generator_orbit_length: f64,
    /// The facets of the double description's cone so far, and those that outer approximation
    /// knows.
    pub(super) inner_facets: usize,
    pub(super) outer_facets: usize,
    /// Whether outer approximation is still in the race.
    pub(super) has_outer_approximation: bool,
}

pub(super) enum DecompositionTurn {
    /// It lets the other methods go on, and is asked again after their next turn.
    Wait,
    /// It runs on a budget, and is interrupted when that is spent.
    Limited,
    /// It runs until it ends.
    Unlimited,
}

pub(super) fn decomposition_turn(state: &RaceState<'_>) -> DecompositionTurn {
    let generators = state.rows.len();
    // Where the facets outnumber the generators, their orbits are longer in about that ratio.
    let facets = state.inner_facets.max(state.outer_facets).max(generators);
    let ratio = facets as f64 / generators as f64;
    let orbit_length = state.group_order.min(state.generator_orbit_length * ratio);
    let test = cost::symmetry_test(generators, state.rows.width()) as f64;
    let expected_work = DECOMPOSITION_WORK_IN_TESTS * test / orbit_length;

    let is_promising = orbit_length >= MIN_ORBIT_LENGTH && expected_work <= state.other_score;
    let has_many_facets = state.outer_facets > MANY_FACETS_PER_GENERATOR * generators
        && state.other_score > MIN_SCORE_FOR_LAST_TURN;
    if state.other_score.is_finite() && !is_promising {
        DecompositionTurn::Wait
    } else if state.has_outer_approximation && !has_many_facets {
        DecompositionTurn::Limited
    } else {
        DecompositionTurn::Unlimited
    }
}
