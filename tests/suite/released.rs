//! A program written for the first release, with every item that it offered. It must pass as it stands: add to it, but
//! never change it.

use std::time::Duration;
use typica::oxigraph::io::{RdfFormat, RdfParser};
use typica::oxigraph::model::Quad;
use typica::oxigraph::store::Store;
use typica::{
    Closure, Disjointness, Error, ErrorKind, Logic, Materialization, Materializer, Paths, Preference, Semiring,
};

fn quads(name: &str) -> Vec<Quad> {
    let text = std::fs::read(format!("{}/data/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    RdfParser::from_format(RdfFormat::TriG).for_slice(&text).map(Result::unwrap).collect()
}

#[derive(Clone)]
struct Count(u64);

impl Semiring for Count {
    fn zero() -> Self {
        Self(0)
    }

    fn one() -> Self {
        Self(1)
    }

    fn add(&self, other: &Self) -> Self {
        Self(self.0 + other.0)
    }

    fn multiply(&self, other: &Self) -> Self {
        Self(self.0 * other.0)
    }

    fn parse(constant: &str) -> Option<Self> {
        constant.parse().ok().map(Self)
    }
}

#[test]
fn a_program_for_the_first_release_works() -> Result<(), Error> {
    let materializer: Materializer = Materializer::default()
        .with_logic(Logic::Auto)
        .with_closure(Closure::Inheritance)
        .with_paths(Paths::Focused)
        .with_disjointness(Disjointness::Full)
        .with_max_derived(1_000u64)
        .with_slack(0u64)
        .with_preference(Preference::Auto)
        .with_max_models(10usize)
        .with_timeout(Duration::from_secs(60));
    let store = Store::new()?;
    store.extend(quads("penguins.ttl"))?;
    let result: Materialization = materializer.clone().materialize_store(&store)?;
    let (goal, warnings): (_, &[String]) =
        ("<http://example.org/pingu> a <http://example.org/Feathered>", result.warnings());
    assert!(result.logic() == Logic::Rdfs && warnings.is_empty() && result.ask(goal)?);
    let explanation: String = result.explain(goal)?;
    assert!(explanation.starts_with("{\n  \"holds\": true"));
    assert!(result.derived_quads().all(|quad: Quad| store.contains(&quad).unwrap()));

    let contexts = Materializer::new().materialize_quads(quads("company.trig"))?;
    assert_eq!((contexts.measure::<Count>("1")?.0, contexts.measure_justified::<Count>("1")?.0), (2, 4));

    let error: Error = materializer.with_max_derived(1).materialize_quads(quads("penguins.ttl")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert_eq!(Error::from(std::io::Error::other("full")).kind(), ErrorKind::Io);
    Ok(())
}

#[test]
fn its_types_keep_their_traits_and_variants() {
    fn is_shared<T: Send + Sync + Unpin + std::fmt::Debug + 'static>() {}
    fn is_setting<T: Copy + Eq + Default + Send + Sync + std::fmt::Debug>(values: &[T]) {
        assert_eq!(values[0], T::default());
    }
    is_shared::<(Materializer, Materialization, Error)>();
    is_setting(&[Logic::Auto, Logic::Rdfs, Logic::Alc, Logic::Weighted, Logic::Contexts, Logic::El]);
    is_setting(&[Closure::Rational, Closure::Inheritance]);
    is_setting(&[Paths::Focused, Paths::All]);
    is_setting(&[Disjointness::Auto, Disjointness::Full, Disjointness::Compact]);
    is_setting(&[Preference::Auto, Preference::Transitive, Preference::Literal]);
    assert_eq!(
        [ErrorKind::Input, ErrorKind::Limit, ErrorKind::Io, ErrorKind::NoModel].map(|kind| kind as u8),
        [0, 1, 2, 3]
    );
    assert_eq!([Logic::Rdfs, Logic::El].map(|logic| logic as u8), [1, 5]);
}
