//! Which node a blank node is a part of, and the path of properties that leads to it.

use std::collections::VecDeque;

use foldhash::{HashMap, HashSet};
use indexmap::IndexSet;
use smallvec::SmallVec;
use tacita_logic::{Fact, Term};

/// A blank node that more records share says little about any further one.
const MAX_OWNERS: usize = 100;

/// Properties from a record down. Each stands once, so a list is no longer than its first cell.
pub type Path = SmallVec<[Term; 4]>;

/// A *record* is a node together with the blank nodes under it. It goes by that node.
#[derive(Default)]
pub struct Records {
    owners: HashMap<Term, SmallVec<[Term; 1]>>,
    /// For each blank node, the last link on the way to it, and the position of its path.
    ways: HashMap<Term, (Fact, usize)>,
    paths: IndexSet<Path, foldhash::fast::RandomState>,
}

impl Records {
    /// `links` are the facts that have a blank node as their object, each with whether it is hidden.
    pub fn new(links: &[(Fact, bool)]) -> Self {
        let mut below: HashMap<Term, Vec<(Fact, bool)>> = HashMap::default();
        links.iter().for_each(|link| below.entry(link.0.subject).or_default().push(*link));
        let linked: HashSet<Term> = links.iter().map(|link| link.0.object).collect();
        let subjects = || links.iter().map(|link| link.0.subject);
        let mut records = Self::default();
        let mut tops = Vec::new();
        // What is left after the nodes with no link to them hangs from a cycle.
        let mut seen = HashSet::default();
        for top in subjects().filter(|node| !linked.contains(node)).chain(subjects()) {
            if !records.owners.contains_key(&top) && seen.insert(top) {
                records.claim(top, &below);
                tops.push(top);
            }
        }
        records.find_ways(tops, &below);
        records
    }

    fn claim(&mut self, owner: Term, below: &HashMap<Term, Vec<(Fact, bool)>>) {
        let mut open = vec![owner];
        while let Some(node) = open.pop() {
            for (link, _) in below.get(&node).into_iter().flatten() {
                let owners = self.owners.entry(link.object).or_default();
                if owners.last() != Some(&owner) && owners.len() < MAX_OWNERS {
                    owners.push(owner);
                    open.push(link.object);
                }
            }
        }
    }

    /// Breadth first, and over a hidden link only when no published one is left.
    fn find_ways(&mut self, tops: Vec<Term>, below: &HashMap<Term, Vec<(Fact, bool)>>) {
        let mut waiting = [VecDeque::new(), VecDeque::new()];
        let wait = |waiting: &mut [VecDeque<Fact>; 2], node| {
            for &(link, is_hidden) in below.get(&node).into_iter().flatten() {
                waiting[usize::from(is_hidden)].push_back(link);
            }
        };
        tops.into_iter().for_each(|top| wait(&mut waiting, top));
        while let Some(link) = waiting.iter_mut().find_map(VecDeque::pop_front) {
            if !self.ways.contains_key(&link.object) {
                let path = self.paths.insert_full(self.path(link)).0;
                self.ways.insert(link.object, (link, path));
                wait(&mut waiting, link.object);
            }
        }
    }

    /// The records that a node is a part of.
    pub fn of<'a>(&'a self, node: &'a Term) -> &'a [Term] {
        let owners = node.is_blank().then(|| self.owners.get(node)).flatten();
        owners.map_or(std::slice::from_ref(node), |owners| owners)
    }

    /// The last link on the way to a blank node.
    pub fn link_to(&self, node: Term) -> Option<Fact> {
        self.ways.get(&node).map(|way| way.0)
    }

    /// The path that ends with a fact.
    pub fn path(&self, fact: Fact) -> Path {
        let mut path =
            self.ways.get(&fact.subject).map(|way| self.paths[way.1].clone()).unwrap_or_default();
        path.retain(|property| *property != fact.property);
        path.push(fact.property);
        path
    }
}
