//! Which method finds the facets of a degenerate cone. They [race](crate::portfolio::Race), and each gains from what the others find.
//!
//! | method | wins | takes from the others |
//! | --- | --- | --- |
//! | double description | where facets outnumber generators | an order, from the facets found from outside |
//! | cutting planes | where they are fewer | the symmetries |
//! | vertex by vertex | the same, where polyhedra on the way explode or the generators' orbits are few | the symmetries |
//! | orbit by orbit | where the facets' orbits are long | their number, for its forecast |
//!
//! The faces that the last one solves are many, and only it and the first take part for those.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell, RefCell};

use super::ConeFacets;
use super::bank::Bank;
use super::decomposition::Decomposition;
use super::group::Symmetry;
use super::split::split;
use super::start::Subproblem;
use super::workshop::{Purpose, Workshop};
use crate::cone::{Outside, Proof, Sweep, order_by_box, order_by_faces};
use crate::error::{Error, ErrorKind, Result};
use crate::lattice::{Compact, Matrix};
use crate::number::bits;
use crate::portfolio::{Race, Turn};
use crate::run::{self, cost};

/// Symmetries are looked for once the others' claims are this many times the cost of finding none.
const HEAD_START: usize = 4;
/// A face gets this longer start, as it is one of many.
const FACE_HEAD_START: usize = 8;
/// While a cone has at most this many facets for each dimension, it is likely to end before a large group is found.
const FEW_FACETS: usize = 4;
/// Finding a large group takes about this many times the cost of finding none.
const LONG_HEAD_START: usize = 64;
/// With orbits of one facet, going orbit by orbit would claim this many times that cost.
const PATIENCE: f64 = 3000.0;
/// With shorter orbits than this it never starts: each ridge is found twice, and in a cone of its own.
const LEAST_GAIN: f64 = 8.0;
/// A turn that ends loses the facets in hand, so each is this many times as long as the last.
const TURN_GROWTH: f64 = 4.0;
/// With this many facets for each generator, a method from outside wins soon or not at all.
const MANY_FACETS: usize = 4;
/// Soon is up to this claim, some tenths of a second. Past it, going orbit by orbit is no longer interrupted.
const SOON: f64 = 2e8;
/// The double description's order is found again once this many times as many facets are known.
const REORDERING: usize = 4;
/// With fewer generators than this beyond a basis, finding an order costs more than it saves.
const UNORDERED: usize = 8;
/// With more than this, a face is worth ordering by its cone's largest facets, which a box's sides often miss.
const ORDERED_BY_FACES: usize = 24;
/// Generators are in general position unless their facets hold this many for each dimension.
const CROWDED: f64 = 1.5;

/// What a method gives.
#[derive(Clone)]
pub(super) enum Conversion {
    All(ConeFacets),
    /// A facet of each orbit of the cone's symmetries.
    Orbits(Compact),
}

/// The state that the methods share.
struct SharedState<'a> {
    rows: &'a Matrix,
    workshop: Workshop<'a>,
    purpose: Purpose,
    face: Option<Subproblem<'a>>,
    /// With the number of known facets that its order came from. `None` before it starts, and once it has given way.
    sweep: RefCell<Option<(Sweep<'a>, usize)>>,
    outside: RefCell<Option<Outside<'a>>>,
    /// Whether an error has stopped the methods from outside.
    is_stopped: Cell<bool>,
    symmetry: OnceCell<Option<Cow<'a, Symmetry<'a>>>>,
    /// Whether the methods from outside have been told the symmetries, and whether the answer came from the bank.
    is_shared: Cell<bool>,
    is_withdrawn: Cell<bool>,
    /// What the answer is known to take. No method need go on if that is past the limit.
    least_bytes: Cell<usize>,
}

impl ConeFacets {
    /// The facets of the cone of `rows`, which are primitive, all different and span their space.
    pub(crate) fn of(rows: &Matrix, purpose: Purpose) -> Result<Self> {
        let bank = Bank::default();
        let shared = SharedState::new(rows, Workshop::with(&bank), purpose);
        shared.listed(shared.race()?)
    }

    /// As [`Self::of`], if the rows have large orbits, or some of their facets show that they are not in general position.
    pub(crate) fn if_special(rows: &Matrix, purpose: Purpose) -> Result<Option<Self>> {
        let bank = Bank::default();
        let shared = SharedState::new(rows, Workshop::with(&bank), purpose);
        if shared.symmetry()?.is_some_and(|found| found.orbit_size() >= LEAST_GAIN) {
            return shared.listed(Conversion::Orbits(shared.decomposition()?.run()?)).map(Some);
        }
        let begin = || Outside::new(rows, purpose == Purpose::Hull);
        let Some(outside) = run::attempt(f64::INFINITY, begin)? else {
            return Ok(None);
        };
        let members: usize = outside.rows().map(bits::count).sum();
        let is_crowded = members as f64 > CROWDED * (outside.rows().len() * rows.width()) as f64;
        shared.outside.replace(Some(outside));
        is_crowded.then(|| shared.listed(shared.race()?)).transpose()
    }

    /// As [`Self::of`], by one proof from outside alone.
    pub(crate) fn from_outside(rows: &Matrix, proof: Proof, purpose: Purpose) -> Result<Self> {
        let mut outside = Outside::new(rows, purpose == Purpose::Hull)?;
        outside.advance(proof, f64::INFINITY)?;
        Self::listing(outside.facets(), rows.len(), rows.width())
    }
}

/// The facets of a cone whose symmetries are known, or one of each orbit.
pub(super) fn orbits_or_facets(symmetry: &Symmetry<'_>) -> Result<Conversion> {
    let bank = Bank::default();
    let shared =
        SharedState::new(symmetry.configuration.rows, Workshop::with(&bank), Purpose::Classes);
    SharedState { symmetry: Some(Cow::Borrowed(symmetry)).into(), ..shared }.race()
}

/// One facet of a face from each orbit of its stabiliser.
pub(super) fn facets_of_face(face: &Subproblem<'_>, workshop: &Workshop<'_>) -> Result<Compact> {
    let Subproblem { rows, generators, most, .. } = *face;
    let shared =
        SharedState { face: Some(*face), ..SharedState::new(rows, *workshop, Purpose::Subproblem) };
    let bank = workshop.bank;
    let found = shared.race()?;
    let symmetry = shared.symmetry.get().and_then(Option::as_deref);
    match (found, symmetry) {
        (Conversion::All(facets), _) => {
            if let Some(own) = symmetry {
                bank.deposit(own, facets.representatives(&own.group.generators, rows.width())?);
            }
            facets.representatives(generators, rows.width())
        }
        (Conversion::Orbits(normals), _) => {
            let own = shared.found_symmetry()?;
            let subgroup = own.action_of(generators, Some(most))?;
            let mut all = Compact::new(rows.width());
            let work = cost::rotation(rows.len(), rows.width());
            let parts =
                run::map_each(normals.len(), work, |x| split(own, &subgroup, normals.row(x)))?;
            parts.iter().flatten().for_each(|normal| all.set(all.len(), normal));
            if !shared.is_withdrawn.get() {
                bank.deposit(own, normals);
            }
            Ok(all)
        }
    }
}

/// The claim of a method that has paused at `max_score`, and wants to be asked again after the others' next turn.
fn next_round(max_score: f64) -> f64 {
    1.1 * max_score
}

impl<'a> SharedState<'a> {
    fn new(rows: &'a Matrix, workshop: Workshop<'a>, purpose: Purpose) -> Self {
        Self {
            rows,
            workshop,
            purpose,
            face: None,
            sweep: None.into(),
            outside: None.into(),
            is_stopped: false.into(),
            symmetry: OnceCell::new(),
            is_shared: false.into(),
            is_withdrawn: false.into(),
            least_bytes: 0.into(),
        }
    }

    fn race(&self) -> Result<Conversion> {
        let count = self.rows.len();
        let width = self.rows.width();
        let is_face = self.purpose == Purpose::Subproblem;
        let mut race = Race::new((!is_face).then_some("facets"));
        race.enter("double description", 0.0, |max_score| self.sweep(max_score));
        let head_start = if is_face { FACE_HEAD_START } else { HEAD_START };
        let mut begun = None;
        race.enter(
            "orbit by orbit",
            (head_start * cost::symmetry_test(count, width)) as f64,
            move |max_score| self.decompose(max_score, &mut begun),
        );
        if !is_face {
            let least = cost::from_outside(count, width, count, width);
            race.enter("cutting planes", least, |max_score| {
                self.cut(Proof::CuttingPlanes, max_score)
            });
            race.enter("vertex by vertex", 2.0 * least, |max_score| {
                self.cut(Proof::VertexByVertex, max_score)
            });
        }
        race.run(|a, b| {
            let [a, b] = [a, b].map(|found| self.listed(found.clone()));
            Ok(a?.are_the_same(&b?))
        })
    }

    fn listed(&self, found: Conversion) -> Result<ConeFacets> {
        match found {
            Conversion::All(facets) => Ok(facets),
            Conversion::Orbits(normals) => ConeFacets::expanding(self.found_symmetry()?, &normals),
        }
    }

    /// The number of facets that have been found from outside.
    fn known(&self) -> usize {
        self.outside.borrow().as_ref().map_or(0, |outside| outside.rows().len())
    }

    fn first_order(&self) -> Result<Vec<usize>> {
        let rows = self.rows;
        match self.face {
            _ if rows.len() < rows.width() + UNORDERED => Ok((0..rows.len()).collect()),
            Some(face) if face.known.len() > 1 && rows.len() > rows.width() + ORDERED_BY_FACES => {
                order_by_faces(rows.len(), face.large_faces()?.iter().map(Vec::as_slice))
            }
            _ => order_by_box(rows),
        }
    }

    fn sweep(&self, max_score: f64) -> Result<Turn<Conversion>> {
        run::ensure_fits(self.least_bytes.get())?;
        let rows = self.rows;
        let known = self.known();
        let (mut sweep, mut ordered) = match self.sweep.take() {
            Some(paused) => paused,
            None => (Sweep::new(rows, self.first_order()?), 0),
        };
        if let Some(outside) = &*self.outside.borrow()
            && known > REORDERING * ordered
            && sweep.has_barely_begun()
        {
            sweep.reorder(order_by_faces(rows.len(), outside.rows())?);
            ordered = known;
        }
        match sweep.advance(max_score)? {
            Turn::Done(()) => ConeFacets::listing(sweep.facets(), rows.len(), rows.width())
                .map(Conversion::All)
                .map(Turn::Done),
            Turn::Paused(score) => {
                self.sweep.replace(Some((sweep, ordered)));
                Ok(Turn::Paused(score))
            }
        }
    }

    /// An error may leave the state that both proofs share half changed, so it stops both. If the others
    /// reach a limit too, theirs is the one that the caller hears of.
    fn cut(&self, proof: Proof, max_score: f64) -> Result<Turn<Conversion>> {
        let advance = || -> Result<Turn<Conversion>> {
            run::ensure_fits(self.least_bytes.get())?;
            let outside = &mut *self.outside.borrow_mut();
            let outside = match outside {
                Some(outside) => outside,
                None => outside.insert(Outside::new(self.rows, self.purpose == Purpose::Hull)?),
            };
            if let Some(Some(symmetry)) = self.symmetry.get()
                && !self.is_shared.replace(true)
            {
                outside.learn(symmetry.for_outside()?)?;
            }
            Ok(match outside.advance(proof, max_score)? {
                Turn::Done(()) => Turn::Done(Conversion::All(ConeFacets::listing(
                    outside.facets(),
                    self.rows.len(),
                    self.rows.width(),
                )?)),
                // Symmetries would change its forecast.
                Turn::Paused(score) if self.symmetry.get().is_none() => {
                    Turn::Paused(score.min(next_round(max_score)))
                }
                Turn::Paused(score) => Turn::Paused(score),
            })
        };
        if self.is_stopped.get() {
            return Ok(Turn::Paused(f64::INFINITY));
        }
        let turn = advance();
        self.is_stopped.set(turn.is_err());
        match turn {
            Err(error) if error.kind() == ErrorKind::Limit => Ok(Turn::Paused(f64::INFINITY)),
            turn => turn,
        }
    }

    fn symmetry(&self) -> Result<Option<&Symmetry<'a>>> {
        if self.symmetry.get().is_none() {
            let found = Symmetry::of(self.rows, self.face.map_or(&[], |face| face.generators))?;
            self.symmetry.get_or_init(|| found.map(Cow::Owned));
        }
        Ok(self.symmetry.get().and_then(Option::as_deref))
    }

    fn found_symmetry(&self) -> Result<&Symmetry<'a>> {
        self.symmetry()?.ok_or_else(|| Error::internal("a cone has lost its symmetry"))
    }

    fn decomposition(&self) -> Result<Decomposition<'_>> {
        Ok(Decomposition::new(self.found_symmetry()?, self.workshop, self.purpose)?
            .within(self.face))
    }

    /// `begun` is what its earlier turns have left, with the length of the last.
    fn decompose<'b>(
        &'b self,
        max_score: f64,
        begun: &mut Option<(Decomposition<'b>, f64)>,
    ) -> Result<Turn<Conversion>> {
        let count = self.rows.len();
        let test = cost::symmetry_test(count, self.rows.width()) as f64;
        let facets =
            self.sweep.borrow().as_ref().map_or(0, |(sweep, _)| sweep.len()).max(self.known());
        // What it may gain changes as the others go on.
        let later = Ok(Turn::Paused(next_round(max_score)));
        let is_first_look = self.symmetry.get().is_none();
        if is_first_look
            && facets <= FEW_FACETS * self.rows.width()
            && max_score < LONG_HEAD_START as f64 * test
        {
            return later;
        }
        let Some(symmetry) = self.symmetry()? else {
            return Ok(Turn::Paused(f64::INFINITY));
        };
        if is_first_look && let Some(orbits) = self.workshop.bank.withdraw(symmetry)? {
            self.is_withdrawn.set(true);
            return Ok(Turn::Done(Conversion::Orbits(orbits)));
        }
        if is_first_look && self.purpose != Purpose::Subproblem && max_score.is_finite() {
            return later;
        }
        // Where facets outnumber rows, their orbits are longer than those of the rows.
        let excess = (facets as f64 / count as f64).max(1.0);
        let gain = symmetry.group.order.approximate(0).min(symmetry.orbit_size() * excess);
        if max_score.is_finite() && (gain < LEAST_GAIN || gain * max_score < PATIENCE * test) {
            return later;
        }
        let (decomposition, last_turn) = match begun {
            Some(begun) => begun,
            None => begun.insert((self.decomposition()?, 0.0)),
        };
        let mut go_on = || {
            let found = decomposition.run().map(Conversion::Orbits);
            self.least_bytes.set(decomposition.listing_bytes());
            found
        };
        if self.purpose == Purpose::Subproblem
            || self.is_stopped.get()
            || self.known() > MANY_FACETS * count && max_score > SOON
        {
            self.sweep.take();
            return go_on().map(Turn::Done);
        }
        *last_turn = max_score.max(TURN_GROWTH * *last_turn);
        let found = run::within(*last_turn, go_on)?;
        Ok(found.map_or(Turn::Paused(TURN_GROWTH * *last_turn), Turn::Done))
    }
}
