//! The model gives the recorded results of every folder in `tests/cases`.

use std::fs;
use std::path::Path;

use oxttl::TurtleParser;
use tacita_oracle::{Axiom, Class, Instance, Model, Options, Role, ntriples, parse_ntriples};

use crate::notation::{name, policy};

/// An ontology's triples, with the predicates cut down to their local names.
struct Graph(Vec<[String; 3]>);

impl Graph {
    fn parse(turtle: &str) -> Self {
        let triples = TurtleParser::new().for_slice(turtle).map(Result::unwrap).map(|triple| {
            let local = triple.predicate.as_str().rsplit('#').next().unwrap().to_owned();
            [triple.subject.to_string(), local, triple.object.to_string()]
        });
        Self(triples.collect())
    }

    fn get(&self, node: &str, predicate: &str) -> Option<&str> {
        self.0.iter().find(|[s, p, _]| s == node && p == predicate).map(|[_, _, o]| o.as_str())
    }

    fn role(&self, node: &str) -> Role {
        self.get(node, "inverseOf")
            .map_or_else(|| Role::new(name(node)), |p| self.role(p).inverted())
    }

    fn class(&self, node: &str) -> Class {
        if node.starts_with("_:") {
            let filler = self.class(self.get(node, "someValuesFrom").unwrap());
            return Class::Exists(
                self.role(self.get(node, "onProperty").unwrap()),
                Box::new(filler),
            );
        }
        match name(node) {
            "owl:Thing" => Class::Thing,
            other => Class::Named(other),
        }
    }

    fn axioms(&self) -> Vec<Axiom> {
        let statements = self.0.iter().filter(|[subject, ..]| !subject.starts_with("_:"));
        let axiom = |[s, p, o]: &[String; 3]| match p.as_str() {
            "subClassOf" => Axiom::SubClass(self.class(s), self.class(o)),
            "subPropertyOf" => Axiom::SubProperty(self.role(s), self.role(o)),
            "domain" => Axiom::Domain(name(s), self.class(o)),
            "range" => Axiom::Range(name(s), self.class(o)),
            other => panic!("this reader does not know {other}"),
        };
        statements.map(axiom).collect()
    }
}

#[test]
fn every_case_gives_its_recorded_results() {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../cases")).unwrap();
    let folders: Vec<_> = entries.map(|e| e.unwrap().path()).filter(|path| path.is_dir()).collect();
    assert!(folders.len() >= 17);
    for folder in folders {
        let read = |file: &str| fs::read_to_string(folder.join(file)).unwrap();
        let axioms = Graph::parse(&read("ontology.ttl")).axioms();
        let facts = parse_ntriples(&read("data.nt")).unwrap();
        let model = Model::new(&Instance::new(axioms, policy(&read("policy.json")), facts));
        let published = |options| model.censor(options).unwrap().published;
        let mpv = Options::default();
        for (file, facts) in [
            ("closure.nt", model.closure()),
            ("mpv.nt", published(mpv)),
            ("ampv.nt", published(Options { ampv: true, ..mpv })),
            ("asserted-only.nt", published(Options { asserted_only: true, ..mpv })),
            ("optimal.nt", model.optimal(&[]).unwrap()),
            ("iga.nt", model.iga().unwrap()),
        ] {
            assert_eq!(ntriples(&facts), read(file), "{}", folder.join(file).display());
        }
    }
}
