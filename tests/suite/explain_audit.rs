//! Checks the JSON of `verify` and `explain` against the oracle.

use itertools::Itertools;
use serde_json::Value;
use tacita_oracle::{
    Argument, Binding, Expansion, Fact, Facts, Instance, Model, Options, Pattern, Rule, Term,
};

/// The lines of prefixes at the top of a random ontology.
const PREFIX_LINES: usize = 5;

pub fn json(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> Value {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    serde_json::from_slice(&bytes).unwrap()
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

pub fn number(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

pub fn fact(value: &Value) -> Fact {
    Fact::parse(value.as_str().unwrap()).unwrap_or_else(|| panic!("{value} is no fact"))
}

pub fn image(violation: &Value) -> Facts {
    list(&violation["image"]).iter().map(|member| fact(&member["fact"])).collect()
}

/// A variable that can be any term gets one that no fact mentions.
pub fn binding(violation: &Value) -> Binding {
    let pair = |bound: &Value| {
        let variable = bound["variable"].as_str().unwrap()["?x".len()..].parse().unwrap();
        let term = bound["term"].as_str().map(|term| Term::parse(term).unwrap());
        (variable, term.unwrap_or(Term::Elsewhere(variable)))
    };
    list(&violation["binding"]).iter().map(pair).collect()
}

/// The part of a binding whose variables each have one term.
pub fn known(violation: &Value) -> Binding {
    let mut binding = binding(violation);
    binding.retain(|_, term| !matches!(term, Term::Elsewhere(_)));
    binding
}

pub fn extends(binding: &Binding, part: &Binding) -> bool {
    part.iter().all(|(x, term)| binding.get(x) == Some(&term.canonical()))
}

/// Whether a binding has a variable that can be any term. Its filters are then not tried.
pub fn is_open(violation: &Value) -> bool {
    list(&violation["binding"]).iter().any(|bound| bound["term"].is_null())
}

pub fn less_one(facts: &Facts) -> impl Iterator<Item = Facts> {
    facts.iter().map(|left| facts.iter().copied().filter(|fact| fact != left).collect())
}

/// A random instance, with its model.
pub struct Audit {
    pub instance: Instance,
    pub options: Options,
    pub model: Model,
}

impl Audit {
    pub fn new(instance: Instance, options: Options) -> Self {
        let model = match options.hide_contradictions {
            true => Model::hiding_contradictions(&instance),
            false => Model::new(&instance),
        };
        Self { instance, options, model }
    }

    pub fn load(&self) -> tacita::Instance {
        let loader =
            crate::support::loader(&self.instance).asserted_only(self.options.asserted_only);
        loader.hide_contradictions(self.options.hide_contradictions).load().unwrap()
    }

    /// The rule of the policy that a violation names, unless it names an axiom.
    pub fn rule(&self, violation: &Value) -> Option<&Rule> {
        let name = (violation["rule"]["axiom"] == false).then(|| &violation["rule"]["name"])?;
        Some(self.instance.rules.iter().find(|rule| *name == *rule.name).unwrap())
    }

    /// Each step cites a line that asserts its fact, or earlier steps and axioms that entail it.
    pub fn derivations(&self, document: &Value) {
        let (data, all) = (self.instance.data_ntriples(), list(&document["derivations"]));
        for (position, step) in all.iter().enumerate() {
            let derived = fact(&step["fact"]);
            if step["by"] == "assertion" {
                assert_eq!(step["file"], "data.nt");
                let line = data.lines().nth(number(&step["line"]) - 1).unwrap();
                assert_eq!(Fact::parse(line), Some(derived));
                continue;
            }
            let premises = list(&step["premises"]).iter().map(|at| &all[..position][number(at)]);
            let premises: Facts = premises.map(|premise| fact(&premise["fact"])).collect();
            let lines = list(&step["axioms"]).iter().filter_map(|axiom| axiom["line"].as_u64());
            let axioms = lines.map(|line| &self.instance.axioms[line as usize - PREFIX_LINES - 1]);
            // What holds of everything is used without being cited.
            let has_universals = self.model.closure().iter().any(|f| self.model.is_trivial(*f));
            if has_universals && !premises.is_empty() {
                assert!(self.model.entails(&premises, derived), "{step} does not follow");
                continue;
            }
            // A rule on the fact makes the cited axioms active.
            let body = Pattern::new([derived.map(|term| Argument::Constant(term.canonical()))]);
            let rule = Rule::new("active", body, Vec::new());
            let cited = Instance::new(axioms.cloned().collect(), vec![rule], premises.clone());
            assert!(Model::new(&cited).entails(&premises, derived), "{step} lacks an axiom");
        }
    }

    /// Whether `facts` hold an image of some rule whose head fails. The heads of the policy are
    /// judged on `backed`, and those of axioms on `left`.
    pub fn holds_violation(&self, facts: &Facts, backed: &Facts, left: &Facts) -> bool {
        self.model.rules().iter().enumerate().any(|(position, rule)| {
            let judged = if position < self.instance.rules.len() { backed } else { left };
            self.violates(facts, rule, judged)
        })
    }

    /// Whether `facts` are an image of the body under a binding for which `judged` have no head.
    pub fn violates(&self, facts: &Facts, rule: &Rule, judged: &Facts) -> bool {
        match rule.is_plain() {
            true => self.fails_under(facts, rule, judged, &Binding::new()),
            false => !self.failing_instances(rule, &Binding::new(), facts, judged).is_empty(),
        }
    }

    /// The instances of a rule that extend `part`, whose body follows from `facts` and whose head
    /// does not follow from `judged`.
    pub fn failing_instances(
        &self,
        rule: &Rule,
        part: &Binding,
        facts: &Facts,
        judged: &Facts,
    ) -> Vec<(Rule, Binding)> {
        let mut failing = Vec::new();
        for Expansion { rule, bindings } in self.model.expansions(rule) {
            for binding in bindings {
                if extends(&binding, part)
                    && self.model.entails_body(facts, &rule, &binding)
                    && !self.model.entails_head(judged, &rule, &binding)
                {
                    failing.push((rule.clone(), binding));
                }
            }
        }
        failing
    }

    fn fails_under(&self, facts: &Facts, rule: &Rule, judged: &Facts, binding: &Binding) -> bool {
        if !self.model.entails_body(facts, rule, binding) {
            return false;
        }
        let Some(open) = rule.body.named_variables().into_iter().find(|x| !binding.contains_key(x))
        else {
            return !self.model.entails_head(judged, rule, binding);
        };
        let constants = rule.body.atoms.iter().flat_map(|atom| atom.arguments());
        let constants = constants.filter_map(|argument| match argument {
            Argument::Constant(term) => Some(term),
            _ => None,
        });
        let terms = facts.iter().flat_map(|fact| fact.arguments()).chain(constants);
        let terms = terms.chain(binding.values().copied()).chain([Term::Elsewhere(open)]);
        terms.map(Term::canonical).unique().any(|term| {
            let extended = binding.clone().into_iter().chain([(open, term)]).collect();
            self.fails_under(facts, rule, judged, &extended)
        })
    }

    /// The image entails the body and needs all its facts for that, and no head holds.
    pub fn violation(&self, violation: &Value, rule: &Rule, judged: &Facts) {
        let (image, binding) = (image(violation), binding(violation));
        if !rule.is_plain() {
            let is_minimal = |(rule, binding): &(Rule, Binding)| {
                !less_one(&image).any(|facts| self.model.entails_body(&facts, rule, binding))
            };
            let failing = self.failing_instances(rule, &known(violation), &image, judged);
            return assert!(failing.iter().any(is_minimal), "no minimal violation: {violation}");
        }
        if is_open(violation) {
            return assert!(self.violates(&image, rule, judged) || !rule.body.filters.is_empty());
        }
        assert_eq!(binding.len(), rule.body.named_variables().len());
        assert!(self.model.entails_body(&image, rule, &binding), "no image: {violation}");
        assert!(!self.model.entails_head(judged, rule, &binding), "a head holds: {violation}");
        let is_image = |facts: Facts| self.model.entails_body(&facts, rule, &binding);
        assert!(!less_one(&image).any(is_image), "not minimal: {violation}");
    }
}

/// Prints an instance if the test fails while this is alive.
pub struct Context<'a>(pub u64, pub &'a Audit);

impl Drop for Context<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("seed {}, {:?}\n{}", self.0, self.1.options, self.1.instance);
        }
    }
}
