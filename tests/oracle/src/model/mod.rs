//! What Tacita must compute, straight from the definitions.

pub(crate) mod censor;
mod dependencies;
mod exact;
pub(crate) mod expansion;
mod grounding;
pub(crate) mod links;
pub(crate) mod release;
mod replacement;
mod spellings;

use std::collections::BTreeSet;
use std::slice;

use crate::reasoner::chase::Chase;
use crate::reasoner::hierarchy::Concept;
use crate::reasoner::horn::{Predicates, predicates};
use crate::reasoner::matching::{Search, UNBOUND_ROW};
use crate::reasoner::ontology::Ontology;
use crate::{Answers, Argument, Binding, Fact, Facts, Instance, Pattern, Query, Rule, Term};
use expansion::Expansion;
use grounding::{Grounding, chase_for, seed};

/// The expected behaviour on one instance.
///
/// A fact that the ontology alone entails is called trivial. It is in no image and is never
/// hidden, and a result holds it only for the individuals of that result's other facts.
pub struct Model {
    instance: Instance,
    /// The facts of the data and of the ontology file.
    asserted: Facts,
    ontology: Ontology,
    hides_contradictions: bool,
    /// The policy, with the negative axioms if contradictions are hidden.
    policy: Vec<Rule>,
    /// The policy, then the rules that active axioms add.
    rules: Vec<Rule>,
    /// The same, with each rule of the policy expanded over the closure.
    expanded: Vec<Rule>,
    dependencies: Predicates,
    /// The closure without its trivial facts.
    facts: Facts,
}

/// A binding under which a body holds and its head does not.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Violation {
    /// The name of the rule.
    pub rule: String,
    /// The canonical values of the named variables of the body and of one side of the condition.
    pub binding: Binding,
}

impl Model {
    /// The model of a run that refuses contradictions.
    pub fn new(instance: &Instance) -> Self {
        Self::build(instance, false)
    }

    /// The model of a run with `--hide-contradictions`, for every method.
    pub fn hiding_contradictions(instance: &Instance) -> Self {
        Self::build(instance, true)
    }

    fn build(instance: &Instance, hides_contradictions: bool) -> Self {
        let ontology = Ontology::new(&instance.axioms);
        let mut policy = instance.rules.clone();
        if hides_contradictions {
            policy.extend_from_slice(&ontology.denials);
        }
        let asserted = &instance.facts | &instance.ontology_facts;
        let dependencies = ontology.dependencies(ontology.used_by(&policy, &asserted));
        let of_axioms = ontology.active_rules(&dependencies, &asserted);
        let facts = ontology.closure(&dependencies, &asserted);
        let expanded = [ontology.expanded(&policy, &facts), of_axioms.clone()].concat();
        let (instance, rules) = (instance.clone(), [policy.clone(), of_axioms].concat());
        Self {
            instance,
            asserted,
            ontology,
            hides_contradictions,
            policy,
            rules,
            expanded,
            dependencies,
            facts,
        }
    }

    /// The policy's rules, then those that axioms add.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// The instances of a rule over the closure. The methods that take a rule and a binding need
    /// the rule of an expansion, unless the rule [is plain](Rule::is_plain).
    pub fn expansions(&self, rule: &Rule) -> Vec<Expansion> {
        self.ontology.expansions(rule, &self.facts)
    }

    /// The closure of the data and the ontology file's facts.
    pub fn closure(&self) -> Facts {
        self.with_trivial(self.facts.clone())
    }

    /// The closure of other facts, under the same active axioms.
    pub fn closure_of(&self, facts: &Facts) -> Facts {
        self.with_trivial(self.close(facts))
    }

    /// Whether the ontology's QL part alone entails the fact.
    pub fn is_trivial(&self, fact: Fact) -> bool {
        self.ontology.hierarchy.is_trivial(fact)
    }

    /// Whether the closure of the data breaks no negative axiom.
    pub fn is_consistent(&self) -> bool {
        !self.ontology.is_broken(&self.ontology.denials, &self.facts)
    }

    /// Whether a reader of `facts` and the ontology meets no contradiction and no violation.
    pub fn satisfies(&self, facts: &Facts) -> bool {
        let closure = self.close(facts);
        !self.ontology.is_broken(&self.ontology.denials, &closure)
            && !self.ontology.is_broken(&self.ontology.expanded(&self.policy, &closure), &closure)
    }

    /// The violations of the policy that a reader of `facts` finds, with the active axioms.
    pub fn violations(&self, facts: &Facts) -> BTreeSet<Violation> {
        let closure = self.close(facts);
        self.violations_of(&self.ontology.expanded(&self.policy, &closure), &closure)
    }

    /// Whether `fact`, in any spelling, follows from `facts` by the QL part and the active axioms.
    pub fn entails(&self, facts: &Facts, fact: Fact) -> bool {
        self.entails_in_ql(&self.close(facts), fact)
    }

    /// Whether `fact`, in any spelling, follows from `facts` by the QL part alone.
    pub fn entails_in_ql(&self, facts: &Facts, fact: Fact) -> bool {
        let pattern = Pattern::new([fact.map(Argument::Constant)]);
        holds(Chase::new(&self.ontology.hierarchy, facts), Search::head(&pattern), &Binding::new())
    }

    /// Whether `facts` are an image of the body, under some extension of `binding`.
    pub fn entails_body(&self, facts: &Facts, rule: &Rule, binding: &Binding) -> bool {
        holds(self.chase_for(facts, rule), Search::body(&rule.body), binding)
    }

    /// Whether `facts` entail a head under `binding`, by the QL part alone.
    pub fn entails_head(&self, facts: &Facts, rule: &Rule, binding: &Binding) -> bool {
        rule.heads
            .iter()
            .any(|head| holds(self.chase_for(facts, rule), Search::head(head), binding))
    }

    /// The minimal images of the body in the closure, under each extension of `binding`.
    pub fn images(&self, rule: &Rule, binding: &Binding) -> BTreeSet<Facts> {
        let mut chase = self.chase_for(&self.facts, rule);
        let seed = seed(&mut chase, binding);
        let matches = chase.search(Search::body(&rule.body), [seed]);
        matches.values().flatten().map(|image| chase.facts_in(image)).collect()
    }

    /// The certain answers over `facts`, with the axioms that the query depends on active.
    ///
    /// A selected variable that only trivial atoms constrain has endless values. Here it takes the
    /// terms of `facts` and of the query.
    pub fn answers(&self, query: &Query, facts: &Facts) -> Answers {
        let dependencies = self.ontology.dependencies(predicates(&query.branches));
        let mut closure = self.ontology.closure(&dependencies, facts);
        closure.extend(facts);
        let mut chase = Chase::new(&self.ontology.hierarchy, &closure);
        // There is always something for the ontology to speak of.
        let elsewhere = Term::Elsewhere(0);
        chase.node(elsewhere);
        let (everything, mut answers) = (chase.everything(), Answers::new());
        for branch in &query.branches {
            let search = Search::selecting(branch, &query.select).within(&everything);
            for row in chase.search(search, [UNBOUND_ROW]).keys() {
                answers.insert(query.select.iter().map(|&x| chase.value(row, x)).collect());
            }
        }
        answers.retain(|answer| !answer.contains(&elsewhere));
        answers
    }

    fn close(&self, facts: &Facts) -> Facts {
        self.ontology.closure(&self.dependencies, facts)
    }

    fn chase_for(&self, facts: &Facts, rule: &Rule) -> Chase<'_> {
        chase_for(&self.ontology.hierarchy, facts, slice::from_ref(rule))
    }

    fn ground(&self) -> Grounding<'_> {
        Grounding::new(&self.ontology.hierarchy, &self.facts, &self.expanded)
    }

    /// The grounding for the rounds, if this model's data is that of `original` and the new facts.
    /// A negative axiom then has no image that rests on a new fact.
    fn ground_beside(&self, original: &Self) -> Grounding<'_> {
        let (mut grounding, end) = (self.ground(), self.end_of_policy());
        let denials = end - (self.policy.len() - self.instance.rules.len())..end;
        let original_closure = grounding.chase.set_of(&original.facts);
        for demand in grounding.demands[denials].iter_mut().flatten() {
            demand.images.retain(|image| image.is_subset(&original_closure));
        }
        grounding
    }

    /// Where the rules of the active axioms start among the expanded rules.
    fn end_of_policy(&self) -> usize {
        self.expanded.len() - (self.rules.len() - self.policy.len())
    }

    fn violations_of(&self, rules: &[Rule], facts: &Facts) -> BTreeSet<Violation> {
        let mut grounding = Grounding::new(&self.ontology.hierarchy, facts, rules);
        let mut violations = BTreeSet::new();
        for (position, rule) in rules.iter().enumerate() {
            let bindings = grounding.violating_bindings(position).into_iter();
            violations
                .extend(bindings.map(|binding| Violation { rule: rule.name.clone(), binding }));
        }
        violations
    }

    /// Adds the trivial facts about the individuals of `facts`.
    fn with_trivial(&self, mut facts: Facts) -> Facts {
        let hierarchy = &self.ontology.hierarchy;
        let classes = hierarchy.classes_above(Concept::Thing);
        let terms: BTreeSet<Term> = facts.iter().flat_map(|fact| fact.arguments()).collect();
        for term in terms.into_iter().filter(|term| !term.is_literal()) {
            facts.extend(classes.iter().map(|class| Fact::class(class, term)));
            facts.extend(hierarchy.reflexive.iter().map(|role| role.atom(term, term)));
        }
        facts
    }
}

impl Ontology {
    /// Whether `facts` violate one of `rules`, by the QL part alone.
    pub(crate) fn is_broken(&self, rules: &[Rule], facts: &Facts) -> bool {
        let mut grounding = Grounding::new(&self.hierarchy, facts, rules);
        let everything = grounding.chase.everything();
        (0..rules.len()).any(|rule| !grounding.failing(rule, &everything).is_empty())
    }
}

fn holds(mut chase: Chase, search: Search, binding: &Binding) -> bool {
    let (seed, everything) = (seed(&mut chase, binding), chase.everything());
    !chase.search(search.within(&everything), [seed]).is_empty()
}
