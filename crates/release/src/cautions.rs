//! What can give a secret away and is no echo. None of it stops a release.

use std::cmp::Reverse;

use foldhash::{HashMap, HashSet};
use itertools::Itertools;
use rayon::prelude::*;
use tacita_diagnostic::{Diagnostic, counted};
use tacita_logic::{Fact, Predicate, Term, TermKind};

use crate::dump::{Dump, TermSet};
use crate::personal::is_encoded;
use crate::remedy::Adviser;
use crate::words::{local_name, name_words};

/// The most cautions of each sort.
pub const SHOWN: usize = 3;
/// Fewer records with a gap could be chance.
const FEWEST_MARKED: usize = 10;
const DROP: &str = "hide it for all of them, or drop those records whole, as the recipes show";

impl Dump<'_> {
    /// All cautions.
    pub fn cautions(&self, adviser: &Adviser<'_>) -> Vec<Diagnostic> {
        let (encoded, gaps) = rayon::join(|| self.encoded_values(adviser), || self.gaps());
        [Vec::from_iter(self.kept_names()), encoded, self.undefined_classes(), gaps, self.traces()]
            .concat()
    }

    /// The individuals under a prefix of `--pseudonymise` that are left alone.
    fn kept_names(&self) -> Option<Diagnostic> {
        let (pseudonyms, vocabulary) =
            (&self.censor.instance.pseudonyms, &self.censor.instance.names.vocabulary);
        pseudonyms.prefixes().first()?;
        let is_kept = |node: &Term| {
            let is_declared =
                || vocabulary.classes.contains(node) || vocabulary.properties.contains(node);
            !pseudonyms.renames(*node)
                && pseudonyms.split(self.iri(*node)).is_some()
                && !is_declared()
        };
        let kept: HashSet<Term> =
            self.published().flat_map_iter(Fact::individuals).filter(is_kept).collect();
        let examples = kept.iter().map(|node| self.show(*node)).k_smallest(SHOWN).join(", ");
        let message = format!(
            "--pseudonymise leaves {} alone, such as {examples}",
            counted(kept.len() as u64, "individual")
        );
        let caution = Diagnostic::caution(message)
            .note("an ontology file names them, or the data uses them as a class or property");
        (!kept.is_empty()).then_some(caution)
    }

    /// The files that are embedded as text, such as a scanned letter.
    fn encoded_values(&self, adviser: &Adviser<'_>) -> Vec<Diagnostic> {
        let is_file = |fact: &Fact| {
            fact.object.kind() == TermKind::Text && is_encoded(self.dictionary.text(fact.object))
        };
        let mut of_targets: HashMap<_, Vec<Fact>> = HashMap::default();
        for fact in self.published().filter(is_file).collect::<Vec<_>>() {
            of_targets.entry(adviser.target(&self.records.path(fact))).or_default().push(fact);
        }
        let rules = adviser.rules(&of_targets);
        let ranked = of_targets
            .iter()
            .sorted_by_key(|(target, facts)| (Reverse(facts.len()), self.iri(target.0), target.1));
        let cautions = ranked.map(|(target, facts)| {
            let (values, name) = (counted(facts.len() as u64, "encoded file"), self.show(target.0));
            Diagnostic::caution(format!(
                "the release has {values} under {name}, which no search can read"
            ))
            .note(format!("to hide them: {}", rules[target].text))
        });
        cautions.collect()
    }

    /// The classes that are named like one of the policy's, and that no axiom puts under it.
    fn undefined_classes(&self) -> Vec<Diagnostic> {
        let instance = self.censor.instance;
        let as_class = |name: Predicate| matches!(name, Predicate::Class(_)).then_some(name.term());
        let rules = instance.policy.rules.iter();
        let atoms = rules.flat_map(|rule| rule.body.atoms.iter().chain(&rule.condition.atoms));
        let in_policy: HashSet<Term> =
            atoms.filter_map(|atom| as_class(atom.predicate())).collect();
        let defined = &instance.names.vocabulary.classes;
        let undefined = instance.names.asserted.iter().copied().filter_map(as_class);
        let undefined =
            undefined.filter(|class| !defined.contains(class) && !in_policy.contains(class));
        let words = |class: Term| name_words(local_name(self.iri(class)));
        let in_policy =
            in_policy.iter().map(|class| (words(*class), *class)).sorted().collect_vec();
        let pairs = undefined.filter(|class| class.kind() == TermKind::Iri).filter_map(|class| {
            let own = words(class);
            Some((
                self.show(class),
                class,
                in_policy.iter().find(|broad| own.ends_with(&broad.0))?.1,
            ))
        });
        // The classes of the facts in an ontology file count as asserted too.
        let is_shown =
            |class| self.published().any(|f| (f.property, f.object) == (Term::TYPE, class));
        let cautions = pairs.sorted().filter(|one| is_shown(one.1)).take(SHOWN).map(|(class, _, broad)| {
            let broad = self.show(broad);
            Diagnostic::caution(format!("the data has the class {class}, which no axiom puts under {broad}"))
                .note(format!("if the policy is to cover it, add to an ontology: {class} rdfs:subClassOf {broad} ."))
        });
        cautions.collect()
    }

    /// Where nearly all members of a class that lack a property do so because it is hidden, a
    /// reader sees whom a rule applied to.
    fn gaps(&self) -> Vec<Diagnostic> {
        let counts = self.hidden.iter().map(|fact| fact.property).dedup_with_count();
        let counts = counts.map(|(count, property)| (property, count)).into_grouping_map().sum();
        let ranked = counts
            .into_iter()
            .sorted_by_key(|(property, count)| (Reverse(*count), self.iri(*property)));
        let properties = ranked.map(|ranked| ranked.0).take(u32::BITS as usize).collect_vec();
        // For each node, a bit for each of those properties: whether it has it, and whether it lost it.
        let mut bit = vec![0_u32; self.dictionary.len()];
        properties.iter().enumerate().for_each(|(at, property)| bit[property.index()] = 1 << at);
        let (mut has, mut lost) = (vec![0_u32; bit.len()], vec![0_u32; bit.len()]);
        let shown = || self.each_published().chain(self.censor.replaced().map(|one| one.new));
        shown().for_each(|fact| has[fact.subject.index()] |= bit[fact.property.index()]);
        self.hidden
            .iter()
            .for_each(|fact| lost[fact.subject.index()] |= bit[fact.property.index()]);

        let memberships = shown().filter(|fact| fact.property == Term::TYPE);
        let mut kinds: HashMap<_, usize> = HashMap::default();
        memberships.for_each(|f| {
            *kinds
                .entry((f.object, has[f.subject.index()], lost[f.subject.index()]))
                .or_default() += 1
        });
        let mut tallies: HashMap<(Term, Term), Tally> = HashMap::default();
        for ((class, has, lost), count) in kinds {
            for &property in &properties {
                let [has, lost] = [has, lost].map(|bits| bits & bit[property.index()] != 0);
                tallies.entry((property, class)).or_default().add(has, lost, count);
            }
        }
        let marking = tallies.into_iter().filter(|(_, tally)| tally.marks());
        let marking = marking.sorted_by_key(|((p, class), tally)| {
            (Reverse(tally.lost), self.iri(*p), self.iri(*class))
        });
        let cautions = marking.unique_by(|((property, _), _)| *property).take(SHOWN).map(
            |((property, class), tally)| {
                let (property, class) = (self.show(property), self.show(class));
                Diagnostic::caution(format!(
                    "lacking {property} marks the {} members of {class} whose {property} is hidden",
                    tally.lost
                ))
                .remedy(DROP)
            },
        );
        let [has_class, lost_class] = [&has, &lost]
            .map(|bits| |node: Term| bits[node.index()] & bit[Term::TYPE.index()] != 0);
        self.classless(has_class, lost_class).into_iter().chain(cautions).collect()
    }

    /// The same for the nodes that are left with no class.
    fn classless(
        &self,
        has: impl Fn(Term) -> bool,
        lost: impl Fn(Term) -> bool,
    ) -> Option<Diagnostic> {
        let objects = self.each_published().map(|fact| fact.object).filter(|object| lost(*object));
        let nodes = TermSet::new(
            self.dictionary,
            self.each_published().map(|fact| fact.subject).chain(objects),
        );
        let mut tally = Tally::default();
        let iris = self.dictionary.iris().filter(|(node, _)| nodes.contains(*node));
        iris.for_each(|(node, _)| tally.add(has(node), lost(node), 1));
        let message =
            format!("having no class marks the {} nodes whose class is hidden", tally.lost);
        tally.marks().then(|| {
            Diagnostic::caution(message).remedy("drop those nodes whole, as the recipes show")
        })
    }
}

/// How many nodes have a property in the release, have none because it is hidden, and never had one.
#[derive(Default)]
struct Tally {
    kept: usize,
    lost: usize,
    never: usize,
}

impl Tally {
    fn add(&mut self, has: bool, lost: bool, count: usize) {
        *match (has, lost) {
            (true, _) => &mut self.kept,
            (false, true) => &mut self.lost,
            (false, false) => &mut self.never,
        } += count;
    }

    /// Whether a gap is telling: some have none, and nine in ten of them have lost theirs.
    fn marks(&self) -> bool {
        self.kept > 0 && self.lost >= FEWEST_MARKED.max(9 * self.never)
    }
}
