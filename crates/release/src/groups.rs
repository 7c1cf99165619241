//! Groups the echoes by their path, and ranks the groups.

use std::cmp::Reverse;

use foldhash::HashMap;
use itertools::Itertools;
use tacita_logic::{Fact, Term};

use crate::dump::Dump;
use crate::echo::{Echo, Repeated, Site};
use crate::records::Path;
use crate::standing::{Standing, Standings};

/// The echoes that one path leads to.
pub struct Group {
    /// For echoes in IRIs, that of the hidden value.
    pub path: Path,
    /// The gravest.
    pub example: Echo,
    gravity: i32,
    /// Sorted, each once.
    pub sites: Vec<Site>,
    /// The terms that they repeat, each with its highest gravity.
    pub sources: HashMap<Term, i32>,
    /// If all repeat only code words, URLs and bystanders, the properties under which those are hidden.
    pub faint_sources: Option<Vec<Term>>,
}

impl Group {
    pub fn facts(&self) -> impl Iterator<Item = Fact> {
        self.sites.iter().filter_map(|site| site.fact())
    }
}

impl Dump<'_> {
    /// The groups, the gravest first.
    pub fn groups(&self, echoes: Vec<Echo>, standings: &Standings<'_>) -> Vec<Group> {
        let (mut groups, mut of_paths) = <(HashMap<_, Group>, HashMap<Path, _>)>::default();
        for echo in echoes {
            let hidden_path = self.hidden_path(&echo);
            let path = echo
                .site
                .fact()
                .map_or_else(|| hidden_path.clone(), |fact| self.records.path(fact));
            let judge = |path: &Path| (self.gravity_of_path(path), self.impersonal_end(path));
            let &mut (of_path, impersonal) = of_paths.entry(hidden_path).or_insert_with_key(judge);
            let gravity = self.gravity(&echo) + of_path;
            let group =
                groups.entry((path, echo.site.fact().is_some())).or_insert_with_key(|key| {
                    let (path, sites, faint_sources) =
                        (key.0.clone(), Vec::new(), Some(Vec::new()));
                    Group {
                        path,
                        example: echo,
                        gravity,
                        sites,
                        sources: HashMap::default(),
                        faint_sources,
                    }
                });
            let by_text = || self.order(&group.example).cmp(&self.order(&echo));
            if gravity.cmp(&group.gravity).then_with(by_text).is_gt() {
                (group.example, group.gravity) = (echo, gravity);
            }
            group.sites.push(echo.site);
            let highest = group.sources.entry(echo.source).or_insert(gravity);
            *highest = gravity.max(*highest);
            let is_faint = || {
                self.is_code(echo.source)
                    || standings.of(echo.hidden, echo.repeated) == Standing::Bystander
            };
            match (&mut group.faint_sources, impersonal.filter(|_| is_faint())) {
                (Some(sources), Some(source)) => {
                    sources.extend((!sources.contains(&source)).then_some(source))
                }
                (sources, _) => *sources = None,
            }
        }
        let mut groups = groups.into_values().collect_vec();
        for group in &mut groups {
            group.sites.sort_unstable();
            group.sites.dedup();
        }
        groups.sort_by_cached_key(|group| {
            let gravity = group.gravity + 3 * group.sites.len().ilog2().cast_signed();
            let path = group.path.iter().map(|property| self.iri(*property)).collect_vec();
            (group.faint_sources.is_some(), Reverse(gravity), path, self.order(&group.example))
        });
        groups
    }

    /// The path to what an echo repeats.
    pub fn hidden_path(&self, echo: &Echo) -> Path {
        if echo.repeated == Repeated::OldName {
            Path::new()
        } else {
            self.records.path(echo.hidden)
        }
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
}
