//! The [race](Race) between the methods for a degenerate cone. [`choose`] has its settings.
//!
//! The methods help each other, through the state that they share:
//!
//! - Double description orders its generators by the facets that outer approximation has found.
//! - Outer approximation uses the symmetries, once adjacency decomposition has looked for them.
//! - Outer approximation gives way if gift wrapping has found many facets, and the reverse holds
//!   if outer approximation has found many large ones.
//! - Adjacency decomposition estimates the length of the orbits from the others' numbers of facets.
//!
//! The faces that adjacency decomposition solves are many and small. So only double description and
//! adjacency decomposition itself take part in their races.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell, RefCell};

use super::adjacency::{Bank, Context, Decomposition, Subproblem};
use super::choose::{self, DecompositionTurn, FirstScores, Purpose, RaceState};
use super::cone_facets::ConeFacets;
use super::double_description::{DoubleDescriptionMethod, order_by_faces};
use super::gift_wrapping::GiftWrapping;
use super::outer::{OuterApproximation, Proof, Symmetries};
use crate::error::{ErrorKind, OrInternal, Result};
use crate::linalg::{Matrix, Rows32};
use crate::number::bits;
use crate::portfolio::{Race, Turn};
use crate::run::{self, cost};
use crate::symmetry::{Symmetry, split};

/// The answer of one method.
#[derive(Clone)]
pub(crate) enum Conversion {
    All(ConeFacets),
    /// One facet of each orbit of the cone's symmetries.
    Orbits(Rows32),
}

/// The facets of the cone of `rows`, which are primitive and distinct, and span their space.
pub(crate) fn facets(rows: &Matrix, purpose: Purpose) -> Result<ConeFacets> {
    let bank = Bank::default();
    let methods = Methods::new(rows, Context::with(&bank), purpose);
    methods.listed(methods.race()?)
}

/// As [`facets`], if the first facets that outer approximation finds show the cone to be
/// degenerate.
pub(crate) fn facets_if_degenerate(rows: &Matrix, purpose: Purpose) -> Result<Option<ConeFacets>> {
    let start = || OuterApproximation::new(rows, purpose == Purpose::Hull);
    let Some(outer) = run::attempt(f64::INFINITY, start)? else {
        return Ok(None);
    };
    let incidences = outer.rows().map(bits::count).sum();
    if !choose::is_degenerate(incidences, outer.rows().len(), rows.width()) {
        return Ok(None);
    }
    let bank = Bank::default();
    let methods = Methods::new(rows, Context::with(&bank), purpose);
    methods.outer.replace(Some(outer));
    methods.listed(methods.race()?).map(Some)
}

/// The facets of a cone whose symmetries are known, or one facet of each orbit.
pub(crate) fn orbits_or_facets(symmetry: &Symmetry<'_>) -> Result<Conversion> {
    let bank = Bank::default();
    let methods = Methods::new(symmetry.configuration.rows, Context::with(&bank), Purpose::Classes);
    Methods { symmetry: Some(Cow::Borrowed(symmetry)).into(), ..methods }.race()
}

/// One facet of a `face` from each orbit of the face's stabiliser.
pub(crate) fn facets_of_face(face: &Subproblem<'_>, context: &Context<'_>) -> Result<Rows32> {
    let Subproblem { rows, generators, most, .. } = *face;
    let methods =
        Methods { face: Some(*face), ..Methods::new(rows, *context, Purpose::Subproblem) };
    match methods.race()? {
        Conversion::All(facets) => {
            // A face that took long enough for its symmetries to be found is worth keeping.
            if let Some(own) = methods.known_symmetry() {
                let normals = facets.representatives(&own.group.generators, rows.width())?;
                context.bank.deposit(own, normals);
            }
            facets.representatives(generators, rows.width())
        }
        Conversion::Orbits(normals) => {
            // The face's own group may be larger than its stabiliser, which splits the orbits.
            let own = methods.found_symmetry()?;
            let stabiliser = own.action_of(generators, Some(most))?;
            let work = cost::rotation(rows.len(), rows.width());
            let parts =
                run::map_each(normals.len(), work, |x| split(own, &stabiliser, normals.row(x)))?;
            let mut all = Rows32::new(rows.width());
            parts.iter().flatten().for_each(|normal| all.set(all.len(), normal));
            Ok(all)
        }
    }
}

/// The facets by adjacency decomposition alone, if the cone has any symmetry.
#[cfg(test)]
pub(crate) fn by_decomposition_alone(rows: &Matrix) -> Result<Option<ConeFacets>> {
    let Some(symmetry) = Symmetry::of(rows, &[])? else {
        return Ok(None);
    };
    let bank = Bank::default();
    let orbits = Decomposition::new(&symmetry, Context::with(&bank), Purpose::Other)?.run()?;
    ConeFacets::expanding(&symmetry, &orbits).map(Some)
}

/// A score with which a method is asked again just after the other methods' next turn.
fn after_next_turn(max_score: f64) -> f64 {
    1.1 * max_score
}

/// The state that the methods share.
struct Methods<'a> {
    rows: &'a Matrix,
    context: Context<'a>,
    purpose: Purpose,
    face: Option<Subproblem<'a>>,
    /// With the number of known facets that its order came from. It is `None` before its first
    /// turn.
    double_description: RefCell<Option<(DoubleDescriptionMethod<'a>, usize)>>,
    outer: RefCell<Option<OuterApproximation<'a>>>,
    gift_wrapping: RefCell<Option<GiftWrapping<'a>>>,
    /// An error may leave `outer` half changed, so it stops both of its proofs.
    has_outer_failed: Cell<bool>,
    /// Empty until the symmetries are looked for, and then `None` if there are none.
    symmetry: OnceCell<Option<Cow<'a, Symmetry<'a>>>>,
    /// A lower bound on the answer's memory. If that is above the limit, no method need go on.
    least_bytes: Cell<usize>,
}

impl<'a> Methods<'a> {
    fn new(rows: &'a Matrix, context: Context<'a>, purpose: Purpose) -> Self {
        Self {
            rows,
            context,
            purpose,
            face: None,
            double_description: None.into(),
            outer: None.into(),
            gift_wrapping: None.into(),
            has_outer_failed: false.into(),
            symmetry: OnceCell::new(),
            least_bytes: 0.into(),
        }
    }

    fn race(&self) -> Result<Conversion> {
        let is_face = self.face.is_some();
        let scores = FirstScores::of(self.rows);
        let mut race = Race::new((!is_face).then_some("facets"));
        race.enter("double description", 0.0, |max_score| self.double_description_turn(max_score));
        let mut decomposition = None;
        race.enter("orbit by orbit", scores.decomposition, move |max_score| {
            self.decomposition_turn(max_score, &mut decomposition)
        });
        if !is_face {
            race.enter("gift wrapping", scores.gift_wrapping, |max_score| {
                self.gift_wrapping_turn(max_score)
            });
            race.enter("cutting planes", scores.cutting_planes, |max_score| {
                self.outer_turn(Proof::CuttingPlanes, max_score)
            });
            race.enter("vertex by vertex", scores.vertex_by_vertex, |max_score| {
                self.outer_turn(Proof::VertexByVertex, max_score)
            });
        }
        race.run(|a, b| Ok(self.listed(a.clone())?.are_the_same(&self.listed(b.clone())?)))
    }

    fn listed(&self, found: Conversion) -> Result<ConeFacets> {
        match found {
            Conversion::All(facets) => Ok(facets),
            Conversion::Orbits(normals) => ConeFacets::expanding(self.found_symmetry()?, &normals),
        }
    }

    /// The number of facets that outer approximation has found.
    fn outer_facets(&self) -> usize {
        self.outer.borrow().as_ref().map_or(0, |outer| outer.rows().len())
    }

    /// The symmetries, if they have been looked for and there are any.
    fn known_symmetry(&self) -> Option<&Symmetry<'a>> {
        self.symmetry.get().and_then(Option::as_deref)
    }

    /// The symmetries, for a caller who knows that they have been found.
    fn found_symmetry(&self) -> Result<&Symmetry<'a>> {
        self.known_symmetry().or_internal("a cone has lost its symmetry")
    }

    /// The order in which double description starts. The rows come sorted, which is mostly good.
    fn first_order(&self) -> Result<Vec<usize>> {
        match self.face {
            Some(face) if face.known.len() > 1 && choose::is_worth_ordering(self.rows) => {
                order_by_faces(self.rows.len(), face.large_faces()?.iter().map(Vec::as_slice))
            }
            _ => Ok((0..self.rows.len()).collect()),
        }
    }

    fn double_description_turn(&self, max_score: f64) -> Result<Turn<Conversion>> {
        run::ensure_fits(self.least_bytes.get())?;
        let rows = self.rows;
        let (mut method, mut known_at_last_order) = match self.double_description.take() {
            Some(paused) => paused,
            None => (DoubleDescriptionMethod::new(rows, self.first_order()?), 0),
        };
        if let Some(outer) = &*self.outer.borrow()
            && choose::is_worth_reordering(outer.rows().len(), known_at_last_order)
            && method.has_barely_begun()
        {
            method.reorder(order_by_faces(rows.len(), outer.rows())?);
            known_at_last_order = outer.rows().len();
        }
        match method.advance(max_score)? {
            Turn::Done(()) => {
                let facets = ConeFacets::listing(method.facets(), rows.len(), rows.width())?;
                Ok(Turn::Done(Conversion::All(facets)))
            }
            Turn::Paused(score) => {
                self.double_description.replace(Some((method, known_at_last_order)));
                Ok(Turn::Paused(score))
            }
        }
    }

    fn gift_wrapping_turn(&self, max_score: f64) -> Result<Turn<Conversion>> {
        run::ensure_fits(self.least_bytes.get())?;
        let sizes =
            self.outer.borrow().iter().flat_map(|outer| outer.rows().map(bits::count)).collect();
        let least_score = GiftWrapping::cautious_work(self.rows.width(), sizes);
        if least_score > max_score {
            return Ok(Turn::Paused(least_score));
        }
        let mut method = self.gift_wrapping.take().unwrap_or_else(|| GiftWrapping::new(self.rows));
        if let Some(outer) = &*self.outer.borrow()
            && let Some(smallest) = outer.rows().min_by_key(|set| bits::count(set))
        {
            method.start_from(smallest)?;
        }
        match method.advance(max_score) {
            Ok(Turn::Done(facets)) => Ok(Turn::Done(Conversion::All(facets))),
            Ok(Turn::Paused(score)) => {
                self.gift_wrapping.replace(Some(method));
                Ok(Turn::Paused(score))
            }
            // It withdraws in silence, as outer approximation does.
            Err(error) if error.kind() == ErrorKind::Limit => Ok(Turn::Paused(f64::INFINITY)),
            Err(error) => Err(error),
        }
    }

    /// At a limit, outer approximation withdraws in silence. If the other methods reach a limit
    /// too, theirs is the one that the caller hears of.
    fn outer_turn(&self, proof: Proof, max_score: f64) -> Result<Turn<Conversion>> {
        if self.has_outer_failed.get() {
            return Ok(Turn::Paused(f64::INFINITY));
        }
        let wrapped = self.gift_wrapping.borrow().as_ref().map_or(0, GiftWrapping::expected_facets);
        let group_order =
            self.known_symmetry().map_or(1.0, |symmetry| symmetry.group.order.approximate(0));
        let least_score = choose::least_outer_score(self.rows, wrapped as f64 / group_order);
        if least_score > max_score {
            return Ok(Turn::Paused(least_score));
        }
        let turn = self.advance_outer(proof, max_score);
        self.has_outer_failed.set(turn.is_err());
        match turn {
            Err(error) if error.kind() == ErrorKind::Limit => Ok(Turn::Paused(f64::INFINITY)),
            turn => turn,
        }
    }

    fn advance_outer(&self, proof: Proof, max_score: f64) -> Result<Turn<Conversion>> {
        run::ensure_fits(self.least_bytes.get())?;
        let rows = self.rows;
        let outer = &mut *self.outer.borrow_mut();
        let outer = match outer {
            Some(outer) => outer,
            None => outer.insert(OuterApproximation::new(rows, self.purpose == Purpose::Hull)?),
        };
        if let Some(symmetry) = self.known_symmetry()
            && !outer.has_symmetries()
        {
            outer.learn(Symmetries::of(symmetry)?)?;
        }
        Ok(match outer.advance(proof, max_score)? {
            Turn::Done(()) => {
                let facets = ConeFacets::listing(outer.facets(), rows.len(), rows.width())?;
                Turn::Done(Conversion::All(facets))
            }
            // Symmetries would lower the forecast, so it is not trusted until they are looked for.
            Turn::Paused(score) if self.symmetry.get().is_none() => {
                Turn::Paused(score.min(after_next_turn(max_score)))
            }
            Turn::Paused(score) => Turn::Paused(score),
        })
    }

    /// `paused` is the decomposition that earlier turns have left, with the budget of the last
    /// turn.
    fn decomposition_turn<'b>(
        &'b self,
        max_score: f64,
        paused: &mut Option<(Decomposition<'b>, f64)>,
    ) -> Result<Turn<Conversion>> {
        // 1. At the first turn, look for the symmetries, and then for an equivalent face in the
        //    bank.
        if self.symmetry.get().is_none() {
            let found = Symmetry::of(self.rows, self.face.map_or(&[], |face| face.generators))?;
            if let Some(symmetry) = self.symmetry.get_or_init(|| found.map(Cow::Owned))
                && let Some(orbits) = self.context.bank.withdraw(symmetry)?
            {
                return Ok(Turn::Done(Conversion::Orbits(orbits)));
            }
        }
        let Some(symmetry) = self.known_symmetry() else {
            return Ok(Turn::Paused(f64::INFINITY));
        };

        // 2. Decide whether to run, and for how long.
        let inner_facets = self.double_description.borrow().as_ref().map_or(0, |x| x.0.len());
        let turn = choose::decomposition_turn(&RaceState {
            rows: self.rows,
            other_score: max_score,
            group_order: symmetry.group.order.approximate(0),
            generator_orbit_length: symmetry.orbit_size(),
            inner_facets,
            outer_facets: self.outer_facets(),
            has_outer_approximation: self.face.is_none() && !self.has_outer_failed.get(),
        });
        let last_budget = paused.as_ref().map_or(0.0, |(_, budget)| *budget);
        let budget = match turn {
            DecompositionTurn::Wait => return Ok(Turn::Paused(after_next_turn(max_score))),
            DecompositionTurn::Limited => max_score.max(choose::TURN_GROWTH * last_budget),
            DecompositionTurn::Unlimited => {
                // This frees the double description's memory.
                self.double_description.take();
                f64::INFINITY
            }
        };

        // 3. Run it.
        let decomposition = match paused.take() {
            Some((decomposition, _)) => decomposition,
            None => Decomposition::new(symmetry, self.context, self.purpose)?.within(self.face),
        };
        let (decomposition, _) = paused.insert((decomposition, budget));
        let found = run::within(budget, || decomposition.run());
        self.least_bytes.set(decomposition.listing_bytes());
        let Some(orbits) = found? else {
            return Ok(Turn::Paused(choose::TURN_GROWTH * budget));
        };
        if self.face.is_some() {
            self.context.bank.deposit(symmetry, orbits.clone());
        }
        Ok(Turn::Done(Conversion::Orbits(orbits)))
    }
}
