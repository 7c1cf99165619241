//! A query as a union of patterns, for the semantics that take no other kind.

use indexmap::IndexSet;
use itertools::Itertools;
use oxrdf::vocab::rdf;
use spargebra::algebra::GraphPattern;
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};
use tacita_diagnostic::{Diagnostic, Result};
use tacita_logic::{Arg, Atom, Pattern, Variable};
use tacita_rdf::Dictionary;

use super::query::{Form, Query};
use super::survey::is_blank;
use crate::answers::{Answers, Body, Table};
use crate::limits::too_large;

/// The most branches, once joins of unions are multiplied out.
const MAX_BRANCHES: usize = 256;

/// An `ASK` or a `SELECT` over a union of basic graph patterns.
#[derive(Clone, Debug)]
pub struct Union {
    /// The selected variables. `ASK` has none.
    pub selected: Vec<oxrdf::Variable>,
    /// The sides of the union.
    pub branches: Vec<Branch>,
    is_ask: bool,
    offset: usize,
    limit: Option<usize>,
}

/// One side of a [`Union`].
#[derive(Clone, Debug)]
pub struct Branch {
    /// Its atoms. It has no tests.
    pub pattern: Pattern,
    /// The variable for each of [`Union::selected`], unless the branch leaves it unbound.
    pub answer: Vec<Option<Variable>>,
    /// The variables that range over named terms, the selected ones first. The others may match
    /// unnamed individuals.
    pub named: Vec<Variable>,
}

/// The basic graph patterns that are joined in one branch.
type Joined<'a> = Vec<&'a [TriplePattern]>;

impl Query {
    /// The query as a union, or a refusal that says why it is not one. Its constants are added to
    /// the dictionary.
    pub fn union(&self, dictionary: &mut Dictionary) -> Result<Union> {
        self.as_union(dictionary).map_err(|refusal| refusal.at(self.file.clone()))
    }

    fn as_union(&self, dictionary: &mut Dictionary) -> Result<Union> {
        if self.is_construct() {
            return Err(not_a_union("CONSTRUCT"));
        }
        let is_ask = matches!(self.form, Form::Ask);
        let mut union =
            Union { selected: Vec::new(), branches: Vec::new(), is_ask, offset: 0, limit: None };
        let (mut pattern, mut is_set) = (&self.pattern, is_ask);
        if let GraphPattern::Slice { inner, start, length } = pattern {
            (pattern, union.offset, union.limit) = (inner, *start, *length);
        }
        if let (GraphPattern::Distinct { inner } | GraphPattern::Reduced { inner }, false) =
            (pattern, is_ask)
        {
            (is_set, pattern) = (matches!(pattern, GraphPattern::Distinct { .. }), inner);
        }
        if let (GraphPattern::Project { inner, variables }, false) = (pattern, is_ask) {
            (pattern, union.selected) = (inner, variables.clone());
        }
        for joined in branches(pattern)? {
            union.branches.push(self.branch(&joined, &union.selected, is_set, dictionary)?);
        }
        Ok(union)
    }

    fn branch(
        &self,
        joined: &Joined<'_>,
        selected: &[oxrdf::Variable],
        is_set: bool,
        dictionary: &mut Dictionary,
    ) -> Result<Branch> {
        let mut names = IndexSet::new();
        let mut atom = |triple: &TriplePattern| {
            let NamedNodePattern::NamedNode(property) = &triple.predicate else {
                return Err(not_a_union("a variable as a property"));
            };
            let subject = arg(&triple.subject, &mut names, dictionary)?;
            match arg(&triple.object, &mut names, dictionary)? {
                Arg::Constant(class) if *property == rdf::TYPE => Ok(Atom::Class(class, subject)),
                _ if *property == rdf::TYPE => Err(not_a_union("a variable as a class")),
                object => Ok(Atom::Property(dictionary.iri(property.as_str())?, subject, object)),
            }
        };
        let pattern = joined.iter().copied().flatten().map(&mut atom).collect::<Result<_>>()?;
        let number = |name| names.get_index_of(name).map(|index| Variable(index as u32));
        let is_local = |name: &oxrdf::Variable| {
            let mentions = |triples: &&[TriplePattern]| {
                let terms = triples.iter().flat_map(|triple| [&triple.subject, &triple.object]);
                terms.filter(|term| matches!(term, TermPattern::Variable(v) if v == name)).count()
            };
            joined.iter().map(mentions).max() == self.survey.mentions.get(name).copied()
        };
        let named = names.iter().filter(|name| !(is_blank(name) || is_set && is_local(name)));
        let named = selected.iter().chain(named).filter_map(number).unique().collect();
        Ok(Branch { pattern, answer: selected.iter().map(number).collect(), named })
    }
}

impl Union {
    /// The answers with these rows, in the order of [`Self::selected`]. It sorts them by their
    /// text, and applies `LIMIT` and `OFFSET`. An `ASK` is true if there is a row.
    pub fn answers(&self, mut rows: Vec<Vec<Option<oxrdf::Term>>>) -> Answers {
        let text =
            |term: &Option<oxrdf::Term>| term.as_ref().map(|t| tacita_rdf::text::of(t.as_ref()));
        rows.sort_by_cached_key(|row| row.iter().map(text).collect_vec());
        let mut table = Table::new(self.selected.clone());
        for row in rows.iter().skip(self.offset).take(self.limit.unwrap_or(usize::MAX)) {
            table.push(row.iter().map(Option::as_ref));
        }
        Answers::from(if self.is_ask { Body::Boolean(table.len > 0) } else { Body::Rows(table) })
    }
}

fn arg(
    term: &TermPattern,
    names: &mut IndexSet<oxrdf::Variable>,
    dictionary: &mut Dictionary,
) -> Result<Arg> {
    let constant = match term {
        TermPattern::Variable(name) => {
            return Ok(Variable(names.insert_full(name.clone()).0 as u32).into());
        }
        TermPattern::NamedNode(iri) => dictionary.intern(iri.into())?,
        TermPattern::BlankNode(node) => dictionary.intern(node.into())?,
        TermPattern::Literal(literal) => dictionary.intern(literal.into())?,
    };
    Ok(Arg::Constant(dictionary.value(constant)))
}

fn branches(pattern: &GraphPattern) -> Result<Vec<Joined<'_>>> {
    let found: Vec<_> = match pattern {
        GraphPattern::Bgp { patterns } => vec![vec![&patterns[..]]],
        GraphPattern::Union { left, right } => [branches(left)?, branches(right)?].concat(),
        GraphPattern::Join { left, right } => {
            let pairs = branches(left)?.into_iter().cartesian_product(branches(right)?);
            pairs.map(|(left, right)| [left, right].concat()).take(MAX_BRANCHES + 1).collect()
        }
        GraphPattern::Path { .. } => return Err(not_a_union("a property path")),
        GraphPattern::LeftJoin { .. } => return Err(not_a_union("OPTIONAL")),
        GraphPattern::Filter { .. } => return Err(not_a_union("FILTER or HAVING")),
        GraphPattern::Minus { .. } => return Err(not_a_union("MINUS")),
        GraphPattern::Values { .. } => return Err(not_a_union("VALUES")),
        GraphPattern::Graph { .. } => return Err(not_a_union("GRAPH")),
        GraphPattern::OrderBy { .. } => return Err(not_a_union("ORDER BY")),
        GraphPattern::Extend { .. } | GraphPattern::Group { .. } => {
            return Err(not_a_union("BIND, an expression or an aggregate"));
        }
        _ => return Err(not_a_union("a subquery")),
    };
    if found.len() > MAX_BRANCHES {
        return Err(too_large(&format!("{MAX_BRANCHES} branches")));
    }
    Ok(found)
}

fn not_a_union(part: &str) -> Diagnostic {
    Diagnostic::refused(format!("the query has {part}, so it is no union of basic graph patterns"))
        .remedy("use only triple patterns and UNION, or --semantics mpv, ampv or optimal")
}
