//! Loads a file, queries it, walks a proof, lists the findings and writes TriG.
//!
//! `cargo run --example tour`

use typica::{Data, Error, Format, Materializer, OutputFile, Step};

fn main() -> Result<(), Error> {
    let data = Data::new().read_file(concat!(env!("CARGO_MANIFEST_DIR"), "/data/access.ttl"))?;
    let result = Materializer::new().materialize(data)?;
    result.warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));

    for row in result.query("SELECT ?who { ?who a :HasVpn } ORDER BY ?who")?.rows() {
        println!("{} has a VPN", row?["who"]);
    }

    let explanation = result.explanation(":account3 a :HasVpn")?;
    explanation.steps().for_each(|step| walk(step, 0));

    for finding in result.check()?.iter() {
        println!("{:?} for {} of them: {}", finding.kind(), finding.members().len(), finding.cause());
    }

    let path = std::env::temp_dir().join("typica-tour.trig");
    let mut file = OutputFile::create(&path)?;
    result.write(Format::TriG, &mut file)?;
    file.commit()?;
    println!("wrote {}", path.display());
    Ok(())
}

fn walk(step: &Step, depth: usize) {
    println!("{:indent$}{} [{}]", "", step.statement(), step.rule(), indent = 2 * depth);
    step.premises().for_each(|premise| walk(premise, depth + 1));
}
