//! The facets of a cone with few generators and small numbers, in machine words and with almost no
//! set-up. Lists of lattice polytopes ask for millions of these, and the general methods take five
//! times as long.
//!
//! It is the double description method. It starts from the whole dual space, whose lines the first
//! independent rows turn into rays. Then each facet in turn is either confirmed, or cut off by the
//! row that violates it most. So the rows that are inserted are nearly all extreme, and one word
//! holds their set.
//!
//! It gives up if a number grows long, if the facets become many, or if the cone is flat.

use crate::linalg::Matrix;
use crate::number::{Int, bits, vector};
use crate::run;

/// A row has at most this many entries. In more dimensions few cones have few facets.
pub(crate) const SMALL_WIDTH: usize = 7;
/// Every entry and every scalar product has at most this many bits, so that no sum of products
/// overflows.
const MAX_BITS: u32 = 29;
/// The test of adjacency takes time cubic in the facets, so beyond this the general methods are
/// quicker.
const MAX_FACETS: usize = 96;

/// A row in words, with zeros after its last entry.
pub(crate) type SmallRow = [i64; SMALL_WIDTH];

fn is_short(x: i64) -> bool {
    x.unsigned_abs() >> MAX_BITS == 0
}

/// The rows in words, if they are narrow and their entries short.
pub(crate) fn small_rows(rows: &Matrix) -> Option<Vec<SmallRow>> {
    let mut words = vec![SmallRow::default(); rows.len()];
    for (own, row) in words.iter_mut().zip(rows.rows()) {
        for (word, x) in own.get_mut(..row.len())?.iter_mut().zip(row) {
            *word = x.small().filter(|&x| is_short(x))?;
        }
    }
    Some(words)
}

#[inline(always)]
fn dot(a: &SmallRow, b: &SmallRow) -> i64 {
    // The entries are short, so this cannot overflow, and leaving the checks out halves the time.
    a.iter().zip(b).fold(0, |sum: i64, (x, y)| sum.wrapping_add(x.wrapping_mul(*y)))
}

/// The primitive row along `p * a - q * b`, if all its entries are short.
#[inline(always)]
fn combined(p: i64, a: &SmallRow, q: i64, b: &SmallRow) -> Option<SmallRow> {
    if !is_short(p) || !is_short(q) {
        return None;
    }
    let mut row: SmallRow = std::array::from_fn(|j| p * a[j] - q * b[j]);
    vector::make_words_primitive(&mut row);
    row.iter().all(|&x| is_short(x)).then_some(row)
}

#[derive(Clone, Copy)]
pub(crate) struct SmallFacet {
    /// The primitive inner normal.
    pub(crate) normal: SmallRow,
    /// The inserted rows that lie on it, by their places among those.
    members: u64,
    /// The normal's value on the row that is being inserted.
    value: i64,
}

pub(crate) struct SmallHull {
    width: usize,
    pub(crate) facets: Vec<SmallFacet>,
    /// The indices of the rows that have been inserted.
    inserted: Vec<usize>,
}

impl SmallHull {
    /// The cone of some short `rows` with this many entries. The result is `None` if the method
    /// gives up.
    pub(crate) fn of(rows: &[SmallRow], width: usize) -> Option<Self> {
        let mut hull =
            Self { width, facets: Vec::with_capacity(4 * width), inserted: Vec::with_capacity(16) };
        hull.start(rows)?;

        // An insertion keeps the order of the facets that remain, and never removes a confirmed
        // one.
        let mut confirmed = 0;
        while let Some(facet) =
            hull.facets.get(confirmed).filter(|_| hull.inserted.len() < rows.len())
        {
            run::charge(run::cost::scan(rows.len()));
            let values = rows.iter().map(|row| dot(&facet.normal, row));
            match values.enumerate().min_by_key(|&(_, value)| value) {
                Some((row, ..0)) => hull.insert(&rows[row], row)?,
                _ => confirmed += 1,
            }
        }
        Some(hull)
    }

    /// Inserts the first independent rows, which gives a simplicial cone.
    fn start(&mut self, rows: &[SmallRow]) -> Option<()> {
        let mut lines: [SmallRow; SMALL_WIDTH] =
            std::array::from_fn(|i| std::array::from_fn(|j| (i == j).into()));
        let mut count = self.width;
        for (index, row) in rows.iter().enumerate() {
            let values: SmallRow =
                std::array::from_fn(|i| if i < count { dot(&lines[i], row) } else { 0 });
            let Some(pivot) =
                (0..count).filter(|&i| values[i] != 0).min_by_key(|&i| values[i].abs())
            else {
                continue;
            };
            // That line becomes a facet's normal, and the others are moved along it until they
            // vanish on the row.
            let (normal, height) =
                (lines[pivot].map(|x| x * values[pivot].signum()), values[pivot].abs());
            for i in (0..count).filter(|&i| i != pivot && values[i] != 0) {
                lines[i] = combined(height, &lines[i], values[i], &normal)?;
            }
            let bit = 1 << self.inserted.len();
            for facet in &mut self.facets {
                let value = dot(&facet.normal, row);
                if value != 0 {
                    facet.normal = combined(height, &facet.normal, value, &normal)?;
                }
                facet.members |= bit;
            }
            self.facets.push(SmallFacet { normal, members: bit - 1, value: 0 });
            self.inserted.push(index);
            count -= 1;
            lines[pivot] = lines[count];
            run::charge(self.width * run::cost::row(SMALL_WIDTH));
            if count == 0 {
                return Some(());
            }
        }
        None
    }

    fn insert(&mut self, row: &SmallRow, index: usize) -> Option<()> {
        let bit = 1_u64.checked_shl(self.inserted.len() as u32)?;
        self.inserted.push(index);
        self.facets.iter_mut().for_each(|facet| facet.value = dot(&facet.normal, row));
        let old = self.facets.len();
        run::charge(old * run::cost::scan(old));
        for cut in 0..old {
            let beyond = self.facets[cut];
            if beyond.value >= 0 {
                continue;
            }
            for kept in 0..old {
                // Two facets meet in a ridge just if no third facet has all their common rows.
                let beneath = &self.facets[kept];
                let ridge = beyond.members & beneath.members;
                let holders =
                    || self.facets[..old].iter().filter(|facet| facet.members & ridge == ridge);
                if beneath.value > 0
                    && ridge.count_ones() as usize + 2 >= self.width
                    && holders().count() == 2
                {
                    let normal =
                        combined(beneath.value, &beyond.normal, beyond.value, &beneath.normal)?;
                    self.facets.push(SmallFacet { normal, members: ridge, value: 0 });
                }
            }
        }
        self.facets.retain_mut(|facet| {
            facet.members |= if facet.value == 0 { bit } else { 0 };
            facet.value >= 0
        });
        (self.facets.len() <= MAX_FACETS).then_some(())
    }

    pub(crate) fn normals(&self) -> Matrix {
        let entries = self.facets.iter().flat_map(|facet| &facet.normal[..self.width]);
        let mut all = Vec::with_capacity(self.facets.len() * self.width);
        entries.for_each(|&x| all.push(Int::from(x)));
        Matrix::from_entries(self.width, all)
    }

    /// For each facet, the indices of the inserted rows that lie on it.
    pub(super) fn members(&self) -> impl Iterator<Item = impl Iterator<Item = usize>> {
        self.facets.iter().map(|facet| bits::ones(facet.members).map(|place| self.inserted[place]))
    }

    /// The indices of the extreme rows in rising order, if the cone is pointed. A row is extreme
    /// just if it is the only one that lies on all its facets.
    pub(crate) fn extreme_rows(&self) -> Option<Vec<usize>> {
        let common = |bit: u64| {
            let holders = self.facets.iter().filter(|facet| facet.members & bit == bit);
            holders.fold(u64::MAX, |common, facet| common & facet.members)
        };
        let extreme = (0..self.inserted.len()).filter(|&place| common(1 << place) == 1 << place);
        let mut rows = Vec::from_iter(extreme.map(|place| self.inserted[place]));
        rows.sort_unstable();
        (common(0) == 0).then_some(rows)
    }
}
