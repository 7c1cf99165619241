//! W02, W03 and W10: what a rule lets through, though its author may think it covered.

use foldhash::HashSet;
use itertools::Itertools;
use tacita_diagnostic::Diagnostic;
use tacita_logic::{Arg, Atom, Concept, Predicate, Rewriter, Role, Term, Variable};

use crate::checker::Checker;
use crate::located::Located;
use crate::report::{quote, warning};

impl Checker<'_> {
    /// W02: the variables that nothing needs to be named, and that an unnamed individual can match.
    pub(crate) fn unnamed_individuals(
        self,
        located: Located<'_>,
        rewriter: &Rewriter<'_>,
    ) -> Vec<Diagnostic> {
        let rule = located.rule;
        let blocks =
            [(&rule.body, &located.spans.body), (&rule.condition, &located.spans.condition)];
        let rewritings =
            blocks.map(|(block, _)| rewriter.rewrite(block, &rule.named).unwrap_or_default());
        let warn = |(position, &variable): (usize, &Variable)| {
            let all = [&rule.body, &rule.condition].into_iter().chain(&rule.heads);
            let only =
                all.positions(|block| block.variables().contains(&variable)).exactly_one().ok()?;
            let (block, spans) = blocks.get(only)?;
            // On its own, `[] a :Minor` would mean something else: that there are any minors.
            let edges = block
                .atoms
                .iter()
                .zip(&spans.atoms)
                .filter(|(atom, _)| matches!(atom, Atom::Property(..)));
            let mut args = edges.flat_map(|(atom, spans)| atom.args().zip(&spans.args));
            let (_, place) = args.find(|(arg, _)| *arg == Arg::Variable(variable))?;
            let demands =
                rewritings[only].iter().flat_map(|r| rewriter.demands_for_answer(r, position));
            let demands: HashSet<Concept> = demands.collect();
            let ontology = &self.theory.ontology;
            let demanding = ontology.concepts.iter().find(|i| demands.contains(&i.broad))?;
            let axiom = ontology.axiom(demanding.axiom);
            let name = &located.rule.variable_names[variable.0 as usize];
            let blank = match block.variables().filter(|v| *v == variable).count() {
                1 => "[]".to_owned(),
                _ => name.replacen('?', "_:", 1),
            };
            let message = format!(
                "{name} matches named terms only, and the ontology can supply an unnamed one"
            );
            let found = warning("W02", place, message).label(format!("{blank} would protect more"));
            Some(found.note(quote(&axiom.text, axiom.place.as_ref())))
        };
        rule.named.iter().enumerate().filter_map(warn).collect()
    }

    /// The properties whose facts the author has thought about: all that a body matches.
    pub(crate) fn properties_in_bodies(self) -> HashSet<Term> {
        let named = self.rules().flat_map(|rule| properties(rule).map(|(property, _)| property));
        let below =
            named.unique().flat_map(|p| self.theory.hierarchy.roles_below(Role::forward(p)));
        below.map(|role| role.property).collect()
    }

    /// W03: the superproperties of a body's properties that are not yet `seen`, to which it adds
    /// them.
    pub(crate) fn superproperties(
        self,
        rule: Located<'_>,
        seen: &mut HashSet<Term>,
    ) -> Vec<Diagnostic> {
        let warnings =
            properties(rule).filter(|_| !self.asserted_only && rule.rule.replacement.is_none());
        let warnings = warnings.filter_map(|(property, spans)| {
            let above = self.theory.hierarchy.roles_above(Role::forward(property));
            let above = above.iter().map(|role| role.property).filter(|p| !p.is_helper());
            let open = above.filter(|broad| seen.insert(*broad)).collect_vec();
            let (narrow, broad) = (self.show(property), self.show(*open.first()?));
            let message = format!("the values of {narrow} stay published through {broad}");
            let found = warning("W03", &spans.predicate, message)
                .label(format!("each of its facts implies one of {broad}"))
                .remedy("name the superproperty in a rule too, or pass --asserted-only");
            let others = open[1..].iter().map(|other| self.show(*other)).join(", ");
            Some(if others.is_empty() {
                found
            } else {
                found.note(format!("also through {others}"))
            })
        });
        warnings.collect()
    }

    /// W10: the properties of a body that also annotate something in an ontology file.
    pub(crate) fn annotations(self, rule: Located<'_>) -> Vec<Diagnostic> {
        let vocabulary = &self.names.vocabulary;
        let warnings = rule.body().filter_map(|(atom, spans)| {
            let Atom::Property(property, subject, _) = atom else { return None };
            // Nearly every ontology labels its classes. That is no concern of a rule on people.
            let is_narrowed = subject.variable().is_none()
                || rule.body().chain(rule.condition()).filter(|(other, _)| other.args().contains(&subject)).count() > 1;
            let set_aside = if is_narrowed {
                &vocabulary.set_aside_of_individuals
            } else {
                &vocabulary.set_aside
            };
            let below = self.theory.hierarchy.roles_below(Role::forward(property));
            let found = below.iter().find(|role| set_aside.contains(&role.property))?;
            let message = format!(
                "an ontology file has annotations with {}, which no rule sees and every reader does",
                self.show(found.property)
            );
            let remedy = "move those that must be protected to a data file";
            Some(warning("W10", &spans.predicate, message).remedy(remedy))
        });
        warnings.collect()
    }
}

fn properties(rule: Located<'_>) -> impl Iterator<Item = (Term, &tacita_policy::AtomSpans)> {
    rule.body().filter_map(|(atom, spans)| match atom.predicate() {
        Predicate::Property(property) => Some((property, spans)),
        Predicate::Class(_) => None,
    })
}
