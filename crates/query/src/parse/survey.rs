//! One walk over a parsed query: it checks the size, and notes what the query mentions.

use foldhash::{HashMap, HashSet};
use oxrdf::vocab::rdf;
use oxrdf::{BlankNode, NamedNode, Variable};
use spargebra::algebra::{Expression, GraphPattern, PropertyPathExpression as Path};
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};
use tacita_diagnostic::{Diagnostic, Result};

use super::tree::{operands, parts};
use crate::limits::too_large;

/// The longest chain of operators.
const MAX_DEPTH: usize = 512;
const MAX_TRIPLES: usize = 512;
const MAX_VARIABLES: usize = 1024;

/// The prefix of a variable that stands for a blank node. No query can spell it.
const BLANK: &str = "_:";

/// What a query mentions.
#[derive(Clone, Debug, Default)]
pub struct Survey {
    /// How often each variable occurs.
    pub mentions: HashMap<Variable, usize>,
    pub classes: HashSet<NamedNode>,
    pub properties: HashSet<NamedNode>,
    /// Whether it can match any class or property, as a variable in the place of one does.
    pub reads_all: bool,
    blanks: HashMap<BlankNode, Variable>,
    triples: usize,
}

/// Whether the variable stands for a blank node of the query.
pub fn is_blank(variable: &Variable) -> bool {
    variable.as_str().starts_with(BLANK)
}

/// The variables that the solutions of a pattern can bind, except those that stand for blank nodes.
pub fn visible_variables(pattern: &GraphPattern) -> Vec<Variable> {
    let mut variables = Vec::new();
    pattern.on_in_scope_variable(|variable| {
        if !is_blank(variable) && !variables.contains(variable) {
            variables.push(variable.clone());
        }
    });
    variables
}

impl Survey {
    /// Also turns the blank nodes into variables, since the parser gives them random labels.
    pub fn of(pattern: &mut GraphPattern) -> Result<Self> {
        let mut survey = Self::default();
        survey.pattern(pattern, 0)?;
        if survey.mentions.len() > MAX_VARIABLES {
            return Err(too_large(&format!("{MAX_VARIABLES} variables")));
        }
        if survey.triples > MAX_TRIPLES {
            return Err(too_large(&format!("{MAX_TRIPLES} triple patterns")));
        }
        Ok(survey)
    }

    fn pattern(&mut self, pattern: &mut GraphPattern, depth: usize) -> Result<()> {
        let depth = deeper(depth)?;
        match pattern {
            GraphPattern::Bgp { patterns } => patterns.iter_mut().for_each(|t| self.triple(t)),
            GraphPattern::Path { subject, path, object } => {
                self.term(subject);
                self.term(object);
                self.path(path, depth)?;
            }
            GraphPattern::Values { variables, .. }
            | GraphPattern::Project { variables, .. }
            | GraphPattern::Group { variables, .. } => {
                variables.iter().for_each(|v| self.mention(v))
            }
            GraphPattern::Extend { variable, .. }
            | GraphPattern::Graph { name: NamedNodePattern::Variable(variable), .. } => {
                self.mention(variable)
            }
            // Written with no space after the keyword, these get past the pass over the text.
            GraphPattern::Service { .. } | GraphPattern::Lateral { .. } => {
                return Err(
                    Diagnostic::refused("SERVICE and LATERAL are refused").remedy("leave them out")
                );
            }
            _ => {}
        }
        let (patterns, expressions) = parts(pattern);
        patterns.into_iter().try_for_each(|inner| self.pattern(inner, depth))?;
        expressions.into_iter().try_for_each(|inner| self.expression(inner, depth))
    }

    fn expression(&mut self, expression: &mut Expression, depth: usize) -> Result<()> {
        let depth = deeper(depth)?;
        match expression {
            Expression::Variable(variable) | Expression::Bound(variable) => self.mention(variable),
            Expression::Exists(pattern) => self.pattern(pattern, depth)?,
            _ => {}
        }
        operands(expression).into_iter().try_for_each(|inner| self.expression(inner, depth))
    }

    fn triple(&mut self, triple: &mut TriplePattern) {
        self.triples += 1;
        self.term(&mut triple.subject);
        self.term(&mut triple.object);
        match (&triple.predicate, &triple.object) {
            (NamedNodePattern::NamedNode(p), TermPattern::NamedNode(class)) if *p == rdf::TYPE => {
                self.classes.insert(class.clone());
            }
            (NamedNodePattern::NamedNode(property), _) => self.property(property),
            (NamedNodePattern::Variable(variable), _) => {
                self.mention(variable);
                self.reads_all = true;
            }
        }
    }

    fn path(&mut self, path: &Path, depth: usize) -> Result<()> {
        let depth = deeper(depth)?;
        match path {
            Path::NamedNode(property) => self.property(property),
            Path::NegatedPropertySet(_) => self.reads_all = true,
            Path::Reverse(a) | Path::ZeroOrMore(a) | Path::OneOrMore(a) | Path::ZeroOrOne(a) => {
                return self.path(a, depth);
            }
            Path::Sequence(a, b) | Path::Alternative(a, b) => {
                return self.path(a, depth).and_then(|()| self.path(b, depth));
            }
        }
        self.triples += 1;
        Ok(())
    }

    fn property(&mut self, property: &NamedNode) {
        self.reads_all |= *property == rdf::TYPE;
        self.properties.insert(property.clone());
    }

    fn term(&mut self, term: &mut TermPattern) {
        if let TermPattern::BlankNode(node) = term {
            let fresh = Variable::new_unchecked(format!("{BLANK}{}", self.blanks.len()));
            *term = self.blanks.entry(node.clone()).or_insert(fresh).clone().into();
        }
        if let TermPattern::Variable(variable) = term {
            self.mention(variable);
        }
    }

    fn mention(&mut self, variable: &Variable) {
        *self.mentions.entry(variable.clone()).or_default() += 1;
    }
}

fn deeper(depth: usize) -> Result<usize> {
    let refusal = || too_large(&format!("{MAX_DEPTH} operators in a row"));
    Some(depth + 1).filter(|&depth| depth <= MAX_DEPTH).ok_or_else(refusal)
}
