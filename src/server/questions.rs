//! The routes that need the reasoner rather than the stored graphs.

use super::Endpoint;
use super::http::{Call, Failure, Reply, reply};
use crate::error::{Error, Result};
use crate::graph::{Names, goal_naming};
use crate::options::View;
use crate::present::{json_text, picture, proof, svg};
use crate::store::State;
use crate::{Materialization, query};
use oxhttp::model::StatusCode;
use oxigraph::store::Store;
use std::sync::{Arc, Mutex, PoisonError};

const MOST_NODES: usize = 150;

/// Each thing is kept with the state that it was made in; every change makes a new state.
#[derive(Default)]
pub struct Cache {
    whole: Mutex<Option<(Arc<State>, Arc<Materialization>)>>,
    context: Mutex<Option<ContextStore>>,
}

struct ContextStore {
    of: Arc<Materialization>,
    standpoint: (Option<String>, View),
    store: Store,
}

impl Endpoint {
    fn whole(&self) -> Result<Arc<Materialization>> {
        let mut cached = self.cache.whole.lock().unwrap_or_else(PoisonError::into_inner);
        let state = self.kept.state();
        if let Some((_, result)) = cached.as_ref().filter(|(made_in, _)| Arc::ptr_eq(made_in, &state)) {
            return Ok(Arc::clone(result));
        }
        Ok(Arc::clone(&cached.insert((state, self.kept.whole(&self.options)?.into())).1))
    }

    fn about(&self, goals: &[String]) -> Result<Arc<Materialization>> {
        let excerpt = self.kept.excerpt_for(goals, self.settings.base.as_deref(), &self.options)?;
        excerpt.map_or_else(|| self.whole(), |result| Ok(result.into()))
    }

    /// A store whose default graph is what one context, or the global knowledge, sees.
    pub(super) fn context_store(&self, context: Option<&str>, view: View) -> Result<Store> {
        let (result, standpoint) = (self.whole()?, (context.map(str::to_owned), view));
        let mut cached = self.cache.context.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) =
            cached.as_ref().filter(|known| Arc::ptr_eq(&known.of, &result) && known.standpoint == standpoint)
        {
            return Ok(known.store.clone());
        }
        let context = context.map(|text| result.context(text, self.settings.base.as_deref())).transpose()?;
        let store = query::load(&result, result.context_view(context, view)?.as_ref())?;
        Ok(cached.insert(ContextStore { of: result, standpoint, store }).store.clone())
    }

    pub(super) fn explain(&self, call: &Call) -> Reply {
        let (text, (view, context), base) =
            (call.required("goal")?, self.standpoint(call)?, self.settings.base.as_deref());
        let result = self.about(&[text.to_owned()])?;
        let goal = result.goal(text, base, context.map(|text| result.context(text, base)).transpose()?)?;
        let explanation = result.reasoner.explain(result.facts(), &goal, view)?;
        Ok(reply(
            "application/json",
            json_text(&proof::explanation_json(&explanation, &Names::with_goal(&result.dataset, &goal))),
        ))
    }

    pub(super) fn draw(&self, call: &Call) -> Reply {
        let around = call.one("around")?;
        let result = self.about(around.map(|text| goal_naming(text, &self.kept.state().prefixes)).as_slice())?;
        let focus =
            around.map(|text| result.named_term("`around`", text, self.settings.base.as_deref())).transpose()?;
        let whole = result.reasoner.picture(result.facts(), focus)?;
        let drawing = focus.map(|focus| picture::around(&whole, focus, 1)).unwrap_or(whole);
        match drawing.nodes.len() {
            0 => Err(Failure::new(StatusCode::NOT_FOUND, "there is nothing to draw")),
            1..=MOST_NODES => Ok(reply("image/svg+xml", svg::render(&drawing, &Names::new(&result.dataset)))),
            _ => {
                Err(Error::limit(format!("the picture has more than {MOST_NODES} nodes; `typica draw` takes more"))
                    .into())
            }
        }
    }
}
