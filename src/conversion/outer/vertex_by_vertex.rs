//! The proof vertex by vertex, which builds only the tangent cone of the known facets at one
//! generator at a time.
//!
//! A generator is *verified* once every edge of its tangent cone ends in another generator. Fix any
//! known row, the *skipped facet*. The outer cone's vertices off that facet are connected by edges,
//! and each vertex on it has an edge to one of them. So it is enough to verify one generator off
//! the skipped facet, and every other generator off it that is a vertex of the outer cone. Then the
//! outer cone has no vertex that is not a generator. The facet with the most unverified generators
//! is skipped, which often leaves few, and one generator of each orbit is enough.
//!
//! The generators are independent, and are shared among the threads. They are shuffled, so that the
//! first few find most of the facets and show what the others will cost.

use std::sync::Mutex;

use super::separator::Separator;
use super::vertex_check::{VertexCheck, is_inside_a_face};
use crate::error::Result;
use crate::number::{bits, scramble};
use crate::run::{self, WorkCounter, cost, lock};

/// The skipped facet is chosen again each time that the known rows have grown by their number
/// divided by this.
const REPLAN_DIVISOR: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Open,
    /// The generator is being checked, or has been proved not to be extreme.
    Taken,
    Verified,
}

/// What the threads share.
struct Queue {
    /// The state of each generator. An orbit has the state of its most advanced member.
    states: Vec<State>,
    /// The generators that are left in this round, the next one last.
    queue: Vec<usize>,
    skipped_facet: usize,
    /// Whether some generator off the skipped facet is verified. Until one is, no generator is
    /// passed over for lying inside a face.
    has_start: bool,
    /// The number of checks that have ended, and how many of the latest in a row found no new
    /// facet.
    checks: usize,
    checks_without_facet: usize,
}

/// A check that is under way, and the number of known rows when it began.
type PendingCheck = Option<(VertexCheck, usize)>;

pub(super) struct VertexByVertex<'a> {
    shared: Mutex<Queue>,
    /// The calling thread's check, and each helper thread's separator and check.
    job: PendingCheck,
    helpers: Vec<Mutex<(Separator<'a>, PendingCheck)>>,
    /// The number of known rows when the round was planned, and whether symmetries were known then.
    planned: Option<(usize, bool)>,
    work: usize,
}

impl<'a> VertexByVertex<'a> {
    pub(super) fn new(generators: usize) -> Self {
        let states = vec![State::Open; generators];
        let shared = Queue {
            states,
            queue: Vec::new(),
            skipped_facet: 0,
            has_start: false,
            checks: 0,
            checks_without_facet: 0,
        };
        Self { shared: Mutex::new(shared), job: None, helpers: Vec::new(), planned: None, work: 0 }
    }

    /// How many of the latest checks in a row found no new facet.
    pub(super) fn checks_without_facet(&self) -> usize {
        lock(&self.shared).checks_without_facet
    }

    /// The work that is left, if the checks go on costing what they have cost so far.
    pub(super) fn forecast(&self) -> f64 {
        let shared = lock(&self.shared);
        (shared.queue.len() + 1) as f64 * self.work as f64 / (shared.checks + 1) as f64
    }

    /// Chooses the facet to skip, and queues one unverified generator of each orbit off it.
    pub(super) fn plan(&mut self, separator: &Separator<'_>) -> Result<()> {
        let known = &separator.known;
        let shared = &mut *lock(&self.shared);
        let count = shared.states.len();
        run::spend(known.len() * bits::words(count) + cost::scan(4 * count))?;
        let symmetries = separator.shared.symmetries.get();
        let first = |generator: usize| symmetries.map_or(generator, |all| all.firsts[generator]);

        // Find the state of each orbit.
        let mut orbits = vec![State::Open; count];
        for (generator, &state) in shared.states.iter().enumerate() {
            if state != State::Open && orbits[first(generator)] != State::Verified {
                orbits[first(generator)] = state;
            }
        }

        // Skip the facet that has the most generators of open orbits.
        let mut open = vec![0; bits::words(count)];
        (0..count)
            .filter(|&x| orbits[first(x)] == State::Open)
            .for_each(|x| bits::insert(&mut open, x));
        let skippable = |&row: &usize| bits::count_common(&open, known.members(row));
        let skipped_facet = (0..known.len()).max_by_key(skippable);
        let off = (0..count)
            .filter(|&x| skipped_facet.is_some_and(|row| !bits::has(known.members(row), x)));
        shared.skipped_facet = skipped_facet.unwrap_or(0);
        shared.has_start = off.clone().any(|x| orbits[first(x)] == State::Verified);

        // Queue the first generator off it of each open orbit, in a shuffled order.
        shared.queue = off
            .filter(|&x| std::mem::replace(&mut orbits[first(x)], State::Taken) == State::Open)
            .collect();
        run::sort_by(&mut shared.queue, &|&i, &j| scramble(i as u64).cmp(&scramble(j as u64)))?;
        self.planned = Some((known.len(), symmetries.is_some()));
        Ok(())
    }

    /// Does about this much `work`, and says whether the known rows are now proved to include all
    /// the facets.
    ///
    /// The proof needs a whole round in which no row is found. A new row can make a vertex of a
    /// generator that was passed over.
    pub(super) fn advance(&mut self, separator: &mut Separator<'a>, work: usize) -> Result<bool> {
        let now = (separator.known.len(), separator.shared.symmetries.get().is_some());
        let is_idle =
            self.job.is_none() && self.helpers.iter().all(|helper| lock(helper).1.is_none());
        let is_over = is_idle && lock(&self.shared).queue.is_empty();

        // Plan a new round if this one is over, or if much has been learnt since it was planned.
        match self.planned {
            Some(then) if is_over && then == now => return Ok(true),
            Some((rows, was_symmetric))
                if !is_over && now.0 <= rows + rows / REPLAN_DIVISOR && was_symmetric == now.1 => {}
            _ => self.plan(separator)?,
        }

        // Share the work among this thread and the helpers.
        let jobs = lock(&self.shared).queue.len() + usize::from(self.job.is_some());
        if run::has_helpers(work) && jobs > 1 {
            self.helpers.resize_with(run::cores() - 1, || Mutex::new((separator.clone(), None)));
        }
        let spent = WorkCounter::start();
        let own = Mutex::new((&mut *separator, &mut self.job));
        let is_busy =
            |helper: &&Mutex<(Separator<'a>, PendingCheck)>| jobs > 1 || lock(helper).1.is_some();
        let helpers: Vec<_> = self.helpers.iter().filter(is_busy).collect();
        let share = work / (helpers.len() + 1);
        run::map(helpers.len() + 1, work, |thread| match thread.checked_sub(1) {
            None => {
                let (separator, job) = &mut *lock(&own);
                check_for(share, &self.shared, separator, job)
            }
            Some(helper) => {
                let (separator, job) = &mut *lock(helpers[helper]);
                check_for(share, &self.shared, separator, job)
            }
        })?;
        self.work = self.work.saturating_add(spent.spent());
        separator.catch_up().map(|()| false)
    }
}

/// One thread's part: it finishes its check in `job`, and then takes others from the queue, for
/// about this much `work`.
fn check_for(
    work: usize,
    shared: &Mutex<Queue>,
    separator: &mut Separator<'_>,
    job: &mut PendingCheck,
) -> Result<()> {
    let spent = WorkCounter::start();
    while spent.spent() <= work {
        separator.catch_up()?;
        let Some((check, rows)) = job else {
            let (next, has_start) = {
                let mut shared = lock(shared);
                (shared.queue.pop(), shared.has_start)
            };
            match next {
                None => break,
                Some(inner) if has_start && is_inside_a_face(separator, inner) => {
                    run::checkpoint()?
                }
                Some(vertex) => {
                    *job = Some((VertexCheck::new(vertex, separator)?, separator.known.len()));
                    lock(shared).states[vertex] = State::Taken;
                }
            }
            continue;
        };
        if let Some(is_verified) = check.step(separator)? {
            let shared = &mut *lock(shared);
            if is_verified {
                shared.states[check.vertex] = State::Verified;
                shared.has_start |=
                    !bits::has(separator.known.members(shared.skipped_facet), check.vertex);
            }
            shared.checks += 1;
            shared.checks_without_facet =
                if separator.known.len() > *rows { 0 } else { shared.checks_without_facet + 1 };
            *job = None;
        }
    }
    Ok(())
}
