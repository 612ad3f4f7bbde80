//! Failures, as the classes of `typica.errors`.

use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::io;
use typica::ErrorKind;

pub type Result<T> = std::result::Result<T, Failure>;

pub enum Failure {
    Library(typica::Error),
    Input(String),
    Limit(String),
    /// A panic, with its message.
    Internal(String),
}

impl From<typica::Error> for Failure {
    fn from(error: typica::Error) -> Self {
        Self::Library(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Library(error.into())
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        Python::attach(|py| failure.to_exception(py).map_or_else(|other| other, PyErr::from_value))
    }
}

impl Failure {
    fn to_exception<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let place = PyDict::new(py);
        let (class, message) = match self {
            Self::Input(message) => ("InputError", message.clone()),
            Self::Limit(message) => ("LimitError", message.clone()),
            Self::Internal(message) => ("InternalError", format!("a fault in typica itself: {message}")),
            Self::Library(error) => {
                place.set_item("file", error.file())?;
                place.set_item("line", error.line())?;
                place.set_item("column", error.column())?;
                (class_of(error), error.to_string())
            }
        };
        py.import("typica.errors")?.call_method(class, (typica::printable(&message),), Some(&place))
    }
}

fn class_of(error: &typica::Error) -> &'static str {
    let cause = std::error::Error::source(error).and_then(|cause| cause.downcast_ref::<io::Error>());
    match error.kind() {
        ErrorKind::Input => "InputError",
        ErrorKind::Limit => "LimitError",
        ErrorKind::NoModel => "NoModelError",
        ErrorKind::Io if cause.is_some_and(|cause| cause.kind() == io::ErrorKind::NotFound) => "MissingFileError",
        ErrorKind::Io => "IoError",
        _ => "Error",
    }
}
