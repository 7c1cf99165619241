//! Answers a query over a store.

mod construct;
mod dataset;
mod functions;
mod meter;
mod plan;
mod relation;
mod steps;
mod translate;
mod translator;

use oxrdf::NamedNode;
use spareval::{QueryEvaluationError, QueryResults, QuerySolutionIter};
use spargebra::algebra::GraphPattern;
use tacita_diagnostic::Diagnostic;
use tacita_logic::Predicate;

use crate::answers::{Body, Table, plain_text};
use crate::limits::{Failure, Limits};
use crate::parse::Form;
use crate::stack::with_deep_stack;
use crate::store::Wanted;
use crate::{Answers, Query, Store};
use construct::Graph;
use dataset::{Dataset, Terms};
use meter::Meter;
use translator::Translator;

impl Store {
    /// The certain answers to a query.
    pub fn answer(&self, query: &Query, limits: &Limits) -> Result<Answers, Failure> {
        with_deep_stack(|| meter::catch(|| self.evaluate(query, limits)))?
    }

    fn evaluate(&self, query: &Query, limits: &Limits) -> Result<Answers, Failure> {
        let in_file = |cause: Diagnostic| cause.at(query.file.clone());
        let closure = self.closure(self.wanted(query), limits)?;
        let (index, hierarchy) = match &closure {
            Some(closure) => (&closure.index, &closure.theory.hierarchy),
            None => (&self.index, &self.schema.hierarchy),
        };
        let vocabulary = std::cell::RefCell::new(self.vocabulary.clone());
        let mut meter = Meter::new(limits, query.survey.mentions.len());
        meter.stale = (self.index.changes() + self.vocabulary.recent() > 0).then_some(&vocabulary);
        let terms = Terms { vocabulary: &vocabulary, meter: &meter };
        let mut translator = Translator::new(&terms, index, hierarchy, &query.survey);
        let (mut pattern, is_ask) = (query.pattern.clone(), matches!(query.form, Form::Ask));
        translator.pattern(&mut pattern, &plan::Bound::default(), is_ask).map_err(in_file)?;
        if is_ask {
            pattern = GraphPattern::Project { inner: Box::new(pattern), variables: Vec::new() };
        }

        let select =
            spargebra::Query::Select { dataset: None, pattern, base_iri: query.base.clone() };
        let dataset = Dataset { terms: &terms, index, relations: &translator.relations };
        let mut evaluator = functions::evaluator(limits);
        if !translator.suits_optimiser() {
            evaluator = evaluator.without_optimizations();
        }
        let results = evaluator.prepare(&select).execute(dataset);
        let QueryResults::Solutions(solutions) = results.map_err(|e| in_file(unsupported(&e)))?
        else {
            return Err(
                Diagnostic::environment("the SPARQL library gave no rows for a SELECT").into()
            );
        };
        let body = self.collect(&query.form, solutions, limits)?;
        let warnings = closure.iter().flat_map(|closure| closure.warnings()).collect();
        Ok(Answers { body, warnings })
    }

    fn wanted(&self, query: &Query) -> Wanted {
        let survey = &query.survey;
        if survey.reads_all {
            return Wanted::All;
        }
        let find = |name: &NamedNode| self.vocabulary.find(&tacita_rdf::text::of(name.into()));
        let classes = survey.classes.iter().filter_map(find).map(Predicate::Class);
        let properties = survey.properties.iter().filter_map(find).map(Predicate::Property);
        Wanted::These(classes.chain(properties).collect())
    }

    fn collect(
        &self,
        form: &Form,
        solutions: QuerySolutionIter<'_>,
        limits: &Limits,
    ) -> Result<Body, Failure> {
        let mut table = Table::new(solutions.variables().to_vec());
        let mut solutions = solutions.map(|solution| solution.map_err(|error| unsupported(&error)));
        let mut room = limits.answer_bytes;
        let mut fill = |bytes| room.checked_sub(bytes).map(|left| room = left).ok_or(Failure::Size);
        match form {
            Form::Ask => Ok(Body::Boolean(solutions.next().transpose()?.is_some())),
            Form::Select => {
                for solution in solutions {
                    let solution = solution?;
                    let row = solution.values().iter().map(Option::as_ref);
                    // A cell also takes a separator, and a row the end of a line.
                    let cells =
                        row.clone().map(|term| term.map_or(0, |term| plain_text(term).len()) + 1);
                    fill(cells.sum::<usize>().max(1))?;
                    table.push(row);
                }
                Ok(Body::Rows(table))
            }
            Form::Construct(template) => {
                let mut graph = Graph::new(template, &self.vocabulary);
                solutions.try_for_each(|solution| fill(graph.add(&solution?)))?;
                Ok(Body::Triples(graph.into_sorted()))
            }
        }
    }
}

fn unsupported(error: &QueryEvaluationError) -> Diagnostic {
    Diagnostic::refused(format!("the query cannot be evaluated: {error}"))
        .remedy("use only the functions of SPARQL 1.1, and casts to XSD types")
}
