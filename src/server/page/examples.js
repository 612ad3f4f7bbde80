// Queries to start from, for the logic and the data at hand.

const LARGEST = `SELECT ?class (COUNT(*) AS ?members) {
  ?x a ?class FILTER isIRI(?class)
}
GROUP BY ?class ORDER BY DESC(?members) LIMIT 20`;

const inGraph = (/** @type {string} */ name, predicate = "?p") => `SELECT * {\n  GRAPH graph:${name} { ?s ${predicate} ?o }\n}\nLIMIT 100`;
const reported = (/** @type {string} */ columns, /** @type {string} */ pattern) => `SELECT ${columns} {\n  GRAPH graph:report { [] ${pattern} }\n}\nLIMIT 100`;

/** @param {import("./api.js").About} about @returns {[string, string][]} */
export function examples({ logic, counts }) {
  const hasDefaults = counts.defaults > 0;
  const isRanked = hasDefaults && ["rdfs", "alc", "dl"].includes(logic);
  /** @type {[string, boolean, string][]} */
  const all = [
    ["Exceptions by context", logic === "contexts", reported("?context ?default ?for", "a ty:Exception ; ty:context ?context ;\n    ty:axiom ?default ; ty:about ?for")],
    ["What holds where", logic === "contexts", `SELECT ?graph ?s ?p ?o {\n  GRAPH ?graph { ?s ?p ?o }\n  FILTER STRSTARTS(STR(?graph), STR(graph:cautious))\n}\nLIMIT 100`],
    ["Presumed", counts.presumed > 0, "SELECT ?s ?p ?o {\n  { GRAPH graph:presumed { ?s ?p ?o } } UNION { GRAPH graph:typical { ?s ?p ?o } }\n}\nLIMIT 100"],
    ["Ranks", isRanked, "SELECT ?term ?rank {\n  ?term ty:classRank|ty:individualRank ?rank\n}\nORDER BY DESC(?rank) LIMIT 100"],
    ["Exceptions", hasDefaults && ["rl", "weighted"].includes(logic), reported("?for ?default", "a ty:Exception ; ty:about ?for ; ty:axiom ?default")],
    ["Largest classes", counts.individuals > 0, LARGEST],
    ["Inferred subclasses", counts.certain > 0 && ["el", "alc", "dl"].includes(logic), inGraph("strict", "rdfs:subClassOf")],
    ["Certain", counts.certain > 0, inGraph("strict")],
    ["Graphs", true, "SELECT ?graph (COUNT(*) AS ?triples) {\n  GRAPH ?graph { ?s ?p ?o }\n}\nGROUP BY ?graph"],
  ];
  return all.filter(([, suits]) => suits).map(([name, , query]) => [name, query]);
}
