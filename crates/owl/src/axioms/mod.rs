//! Translates every axiom of the schema graph, and decides the fate of each triple.

mod annotated;
mod unused;

use foldhash::{HashMap, HashSet};
use tacita_diagnostic::{Diagnostic, Result};
use tacita_logic::{Atom, Axiom, Fact, Negative, Pattern, Term, Variable};

use crate::expression::{Class, Form};
use crate::files::{Files, Origin};
use crate::graph::{Graph, is_blank};
use crate::marks::{Mark, Marks};
use crate::normal::{Normal, Normaliser, TooLarge};
use crate::read::{Fault, Footprint, Reader};
use crate::refusal::Refused;
use crate::report::Report;
use crate::word::{Entity, Node, Part, Relation, Word};
use crate::{Vocabulary, show};

/// What the schema graph says.
#[derive(Default)]
pub(crate) struct Schema {
    pub normal: Normal,
    pub vocabulary: Vocabulary,
    pub passed_on: Vec<Fact>,
    /// The facts that axioms about individuals become.
    pub facts: Vec<(Fact, Origin)>,
    /// The helper class for each anonymous class that has a member, unless it is malformed.
    pub anonymous_classes: HashMap<Term, Option<Term>>,
    /// Whether any node is marked [`Mark::STRUCTURE`].
    pub has_structure: bool,
}

/// What becomes of a triple. One that several axioms share takes the last of these that applies.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fate {
    Open,
    Withheld,
    Public,
}

pub(crate) struct Translator<'a> {
    graph: &'a Graph,
    files: &'a Files<'a>,
    marks: &'a mut Marks,
    report: &'a mut Report,
    schema: Schema,
    fates: Vec<Fate>,
    nodes: HashMap<Term, Fate>,
    discarded: HashSet<Term>,
    /// Found at the first malformed axiom, since it takes a pass over all facts.
    unused: Option<HashSet<Term>>,
}

impl<'a> Translator<'a> {
    pub fn new(
        graph: &'a Graph,
        files: &'a Files,
        marks: &'a mut Marks,
        report: &'a mut Report,
    ) -> Self {
        let fates = vec![Fate::Open; graph.triples.len()];
        let (schema, nodes, discarded) = Default::default();
        Self { graph, files, marks, report, schema, fates, nodes, discarded, unused: None }
    }

    pub fn run(mut self) -> Result<Schema> {
        let graph = self.graph;
        let order = graph.in_file_order();
        order.iter().try_for_each(|&triple| self.start(triple))?;
        self.annotated_axioms(&order);

        // What no axiom has used: first whole expressions, then fragments and cycles.
        let inner: HashSet<Term> = graph.triples.iter().map(|triple| triple.fact.object).collect();
        for are_whole in [true, false] {
            for &at in &order {
                let triple = &graph.triples[at];
                let is_whole = !inner.contains(&triple.fact.subject)
                    && matches!(triple.word, Word::Builds(_) | Word::States(_));
                match triple.word {
                    _ if self.fates[at] != Fate::Open || are_whole && !is_whole => {}
                    Word::Builds(_) | Word::States(_) => self.axiom(at)?,
                    _ => {}
                }
            }
        }
        for &at in &order {
            match graph.triples[at].word {
                _ if self.fates[at] != Fate::Open => {}
                Word::Part(_) | Word::Node(_) => self.axiom(at)?,
                Word::Declares(_) => self.fates[at] = Fate::Public,
                _ => {}
            }
        }
        self.forbid_bottom_properties();
        Ok(self.finish())
    }

    /// Handles a triple that stands alone, or at which an axiom starts.
    fn start(&mut self, at: usize) -> Result<()> {
        let triple = &self.graph.triples[at];
        let Fact { subject, object, .. } = triple.fact;
        let is_named = !is_blank(subject);
        match triple.word {
            Word::States(Relation::Inverse)
                if !is_named && self.graph.with(subject, triple.word).len() == 1 => {}
            Word::States(_) | Word::Has(_) => self.axiom(at)?,
            Word::Builds(_) if is_named => self.axiom(at)?,
            Word::Declares(Entity::Ontology | Entity::Datatype) => {
                self.marks.set(subject, Mark::DESCRIBED);
            }
            Word::Declares(entity) if is_named => self.schema.vocabulary.declare(subject, entity),
            Word::NamedIndividual => drop(self.schema.vocabulary.individuals.insert(subject)),
            Word::Imports | Word::VersionIri => self.fates[at] = Fate::Public,
            Word::Swrl => self.discard(at),
            Word::Plain if self.graph.is_expression(object) => self.membership(at)?,
            _ => {}
        }
        Ok(())
    }

    fn axiom(&mut self, at: usize) -> Result<()> {
        let mut reader = Reader::new(self.graph, self.files, &mut self.schema.vocabulary);
        match reader.axiom(at) {
            Ok(form) => {
                let footprint = reader.footprint;
                let is_public = self.record(&footprint);
                form.map_or(Ok(()), |form| self.normalise(at, &form, is_public))
            }
            Err(fault) => self.refuse(at, fault),
        }
    }

    /// Gives an anonymous class with a member a helper class below it.
    fn membership(&mut self, at: usize) -> Result<()> {
        let node = self.graph.object(at);
        // A malformed class is read again, so that each membership in it is refused.
        if let Some(Some(_)) = self.schema.anonymous_classes.get(&node) {
            return Ok(());
        }
        self.schema.anonymous_classes.insert(node, None);
        let mut reader = Reader::new(self.graph, self.files, &mut self.schema.vocabulary);
        match reader.membership(at) {
            Ok(class) => {
                let footprint = reader.footprint;
                let is_public = self.record(&footprint);
                let helper = self.schema.normal.helper();
                self.schema.anonymous_classes.insert(node, Some(helper));
                self.normalise(at, &Form::SubClass(Class::Named(helper), class), is_public)
            }
            Err(fault) => self.refuse(at, fault),
        }
    }

    /// Decides whether readers see an axiom, and notes that for its triples and nodes.
    fn record(&mut self, footprint: &Footprint) -> bool {
        let is_in_ontology =
            |&at: &usize| self.files.is_ontology(self.graph.triples[at].origin.document);
        let is_public = !footprint.names_individual || footprint.triples.iter().all(is_in_ontology);
        let fate = if footprint.names_individual { Fate::Withheld } else { Fate::Public };
        footprint.triples.iter().for_each(|&at| self.fates[at] = fate.max(self.fates[at]));
        footprint.nodes.iter().for_each(|&node| self.claim(node, fate));
        is_public
    }

    fn claim(&mut self, node: Term, fate: Fate) {
        let known = self.nodes.entry(node).or_insert(fate);
        *known = fate.max(*known);
    }

    fn normalise(&mut self, at: usize, form: &Form, is_public: bool) -> Result<()> {
        let triple = &self.graph.triples[at];
        let axiom = self.schema.normal.ontology.add_axiom(Axiom {
            text: show::axiom(triple, self.graph, self.files),
            place: Some(self.files.place(triple.origin)),
            is_public,
        });
        let normaliser =
            Normaliser::new(&mut self.schema.normal, self.files, Some(self.graph), axiom);
        let outcome = match normaliser.run(form) {
            Ok(outcome) => outcome,
            Err(TooLarge(cause)) => return self.refuse(at, Fault::PastLimit(cause)),
        };
        self.schema.facts.extend(outcome.facts.iter().map(|&fact| (fact, triple.origin)));
        outcome.report(axiom, &mut self.schema.normal.ontology, self.files, self.report);
        Ok(())
    }

    fn refuse(&mut self, at: usize, fault: Fault) -> Result<()> {
        let triple = &self.graph.triples[at];
        let text = show::axiom(triple, self.graph, self.files);
        let refusal =
            |message| Diagnostic::refused(message).at(self.files.place(triple.origin)).note(text);
        match fault {
            Fault::PastLimit(cause) => {
                Err(refusal(format!("this axiom {cause}, which is the limit"))
                    .remedy("give some of its parts a name and an axiom of their own"))
            }
            Fault::Malformed(cause) => {
                let unused =
                    self.unused.get_or_insert_with(|| unused::unused_nodes(self.graph, self.files));
                if !unused.contains(&triple.fact.subject) {
                    let refusal = refusal(format!("malformed axiom: {cause}"));
                    self.report
                        .refuse(Refused::Axiom, refusal.remedy("correct or remove the axiom"));
                } else if triple.is_in_data {
                    self.report.unused(self.files.place(triple.origin));
                }
                self.discard(at);
                Ok(())
            }
        }
    }

    /// Withholds a triple that cannot be read and all that hangs on it, which may name anybody.
    fn discard(&mut self, at: usize) {
        let graph = self.graph;
        let triple = &graph.triples[at];
        self.fates[at] = self.fates[at].max(Fate::Withheld);
        let is_axiom_node = |node| {
            let mut words = graph.triples[graph.about(node)].iter().map(|triple| triple.word);
            words.any(|word| match word {
                Word::Node(kind) => kind != Node::Restriction,
                Word::Part(part) => part == Part::Target,
                _ => word == Word::Swrl,
            })
        };
        let is_structure = |node| {
            let mut words = graph.triples[graph.about(node)].iter().map(|triple| triple.word);
            graph.is_cell(node)
                || is_axiom_node(node)
                || is_blank(node) && words.any(Word::is_schema_property)
                || graph.is_expression(node)
        };
        let mut pending = vec![triple.fact.subject, triple.fact.object];
        while let Some(node) = pending.pop() {
            if self.discarded.insert(node) && is_structure(node) {
                self.claim(node, Fate::Withheld);
                for part in graph.about(node) {
                    self.fates[part] = self.fates[part].max(Fate::Withheld);
                    pending.push(graph.object(part));
                }
            }
        }
    }

    fn forbid_bottom_properties(&mut self) {
        for name in ["bottomObjectProperty", "bottomDataProperty"] {
            let iri = format!("http://www.w3.org/2002/07/owl#{name}");
            let Some(bottom) = self.files.dictionary.find_iri(&iri) else { continue };
            let ontology = &mut self.schema.normal.ontology;
            let text = format!("owl:{name} relates nothing");
            let axiom = ontology.add_axiom(Axiom { text, place: None, is_public: true });
            let link = Atom::Property(bottom, Variable(0).into(), Variable(1).into());
            ontology.negative.push(Negative { pattern: Pattern::from_iter([link]), axiom });
        }
    }

    fn finish(mut self) -> Schema {
        for (&node, &fate) in &self.nodes {
            let withheld = if fate == Fate::Withheld { Mark::WITHHELD } else { Mark::default() };
            self.marks.set(node, Mark::STRUCTURE | withheld);
            if self.graph.is_expression(node) {
                self.marks.set(node, Mark::EXPRESSION);
            }
        }
        self.schema.has_structure = !self.nodes.is_empty();
        let triples = self.graph.triples.iter().zip(&self.fates);
        let public = triples.filter(|(triple, fate)| triple.is_in_data && **fate == Fate::Public);
        self.schema.passed_on = public.map(|(triple, _)| triple.fact).collect();
        self.schema
    }
}
