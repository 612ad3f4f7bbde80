//! What a weighted formula is evaluated in.

pub(crate) mod standard;

use crate::options::choice;

choice! {
    /// The semirings that `typica measure` offers.
    pub enum StandardSemiring {
        /// Whole numbers of any size.
        Natural = "natural",
        /// `true` and `false`.
        Boolean = "boolean",
        /// Numbers, where a sum is the greatest and a product is the sum.
        MaxPlus = "max-plus",
        /// The same with the least.
        Tropical = "tropical",
        /// Sets of words, written `[a, b]`, with union and intersection.
        PowerSet = "power-set",
    }
}

/// A commutative semiring, in which [`Materialization::measure`](crate::Materialization::measure) evaluates a formula.
///
/// ```
/// use typica::oxigraph::io::{RdfFormat, RdfParser};
/// use typica::{Materializer, Semiring};
///
/// #[derive(Clone)]
/// struct Count(u64);
///
/// impl Semiring for Count {
///     fn zero() -> Self { Count(0) }
///     fn one() -> Self { Count(1) }
///     fn add(&self, other: &Self) -> Self { Count(self.0 + other.0) }
///     fn multiply(&self, other: &Self) -> Self { Count(self.0 * other.0) }
///     fn parse(constant: &str) -> Option<Self> { constant.parse().ok().map(Count) }
/// }
///
/// let trig = "@prefix ty: <urn:typica:vocab:> . <urn:ex:shop> a ty:Context .
///     <urn:ex:Staff> ty:sc_t <urn:ex:Day>, <urn:ex:Night> .
///     <urn:ex:Day> <http://www.w3.org/2002/07/owl#disjointWith> <urn:ex:Night> .
///     <urn:ex:shop> { <urn:ex:a> a <urn:ex:Staff> . <urn:ex:b> a <urn:ex:Staff> }";
/// let quads = RdfParser::from_format(RdfFormat::TriG).for_slice(trig).collect::<Result<Vec<_>, _>>()?;
/// let result = Materializer::new().materialize_quads(quads)?;
///
/// assert_eq!(result.measure_justified::<Count>("1")?.0, 4);
/// assert_eq!(result.measure::<Count>("<urn:ex:shop> { [] a <urn:ex:Night> }")?.0, 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Semiring: Clone + Send {
    /// The identity of addition, which multiplication cannot leave.
    fn zero() -> Self;

    /// The identity of multiplication.
    fn one() -> Self;

    /// Addition.
    fn add(&self, other: &Self) -> Self;

    /// Multiplication, which must be commutative and distribute over addition.
    fn multiply(&self, other: &Self) -> Self;

    /// Reads a constant of a formula: a word, or text in square brackets, brackets included.
    fn parse(constant: &str) -> Option<Self>;
}
