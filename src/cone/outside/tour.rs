//! Vertex by vertex: no polyhedron is built but the cone of the known rows at one generator.
//!
//! A generator is *settled* once every edge of that cone ends in another. Take any known row, the *floor*. The
//! vertices off it are connected by edges, and each one on it has an edge to those. So once some generator off the
//! floor is settled, and so is each other there that is a vertex of the known rows, those rows have no vertex but
//! generators. The floor is the row that spares the most, which is mostly all but a few, and one of each orbit will do.
//!
//! The generators are independent, and are shared among the threads. They come in a shuffled order, so the first few
//! find most of the rows and show what the others will cost.

use std::sync::Mutex;

use super::vertex::{Visit, is_inside_a_face};
use super::worker::Worker;
use crate::error::Result;
use crate::number::{bits, scramble};
use crate::run::{self, WorkCounter, cost, lock};

/// The floor is chosen again each time that the known rows have grown by one part in so many.
const GROWTH: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
enum TourState {
    Open,
    /// It is being visited, is settled, or is proved not to be extreme.
    Taken,
    Settled,
}

/// What the threads share.
struct Agenda {
    /// For each generator. An orbit is as far as its farthest member.
    states: Vec<TourState>,
    /// The generators that are left in this round, the next one last.
    queue: Vec<usize>,
    floor: usize,
    /// Whether one off the floor is settled. Until then none is passed over for lying inside a face.
    has_start: bool,
    /// The visits that have ended, and how many of the latest found no row.
    visits: usize,
    fruitless: usize,
}

/// A visit, and the number of known rows when it began.
type PendingVisit = Option<(Visit, usize)>;

pub(super) struct Tour<'a> {
    agenda: Mutex<Agenda>,
    /// The first thread's job, and each other's with its worker.
    job: PendingVisit,
    helpers: Vec<Mutex<(Worker<'a>, PendingVisit)>>,
    /// The known rows and whether there were symmetries when the round was planned.
    planned: Option<(usize, bool)>,
    work: usize,
}

impl<'a> Tour<'a> {
    pub(super) fn new(generators: usize) -> Self {
        let states = vec![TourState::Open; generators];
        let agenda = Agenda {
            states,
            queue: Vec::new(),
            floor: 0,
            has_start: false,
            visits: 0,
            fruitless: 0,
        };
        Self { agenda: Mutex::new(agenda), job: None, helpers: Vec::new(), planned: None, work: 0 }
    }

    /// How many of the latest visits found no row.
    pub(super) fn fruitless(&self) -> usize {
        lock(&self.agenda).fruitless
    }

    /// The work that is left, if the visits stay as dear as they have been.
    pub(super) fn forecast(&self) -> f64 {
        let agenda = lock(&self.agenda);
        (agenda.queue.len() + 1) as f64 * self.work as f64 / (agenda.visits + 1) as f64
    }

    /// Chooses the floor, and queues the generators off it.
    pub(super) fn plan(&mut self, worker: &Worker<'_>) -> Result<()> {
        let known = &worker.known;
        let agenda = &mut *lock(&self.agenda);
        let count = agenda.states.len();
        run::spend(known.len() * bits::words(count) + cost::scan(4 * count))?;
        let symmetries = worker.shared.symmetries.get();
        let first = |generator: usize| symmetries.map_or(generator, |all| all.firsts[generator]);
        let mut orbits = vec![TourState::Open; count];
        for (generator, &state) in agenda.states.iter().enumerate() {
            if state != TourState::Open && orbits[first(generator)] != TourState::Settled {
                orbits[first(generator)] = state;
            }
        }
        let mut open = vec![0; bits::words(count)];
        (0..count)
            .filter(|&x| orbits[first(x)] == TourState::Open)
            .for_each(|x| bits::insert(&mut open, x));
        let spared = |&row: &usize| bits::count_common(&open, known.members(row));
        let floor = (0..known.len()).max_by_key(spared);
        let off =
            (0..count).filter(|&x| floor.is_some_and(|row| !bits::has(known.members(row), x)));
        agenda.floor = floor.unwrap_or(0);
        agenda.has_start = off.clone().any(|x| orbits[first(x)] == TourState::Settled);
        agenda.queue = off
            .filter(|&x| {
                std::mem::replace(&mut orbits[first(x)], TourState::Taken) == TourState::Open
            })
            .collect();
        run::sort_by(&mut agenda.queue, &|&i, &j| scramble(i as u64).cmp(&scramble(j as u64)))?;
        self.planned = Some((known.len(), symmetries.is_some()));
        Ok(())
    }

    /// Does about so much `work`, and says whether the known rows are now proved to hold all the facets.
    ///
    /// That takes a round in which no row is found, as a new one can make a vertex of a generator that was passed over.
    pub(super) fn advance(&mut self, worker: &mut Worker<'a>, work: usize) -> Result<bool> {
        let now = (worker.known.len(), worker.shared.symmetries.get().is_some());
        let is_idle =
            self.job.is_none() && self.helpers.iter().all(|helper| lock(helper).1.is_none());
        let is_over = is_idle && lock(&self.agenda).queue.is_empty();
        match self.planned {
            Some(then) if is_over && then == now => return Ok(true),
            Some((rows, was_symmetric))
                if !is_over && now.0 <= rows + rows / GROWTH && was_symmetric == now.1 => {}
            _ => self.plan(worker)?,
        }
        let jobs = lock(&self.agenda).queue.len() + usize::from(self.job.is_some());
        if run::has_helpers(work) && jobs > 1 {
            self.helpers.resize_with(run::cores() - 1, || Mutex::new((worker.clone(), None)));
        }
        let spent = WorkCounter::start();
        let own = Mutex::new((&mut *worker, &mut self.job));
        let is_busy =
            |helper: &&Mutex<(Worker<'a>, PendingVisit)>| jobs > 1 || lock(helper).1.is_some();
        let helpers: Vec<_> = self.helpers.iter().filter(is_busy).collect();
        let share = work / (helpers.len() + 1);
        run::map(helpers.len() + 1, work, |thread| match thread.checked_sub(1) {
            None => {
                let (worker, job) = &mut *lock(&own);
                visit_for(share, &self.agenda, worker, job)
            }
            Some(helper) => {
                let (worker, job) = &mut *lock(helpers[helper]);
                visit_for(share, &self.agenda, worker, job)
            }
        })?;
        self.work = self.work.saturating_add(spent.spent());
        worker.catch_up().map(|()| false)
    }
}

/// One thread's part: its `job`, and then others from the queue, for about so much `work`.
fn visit_for(
    work: usize,
    agenda: &Mutex<Agenda>,
    worker: &mut Worker<'_>,
    job: &mut PendingVisit,
) -> Result<()> {
    let spent = WorkCounter::start();
    while spent.spent() <= work {
        worker.catch_up()?;
        let Some((visit, rows)) = job else {
            let (next, has_start) = {
                let mut agenda = lock(agenda);
                (agenda.queue.pop(), agenda.has_start)
            };
            match next {
                None => break,
                Some(inner) if has_start && is_inside_a_face(worker, inner) => run::checkpoint()?,
                Some(vertex) => {
                    *job = Some((Visit::new(vertex, worker)?, worker.known.len()));
                    lock(agenda).states[vertex] = TourState::Taken;
                }
            }
            continue;
        };
        if let Some(is_settled) = visit.step(worker)? {
            let agenda = &mut *lock(agenda);
            if is_settled {
                agenda.states[visit.vertex] = TourState::Settled;
                agenda.has_start |= !bits::has(worker.known.members(agenda.floor), visit.vertex);
            }
            agenda.visits += 1;
            agenda.fruitless = if worker.known.len() > *rows { 0 } else { agenda.fruitless + 1 };
            *job = None;
        }
    }
    Ok(())
}
