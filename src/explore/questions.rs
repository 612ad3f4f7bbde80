//! Goals and queries that are typed into the page.

use super::Visit;
use super::words::Words;
use crate::error::{ErrorKind, Result};
use crate::graph::{Names, term};
use crate::options::{Choice, View};
use oxrdf::Term;
use serde_json::{Value as Json, json};

const PAGE: usize = 100;

impl Visit<'_> {
    pub(super) fn why(&self) -> Result<Json> {
        let (result, question) = (self.result, self.result.question(self.text("goal"))?);
        let warnings: Vec<String> = question.warnings().iter().map(ToString::to_string).collect();
        let goal = &question.goal;
        result.answer(goal.triples.len(), |facts| {
            let explanation = result.reasoned().answering().explain(facts, goal, View::Presumed)?;
            let words = Words { names: Names::with_goal(facts.dataset, goal), ..self.words };
            Ok(json!({ "holds": explanation.holds, "steps": words.steps(&explanation.steps), "warnings": warnings }))
        })
    }

    /// A page of the rows. A fault in the text is an answer too, with its place.
    pub(super) fn query(&self) -> Result<Json> {
        let result = self.result.with_view(View::from_name(self.text("view")).unwrap_or(View::Presumed));
        let query = match result.parse_query(self.text("query")) {
            Err(error) if error.kind() == ErrorKind::Input => {
                return Ok(
                    json!({ "fault": { "message": error.to_string(), "line": error.line(), "column": error.column() } }),
                );
            }
            query => query?,
        };
        let mut results = result.run_query(&query)?;
        let warnings: Vec<String> = results.warnings().iter().map(ToString::to_string).collect();
        let (variables, answer, is_graph) = (results.variables(), results.as_bool(), results.is_graph());
        let mut rows = Vec::new();
        for (position, row) in results.rows().take(self.offset().saturating_add(PAGE + 1)).enumerate() {
            let row = row?;
            if position >= self.offset() {
                rows.push(self.result_row(&variables.iter().map(|variable| row.get(variable)).collect::<Vec<_>>()));
            }
        }
        let has_more = rows.len() > PAGE;
        rows.truncate(PAGE);
        let variables: Vec<&str> = variables.iter().map(|variable| variable.as_str()).collect();
        Ok(
            json!({ "variables": variables, "rows": rows, "more": has_more, "answer": answer, "graph": is_graph, "warnings": warnings }),
        )
    }

    /// A row that is a triple of the result can be explained.
    fn result_row(&self, values: &[Option<&Term>]) -> Json {
        let texts: Vec<String> =
            values.iter().map(|value| value.map(|term| term::text(term.as_ref())).unwrap_or_default()).collect();
        let id = |text: &String| self.dataset().terms.find(text);
        let cell = |text| {
            id(text).map_or_else(|| json!([self.dataset().prefixes.short_or_usual(text)]), |id| self.words.of_term(id))
        };
        let triple = texts.iter().map(id).collect::<Option<Vec<_>>>().and_then(|ids| ids.try_into().ok());
        let goal = triple.filter(|&triple| self.atlas.holds(triple)).and_then(|triple| self.words.goal(triple));
        json!({ "cells": texts.iter().map(cell).collect::<Json>(), "goal": goal })
    }
}
