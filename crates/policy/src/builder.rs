//! Patterns from their parts, with the checks that both forms share.

use tacita_diagnostic::Result;
use tacita_logic::{Arg, Atom, Link, MAX_BODY_ATOMS, MAX_HEAD_ATOMS, Path, Pattern, Predicate};
use tacita_logic::{Term, TermKind, Test, Variable, Wildcard};

use crate::path::Expression;
use crate::reader::{Reader, Written};
use crate::spans::{AtomSpans, Mention, PatternSpans};
use crate::text::Span;
use crate::vocabulary;

/// A longer list is likely to come from a code system, most of whose codes no one dump has.
const MOST_LISTED_MENTIONS: usize = 20;

/// The kinds of block in a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Body,
    Condition,
    Head,
}

impl Side {
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Body => "HIDE",
            Self::Condition => "WHEN",
            Self::Head => "UNLESS",
        }
    }
}

/// The variables of one rule.
#[derive(Default)]
pub struct Variables {
    pub names: Vec<String>,
    /// Those of the body and the condition that range over named terms.
    pub named: Vec<Variable>,
}

impl Variables {
    pub fn fresh(&mut self, name: String) -> Variable {
        self.names.push(name);
        Variable(self.names.len() as u32 - 1)
    }

    pub fn fresh_named(&mut self, name: String) -> Variable {
        let variable = self.fresh(name);
        self.named.push(variable);
        variable
    }

    /// The named variable that is written `name`.
    pub fn find_named(&self, name: &str) -> Option<Variable> {
        self.named.iter().copied().find(|variable| self.name(*variable) == name)
    }

    pub fn name(&self, variable: Variable) -> &str {
        &self.names[variable.0 as usize]
    }
}

/// One alternative of a block.
#[derive(Clone)]
pub struct PatternBuilder {
    pub side: Side,
    pub pattern: Pattern,
    pub spans: PatternSpans,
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
        property: &Written<Arg>,
        object: &Written<Arg>,
    ) -> Result<()> {
        let (atom, name, args) = match (property.value, object.value) {
            (Arg::Constant(Term::TYPE), Arg::Constant(class)) if class.kind() == TermKind::Iri => {
                (Atom::Class(class, subject.value), &object.span, vec![subject])
            }
            (Arg::Constant(Term::TYPE), Arg::Constant(_)) => {
                let refusal = reader.text.refuse(&object.span, "a class cannot be a literal");
                return Err(refusal.remedy("write the class as a :name or an <IRI>"));
            }
            (Arg::Constant(Term::TYPE) | Arg::Variable(_), _) => {
                return self.wildcard(reader, span, subject, property, object);
            }
            (Arg::Constant(name), _) => {
                let atom = Atom::Property(name, subject.value, object.value);
                (atom, &property.span, vec![subject, object])
            }
        };
        check_vocabulary(reader, atom.predicate(), name)?;
        self.pattern.atoms.push(atom);
        self.spans.atoms.push(AtomSpans {
            atom: reader.text.place(span),
            predicate: reader.text.place(name),
            args: args.into_iter().map(|arg| reader.text.place(&arg.span)).collect(),
        });
        self.check_size(reader, span)
    }

    fn wildcard(
        &mut self,
        reader: &Reader,
        span: &Span,
        subject: &Written<Arg>,
        property: &Written<Arg>,
        object: &Written<Arg>,
    ) -> Result<()> {
        if self.side == Side::Head {
            let (variable, what) = match property.value {
                Arg::Variable(_) => (property, "property"),
                Arg::Constant(_) => (object, "class"),
            };
            return Err(reader
                .text
                .refuse(&variable.span, format!("in UNLESS, a {what} must be an IRI"))
                .remedy(format!("name the {what}, or join several with UNION")));
        }
        let [subject, property, object] = [subject, property, object].map(|written| {
            self.mention_end(reader, written);
            written.value
        });
        self.pattern.wildcards.push(Wildcard { subject, property, object });
        self.check_size(reader, span)
    }

    /// Adds a path that repeats or skips a step, or is `rdfs:subClassOf`. `own` is its span.
    pub fn path(
        &mut self,
        reader: &Reader,
        span: &Span,
        from: &Written<Arg>,
        (path, own): (&Expression, &Span),
        to: &Written<Arg>,
    ) -> Result<()> {
        if self.side != Side::Condition {
            return Err(reader
                .text
                .refuse(own, format!("{} can only be used in WHEN", reader.text.quote(own)))
                .note("rdfs:subClassOf and the paths +, * and ? say where a rule applies")
                .remedy("write HIDE { ?x :diagnosis ?code } WHEN { ?code skos:broader+ :a }"));
        }
        for Written { value, span } in path.links() {
            if let Link::Property(term) = *value {
                check_vocabulary(reader, Predicate::Property(term), span)?;
                let place = reader.text.place(span);
                self.spans.mentions.push(Mention { term, is_property: true, place });
            }
        }
        [from, to].into_iter().for_each(|end| self.mention_end(reader, end));
        if matches!(path, Expression::Link(_)) {
            // Equivalent classes lead to each other, and no class is under itself.
            self.pattern.tests.push(Test::Distinct(from.value, to.value));
        }
        self.spans.paths.push(reader.text.place(own));
        self.pattern.paths.push(Path {
            from: from.value,
            to: to.value,
            transitions: path.transitions().into(),
            text: reader.text.as_str()[own.clone()].into(),
        });
        self.check_size(reader, span)
    }

    /// Notes where the terms of a list are written, if each is likely to be meant to match.
    pub fn mention_listed(&mut self, reader: &Reader, terms: &[Written<Term>]) {
        for Written { value, span } in terms.iter().filter(|_| terms.len() <= MOST_LISTED_MENTIONS)
        {
            self.mention_end(reader, &Written { value: (*value).into(), span: span.clone() });
        }
    }

    fn mention_end(&mut self, reader: &Reader, end: &Written<Arg>) {
        if let Arg::Constant(term) = end.value
            && term.kind() == TermKind::Iri
        {
            let place = reader.text.place(&end.span);
            self.spans.mentions.push(Mention { term, is_property: false, place });
        }
    }

    /// Refuses the pattern that has just been added, if it is one too many.
    fn check_size(&self, reader: &Reader, span: &Span) -> Result<()> {
        let count = self.pattern.goals().count() + self.pattern.paths.len();
        let (side, limit) = match self.side {
            Side::Body if count > 1 && !self.pattern.wildcards.is_empty() => {
                return Err(reader
                    .text
                    .refuse(
                        span,
                        "a HIDE with a variable as property or class can have one pattern",
                    )
                    .remedy("move the other patterns to WHEN { … }"));
            }
            Side::Body => ("body", MAX_BODY_ATOMS),
            Side::Condition => ("condition", MAX_HEAD_ATOMS),
            Side::Head => ("head", MAX_HEAD_ATOMS),
        };
        if count <= limit {
            return Ok(());
        }
        Err(reader
            .text
            .refuse(span, format!("the {side} of this rule is past the limit of {limit} atoms"))
            .label(format!("atom {}", limit + 1))
            .remedy("drop the atoms that the others imply, or split the rule"))
    }
}

fn check_vocabulary(reader: &Reader, predicate: Predicate, name: &Span) -> Result<()> {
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
