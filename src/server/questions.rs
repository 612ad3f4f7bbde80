//! The routes that need the reasoner rather than the stored graphs.

use super::call::Call;
use super::reply::{Failure, Reply, reply};
use super::{Endpoint, Served};
use hyper::StatusCode;
use typica::{Drawing, Materialization, View};

const MOST_BOXES: usize = 250;

impl Endpoint {
    /// The view and the context that a call asks for, or else the server's.
    pub(super) fn standpoint<'a>(&'a self, call: &'a Call) -> Result<(View, Option<&'a str>), Failure> {
        Ok((call.choice("view")?.unwrap_or(self.view), call.one("context")?.or(self.context.as_deref())))
    }

    pub(super) fn seen(&self, call: &Call, result: &Materialization) -> Result<Materialization, Failure> {
        let (view, context) = self.standpoint(call)?;
        Ok(context.iter().try_fold(result.with_view(view), |result, context| result.with_context(context))?)
    }

    pub(super) fn explain(&self, call: &Call, served: &Served) -> Reply {
        let goal = call.required("goal")?;
        let result = served.result(|store| store.excerpt_for_goals(&[goal]))?;
        Ok(reply("application/json", self.seen(call, &result)?.explain(goal)?))
    }
}

pub fn draw(call: &Call, served: &Served) -> Reply {
    let around = call.one("around")?;
    let result = served
        .result(|store| around.map_or_else(|| store.excerpt_for_goals(&[]), |term| store.excerpt_for_term(term)))?;
    let number = |name, default| {
        let number = call.one(name)?.map_or(Ok(default), str::parse);
        number.map_err(|_| Failure::bad(format!("`{name}` must be a whole number")))
    };
    let depth = number("depth", 1)?;
    let drawing = around.map_or_else(|| result.draw(), |term| result.draw_around(term, depth))?;
    let drawing = drawing.with_fold(number("fold", Drawing::FOLD)?);
    match drawing.boxes() {
        0 => Err(Failure::new(StatusCode::NOT_FOUND, "there is nothing to draw")),
        1..=MOST_BOXES => Ok(reply("image/svg+xml", drawing.to_svg())),
        _ => Err(Failure::limit(format!("the picture has more than {MOST_BOXES} boxes; `typica draw` takes more"))),
    }
}
