//! Drops the parts of a program that cannot affect its outputs.

use foldhash::{HashMap, HashSet};

use super::{Literal, Program, RelationKind};

impl Program {
    /// Drops rules over relations that stay empty, and relations that no output depends on.
    pub fn prune(&mut self) {
        let empty = self.empty_relations();
        self.rules.retain(|rule| {
            !rule.body.iter().any(|l| matches!(l, Literal::Holds(a) if empty.contains(&a.relation)))
        });
        for rule in &mut self.rules {
            rule.body.retain(|l| !matches!(l, Literal::Fails(a) if empty.contains(&a.relation)));
        }
        let needed = self.needed_relations();
        // A rule for an undeclared relation is kept, for the checker to report.
        let relations = &mut self.relations;
        self.rules.retain(|rule| {
            needed.contains(&rule.head.relation) || !relations.contains_key(&rule.head.relation)
        });
        relations.retain(|name, r| needed.contains(name) || r.kind == RelationKind::Input);
    }

    fn empty_relations(&self) -> HashSet<String> {
        let mut empty: HashSet<String> = (self.relations.iter())
            .filter(|(_, relation)| match relation.kind {
                RelationKind::Table => relation.rows.is_empty(),
                kind => kind.is_derived(),
            })
            .map(|(name, _)| name.clone())
            .collect();
        let mut waiting: Vec<_> = self.rules.iter().collect();
        loop {
            let before = waiting.len();
            waiting.retain(|rule| {
                let is_blocked = (rule.body.iter())
                    .any(|l| matches!(l, Literal::Holds(a) if empty.contains(&a.relation)));
                if !is_blocked {
                    empty.remove(&rule.head.relation);
                }
                is_blocked
            });
            if waiting.len() == before {
                return empty;
            }
        }
    }

    fn needed_relations(&self) -> HashSet<String> {
        let mut reads: HashMap<&String, Vec<&String>> = HashMap::default();
        for rule in &self.rules {
            let read = rule.body_atoms().map(|atom| &atom.relation);
            reads.entry(&rule.head.relation).or_default().extend(read);
        }
        let reported = self.relations.iter().filter(|(_, r)| r.is_output || r.is_traced);
        let mut todo: Vec<&String> = reported.map(|(name, _)| name).collect();
        let mut needed = HashSet::default();
        while let Some(name) = todo.pop() {
            if needed.insert(name.clone()) {
                todo.extend(reads.remove(name).unwrap_or_default());
            }
        }
        needed
    }
}
