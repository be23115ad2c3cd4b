//! The crate's log, as the lines of Python's logger `inthull`.

use log::{Level, LevelFilter, Log, Metadata, Record};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;

use super::control;

/// `logging.DEBUG`.
const DEBUG: u8 = 10;

struct Bridge;

fn logger(py: Python<'_>) -> PyResult<&Bound<'_, PyAny>> {
    static LOGGER: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let find = || py.import("logging")?.call_method1("getLogger", ("inthull",));
    Ok(LOGGER.get_or_try_init(py, || find().map(Bound::unbind))?.bind(py))
}

impl Log for Bridge {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.level() <= Level::Debug
    }

    fn log(&self, record: &Record<'_>) {
        let line = record.args().to_string();
        Python::try_attach(|py| {
            let logged = logger(py).and_then(|x| x.call_method1(intern!(py, "debug"), (line,)));
            // Ctrl-C may be noticed inside a handler.
            logged.map(drop).map_err(control::interrupt_by)
        });
    }

    fn flush(&self) {}
}

pub(super) fn install() {
    // It fails only if this has been done already.
    let _ = log::set_logger(&Bridge);
}

/// Lets lines through just if the logger wants them. Otherwise they cost neither their text nor the
/// GIL.
pub(super) fn follow_level(py: Python<'_>) -> PyResult<()> {
    let is_wanted = logger(py)?.call_method1(intern!(py, "isEnabledFor"), (DEBUG,))?.is_truthy()?;
    log::set_max_level(if is_wanted { LevelFilter::Debug } else { LevelFilter::Off });
    Ok(())
}
