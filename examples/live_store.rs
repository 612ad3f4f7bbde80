//! Keeps an oxigraph store materialized while it changes.
//!
//! `cargo run --example live_store`

use typica::oxigraph::model::GraphName;
use typica::{Data, Error, MaterializedStore, ResultsFormat, View};

fn main() -> Result<(), Error> {
    let store = MaterializedStore::new()?;
    let data = Data::new().read_file(concat!(env!("CARGO_MANIFEST_DIR"), "/data/penguins.ttl"))?;
    println!("{}", store.load(data, &GraphName::DefaultGraph)?);

    let fliers = store.parse_query("SELECT ?who { ?who a :Flier } ORDER BY ?who")?;
    store.run_query(&fliers, View::Presumed)?.write(ResultsFormat::Table, std::io::stdout())?;

    // The new fact takes a presumption away, in the same transaction.
    println!("{}", store.update("INSERT DATA { :tweety a :Penguin }")?);
    store.run_query(&fliers, View::Presumed)?.write(ResultsFormat::Table, std::io::stdout())
}
