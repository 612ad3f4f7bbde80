//! The syntax of weighted formulas.

use crate::error::{Error, Result};
use crate::graph::{Goal, term};
use crate::input;
use crate::logic::contexts::measure::Formula;
use crate::semiring::Semiring;

pub fn parse<S: Semiring>(text: &str, goal: &dyn Fn(&str) -> Result<Goal>) -> Result<Formula<S, Goal>> {
    input::check_goal_nesting(text)?;
    let mut reader = Reader { rest: text, goal };
    let formula = reader.sum()?;
    if reader.rest.trim().is_empty() { Ok(formula) } else { Err(reader.expected("`+`, `*` or the end")) }
}

struct Reader<'a> {
    rest: &'a str,
    goal: &'a dyn Fn(&str) -> Result<Goal>,
}

impl<'a> Reader<'a> {
    fn expected(&self, what: &str) -> Error {
        Error::input(format!("the formula needs {what} at `{}`", term::excerpt(self.rest.trim(), 30)))
    }

    fn eat(&mut self, sign: char) -> bool {
        self.rest.trim_start().strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn sum<S: Semiring>(&mut self) -> Result<Formula<S, Goal>> {
        let mut products = vec![vec![self.factor()?]];
        loop {
            match products.last_mut() {
                Some(factors) if self.eat('*') => factors.push(self.factor()?),
                _ if self.eat('+') => products.push(vec![self.factor()?]),
                _ => return Ok(Formula::Sum(products.into_iter().map(Formula::Product).collect())),
            }
        }
    }

    fn factor<S: Semiring>(&mut self) -> Result<Formula<S, Goal>> {
        if self.eat('(') {
            let inner = self.sum()?;
            return if self.eat(')') { Ok(inner) } else { Err(self.expected("`)`")) };
        }
        let is_negated = self.eat('!');
        self.rest = self.rest.trim_start();
        let word = match self.rest.chars().next() {
            Some('<') => self.rest.find('>').map(|end| end + 1),
            Some('[') => self.rest.find(']').map(|end| end + 1),
            _ => self.rest.find(|character: char| character.is_whitespace() || "+*(){".contains(character)),
        };
        let word = word.unwrap_or(self.rest.len());
        if self.rest[word..].trim_start().starts_with('{') {
            let length = input::end_of_brackets(self.rest).ok_or_else(|| self.expected("a closing `}`"))?;
            return Ok(Formula::Holds((self.goal)(self.take(length))?, !is_negated));
        }
        let constant = S::parse(&self.rest[..word])
            .filter(|_| !is_negated)
            .ok_or_else(|| self.expected("a constant of the semiring, or a goal in braces,"))?;
        self.take(word);
        Ok(Formula::Constant(constant))
    }
}
