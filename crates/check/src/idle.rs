//! W05, W06 and W09: rules that do nothing.

use itertools::Itertools;
use tacita_diagnostic::{Diagnostic, Place};
use tacita_logic::{Pattern, Rewriter};

use crate::checker::Checker;
use crate::frozen::{Frozen, freeze};
use crate::located::Located;
use crate::report::{extent, quote, warning};

impl Checker<'_> {
    /// W05: a body that only inconsistent data can match.
    pub(crate) fn impossible_body(self, located: Located<'_>) -> Option<Diagnostic> {
        let atoms = located.body().chain(located.condition()).map(|(atom, _)| atom);
        let both = Pattern::new(atoms.collect(), located.rule.body.tests.clone());
        let body = Frozen::new(&both, &self.theory.hierarchy);
        let broken = self.theory.constraints.iter().find(|c| body.entails(&c.rewritings, &[]))?;
        let name = &located.rule.name;
        let message = match (self.alternatives(located).nth(1), located.rule.condition.is_empty()) {
            (Some(_), _) => {
                format!("an alternative of rule {name} hides nothing: it can never hold")
            }
            (None, true) => format!("rule {name} hides nothing: its body can never hold"),
            (None, false) => {
                format!("rule {name} hides nothing: its body and condition can never both hold")
            }
        };
        let found = warning("W05", &body_place(located), message)
            .label("this contradicts the ontology")
            .note(quote(&broken.name, broken.place.as_ref()))
            .remedy("to hide each of several cases, write a rule for each");
        Some(found)
    }

    /// W06: a head that holds whenever the body does. `public` has the axioms that readers see.
    pub(crate) fn entailed_head(
        self,
        located: Located<'_>,
        public: &Rewriter<'_>,
    ) -> Option<Diagnostic> {
        let rule = located.rule;
        // Ignore the body's filters. An error passes a filter in a body and fails it in a head, so
        // even the same filter in the head does not follow.
        let atoms: Pattern = rule.body.atoms.iter().copied().collect();
        let body = Frozen::new(&atoms, public.hierarchy);
        let answer = rule.named.iter().map(|&named| freeze(named.into())).collect_vec();
        let (_, spans) = rule.heads.iter().zip(&located.spans.heads).find(|(head, _)| {
            public.rewrite(head, &rule.named).is_ok_and(|head| body.entails(&head, &answer))
        })?;
        let message = format!("rule {} protects nothing: its body entails its head", rule.name);
        let found = warning("W06", &extent(&spans.atoms)?, message)
            .label("this holds whenever the body does")
            .remedy("ask for more in the head, or remove the head to hide every match");
        Some(found)
    }
}

/// W09.
pub fn unmatched(located: Located<'_>) -> Diagnostic {
    let message = format!("rule {} matches nothing in this data", located.rule.name);
    warning("W09", &body_place(located), message)
        .remedy("check the direction of each property, and the constants and filters")
}

fn body_place(located: Located<'_>) -> Place {
    extent(&located.spans.body.atoms).unwrap_or_else(|| located.rule.place.clone())
}
