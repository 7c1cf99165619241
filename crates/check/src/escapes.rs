//! W02, W03 and W10: what a rule lets through, though its author may think it covered.

use foldhash::HashSet;
use itertools::Itertools;
use tacita_diagnostic::{Diagnostic, Place};
use tacita_logic::{Arg, Atom, Concept, Pattern, Rewriter, Role, Term, Variable};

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
        let (body, condition) = (&rule.body, &rule.condition);
        let both = Pattern {
            atoms: [&body.atoms[..], &condition.atoms].concat(),
            wildcards: [&body.wildcards[..], &condition.wildcards].concat(),
            paths: condition.paths.clone(),
            tests: [&body.tests[..], &condition.tests].concat(),
        };
        let rewritings = rewriter.rewrite(&both, &rule.named).unwrap_or_default();
        let warn = |(position, &variable): (usize, &Variable)| {
            if rule.heads.iter().any(|head| head.variables().contains(&variable)) {
                return None;
            }
            // On its own, `[] a :Minor` would mean something else: that there are any minors.
            let atoms = located.body().chain(located.condition());
            let edges = atoms.filter(|(atom, _)| matches!(atom, Atom::Property(..)));
            let mut args = edges.flat_map(|(atom, spans)| atom.args().zip(&spans.args));
            let (_, place) = args.find(|(arg, _)| *arg == Arg::Variable(variable))?;
            let demands = rewritings.iter().flat_map(|r| rewriter.demands_for_answer(r, position));
            let demands: HashSet<Concept> = demands.collect();
            let ontology = &self.theory.ontology;
            let demanding = ontology.concepts.iter().find(|i| demands.contains(&i.broad))?;
            let axiom = ontology.axiom(demanding.axiom);
            let name = &located.rule.variable_names[variable.0 as usize];
            let blank = match both.variables().filter(|v| *v == variable).count() {
                1 => "[]".to_owned(),
                _ => name.replacen('?', "_:", 1),
            };
            let message = format!(
                "{name} matches named terms only, and the ontology can supply an unnamed one"
            );
            let found = warning("W02", place, message);
            let found = match [body, condition].iter().all(|b| b.variables().contains(&variable)) {
                true => found.remedy(format!(
                    "add a rule that has the patterns on {name} together in HIDE, with {blank} in its place"
                )),
                false => found.label(format!("{blank} would protect more")),
            };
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
        let warnings = warnings.filter_map(|(property, place)| {
            let above = self.theory.hierarchy.roles_above(Role::forward(property));
            let above = above.iter().map(|role| role.property).filter(|p| !p.is_helper());
            let open = above.filter(|broad| seen.insert(*broad)).collect_vec();
            let (narrow, broad) = (self.show(property), self.show(*open.first()?));
            let message = format!("the values of {narrow} stay published through {broad}");
            let found = warning("W03", place, message)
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

fn properties(rule: Located<'_>) -> impl Iterator<Item = (Term, &Place)> {
    rule.properties(&rule.rule.body, &rule.spans.body).map(|(property, _, place)| (property, place))
}
