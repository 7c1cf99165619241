//! Puts the groups of echoes into words, each with what to do about it.

use std::cmp::Reverse;

use foldhash::{HashMap, HashSet};
use itertools::Itertools;
use tacita_diagnostic::{Diagnostic, clip, counted};
use tacita_logic::{Fact, Predicate, Term};

use crate::dump::{Dump, TermSet};
use crate::echo::{Echo, Repeated, Site};
use crate::groups::Group;
use crate::remedy::{Adviser, SuggestedRule};
use crate::secrets::year;
use crate::standing::Standings;
use crate::words::{local_name, local_name_start, name_words, parent_path, words};

const MAX_TERM_CHARS: usize = 60;
const MAX_VALUES: usize = 20;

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
    /// The gravest twenty of the hidden terms that they repeat.
    pub values: Vec<String>,
    /// What would hide them.
    pub remedy: Remedy,
    /// The property by which `--accept-echo` accepts them.
    pub property: String,
    /// If they repeat only code words, URLs and what suggested rules hide, the properties
    /// for `--accept-echo-of`.
    pub faint_sources: Vec<String>,
}

/// What would take some echoes out of a release.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Remedy {
    /// A rule.
    Rule(SuggestedRule),
    /// A flag, or a change to the data.
    Other(String),
}

/// For a rule, with a comment on its size.
impl std::fmt::Display for Remedy {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Rule(rule) => write!(f, "{}  # {}", rule.text, counted(rule.size as u64, "fact")),
            Self::Other(text) => f.write_str(text),
        }
    }
}

impl Echoes {
    /// The flags that accept them: the narrower ones, if they are faint.
    pub fn acceptance(&self) -> String {
        match &self.faint_sources[..] {
            [] => format!("--accept-echo {}", self.property),
            sources => sources.iter().map(|source| format!("--accept-echo-of {source}")).join(" "),
        }
    }

    /// The finding, for a terminal.
    pub fn finding(&self) -> Diagnostic {
        let hide = format!("to hide them: {}", self.remedy);
        let finding = Diagnostic::finding(&self.message).note(&self.example);
        match self.faint_sources.is_empty() {
            true => finding.note(hide).note(format!("to keep them: {}", self.acceptance())),
            false => finding
                .note(format!("likely harmless; to keep them: {}", self.acceptance()))
                .note(hide),
        }
    }
}

impl Dump<'_> {
    /// The groups of some echoes, the gravest first.
    pub fn review(
        &self,
        echoes: Vec<Echo>,
        adviser: &Adviser<'_>,
        standings: &Standings<'_>,
    ) -> Vec<Echoes> {
        let groups = self.groups(echoes, standings);
        let mut wanted: HashMap<_, Vec<Fact>> = HashMap::default();
        for group in groups.iter().filter(|group| group.example.site.fact().is_some()) {
            wanted.entry(adviser.target(&group.path)).or_default().extend(group.facts());
        }
        let (rules, lines) = (adviser.rules(&wanted), self.lines(&groups));
        let describe = |group: &Group| {
            let target = adviser.target(&group.path);
            let remedy = match group.example.site {
                Site::Object(fact) if self.censor.instance.passed_on.contains(&fact) => {
                    Remedy::Other("take that axiom out of the data".to_owned())
                }
                Site::Object(_) => Remedy::Rule(rules[&target].clone()),
                Site::Name(node) => Remedy::Other(self.remedy_for_name(node, group.example.source)),
            };
            self.describe(group, target.0, remedy, &lines)
        };
        groups.iter().map(describe).collect()
    }

    fn remedy_for_name(&self, node: Term, source: Term) -> String {
        let Some(iri) = self.dictionary.iri_of(node) else {
            return "give the blank nodes other labels in the data".to_owned();
        };
        let instance = self.censor.instance;
        if instance.pseudonyms.split(iri).is_some()
            || instance.names.asserted.contains(&Predicate::Class(node))
        {
            return "rename it in the files, since a class or a name of the ontology gets no pseudonym".to_owned();
        }
        let (path, secret) = (parent_path(iri), words(&self.lexical(source)));
        let start = local_name_start(iri);
        let from_secret = path
            .split_inclusive('/')
            .skip_while(|part| secret.trim().is_empty() || !name_words(part).contains(&secret));
        format!(
            "--pseudonymise {} --key-file FILE",
            &iri[..start - from_secret.map(str::len).sum::<usize>()]
        )
    }

    /// Where the facts of the examples are first asserted.
    fn lines(&self, groups: &[Group]) -> HashMap<Fact, String> {
        let facts =
            groups.iter().flat_map(|g| g.example.site.fact().into_iter().chain([g.example.hidden]));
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

    fn describe(
        &self,
        group: &Group,
        property: Term,
        remedy: Remedy,
        lines: &HashMap<Fact, String>,
    ) -> Echoes {
        let (echo, count) = (&group.example, group.sites.len());
        let path = group.path.iter().map(|property| self.show(*property)).join("/");
        let what = match echo.repeated {
            Repeated::Value => "a hidden value",
            Repeated::Year => "the year of a hidden date",
            Repeated::Label => "the name of a hidden object",
            Repeated::OldName => "a name that has a pseudonym",
            Repeated::Object => "a hidden object",
            Repeated::Link => "a hidden link, backwards",
        };
        let (noun, at, place) = match echo.site {
            Site::Object(fact) => (
                if fact.object.is_literal() { "published value" } else { "published link" },
                "under",
                lines.get(&fact).cloned().unwrap_or_else(|| "an axiom".to_owned()),
            ),
            Site::Name(node) if node.is_blank() => {
                ("blank node label", "hidden under", self.show(node))
            }
            Site::Name(node) => ("IRI", "hidden under", self.show(node)),
        };
        let verb = if count == 1 { "repeats" } else { "repeat" };
        let at = if path.is_empty() { String::new() } else { format!(", {at} {path}") };
        // A shell would take the brackets of an IRI for redirections.
        let show_whole = |term| {
            self.censor.instance.prefixes.show(self.dictionary, term).replace(['<', '>'], "")
        };
        let sources = group.sources.iter().map(|(term, gravity)| {
            (Reverse(gravity), self.dictionary.unlabelled_text(*term), *term)
        });
        Echoes {
            values: sources.k_smallest(MAX_VALUES).map(|(.., term)| self.show(term)).collect(),
            message: format!("{} {verb} {what}{at}", counted(count as u64, noun)),
            example: format!("{place} {}", self.account(echo, lines)),
            property: if path.is_empty() { "all".to_owned() } else { show_whole(property) },
            faint_sources: group
                .faint_sources
                .iter()
                .flatten()
                .copied()
                .map(show_whole)
                .sorted()
                .collect(),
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
            Repeated::OldName => {
                let name = clip(local_name(self.iri(echo.source)), MAX_TERM_CHARS);
                format!("has \"{name}\", the old name of {source}")
            }
            Repeated::Object | Repeated::Link => {
                format!("has both ends of {}, which {hides}", link())
            }
        }
    }

    /// The rule that hid a fact, or the link that it hung from.
    fn cause(&self, fact: Fact) -> String {
        let theory = &self.censor.instance.theory;
        let rule = self.rules_hiding(fact).next().map(|number| &theory.dependencies[number]);
        rule.map_or_else(|| "the policy".to_owned(), |rule| clip(&rule.title(), MAX_TERM_CHARS))
    }

    pub fn show(&self, term: Term) -> String {
        match self.censor.instance.prefixes.show(self.dictionary, term) {
            text if term.is_literal() => clip(&text, MAX_TERM_CHARS),
            text => clip(&text, 2 * MAX_TERM_CHARS),
        }
    }
}
