//! Labels and usual prefixes in text for people, and what stays as it is for programs.

use crate::support::*;

const CELLS: &str = r#"@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
    <http://purl.obolibrary.org/obo/CL_1> rdfs:label "cell", "Zelle"@de ; skos:prefLabel "a cell"@en ; ty:sc_t :C2 .
    :C2 skos:prefLabel "has a\n<nucleus>"@en-GB ; rdfs:label "noyau"@fr .
    :C3 rdfs:label "red cell"@en ; rdfs:subClassOf <http://purl.obolibrary.org/obo/CL_1> ; owl:disjointWith :C2 .
    :CO2_Sensor rdfs:label "CO2 sensor" ; rdfs:subClassOf :Thing . :Thing rdfs:label "any thing" . :x a :C3 ."#;

fn explain(goal: &str, flags: &[&str]) -> Run {
    typica(&[&["explain", "--goal", goal], flags].concat(), CELLS)
}

#[test]
fn an_opaque_name_has_the_label_that_fits_best() {
    explain(":x a :C2", &[]).prints(1, &["obo:CL_1 'cell' ty:sc_t :C2 'has a <nucleus>'", ":C3 'red cell'"]);
    explain(":x a :C2", &["--lang", "de-AT"]).prints(1, &["obo:CL_1 'Zelle' ty:sc_t :C2 'has a <nucleus>'"]);
    explain(":x a :C2", &["--lang", "fr"]).prints(1, &["obo:CL_1 'cell' ty:sc_t :C2 'noyau'"]);
    explain(":x a :C2", &["--labels", "never"]).prints(1, &["obo:CL_1 ty:sc_t :C2"]);
    explain(":x a :C2", &["--lang", "not a tag"]).says(2, &["language tag"]);
    let goal = ":CO2_Sensor rdfs:subClassOf :Thing";
    explain(goal, &[]).prints(0, &[&format!("{goal} ")]);
    explain(goal, &["--labels", "always"]).prints(0, &[":CO2_Sensor 'CO2 sensor' rdfs:subClassOf :Thing 'any thing'"]);
}

#[test]
fn pictures_and_tables_have_labels_and_results_have_none() {
    typica(&["rank"], CELLS).prints(0, &["rank 1: :C3 'red cell'"]);
    typica(&["draw", "--format", "svg"], CELLS).prints(0, &["has a &lt;nucleus&gt;"]);
    let rows =
        typica(&["query", "--results-format", "table", "--query", "SELECT * { ?c rdfs:subClassOf obo:CL_1 }"], CELLS);
    assert!(rows.out.contains(":C3") && !rows.out.contains("red cell"), "{rows:?}");
    explain(":x a obo:CL_1", &[]).ok();
}

#[test]
fn json_and_written_triples_keep_their_values() {
    fn without_labels(json: &mut serde_json::Value) {
        if let Some(object) = json.as_object_mut() {
            object.retain(|key, _| key != "labels" && key != "shown");
            object.values_mut().for_each(without_labels);
        }
        json.as_array_mut().into_iter().flatten().for_each(without_labels);
    }
    let cells = format!("{CELLS} :C4 rdfs:subClassOf :C2, :C3 . :C3 owl:equivalentClass :C5 .");
    let commands: [&[&str]; 4] =
        [&["explain", "--json", "--goal", ":x a :C2"], &["check", "--json"], &["rank", "--json"], &["draw", "--json"]];
    for command in commands {
        let [mut labelled, mut plain] =
            ["auto", "never"].map(|when| typica(&[command, &["--labels", when]].concat(), &cells).json());
        assert_eq!(labelled["labels"]["<http://example.org/C3>"], "red cell", "{command:?}");
        [&mut labelled, &mut plain].into_iter().for_each(without_labels);
        assert_eq!(labelled, plain);
        assert!(!plain.to_string().contains("obo:"), "{plain}");
    }
    let [labelled, plain] = ["auto", "never"].map(|when| typica(&["materialize", "--labels", when], &cells).ok());
    assert!(labelled.out == plain.out && labelled.err.contains(":C3 'red cell' owl:equivalentClass"), "{labelled:?}");
}

#[test]
fn an_excerpt_of_a_store_has_its_labels() {
    let store = typica::MaterializedStore::new().unwrap();
    store.load(typica::Data::new().read_str(&turtle(CELLS)).unwrap(), &Default::default()).unwrap();
    let excerpt = store.excerpt_for_goals(&[":x a :C2"]).unwrap().unwrap();
    assert!(excerpt.explanation(":x a :C2").unwrap().to_string().contains(":C3 'red cell'"));
}
