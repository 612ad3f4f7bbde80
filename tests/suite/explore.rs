//! What the page is told of defaults and their exceptions.

use crate::endpoint::*;
use crate::support::*;
use serde_json::Value;

fn items(server: &Server, request: &str) -> Vec<Value> {
    let page: Value = serde_json::from_str(&server.get(&format!("/page/{request}")).is(200, &[]).body).unwrap();
    page["items"].as_array().unwrap().clone()
}

fn words(sentence: &Value) -> String {
    sentence.as_array().unwrap().iter().map(|part| part.as_str().or(part["name"].as_str()).unwrap()).collect()
}

/// The goals of the defaults that did not apply, each of which must have an explanation.
fn withheld(server: &Server, term: &str) -> Vec<String> {
    let goal = |item: &Value| item["goal"].as_str().unwrap().to_owned();
    let goals: Vec<String> = items(server, &format!("withheld?term={term}")).iter().map(goal).collect();
    goals
        .iter()
        .for_each(|goal| drop(server.get(&format!("/page/why?goal={}", encoded(goal))).is(200, &["\"holds\":false"])));
    goals
}

fn exceptions(server: &Server, default: &str) -> Vec<String> {
    let defaults = items(server, "defaults");
    let own = defaults.iter().find(|item| words(&item["text"]) == default).unwrap_or_else(|| panic!("{defaults:?}"));
    own["exceptions"]["items"].as_array().unwrap().iter().map(|exception| words(&exception["term"])).collect()
}

#[test]
fn a_default_is_withheld_from_a_member_just_where_ask_denies_its_conclusion() {
    let count = std::cell::Cell::new(0);
    for_seeds(24, |rng| {
        let logic = ["rdfs", "rl", "alc"][rng.usize(..3)];
        let mut pairs =
            |count| (0..count).map(|_| (rng.u8(..5), rng.u8(..5))).filter(|(a, b)| a != b).collect::<Vec<_>>();
        let (mut defaults, disjoint, types) = (pairs(5), pairs(2), pairs(5));
        defaults.sort_unstable();
        defaults.dedup();
        let lines = |pairs: &[(u8, u8)], start, link| {
            pairs.iter().map(|(a, b)| format!(":{start}{a} {link} :C{b} . ")).collect::<String>()
        };
        let body =
            lines(&defaults, 'C', "ty:sc_t") + &lines(&disjoint, 'C', "owl:disjointWith") + &lines(&types, 'x', "a");
        let server = Server::of(&body, &["--logic", logic]);
        for (member, _) in types {
            let holds =
                |class| server.get(&format!("/explain?goal=:x{member}+a+:C{class}")).body.contains("\"holds\": true");
            let lost: Vec<_> = defaults.iter().filter(|&&(from, to)| holds(from) && !holds(to)).collect();
            let mut found = withheld(&server, &format!(":x{member}"));
            let mut expected: Vec<_> = lost.iter().map(|(_, to)| format!(":x{member} a :C{to}")).collect();
            [&mut found, &mut expected].into_iter().for_each(|goals| goals.sort());
            assert_eq!(found, expected, "{logic}: {body}");
            for (from, to) in lost {
                assert!(
                    exceptions(&server, &format!(":C{from} ty:sc_t :C{to}")).contains(&format!(":x{member}")),
                    "{logic}: {body}"
                );
                count.set(count.get() + 1);
            }
        }
    });
    assert!(count.get() > 10, "{count:?}");
}

#[test]
fn classes_pairs_and_equivalences_have_exceptions_too() {
    let eagle = Server::of(
        ":Bird ty:sc_t :Flier . :Grounded owl:disjointWith :Flier . :Eagle a :Bird, :Grounded . :harry a :Eagle .",
        &[],
    );
    assert_eq!(withheld(&eagle, ":Eagle"), [":Eagle a :Flier"]);
    let pair = Server::of(":m ty:sp_t :e . :e owl:propertyDisjointWith :v . :u :m :b, :c ; :v :b .", &[]);
    assert_eq!(withheld(&pair, ":u"), [":u :e :b"]);
    assert_eq!(exceptions(&pair, ":m ty:sp_t :e"), [":u"]);
    let both_ways =
        Server::of(":A owl:equivalentClass :B {| ty:weight 2 |} . :x a :B, :N . :N owl:disjointWith :A .", &[]);
    assert_eq!(withheld(&both_ways, ":x"), [":x a :A"]);
    let penguins = Server::of(&project_file("data/penguins.ttl"), &[]);
    assert_eq!(withheld(&penguins, ":Penguin"), [":Penguin ty:sc_t :Flier", ":Penguin ty:sc_t :Feathered"]);
}

#[test]
fn a_default_that_the_logic_did_not_read_is_not_withheld() {
    assert!(withheld(&Server::of(&project_file("data/penguins.ttl"), &["--logic", "el"]), ":tweety").is_empty());
    let body =
        ":m ty:sp_t :e . :u :m :b ; a :A, :N . :A ty:sc_t [ owl:intersectionOf ( :Z :B ) ] . :B owl:disjointWith :N .";
    assert_eq!(withheld(&Server::of(body, &["--logic", "alc"]), ":u"), [":u a [ owl:intersectionOf ( :Z :B ) ]"]);
}

#[test]
fn a_tied_individual_is_listed_once() {
    let server = Server::of(&project_file("data/access.ttl"), &["--logic", "rl"]);
    assert_eq!(exceptions(&server, ":Auditor ty:sc_t :MayNotDeploy"), [":account4"]);
}
