//! Compares random axioms with their normal forms in small random models.
//!
//! Every model of an axiom must satisfy the normal form. Unless a warning says that the axiom is
//! used only in part, the converse must hold too.
#![allow(clippy::unwrap_used)]

use std::collections::HashMap;

use fastrand::Rng;
use itertools::Itertools;
use tacita_logic::{Arg, Atom, Concept, Pattern, Role, Term};

use crate::run::{Translated, run};

/// The individuals `:i0` to `:i2`. A set of them is a bit mask.
const SIZE: usize = 3;
const ALL: u8 = (1 << SIZE) - 1;
const MODELS: usize = 24;

#[derive(Clone, Default)]
struct Model {
    classes: HashMap<String, u8>,
    /// The values of each individual.
    properties: HashMap<String, [u8; SIZE]>,
}

fn set(has: impl Fn(usize) -> bool) -> u8 {
    (0..SIZE).filter(|&x| has(x)).map(|x| 1 << x).sum()
}

fn contains(set: u8, x: usize) -> bool {
    set >> x & 1 == 1
}

impl Model {
    fn random(rng: &mut Rng) -> Self {
        let is_sparse = rng.bool();
        let mut subset = || rng.u8(..=ALL) & if is_sparse { rng.u8(..=ALL) } else { ALL };
        let mut model = Self::default();
        model.classes.extend((0..8).map(|n| (format!("C{n}"), subset())));
        model.classes.extend([("owl:Thing".into(), ALL), ("owl:Nothing".into(), 0)]);
        model.properties.extend((0..2).map(|n| (format!("p{n}"), [subset(), subset(), subset()])));
        model.properties.insert("owl:sameAs".into(), [1, 2, 4]);
        model
    }

    fn values(&self, property: &str, is_inverse: bool, x: usize) -> u8 {
        let pairs = self.properties[property];
        if is_inverse { set(|y| contains(pairs[y], x)) } else { pairs[x] }
    }
}

/// A class expression in Turtle, with its members in each model.
fn expression(rng: &mut Rng, depth: u32, models: &[Model]) -> (String, Vec<u8>) {
    let each = |members: &dyn Fn(usize, &Model) -> u8| {
        models.iter().enumerate().map(|(m, model)| members(m, model)).collect()
    };
    if depth == 0 || rng.u8(..4) == 0 {
        let name = rng.choice(["C0", "C1", "C2", "C3", "C4", "owl:Thing", "owl:Nothing"]).unwrap();
        let text = if name.starts_with('C') { format!(":{name}") } else { name.into() };
        return (text, each(&|_, model| model.classes[name]));
    }
    let (a, in_a) = expression(rng, depth - 1, models);
    let (b, in_b) = expression(rng, depth - 1, models);
    let (p, is_inverse) = (format!("p{}", rng.u8(..2)), rng.bool());
    let (i, j, n) = (rng.usize(..SIZE), rng.usize(..SIZE), rng.u32(..3));
    let role = if is_inverse { format!("[ owl:inverseOf :{p} ]") } else { format!(":{p}") };
    let restriction = |text: String, test: &dyn Fn(usize, u8, u8) -> bool| {
        let members = each(&|m, model| set(|x| test(x, model.values(&p, is_inverse, x), in_a[m])));
        (format!("[ owl:onProperty {role} ; owl:{text} ]"), members)
    };
    let counted = |word: &str, test: fn(&u32, &u32) -> bool| {
        let text = format!("{word}ualifiedCardinality {n} ; owl:onClass {a}");
        restriction(text, &|_, values, a| test(&(values & a).count_ones(), &n))
    };
    match rng.u8(..14) {
        0 | 1 => (format!("[ owl:intersectionOf ({a} {b}) ]"), each(&|m, _| in_a[m] & in_b[m])),
        2 | 3 => (format!("[ owl:unionOf ({a} {b}) ]"), each(&|m, _| in_a[m] | in_b[m])),
        4 => (format!("[ owl:complementOf {a} ]"), each(&|m, _| ALL & !in_a[m])),
        5 => (format!("[ owl:oneOf (:i{i} :i{j}) ]"), each(&|_, _| 1 << i | 1 << j)),
        6 | 7 => restriction(format!("someValuesFrom {a}"), &|_, values, a| values & a != 0),
        8 => restriction(format!("allValuesFrom {a}"), &|_, values, a| values & !a == 0),
        9 => restriction(format!("hasValue :i{i}"), &|_, values, _| contains(values, i)),
        10 => restriction("hasSelf true".into(), &|x, values, _| contains(values, x)),
        11 => counted("minQ", u32::ge),
        12 => counted("maxQ", u32::le),
        _ => counted("q", u32::eq),
    }
}

/// Evaluates a normal form in a model, to which it adds the helpers.
struct Check<'a> {
    run: &'a Translated,
    names: &'a HashMap<Term, String>,
    model: Model,
}

impl Check<'_> {
    fn values(&self, role: Role, x: usize) -> u8 {
        self.model.values(&self.names[&role.property], role.is_inverse, x)
    }

    fn members(&self, concept: Concept) -> u8 {
        match concept {
            Concept::Class(class) => self.model.classes[&self.names[&class]],
            Concept::Some(role) => set(|x| self.values(role, x) != 0),
        }
    }

    fn individual(&self, arg: Arg, binding: &[usize]) -> usize {
        match arg {
            Arg::Variable(variable) => binding[variable.0 as usize],
            Arg::Constant(term) => self.names[&term][1..].parse().unwrap(),
        }
    }

    fn holds(&self, atom: Atom, binding: &[usize]) -> bool {
        let at = |arg| self.individual(arg, binding);
        match atom {
            Atom::Class(class, x) => contains(self.members(Concept::Class(class)), at(x)),
            Atom::Property(p, x, y) => contains(self.values(Role::forward(p), at(x)), at(y)),
        }
    }

    fn matches(&self, pattern: &Pattern) -> Vec<Vec<usize>> {
        let count = pattern.variables().map(|variable| variable.0 + 1).max().unwrap_or(0);
        let mut bindings = (0..count).map(|_| 0..SIZE).multi_cartesian_product().collect_vec();
        bindings.retain(|binding| {
            let differ =
                |[x, y]: [Arg; 2]| self.individual(x, binding) != self.individual(y, binding);
            pattern.atoms.iter().all(|atom| self.holds(*atom, binding))
                && pattern.tests.iter().all(|test| differ(test.args().try_into().unwrap()))
        });
        bindings
    }

    /// Makes helper classes as small, and helper properties as large, as they can be.
    fn add_helpers(&mut self) {
        let ontology = &self.run.translation.ontology;
        for (_, name) in self.names.iter().filter(|(term, _)| term.is_helper()) {
            self.model.classes.insert(name.clone(), 0);
        }
        for statement in &self.run.documents[0].statements {
            let member = 1 << self.individual(Arg::Constant(statement.fact.subject), &[]);
            if statement.fact.is_helper() {
                *self.model.classes.get_mut(&self.names[&statement.fact.object]).unwrap() |= member;
            }
        }
        for inclusion in &ontology.roles {
            let pairs = std::array::from_fn(|x| self.values(inclusion.broad, x));
            self.model.properties.insert(self.names[&inclusion.narrow.property].clone(), pairs);
        }
        for negative in &ontology.negative {
            if let Atom::Property(helper, x, y) = negative.pattern.atoms[0]
                && helper.is_helper()
            {
                for binding in self.matches(&negative.pattern) {
                    let [x, y] = [x, y].map(|arg| self.individual(arg, &binding));
                    self.model.properties.get_mut(&self.names[&helper]).unwrap()[x] &= !(1 << y);
                }
            }
        }
        // Inner restrictions come later, and decide what the outer ones may lead to.
        for inclusion in ontology.concepts.iter().rev() {
            let [narrow, broad] = [inclusion.narrow, inclusion.broad].map(|c| self.members(c));
            match (inclusion.narrow, inclusion.broad) {
                (_, Concept::Class(helper)) if helper.is_helper() => {
                    self.model.classes.insert(self.names[&helper].clone(), narrow | broad);
                }
                (Concept::Some(role), _) if role.property.is_helper() => {
                    let pairs = self.model.properties.get_mut(&self.names[&role.property]).unwrap();
                    *pairs = pairs.map(|values| values & broad);
                }
                _ => {}
            }
        }
    }

    fn is_satisfied(&mut self) -> bool {
        self.add_helpers();
        let ontology = &self.run.translation.ontology;
        let is_asserted = |[s, p, o]: [Term; 3]| match p {
            Term::TYPE => self.holds(Atom::Class(o, Arg::Constant(s)), &[]),
            _ => self.holds(Atom::Property(p, Arg::Constant(s), Arg::Constant(o)), &[]),
        };
        let is_reflexive = |p| (0..SIZE).all(|x| contains(self.values(Role::forward(p), x), x));
        self.run.documents[0].statements.iter().all(|s| is_asserted(s.fact.terms()))
            && ontology
                .concepts
                .iter()
                .all(|c| self.members(c.narrow) & !self.members(c.broad) == 0)
            && ontology.reflexive.iter().all(|(property, _)| is_reflexive(*property))
            && ontology.negative.iter().all(|negative| self.matches(&negative.pattern).is_empty())
            && ontology.horn.iter().all(|horn| {
                self.matches(&horn.premises).iter().all(|found| self.holds(horn.conclusion, found))
            })
    }
}

/// Checks an axiom whose truth in each model is known, and says whether it was used in full.
fn check(turtle: &str, models: &[Model], truths: impl Iterator<Item = bool>) -> bool {
    let run = run(turtle, "");
    let own = [("C", 8), ("p", 2), ("i", SIZE)].map(|(kind, n)| (0..n).map(move |n| (kind, n)));
    let own = own.into_iter().flatten().map(|(kind, n)| format!("http://example.org/{kind}{n}"));
    let helpers = (1..200).map(|n| Term::new(tacita_logic::TermKind::Helper, n));
    let terms = own.filter_map(|iri| run.dictionary.find_iri(&iri)).chain(helpers);
    let terms = terms.chain(Term::BUILT_IN.map(|(term, _)| term));
    let names = terms.map(|term| (term, run.term(term))).collect();
    let is_complete = run.warnings().is_empty();
    for (model, is_true) in models.iter().zip(truths) {
        let is_satisfied = Check { run: &run, names: &names, model: model.clone() }.is_satisfied();
        assert!(is_satisfied || !is_true, "unsound: {turtle}\n{:#?}", run.axioms());
        assert!(
            is_true || !is_satisfied || !is_complete,
            "incomplete: {turtle}\n{:#?}",
            run.axioms()
        );
    }
    is_complete
}

#[test]
fn inclusions_have_the_models_of_their_normal_forms() {
    let mut rng = Rng::with_seed(1);
    let complete = (0..600).filter(|_| {
        let models = (0..MODELS).map(|_| Model::random(&mut rng)).collect_vec();
        let (narrow, in_narrow) = expression(&mut rng, 2, &models);
        let (broad, in_broad) = expression(&mut rng, 2, &models);
        let truths = in_narrow.iter().zip(in_broad).map(|(narrow, broad)| narrow & !broad == 0);
        check(&format!("{narrow} rdfs:subClassOf {broad} ."), &models, truths)
    });
    assert!(complete.count() > 240);
}

#[test]
fn disjoint_classes_have_the_models_of_their_normal_forms() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..60 {
        // Each individual is in two classes at most, so that one missing pair would show.
        let mut models = (0..MODELS).map(|_| Model::random(&mut rng)).collect_vec();
        for model in &mut models {
            let homes = [(); SIZE].map(|()| [rng.u8(..8), rng.u8(..24)]);
            model.classes.extend((0..8).map(|n| (format!("C{n}"), set(|x| homes[x].contains(&n)))));
        }
        let named = (0..rng.u8(2..=8)).map(|n| format!("C{n}"));
        let named =
            named.map(|c| (format!(":{c}"), models.iter().map(|m| m.classes[&c]).collect()));
        let mut members: Vec<(String, Vec<u8>)> = named.collect();
        members.extend((0..rng.u8(..3)).map(|_| expression(&mut rng, 1, &models)));
        rng.shuffle(&mut members);
        let truths = (0..MODELS)
            .map(|m| members.iter().tuple_combinations().all(|(a, b)| a.1[m] & b.1[m] == 0));
        let list = members.iter().map(|(text, _)| text).join(" ");
        check(&format!("[] a owl:AllDisjointClasses ; owl:members ({list}) ."), &models, truths);
    }
}
