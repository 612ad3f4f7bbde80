//! The files or the store that a command was given, and the result of reasoning over them.

use super::{Console, Source};
use anyhow::Result;
use typica::{Access, Closure, Data, Logic, Materialization, MaterializedStore, Materializer, Question};

pub struct Input<'a> {
    source: &'a Source,
    console: &'a Console,
    pub store: Option<MaterializedStore>,
}

impl<'a> Input<'a> {
    pub fn open(source: &'a Source, console: &'a Console) -> Result<Self> {
        let store = source.input_store()?.map(|path| source.open(path, Access::read(), console)).transpose()?;
        Ok(Self { source, console, store })
    }

    pub fn materializer(&self) -> Materializer {
        self.store.as_ref().map_or_else(|| self.source.materializer(), MaterializedStore::materializer)
    }

    pub fn read(&self) -> Result<Data> {
        self.store.as_ref().map_or_else(|| self.source.read_files(self.console), |store| Ok(store.asserted()?))
    }

    /// `accept` may refuse a result that has no model.
    pub fn reason(
        &self,
        data: Data,
        accept: fn(&Materialization) -> Result<(), typica::Error>,
    ) -> Result<Materialization> {
        self.console.stage("reasoning");
        let result = self.materializer().reason(data)?;
        if self.source.reasoning.paths.is_some() && result.closure() != Closure::Inheritance {
            self.console.warn("--paths has no effect without `--closure inheritance`");
        }
        accept(&result)?;
        self.console.warn_of_all(result.warnings());
        self.console.set_summary(|| result.summary());
        self.source.seen(result)
    }

    pub fn materialize(&self) -> Result<Materialization> {
        self.reason(self.read()?, Materialization::require_model)
    }

    /// The same, but contexts that have justified models need no preferred one.
    pub fn justified(&self) -> Result<Materialization> {
        self.reason(
            self.read()?,
            |result| if result.logic() == Logic::Contexts { Ok(()) } else { result.require_model() },
        )
    }

    /// A result that is good for a picture. Of a store it may have read only a part.
    pub fn about_term(&self, term: Option<&str>) -> Result<Materialization> {
        self.excerpt(|store| term.map_or_else(|| store.excerpt_for_goals(&[]), |term| store.excerpt_for_term(term)))
    }

    /// A result that is good for `check` and `rank`. Of a store it may have read only a part.
    pub fn for_findings(&self, accept: fn(&Materialization) -> Result<(), typica::Error>) -> Result<Materialization> {
        let Some(excerpt) = self.store.as_ref().map(MaterializedStore::excerpt_for_findings).transpose()?.flatten()
        else {
            return self.reason(self.read()?, accept);
        };
        self.console.warn_of_all(excerpt.warnings());
        self.source.seen(excerpt)
    }

    /// Reads the goals, and points out their terms that the data lacks.
    pub fn questions(&self, goals: &[&str]) -> Result<Vec<Question>> {
        let result = self.excerpt(|store| store.excerpt_for_goals(goals))?;
        let questions = goals.iter().map(|goal| result.question(goal)).collect::<Result<Vec<_>, _>>()?;
        let mut told = std::collections::HashSet::new();
        let warnings = questions.iter().flat_map(Question::warnings);
        self.console.warn_of_all(warnings.filter(|warning| told.insert(warning.to_string())));
        Ok(questions)
    }

    fn excerpt(
        &self,
        take: impl FnOnce(&MaterializedStore) -> Result<Option<Materialization>, typica::Error>,
    ) -> Result<Materialization> {
        match self.store.as_ref().map(take).transpose()?.flatten() {
            Some(excerpt) => self.source.seen(excerpt),
            None => self.materialize(),
        }
    }
}
