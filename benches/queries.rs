//! Times queries on a result in memory, each from its text to its rows as JSON: queries LOGIC FILE QUERIES
//!
//! QUERIES has one query on each line. The output has a line for each, with its rows and its median seconds.

use std::time::Instant;
use typica::{Choice, Data, Logic, Materializer, ResultsFormat};

const ROUNDS: usize = 9;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let [logic, file, queries] = &arguments[..] else { return Err("usage: queries LOGIC FILE QUERIES".into()) };
    let logic = Logic::ALL.iter().find(|known| known.name() == logic).ok_or("there is no such logic")?;
    let result = Materializer::new().with_logic(*logic).materialize(Data::new().read_file(file)?)?;
    for query in std::fs::read_to_string(queries)?.lines() {
        let mut times = Vec::new();
        for _ in 0..ROUNDS {
            let (started, mut json) = (Instant::now(), Vec::new());
            result.query(query)?.write(ResultsFormat::Json, &mut json)?;
            times.push(started.elapsed());
        }
        times.sort();
        println!("{} {}", result.query(query)?.rows().count(), times[ROUNDS / 2].as_secs_f64());
    }
    Ok(())
}
