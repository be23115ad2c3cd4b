//! The facets of a growing hull that are still to be searched, shared among threads.
//!
//! A thread takes a facet, searches its residual region on its own, and comes back to confirm the
//! facet or to insert the point. So one thread inserts while the others search, and a search is
//! wasted only if its facet is removed in the meantime.

use std::collections::VecDeque;
use std::sync::Mutex;

use crate::conversion::{BeneathBeyond, FacetId};
use crate::error::Result;
use crate::number::Int;
use crate::run;

struct Frontier<'a> {
    cone: &'a mut BeneathBeyond,
    /// The facets to search, oldest first. Some of them may have been removed.
    open: VecDeque<FacetId>,
    /// The number of searches under way.
    taken: usize,
    confirmed: usize,
    searches: usize,
    spent: usize,
    /// After an error the cone may be half changed, and then no thread may touch it.
    has_failed: bool,
}

/// A search's facet, the point beyond it if there is one, and its work.
type FinishedSearch = (FacetId, Result<Option<Vec<Int>>>, usize);

enum Assignment {
    Search(FacetId, Vec<Int>),
    Wait,
    Stop,
}

impl Frontier<'_> {
    /// An estimate of the work of searching beyond each unconfirmed facet once.
    fn backlog(&self) -> usize {
        let mean = self.spent / self.searches.max(1);
        mean.saturating_mul(self.cone.facet_count() - self.confirmed)
    }

    fn hand_in(&mut self, (facet, point, work): FinishedSearch) -> Result<()> {
        self.taken -= 1;
        self.searches += 1;
        self.spent = self.spent.saturating_add(work);
        match point? {
            None => self.confirmed += 1,
            Some(point) if self.cone.has(facet) => {
                self.cone.insert(&point, facet)?;
                self.open.extend(self.cone.new_facets());
            }
            // Another point has removed the facet. If this point is needed, a later search finds it
            // again.
            Some(_) => {}
        }
        let unconfirmed = self.cone.facet_count() - self.confirmed;
        run::report(self.cone.generator_count(), self.confirmed, unconfirmed);
        run::ensure_budget_for(self.backlog())
    }

    /// The next facet for a thread. Facets that were made together often see the same point, so the
    /// threads take facets from far apart in the queue.
    fn take(&mut self, thread: usize, threads: usize) -> Assignment {
        while let Some(facet) =
            self.open.swap_remove_front(self.open.len() * thread / (threads + 1))
        {
            if let Some(normal) = self.cone.normal(facet) {
                self.taken += 1;
                return Assignment::Search(facet, normal);
            }
        }
        if self.taken > 0 { Assignment::Wait } else { Assignment::Stop }
    }
}

/// Inserts into `cone` what `beyond` finds for each facet's normal, until it finds nothing for any
/// facet.
pub(super) fn close(
    cone: &mut BeneathBeyond,
    beyond: impl Fn(&[Int]) -> Result<Option<Vec<Int>>> + Sync,
) -> Result<()> {
    let search = |facet, normal: Vec<Int>| -> FinishedSearch {
        let started = run::WorkCounter::start();
        (facet, beyond(&normal), started.spent())
    };
    let open = cone.facets().collect();
    let mut frontier =
        Frontier { cone, open, taken: 0, confirmed: 0, searches: 0, spent: 0, has_failed: false };

    // Work alone until there is enough to share.
    while !run::has_helpers(frontier.backlog()) {
        let Assignment::Search(facet, normal) = frontier.take(0, 1) else {
            return Ok(());
        };
        frontier.hand_in(search(facet, normal))?;
    }

    // Then each thread hands in its last search and takes the next facet, under the lock.
    let threads = run::cores();
    let cost = frontier.backlog();
    let shared = Mutex::new(frontier);
    let work = |thread: usize| {
        let mut finding = None;
        let mut idle = 0;
        loop {
            let turn = match shared.try_lock() {
                Ok(frontier) if frontier.has_failed => Assignment::Stop,
                Ok(mut frontier) => {
                    let handed_in = finding.take().map_or(Ok(()), |found| frontier.hand_in(found));
                    frontier.has_failed = handed_in.is_err();
                    handed_in.map(|()| frontier.take(thread, threads))?
                }
                Err(_) if shared.is_poisoned() => Assignment::Stop,
                Err(_) => Assignment::Wait,
            };
            match turn {
                Assignment::Search(facet, normal) => {
                    finding = Some(search(facet, normal));
                    idle = 0;
                }
                Assignment::Wait => run::wait(&mut idle)?,
                Assignment::Stop => return Ok(()),
            }
        }
    };
    run::map(threads, cost, work).map(drop)
}
