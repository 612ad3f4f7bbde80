//! The module `typica._native`. It does the work and gives plain values; the package around it makes objects of them.

mod errors;
mod input;
mod result;
mod settings;
mod table;
mod worker;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use super::*;

    #[pymodule_export]
    use {input::Input, result::Materialization};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn command_line(py: Python<'_>, words: Vec<std::ffi::OsString>) -> u8 {
        py.detach(|| typica::command_line_with(words))
    }

    #[pyfunction]
    fn printable(text: &str) -> String {
        typica::printable(text).into_owned()
    }
}
