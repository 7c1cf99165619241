//! Rules from their parts, with the checks that both forms share.

use foldhash::HashMap;
use tacita_diagnostic::{Diagnostic, Place, Result};
use tacita_logic::{
    Arg, Atom, Condition, MAX_BODY_ATOMS, MAX_HEAD_ATOMS, Pattern, Rule, Term, TermKind, Variable,
};

use crate::reader::{Reader, Written};
use crate::text::Span;
use crate::{AtomSpans, PatternSpans, RuleSpans, vocabulary};

/// The two sides of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Body,
    Head,
}

/// The variables of one rule.
#[derive(Default)]
pub struct Variables {
    names: Vec<String>,
    /// Those of the body that range over named terms.
    pub named: Vec<Variable>,
}

impl Variables {
    pub fn fresh(&mut self, name: String) -> Variable {
        self.names.push(name);
        Variable(self.names.len() as u32 - 1)
    }

    /// The named variable that is written `name`.
    pub fn find_named(&self, name: &str) -> Option<Variable> {
        self.named.iter().copied().find(|variable| self.name(*variable) == name)
    }

    pub fn name(&self, variable: Variable) -> &str {
        &self.names[variable.0 as usize]
    }
}

/// A body or one alternative of a head.
pub struct PatternBuilder {
    pub side: Side,
    pub pattern: Pattern,
    spans: PatternSpans,
}

impl PatternBuilder {
    pub fn new(side: Side) -> Self {
        Self { side, pattern: Pattern::default(), spans: PatternSpans::default() }
    }

    /// Adds a triple pattern, which is a class atom if its property is `rdf:type`.
    pub fn triple(
        &mut self,
        reader: &Reader,
        span: &Span,
        subject: &Written<Arg>,
        property: &Written<Term>,
        object: &Written<Arg>,
    ) -> Result<()> {
        let refuse = |span, message: &str| Err(reader.text.refuse(span, message));
        let (atom, name, args) = match (property.value, object.value) {
            (Term::TYPE, Arg::Constant(class)) if class.kind() == TermKind::Iri => {
                (Atom::Class(class, subject.value), &object.span, vec![subject])
            }
            (Term::TYPE, _) => {
                return refuse(&object.span, "a class must be an IRI, not a variable or a literal")
                    .map_err(|error| error.remedy("name the class, or a superclass of several"));
            }
            (name, _) => {
                let atom = Atom::Property(name, subject.value, object.value);
                (atom, &property.span, vec![subject, object])
            }
        };
        check_vocabulary(reader, atom, name)?;
        self.check_room(reader, span)?;
        self.pattern.atoms.push(atom);
        self.spans.atoms.push(AtomSpans {
            atom: reader.text.place(span),
            predicate: reader.text.place(name),
            args: args.into_iter().map(|arg| reader.text.place(&arg.span)).collect(),
        });
        Ok(())
    }

    pub fn condition(&mut self, condition: Condition, place: Place) {
        self.pattern.conditions.push(condition);
        self.spans.conditions.push(place);
    }

    fn check_room(&self, reader: &Reader, span: &Span) -> Result<()> {
        let (side, limit) = match self.side {
            Side::Body => ("body", MAX_BODY_ATOMS),
            Side::Head => ("head", MAX_HEAD_ATOMS),
        };
        if self.pattern.atoms.len() < limit {
            return Ok(());
        }
        Err(reader
            .text
            .refuse(span, format!("the {side} of this rule is past the limit of {limit} atoms"))
            .label(format!("atom {}", limit + 1))
            .remedy("drop the atoms that the others imply, or split the rule"))
    }
}

fn check_vocabulary(reader: &Reader, atom: Atom, name: &Span) -> Result<()> {
    let predicate = atom.predicate();
    if let Some(iri) = reader.dictionary.iri_of(predicate.term())
        && let Some(reason) = vocabulary::why_never_a_fact(predicate, iri)
    {
        let message = format!("no fact uses {}, so this never matches", reader.text.quote(name));
        return Err(reader.text.refuse(name, message).note(reason).remedy(
            "use a class or property of the data; its subclasses and subproperties match too",
        ));
    }
    Ok(())
}

/// The rules read so far.
#[derive(Default)]
pub struct Rules {
    pub rules: Vec<Rule>,
    pub spans: Vec<RuleSpans>,
    places: HashMap<String, Place>,
}

impl Rules {
    /// Adds the rule that is written at `whole`, with its name at `place`.
    pub fn push(
        &mut self,
        name: String,
        [whole, place]: [Place; 2],
        variables: Variables,
        body: PatternBuilder,
        heads: Vec<PatternBuilder>,
    ) -> Result<()> {
        if name.is_empty() {
            return Err(Diagnostic::refused("the name of this rule is empty")
                .at(place)
                .remedy("give it a name for reports to refer to"));
        }
        if let Some(first) = self.places.insert(name.clone(), place.clone()) {
            return Err(Diagnostic::refused(format!("two rules are named {name:?}"))
                .at(place)
                .note(format!("the first is at {first}"))
                .remedy("rename one of them"));
        }
        let (heads, head_spans) = heads.into_iter().map(|head| (head.pattern, head.spans)).unzip();
        let Variables { names: variable_names, named } = variables;
        self.rules.push(Rule { name, place, variable_names, named, body: body.pattern, heads });
        self.spans.push(RuleSpans { rule: whole, body: body.spans, heads: head_spans });
        Ok(())
    }
}
