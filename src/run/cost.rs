//! What the steps of the algorithms cost, in units of work.
//!
//! A unit is about a nanosecond on a current core. Loops charge these amounts as they go, and
//! estimates add them up beforehand. The amounts choose between methods and decide whether a second
//! thread is worth waking. So an error of a factor of two does not matter, and no result depends on
//! them. `benches/work.py` compares them with the clock, and `benches/pinned.py` notices when one
//! changes.
//!
//! An argument `heap` is the bytes that one number takes outside its machine word.

/// A short step, which is all that a plain checkpoint charges.
pub(super) const STEP: usize = 15;

/// One step of elimination on one entry, `(a * b - c * d) / e`, where the numbers have about so
/// many `bits`.
#[inline]
pub(crate) fn elimination(bits: usize) -> usize {
    match bits {
        ..=1 => 3,
        2..=31 => 5,
        32..=62 => 14,
        _ => (bits / 64 + 1).saturating_pow(2).saturating_mul(3).saturating_add(70),
    }
}

/// One product that is added to a sum, where the numbers have about so many `bits`.
#[inline]
pub(crate) fn product(bits: usize) -> usize {
    if bits < 63 { 2 } else { elimination(bits) / 3 }
}

/// Multiplying numbers that take so many `bytes` on the heap, in all, by one of so many `bits`.
pub(crate) fn long_products(bytes: usize, bits: usize) -> usize {
    (bytes / 8).saturating_mul(bits / 64 + 1)
}

/// Making or copying a row of this many small numbers.
#[inline]
pub(crate) fn row(width: usize) -> usize {
    STEP + 3 * width
}

/// A pass over this many items.
#[inline]
pub(crate) fn scan(items: usize) -> usize {
    items.saturating_mul(4).saturating_add(STEP)
}

pub(crate) fn sort(items: usize) -> usize {
    8 * items * (items + 1).ilog2() as usize
}

/// Work shorter than this is over before a sleeping helper thread has woken up.
pub(super) const WORTH_WAKING: usize = 300_000;
/// Work shorter than this is over before its data has reached the cache of a helper thread that is
/// awake.
pub(super) const WORTH_SHARING: usize = 30_000;
/// The least work that a thread takes at a time. It is several times the cost of taking it.
pub(super) const SHORTEST_RANGE: usize = 8_000;
/// The most work that a thread takes at a time. A longer range would save nothing, and would keep
/// the other threads waiting at the end.
pub(super) const LONGEST_RANGE: usize = 100_000;
/// After a timeout, a step that saves what was found may do this much more work, which takes some
/// tens of milliseconds.
pub(crate) const OVERTIME: f64 = 1e7;
/// The shortest turn in a contest or a race. An integer search hardly gets started in less.
pub(crate) const BRIEF: f64 = 150e3;

/// One lattice line of a brute-force search in few rows and small numbers.
pub(crate) const PLAIN_LINE: f64 = 100.0;
/// Facet-shift's query for one facet, or its loop nest for one corner.
pub(crate) const SHIFT: usize = 1_000;
/// Facet-shift's search for one facet above the plane, with the change to that facet's lattice
/// basis.
pub(crate) const FACE: f64 = 100e3;

/// Testing which way a polygon's boundary turns at one vertex.
pub(crate) fn turn(heap: usize) -> usize {
    4 + 10 * heap
}

/// Finding the columns and the line of one edge.
pub(crate) fn edge_piece(heap: usize) -> usize {
    20 + 20 * heap
}

/// The Euclidean walk of this many steps under one edge.
pub(crate) fn edge_walk(steps: usize, heap: usize) -> usize {
    10 + steps * (15 + 5 * heap)
}

/// One query of the planar solver. From 30 bits on, its products leave the machine words.
pub(crate) fn planar_query(bits: usize) -> usize {
    if bits < 30 { 150 } else { 200 * bits }
}

/// Adding the two ends of a lattice line to the upper and the lower chain of a planar hull.
pub(crate) const LINE_ENDS: usize = 35;

/// One step of a loop nest that updates this many rows.
pub(crate) fn walk_step(rows: usize, bits: usize) -> f64 {
    20.0 + rows as f64 * if bits < 63 { 3.0 } else { 100.0 + bits as f64 / 8.0 }
}

/// What each lattice line adds to the convex hull. It doubles with each dimension from 4 to 9.
pub(crate) fn hull_per_line(dimension: usize) -> f64 {
    160.0 * 2_f64.powi(dimension.clamp(4, 9) as i32 - 4)
}

/// Setting up one simplex of a cone's triangulation, which is an inverse.
pub(crate) fn simplex(dimension: usize) -> f64 {
    (1_000 + 4 * dimension.pow(3)) as f64
}

/// One split of Barvinok's decomposition, which is a basis reduction and a new basis for each part.
pub(crate) fn split(dimension: usize) -> f64 {
    (2_000 + 30 * dimension.pow(3)) as f64
}

/// Adding up a simplicial cone of this index.
pub(crate) fn leaf(dimension: usize, index: f64) -> f64 {
    (600 + 8 * dimension.pow(2)) as f64 + index * (10 + 8 * dimension) as f64
}

/// Finding the ridges of one of so many `facets`, and the side of each that a point is on.
pub(crate) fn ridges(facets: usize, dimension: usize) -> usize {
    600 + facets * (20 + 4 * dimension)
}

/// Finding the degree of one point of a simplex's parallelepiped.
pub(crate) fn parallelepiped_point(dimension: usize) -> usize {
    4 + dimension
}

/// One slice of a tableau with this many rows, and the pivots that make it feasible again.
pub(crate) fn slice(rows: usize, dimension: usize) -> f64 {
    (1_000 + 40 * (rows + dimension) * dimension) as f64
}

/// Making one sum of a point's parts, and looking it up.
pub(crate) const SUM_LOOKUP: usize = 40;

/// One step from a state of a dynamic program.
pub(crate) const TRANSITION: f64 = 25.0;

/// An integer hull of a set with this many rows.
pub(crate) fn integer_hull(dimension: usize, rows: usize) -> usize {
    (rows + 1).saturating_mul(if dimension <= 2 { 100 } else { 50_000 })
}

/// Evaluating this many rows of a [`Rows32`](crate::linalg::Rows32) matrix.
pub(crate) fn evaluation(rows: usize, row_bytes: usize) -> usize {
    100 + rows * row_bytes / 64
}

/// Adding up this many generators' bit sets for one block of facets, in counters of this many
/// binary `digits`.
pub(crate) fn counting(generators: usize, digits: usize) -> usize {
    5 + generators * (digits + 2) / 6
}

/// The factor by which scattered reads slow down in a table of this many `bytes`, as it leaves the
/// cache.
pub(crate) fn cache_slowdown(bytes: usize) -> usize {
    if bytes > 1 << 22 { 2 } else { 1 }
}

/// Making the keys of a facet's candidate neighbours, and comparing them.
pub(crate) fn candidates(count: usize, words: usize) -> usize {
    50 + count * (15 + words)
}

/// Combining two facets into a new one, and removing it again.
pub(crate) fn new_facet(slot_bytes: usize) -> usize {
    100 + slot_bytes
}

/// What cutting planes usually take to make this many `vertices`, once this many `rows` have been
/// found. The intermediate polyhedra grow with the number of rows for each of the cone's
/// `generators`. The formula is fitted to measurements.
pub(crate) fn outer_approximation(
    vertices: usize,
    rows: usize,
    generators: usize,
    width: usize,
) -> f64 {
    let [vertices, rows, generators, width] = [vertices, rows, generators, width].map(|x| x as f64);
    width * (120.0 * vertices + 2_000.0 * rows * (1.0 + 4.0 * rows / generators).powi(3))
}

/// Looking among this many generators for one that lies along a given ray.
pub(crate) fn ray_lookup(generators: usize, width: usize) -> usize {
    100 + 10 * width + generators / 128
}

/// One round of refining the colours of a cone's generators.
pub(crate) fn refinement(rows: usize, width: usize) -> usize {
    300 + rows * (8 + width / 2) + width * width
}

/// Looking for the symmetries of a cone that has none.
pub(crate) fn symmetry_test(rows: usize, width: usize) -> usize {
    20_000 + width * width * (rows + 8 * width)
}

/// Rotating a facet about a ridge, and looking the result up among the known orbits.
pub(crate) fn rotation(rows: usize, width: usize) -> usize {
    1_000 + 8 * rows + 100 * width
}

/// Finding the ridges of a facet with this many `generators`. The formula is fitted to
/// measurements.
pub(crate) fn examining(generators: usize) -> f64 {
    12.0 * (generators as f64).powi(2)
}

/// Hashing a ridge of a facet with this many `generators`, and finding it among the open ridges.
pub(crate) fn ridge_lookup(generators: usize) -> usize {
    150 + 3 * generators
}

/// Keeping one 0/1 point as a vertex.
pub(crate) fn corner(dimension: usize) -> f64 {
    50.0 * dimension as f64
}

/// The pyramid over one facet, which is at least a determinant.
pub(crate) fn pyramid(width: usize) -> usize {
    300 + width * width * width
}

/// One linear program over this many small rows, with a pivot for each of their entries.
pub(crate) fn program(rows: usize, width: usize) -> usize {
    (width * width).saturating_mul(rows / 2 + 8 * width + 100)
}

/// Making one cut from a point of a parallelepiped, and comparing it with those that are kept.
pub(crate) fn cut(dimension: usize) -> f64 {
    (200 + 10 * dimension * dimension) as f64
}

/// One step of basis reduction in floats, on a row that has `earlier` ones before it.
#[inline]
pub(crate) fn reduction_step(earlier: usize, width: usize) -> usize {
    30 + 3 * (earlier + 1) * width
}

/// One insertion of beneath-beyond, which crosses so many `ridges` and makes so many `facets`.
pub(crate) fn insertion(ridges: usize, facets: usize, width: usize, bits: usize) -> usize {
    100 + ridges * (10 + width * product(bits)) + facets * (60 + width * (8 + elimination(bits)))
}

/// Permuting a set of generators, and looking the image up.
#[inline]
pub(crate) fn permutation(set: &[u64]) -> usize {
    30 + 16 * set.len()
}

/// Fixing a coordinate in a tableau with this many entries.
pub(crate) fn slicing(entries: usize, bits: usize) -> usize {
    150 + entries * elimination(bits)
}

/// Copying a region of the lattice search and measuring its widths, where its tableau takes this
/// many bytes.
pub(crate) fn region(bytes: usize) -> usize {
    300 + bytes / 2
}

/// One pivot of the simplex method in floats, whose factors have so many entries.
#[inline]
pub(crate) fn float_pivot(variables: usize, entries: usize) -> usize {
    200 + 4 * variables + 5 * entries
}

/// A product of a dense square matrix of floats with a vector, or an update of that matrix.
#[inline]
pub(crate) fn dense_float_step(width: usize) -> usize {
    30 + width * (3 + width / 6)
}

/// One node of branch and bound, beside its pivots.
pub(crate) fn node(columns: usize) -> usize {
    300 + 10 * columns
}

/// One digit of the solution of a sparse system, after so many `bits` of it.
pub(crate) fn lifting(entries: usize, unknowns: usize, bits: usize) -> usize {
    100 + 4 * entries + unknowns * (30 + bits / 16)
}

/// One division in Euclid's algorithm.
pub(crate) fn euclid_step(bits: usize) -> usize {
    if bits < 63 { 15 } else { 100 + bits / 12 }
}
