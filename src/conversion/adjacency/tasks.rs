//! Examining orbits as tasks in other processes. A task and its result are bytes, and a task
//! contains all that it needs.
//!
//! A worker process keeps its bank from one task of a run to the next, and nothing else.

use std::sync::{Arc, Mutex};

use super::bank::Bank;
use crate::symmetry::Representatives;

use super::context::Context;
use super::neighbours::new_neighbours;
use super::wire::{read_task, write_normals};
use crate::error::Result;
use crate::run;
use crate::symmetry::Symmetry;

/// The bank, and the run that it is for.
static BANK: Mutex<Option<(u64, Arc<Bank>)>> = Mutex::new(None);

fn bank_for(run: u64) -> Arc<Bank> {
    let mut latest = run::lock(&BANK);
    latest.take_if(|(earlier, _)| *earlier != run);
    Arc::clone(&latest.get_or_insert_with(|| (run, Arc::default())).1)
}

/// Does one of the tasks that [`ClassSearch::executor`](crate::ClassSearch::executor) hands out,
/// and gives its result. It may run in any process that has the same release of this crate.
pub fn run_orbit_task(task: &[u8]) -> Result<Vec<u8>> {
    let (task, mut reader) = read_task(task)?;
    let symmetry = Symmetry::given(&task.rows, task.kinds, task.group)?;
    let mut classes = Representatives::read(symmetry.action()?, &mut reader)?;
    reader.finish()?;
    let bank = bank_for(task.run);
    let mut found = Vec::new();
    for normal in task.normals.rows() {
        let new = new_neighbours(&symmetry, &classes, normal, &Context::with(&bank))?;
        for normal in new {
            found.extend(classes.insert(&symmetry.members(&normal))?.then_some(normal));
        }
    }
    write_normals(task.rows.width(), &found)
}
