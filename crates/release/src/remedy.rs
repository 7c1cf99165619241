//! The rule that would take some published facts out of a release, and little else.

use foldhash::{HashMap, HashSet};
use itertools::Itertools;
use tacita_logic::{Fact, Term};

use crate::dump::{Dump, MAX_DEPTH, TermSet};
use crate::personal::{is_wrapper, personal_sort};
use crate::words::{local_name, name_words};

/// A condition with more alternatives is no easier to read than none.
const MAX_SIDES: usize = 3;
/// A rule is narrowed to its few subjects if it would otherwise hide this many times what it is meant for.
const MAX_EXCESS: usize = 20;
const MAX_NAMED: usize = 12;

/// A rule, as the policy's file can take it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SuggestedRule {
    /// Its text, on one line.
    pub text: String,
    /// How many published facts it matches. What hangs from them goes too.
    pub size: usize,
}

/// What one rule is on: a property, and whether that is on a record itself or deeper in it.
pub type Target = (Term, bool);

/// What a release has that suggestions must allow for.
pub struct Adviser<'a> {
    dump: &'a Dump<'a>,
    /// The properties above a replacement, which a rule would take away again.
    replacing: HashSet<Term>,
}

impl<'a> Adviser<'a> {
    pub fn new(dump: &'a Dump<'a>) -> Self {
        let paths = dump.censor.replaced().flat_map(|one| dump.records.path(one.old));
        Self { dump, replacing: paths.collect() }
    }

    /// What a rule against the facts at the end of a path would be on.
    pub fn target(&self, path: &[Term]) -> Target {
        let property = self.telling_property(path);
        (property, path.first() == Some(&property))
    }

    /// The property of a path that best says what its values are: the first that looks personal, as
    /// all below a name or an address is, and otherwise the last that is no wrapper.
    fn telling_property(&self, path: &[Term]) -> Term {
        let iri = |property: &&Term| self.dump.iri(**property);
        let personal =
            path.iter().find(|p| !self.replacing.contains(p) && personal_sort(iri(p)).is_some());
        let telling = personal.or_else(|| path.iter().rfind(|property| !is_wrapper(iri(property))));
        telling.or(path.last()).copied().unwrap_or(Term::TYPE)
    }

    /// For each target, a rule that hides the given facts, which have its property or hang from it.
    pub fn rules(&self, wanted: &HashMap<Target, Vec<Fact>>) -> HashMap<Target, SuggestedRule> {
        let mut published: HashMap<Term, Vec<Fact>> = HashMap::default();
        let properties = TermSet::new(
            self.dump.dictionary,
            wanted.keys().map(|target| target.0).chain([Term::TYPE]),
        );
        for fact in self.dump.each_published().take_while(|_| !wanted.is_empty()) {
            if properties.contains(fact.property) {
                published.entry(fact.property).or_default().push(fact);
            }
        }
        let of = |property| published.get(&property).map_or(&[][..], Vec::as_slice);
        let rules = wanted.iter().map(|(&target @ (property, _), facts)| {
            let links =
                facts.iter().map(|fact| self.link_above(*fact, property)).unique().collect_vec();
            (target, self.rule(property, &links, of(property), of(Term::TYPE)))
        });
        // A policy refuses two rules of one name.
        let policy = self.dump.censor.instance.policy.rules.iter();
        let mut taken: HashMap<String, String> =
            policy.map(|rule| (rule.name.clone(), String::new())).collect();
        let named = rules.sorted_by(|a, b| a.1.text.cmp(&b.1.text)).map(|(target, mut rule)| {
            let (stem, rest) = rule.text.split_once(' ').unwrap_or_default();
            let mut names =
                (1..).map(|n| if n == 1 { stem.to_owned() } else { format!("{stem}-{n}") });
            let name =
                names.find(|name| taken.entry(name.clone()).or_insert(rest.to_owned()) == rest);
            rule.text = format!("RULE {} {rest}", name.unwrap_or_default());
            (target, rule)
        });
        named.collect()
    }

    fn link_above(&self, fact: Fact, property: Term) -> Fact {
        let above =
            std::iter::successors(Some(fact), |fact| self.dump.records.link_to(fact.subject));
        above.take(MAX_DEPTH).find(|link| link.property == property).unwrap_or(fact)
    }

    /// The rule, less its first keyword. `all` are the published facts of the property, and `memberships` those of `rdf:type`.
    fn rule(
        &self,
        property: Term,
        links: &[Fact],
        all: &[Fact],
        memberships: &[Fact],
    ) -> SuggestedRule {
        let dump = self.dump;
        let show = |term: &Term| dump.censor.instance.policy.prefixes.show(dump.dictionary, *term);
        let name =
            |term: &Term| name_words(local_name(dump.iri(*term))).split_whitespace().join("-");
        let listed = |terms: &HashSet<Term>| terms.iter().map(show).sorted().join(" ");
        if property == Term::TYPE {
            let classes: HashSet<_> = links.iter().map(|fact| fact.object).collect();
            let text = format!(
                "echo-classes HIDE {{ ?x a ?class VALUES ?class {{ {} }} }}",
                listed(&classes)
            );
            return SuggestedRule {
                text,
                size: all.iter().filter(|f| classes.contains(&f.object)).count(),
            };
        }
        let (body, subjects) = (
            format!("?x {} []", show(&property)),
            links.iter().map(|f| f.subject).collect::<HashSet<_>>(),
        );
        let mut rule = SuggestedRule {
            text: format!("echo-{} HIDE {{ {body} }}", name(&property)),
            size: all.len(),
        };
        if subjects.iter().any(|subject| subject.is_blank()) {
            let above = |node: Term| dump.records.link_to(node).map(|link| link.property);
            let ways: Option<HashSet<_>> = subjects.iter().map(|subject| above(*subject)).collect();
            let is_excessive = rule.size > MAX_EXCESS * links.len();
            let Some(ways) = ways.filter(|ways| is_excessive && ways.len() <= MAX_SIDES) else {
                return rule;
            };
            let size = all
                .iter()
                .filter(|fact| above(fact.subject).is_some_and(|way| ways.contains(&way)))
                .count();
            let ways = ways.iter().map(show).sorted().join("|");
            let text =
                format!("echo-inner-{} HIDE {{ {body} }} WHEN {{ [] {ways} ?x }}", name(&property));
            return SuggestedRule { text, size };
        }
        let classes = self.covering(&subjects, memberships);
        let members = memberships.iter().filter(|fact| classes.contains(&fact.object));
        let members = TermSet::new(dump.dictionary, members.map(|fact| fact.subject));
        let size = all.iter().filter(|fact| members.contains(fact.subject)).count();
        if let Some(first) = classes.first().filter(|_| size < rule.size) {
            let sides =
                classes.iter().map(|class| format!("{{ ?x a {} }}", show(class))).join(" UNION ");
            let text =
                format!("echo-{}-{} HIDE {{ {body} }} WHEN {sides}", name(first), name(&property));
            rule = SuggestedRule { text, size };
        }
        if rule.size > MAX_EXCESS * links.len() && subjects.len() <= MAX_NAMED {
            let text = format!(
                "echo-some-{} HIDE {{ {body} VALUES ?x {{ {} }} }}",
                name(&property),
                listed(&subjects)
            );
            rule = SuggestedRule {
                text,
                size: all.iter().filter(|fact| subjects.contains(&fact.subject)).count(),
            };
        }
        rule
    }

    /// A few small classes that hold all of some nodes, or none.
    fn covering(&self, nodes: &HashSet<Term>, memberships: &[Fact]) -> Vec<Term> {
        let own = memberships
            .iter()
            .filter(|fact| nodes.contains(&fact.subject) && !fact.object.is_blank());
        let of_nodes = own.map(|fact| (fact.subject, fact.object)).into_group_map();
        let mut sizes: HashMap<Term, usize> =
            of_nodes.values().flatten().map(|class| (*class, 0)).collect();
        memberships
            .iter()
            .for_each(|fact| _ = sizes.entry(fact.object).and_modify(|size| *size += 1));
        let mut covering = Vec::new();
        for (_, own) in of_nodes.iter().sorted_by_key(|(node, _)| self.dump.iri(**node)) {
            if !own.iter().any(|class| covering.contains(class)) && covering.len() <= MAX_SIDES {
                covering.extend(
                    own.iter().copied().min_by_key(|class| (sizes[class], self.dump.iri(*class))),
                );
            }
        }
        if of_nodes.len() == nodes.len() && covering.len() <= MAX_SIDES {
            covering
        } else {
            Vec::new()
        }
    }
}
