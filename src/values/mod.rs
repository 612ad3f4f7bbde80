//! The values of OWL 2's datatypes, and sets of them that are closed under union, intersection and complement.
//!
//! All values are split into *strata*, so that each datatype is a union of some. Within a stratum a value has a *key*,
//! which is what facets bound: a number, a time or a length.

mod datatypes;
mod literal;
mod set;
mod stratum;

pub use literal::DataValue;
pub use set::ValueSet;

type Key = num_rational::Ratio<num_bigint::BigInt>;

fn whole(number: impl Into<num_bigint::BigInt>) -> Key {
    Key::from_integer(number.into())
}
