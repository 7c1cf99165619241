//! Groups the echoes by their path, ranks the groups, and puts them into words.

use std::cmp::Reverse;

use foldhash::{HashMap, HashSet};
use itertools::Itertools;
use tacita_diagnostic::{Diagnostic, clip, counted};
use tacita_logic::{Fact, Term};

use crate::dump::{Dump, TermSet};
use crate::echo::{Echo, Repeated, Site};
use crate::records::Path;
use crate::remedy::Classes;
use crate::secrets::year;

const MAX_TERM_CHARS: usize = 60;

/// The echoes that one path of properties leads to. It quotes a secret.
#[derive(Clone, Debug)]
pub struct Echoes {
    /// The path, with prefixed names. For echoes in IRIs, that of the hidden value.
    pub path: String,
    /// How many published terms there are.
    pub count: usize,
    /// What they repeat, in one line.
    pub message: String,
    /// The gravest, with the lines of the published and of the hidden fact.
    pub example: String,
    /// A rule that would hide them, or else what would.
    pub remedy: String,
    /// Whether that is a rule.
    pub has_rule: bool,
    /// The property by which `--accept-echo` accepts them, and few others.
    pub property: String,
    /// The IRIs of the path.
    pub(crate) iris: Vec<String>,
}

impl Echoes {
    /// The finding, for a terminal.
    pub fn finding(&self) -> Diagnostic {
        Diagnostic::finding(&self.message)
            .note(&self.example)
            .note(format!("to hide them: {}", self.remedy))
            .note(format!("to keep them: --accept-echo {}", self.property))
    }
}

struct Group {
    path: Path,
    /// The gravest, and its gravity.
    example: (i32, Echo),
    sites: Vec<Site>,
}

impl Dump<'_> {
    /// The groups, the gravest first.
    pub fn review(&self, echoes: Vec<Echo>) -> Vec<Echoes> {
        let mut groups = self.groups(echoes);
        let texts =
            |group: &Group| group.path.iter().map(|property| self.iri(*property)).collect_vec();
        groups.sort_by_cached_key(|group| {
            (
                Reverse(group.example.0 + 3 * group.sites.len().ilog2().cast_signed()),
                texts(group),
                self.order(&group.example.1),
            )
        });
        let subjects = groups.iter().filter(|group| group.path.len() == 1).flat_map(Group::facts);
        let classes = Classes::new(self, &subjects.map(|fact| fact.subject).collect());
        let lines = self.lines(&groups);
        groups.iter().map(|group| self.describe(group, &classes, &lines)).collect()
    }

    fn groups(&self, echoes: Vec<Echo>) -> Vec<Group> {
        // A name that a link repeats is mended at the link.
        let at_links = echoes.iter().filter_map(|echo| match echo.site {
            Site::Object(fact) if !fact.object.is_literal() => Some((fact.object, echo.source)),
            _ => None,
        });
        let at_links: HashSet<_> = at_links.collect();
        let (mut groups, mut of_paths) = <(HashMap<_, Group>, HashMap<Path, i32>)>::default();
        for echo in echoes {
            let hidden_path = match echo.repeated {
                Repeated::OldName => Path::new(),
                _ => self.records.path(echo.hidden),
            };
            let (path, is_name) = match echo.site {
                Site::Object(fact) => (self.records.path(fact), false),
                Site::Name(node)
                    if at_links.contains(&(node, echo.source)) && !self.is_own(node, &echo) =>
                {
                    continue;
                }
                Site::Name(_) => (hidden_path.clone(), true),
            };
            let of_path =
                of_paths.entry(hidden_path).or_insert_with_key(|path| self.gravity_of_path(path));
            let example = (self.gravity(&echo) + *of_path, echo);
            let new = || Group { path: path.clone(), example, sites: Vec::new() };
            let group = groups.entry((path.clone(), is_name)).or_insert_with(new);
            let by_text = || self.order(&group.example.1).cmp(&self.order(&echo));
            if example.0.cmp(&group.example.0).then_with(by_text).is_gt() {
                group.example = example;
            }
            group.sites.push(echo.site);
        }
        let mut groups = groups.into_values().collect_vec();
        for group in &mut groups {
            group.sites.sort_unstable();
            group.sites.dedup();
        }
        groups
    }

    fn is_own(&self, node: Term, echo: &Echo) -> bool {
        self.records.of(&echo.hidden.subject).contains(&node)
    }

    /// Breaks ties, so that the same data gives the same findings.
    fn order(&self, echo: &Echo) -> [&str; 4] {
        let [subject, object] = match echo.site {
            Site::Object(fact) => [fact.subject, fact.object],
            Site::Name(node) => [node; 2],
        };
        [echo.source, subject, object, echo.hidden.subject]
            .map(|term| self.dictionary.unlabelled_text(term))
    }

    /// Where the facts of the examples are first asserted.
    fn lines(&self, groups: &[Group]) -> HashMap<Fact, String> {
        let facts = groups.iter().flat_map(|group| group.facts_of_example());
        let mut missing: HashSet<Fact> = facts.collect();
        let subjects = TermSet::new(self.dictionary, missing.iter().map(|fact| fact.subject));
        let mut lines = HashMap::default();
        for document in
            self.censor.instance.censored_documents().iter().take_while(|_| !groups.is_empty())
        {
            for one in document.statements.iter().filter(|one| subjects.contains(one.fact.subject))
            {
                if missing.remove(&one.fact) {
                    lines.insert(one.fact, format!("{}:{}", document.name, one.line));
                }
            }
        }
        lines
    }

    fn describe(&self, group: &Group, classes: &Classes, lines: &HashMap<Fact, String>) -> Echoes {
        let (echo, count) = (&group.example.1, group.sites.len());
        let path = group.path.iter().map(|property| self.show(*property)).join("/");
        let what = match echo.repeated {
            Repeated::Value => "a hidden value",
            Repeated::Year => "the year of a hidden date",
            Repeated::Label => "the name of a hidden object",
            Repeated::OldName => "a name that has a pseudonym",
            Repeated::Object => "a hidden object",
            Repeated::Link => "a hidden link, backwards",
        };
        let (noun, at, place, remedy) = match echo.site {
            Site::Object(fact) => (
                if fact.object.is_literal() { "published value" } else { "published link" },
                "under",
                lines.get(&fact).cloned().unwrap_or_else(|| "an axiom".to_owned()),
                self.rule_against(&group.path, &group.facts().collect_vec(), classes),
            ),
            Site::Name(node) => {
                ("published name", "hidden under", self.show(node), self.remedy_for_name(node))
            }
        };
        let verb = if count == 1 { "repeats" } else { "repeat" };
        let at = if path.is_empty() { String::new() } else { format!(", {at} {path}") };
        let show_whole = |term| self.censor.instance.prefixes.show(self.dictionary, term);
        Echoes {
            message: format!("{} {verb} {what}{at}", counted(count as u64, noun)),
            example: format!("{place} {}", self.account(echo, lines)),
            has_rule: matches!(echo.site, Site::Object(_)),
            property: if path.is_empty() {
                "all".to_owned()
            } else {
                show_whole(self.telling_property(&group.path))
            },
            iris: group.path.iter().map(|property| self.iri(*property).to_owned()).collect(),
            path,
            count,
            remedy,
        }
    }

    /// The rest of a sentence that starts with where an echo is.
    fn account(&self, echo: &Echo, lines: &HashMap<Fact, String>) -> String {
        let Echo { hidden, source, .. } = *echo;
        let (source, object) = (self.show(source), self.show(hidden.object));
        let line = lines.get(&hidden).map(|line| format!(" ({line})")).unwrap_or_default();
        let hides = format!("{} hides{line}", self.cause(hidden));
        let link =
            || format!("{} {} {object}", self.show(hidden.subject), self.show(hidden.property));
        match echo.repeated {
            Repeated::Value => format!("has {source}, which {hides}"),
            Repeated::Year => {
                let date = self.lexical(hidden.object);
                format!(
                    "has {}, the year of {source}, which {hides}",
                    year(&date).unwrap_or_default()
                )
            }
            Repeated::Label if source == object => {
                format!("names the object of {}, which {hides}", link())
            }
            Repeated::Label => format!("has {source}, the label in {}, which {hides}", link()),
            Repeated::OldName => format!("has the old name of {source}"),
            Repeated::Object | Repeated::Link => {
                format!("has both ends of {}, which {hides}", link())
            }
        }
    }

    /// The rule that hid a fact, or the link that it hung from.
    fn cause(&self, fact: Fact) -> String {
        let theory = &self.censor.instance.theory;
        let above = std::iter::successors(Some(fact), |fact| self.records.link_to(fact.subject));
        let rules = above.take(self.hidden.len()).flat_map(|fact| self.censor.hiding(fact));
        let rule = rules.filter_map(|number| theory.dependencies.get(number)).next();
        rule.map_or_else(|| "the policy".to_owned(), |rule| clip(&rule.title(), MAX_TERM_CHARS))
    }

    fn show(&self, term: Term) -> String {
        match self.censor.instance.prefixes.show(self.dictionary, term) {
            _ if term.is_blank() && self.name(term).is_none() => "[]".to_owned(),
            text if term.is_literal() => clip(&text, MAX_TERM_CHARS),
            text => clip(&text, 2 * MAX_TERM_CHARS),
        }
    }
}

impl Group {
    fn facts(&self) -> impl Iterator<Item = Fact> {
        self.sites.iter().filter_map(|site| site.fact())
    }

    fn facts_of_example(&self) -> impl Iterator<Item = Fact> {
        self.example.1.site.fact().into_iter().chain([self.example.1.hidden])
    }
}
