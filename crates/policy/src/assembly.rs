//! Rules from their blocks, in both forms.

use foldhash::HashMap;
use itertools::Itertools;
use tacita_diagnostic::{Diagnostic, Place, Result};
use tacita_logic::{Replacement, Rule};

use crate::builder::{PatternBuilder, Side, Variables};
use crate::spans::RuleSpans;

/// The alternatives of each block of one written rule.
#[derive(Default)]
pub struct Blocks {
    pub bodies: Vec<PatternBuilder>,
    pub conditions: Vec<PatternBuilder>,
    pub heads: Vec<PatternBuilder>,
    pub replacement: Option<Replacement>,
}

/// The rules read so far.
#[derive(Default)]
pub struct Rules {
    pub rules: Vec<Rule>,
    pub spans: Vec<RuleSpans>,
    places: HashMap<String, Place>,
}

impl Rules {
    /// Adds the rule that is written at `whole`, with its name at `place`, once for each body and
    /// condition.
    pub fn push(
        &mut self,
        name: String,
        [whole, place]: [Place; 2],
        variables: Variables,
        blocks: Blocks,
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
        let Blocks { bodies, mut conditions, heads, replacement } = blocks;
        if conditions.is_empty() {
            conditions.push(PatternBuilder::new(Side::Condition));
        }
        for (body, condition) in bodies.iter().cartesian_product(&conditions) {
            let used = body.pattern.variables().chain(condition.pattern.variables()).collect_vec();
            self.rules.push(Rule {
                name: name.clone(),
                place: place.clone(),
                variable_names: variables.names.clone(),
                named: variables.named.iter().copied().filter(|v| used.contains(v)).collect(),
                body: body.pattern.clone(),
                condition: condition.pattern.clone(),
                heads: heads.iter().map(|head| head.pattern.clone()).collect(),
                replacement: replacement.clone(),
            });
            self.spans.push(RuleSpans {
                rule: whole.clone(),
                body: body.spans.clone(),
                condition: condition.spans.clone(),
                heads: heads.iter().map(|head| head.spans.clone()).collect(),
            });
        }
        Ok(())
    }
}
