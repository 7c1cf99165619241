//! Finds the echoes in the published facts.

use foldhash::{HashMap, HashSet};
use itertools::Itertools;
use rayon::prelude::*;
use smallvec::SmallVec;
use tacita_diagnostic::Result;
use tacita_logic::{Fact, Term, TermKind};
use tacita_rdf::DEFAULT_GRAPH;

use crate::dump::{Dump, TermSet};
use crate::echo::{Echo, Repeated, Site};
use crate::links::HiddenLinks;
use crate::matcher::Matcher;
use crate::secrets::{Holder, Secret};
use crate::standing::{Standing, Standings};
use crate::words::{is_short, parent_path, push_literal, push_name};

/// A hidden text of this many characters is an echo anywhere.
const DISTINCTIVE: usize = 8;

/// The secrets that a term's text has, each with whether it is all of the text.
type Hits = HashMap<Term, SmallVec<[(usize, bool); 2]>>;

/// A secret in a published term on a record.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Sighting {
    secret: usize,
    record: Term,
    site: Site,
    is_whole: bool,
}

impl Dump<'_> {
    /// All echoes, in no order. One site can have several.
    pub fn echoes(&self, standings: &Standings<'_>) -> Result<Vec<Echo>> {
        let hidden = &HiddenLinks::new(self);
        let (texts, links) =
            rayon::join(|| self.repeated_texts(hidden, standings), || hidden.echoes(self));
        let mut echoes = [texts?, links, self.spelled_iris()].concat();
        // A name that a link repeats is mended at the link.
        let links = echoes.iter().filter_map(|echo| Some((echo.site.fact()?.object, echo.source)));
        let at_links: HashSet<_> = links.filter(|link| !link.0.is_literal()).collect();
        echoes.retain(|echo| match echo.site {
            Site::Name(node) if at_links.contains(&(node, echo.source)) => {
                self.records.of(&echo.hidden.subject).contains(&node)
            }
            _ => true,
        });
        Ok(echoes)
    }

    fn repeated_texts(&self, hidden: &HiddenLinks, standings: &Standings<'_>) -> Result<Vec<Echo>> {
        let secrets = self.secrets(hidden);
        if secrets.is_empty() {
            return Ok(Vec::new());
        }
        let hits = self.hits(&Matcher::new(secrets.iter().map(|secret| &*secret.words))?);
        let mut sightings = self.sightings(&hits, &secrets);
        sightings.par_sort_unstable();
        sightings.dedup();
        let near = self.neighbours(&sightings, &secrets);
        let alike = sightings.par_chunk_by(|a, b| a.secret == b.secret);
        let judge = |all: &[Sighting]| {
            let standing = |echo: &Echo| standings.of(echo.hidden, echo.repeated);
            let up_to = |lowest: Standing| {
                let counts = |hidden, repeated| {
                    lowest == Standing::Accepted || standings.of(hidden, repeated) <= lowest
                };
                self.judge(&secrets[all[0].secret], all, &near, hidden, counts)
            };
            let echoes = up_to(Standing::Accepted);
            if echoes.iter().all(|echo| standing(echo) == Standing::Secret) {
                return echoes;
            }
            let all = [up_to(Standing::Secret), up_to(Standing::Bystander), echoes].concat();
            all.into_iter().unique_by(|echo| echo.site).collect()
        };
        Ok(alike.flat_map_iter(judge).collect())
    }

    /// Searches the text of each term of the release, once.
    fn hits(&self, matcher: &Matcher) -> Hits {
        let instance = self.censor.instance;
        let facts = self.each_published().chain(instance.passed_on.iter().copied());
        let graphs = self.each_published().take_while(|_| !instance.form.graphs.is_empty());
        let graphs = graphs.flat_map(|fact| instance.form.graphs.of(fact)).copied();
        let mut is_new = vec![true; self.dictionary.len()];
        let mut terms = Vec::new();
        facts.flat_map(|fact| [fact.subject, fact.object]).chain(graphs).for_each(|term| {
            if term != DEFAULT_GRAPH && std::mem::take(&mut is_new[term.index()]) {
                terms.push(term);
            }
        });
        let hits = terms.par_iter().map_init(String::new, |text, &term| {
            text.clear();
            if term.is_literal() {
                (!is_short(&self.lexical(term))).then_some(())?;
                for spelling in [term, self.dictionary.value(term)].into_iter().dedup() {
                    push_literal(text, &self.lexical(spelling));
                    text.push('|');
                }
            } else {
                push_name(
                    text,
                    self.name(term).map(|name| if is_short(name) { "" } else { name })?,
                );
                text.push('|');
                push_name(text, parent_path(self.iri(term)));
            }
            let mut own = SmallVec::new();
            matcher.find(text, |secret, is_whole| own.push((secret, is_whole)));
            own.sort_unstable();
            own.dedup();
            (!own.is_empty()).then_some((term, own))
        });
        hits.flatten().collect()
    }

    fn sightings(&self, hits: &Hits, secrets: &[Secret]) -> Vec<Sighting> {
        let sight = |all: &mut Vec<Sighting>, term: Term, node: Term, site: Site| {
            for &(secret, is_whole) in &hits[&term] {
                let records = self.records.of(&node).iter();
                all.extend(records.map(|&record| Sighting { secret, record, site, is_whole }));
            }
        };
        let marked = TermSet::new(self.dictionary, hits.keys().copied());
        // Every hidden object has its own name, which makes no link to it an echo.
        let has_value = |term: &Term| {
            term.is_literal() || hits[term].iter().any(|hit| !secrets[hit.0].holders.is_empty())
        };
        let objects = TermSet::new(self.dictionary, hits.keys().copied().filter(has_value));
        let instance = self.censor.instance;
        let axioms = instance.passed_on.par_iter().copied();
        let found = self.published().chain(axioms).fold(Vec::new, |mut all, fact| {
            if objects.contains(fact.object) {
                sight(&mut all, fact.object, fact.subject, Site::Object(fact));
            }
            for &graph in
                instance.form.graphs.of(fact).iter().filter(|graph| marked.contains(**graph))
            {
                sight(&mut all, graph, fact.subject, Site::Name(graph));
            }
            all
        });
        let mut all = found.collect::<Vec<_>>().concat();
        hits.keys()
            .filter(|term| !term.is_literal())
            .for_each(|&node| sight(&mut all, node, node, Site::Name(node)));
        all
    }

    /// For each record with a sighting, the records one link away that hide something, sorted.
    fn neighbours(&self, sightings: &[Sighting], secrets: &[Secret]) -> HashMap<Term, Vec<Term>> {
        let seen = TermSet::new(self.dictionary, sightings.iter().map(|one| one.record));
        let sighted = sightings.iter().map(|one| one.secret).dedup();
        let holders = sighted.flat_map(|at| &secrets[at].holders);
        let hiding = TermSet::new(self.dictionary, holders.map(|holder| holder.record));
        let links = self.published().filter(|fact| !fact.object.is_literal());
        let pairs = links.fold(Vec::new, |mut pairs, fact| {
            for &from in self.records.of(&fact.subject) {
                for &to in self.records.of(&fact.object).iter().filter(|to| **to != from) {
                    let both = [(from, to), (to, from)].into_iter();
                    pairs.extend(
                        both.filter(|pair| seen.contains(pair.0) && hiding.contains(pair.1)),
                    );
                }
            }
            pairs
        });
        let mut pairs: Vec<_> = pairs.flatten_iter().collect();
        pairs.par_sort_unstable();
        pairs.dedup();
        let of_records = pairs.chunk_by(|a, b| a.0 == b.0);
        of_records.map(|own| (own[0].0, own.iter().map(|pair| pair.1).collect())).collect()
    }

    /// Tells which sightings of one secret are echoes of a hidden fact that `counts`.
    fn judge(
        &self,
        secret: &Secret,
        all: &[Sighting],
        neighbours: &HashMap<Term, Vec<Term>>,
        hidden_links: &HiddenLinks,
        counts: impl Fn(Fact, Repeated) -> bool,
    ) -> Vec<Echo> {
        let sharing = all.iter().filter(|one| one.is_whole).map(|one| one.record);
        let holders = secret.holders.iter().map(|h| h.record).merge(sharing).dedup().count();
        if self.is_common(holders) {
            return Vec::new();
        }
        let is_counted = |holder: &&Holder| counts(holder.hidden, holder.repeated);
        let distinctive = self.distinctive(secret, all).find(is_counted).copied();
        let of_record = all.chunk_by(|a, b| a.record == b.record).flat_map(|own| {
            let record = own[0].record;
            let linked = neighbours.get(&record).map_or(&[][..], Vec::as_slice);
            let neighbour = match linked.len() < secret.holders.len() {
                true => linked.iter().find_map(|other| secret.on(*other).iter().find(is_counted)),
                false => secret
                    .holders
                    .iter()
                    .find(|h| linked.binary_search(&h.record).is_ok() && is_counted(h)),
            };
            let on_record = secret.on(record).iter().find(is_counted).copied();
            let nearest = on_record
                .or_else(|| {
                    secret.naming(record, hidden_links, |link| counts(*link, Repeated::Label))
                })
                .or(neighbour.copied());
            own.iter().filter_map(move |sighting| {
                let near = match sighting.site {
                    // A link counts for the record that has it. The name itself has its own site.
                    Site::Object(fact) if !fact.object.is_literal() => Some(on_record?),
                    _ => nearest,
                };
                let Holder { repeated, hidden, source, .. } = near.or(distinctive)?;
                let (site, is_near) = (sighting.site, near.is_some());
                Some(Echo { site, repeated, hidden, source, is_near, holders })
            })
        });
        of_record.collect()
    }

    /// The holders whose text is long, and is published nowhere under its own property.
    fn distinctive<'s>(
        &self,
        secret: &'s Secret,
        all: &[Sighting],
    ) -> impl Iterator<Item = &'s Holder> {
        let publishing = all.iter().filter(|one| one.is_whole).filter_map(|one| one.site.fact());
        let publishing: HashSet<Term> = publishing.map(|fact| fact.property).collect();
        secret.holders.iter().filter(move |holder| {
            let is_long = || self.lexical(holder.source).chars().nth(DISTINCTIVE - 1).is_some();
            holder.repeated == Repeated::Value
                && !publishing.contains(&holder.hidden.property)
                && (holder.source.kind() == TermKind::Text && is_long()
                    || self.is_address(holder.source))
        })
    }
}
