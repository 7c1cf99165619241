//! Streams against rdflib, and on a benchmark's data.

use std::collections::HashSet;
use std::fs;
use std::process::Command;

use crate::stream_support::Folder;
use crate::support::{outside_data, read, run, tacita};

const WRITE_PATCH: &str = r#"
import sys
from rdflib import BNode, Dataset, Literal, URIRef
old, new = Dataset(), Dataset()
a, p = URIRef("x:a"), URIRef("x:p")
old.add((a, p, URIRef("x:gone")))
new.add((BNode("b1"), p, Literal('two\nlines "é"', lang="en")))
new.add((a, p, Literal(5), URIRef("x:graph")))
sys.stdout.write(old.serialize(format="patch", target=new, header_id="uuid:2", header_prev="uuid:1"))
"#;

const CHECK_DELTAS: &str = r#"
import sys
from rdflib import Dataset, Graph
from rdflib.compare import isomorphic
initial, deltas, final = sys.argv[1:]
data = Dataset()
data.default_graph.parse(initial, format="nt")
data.parse(data=open(deltas, encoding="utf-8").read(), format="patch")
applied = Graph()
applied += (quad[:3] for quad in data.quads())
assert len(applied) == 2 and isomorphic(applied, Graph().parse(final, format="nt")), list(applied)
"#;

#[test]
#[ignore = "needs python3 with rdflib"]
fn rdflib_writes_the_updates_and_reads_the_deltas() {
    let folder = Folder::new(":a :p :gone .", "");
    let python = |script| {
        let files = ["i", "deltas", "o"].map(|name| folder.path(name));
        let run = run(Command::new("python3").args(["-X", "utf8", "-c", script]).args(files));
        assert_eq!(run.exit, 0, "{}", run.stderr);
        run.stdout
    };
    folder.write("u", python(WRITE_PATCH));
    folder.deltas("--initial i --deltas deltas -o o --log log");
    assert_eq!(folder.log(), ["1 applied +2 -1"]);
    python(CHECK_DELTAS);
}

#[test]
#[ignore = "needs outside data"]
fn ten_thousand_transactions_on_five_universities() {
    let (shared, folder) = (outside_data("owl2bench"), tempfile::tempdir().unwrap());
    let folder = folder.path();
    fs::copy(shared.join("paper-ontology.ttl"), folder.join("o.ttl")).unwrap();
    fs::copy(shared.join("rules.policy"), folder.join("p.policy")).unwrap();
    let packed = fs::File::open(shared.join("universities-5.nt.zst")).unwrap();
    let text = String::from_utf8(zstd::decode_all(packed).unwrap()).unwrap();
    fs::write(folder.join("first.nt"), &text).unwrap();

    // Facts between IRIs, which have one spelling each.
    let is_plain =
        |line: &&str| line.ends_with("> .") && !line.contains('"') && !line.contains("/owl#");
    let mut pool: Vec<String> = text.lines().filter(is_plain).map(str::to_owned).collect();
    let (mut rng, mut updates) = (fastrand::Rng::with_seed(5), String::new());
    for number in 0..10_000 {
        updates += "TX .\n";
        for _ in 0..rng.usize(1..4) {
            let [one, other] =
                [(); 2].map(|()| pool[rng.usize(..pool.len())].split_once(' ').unwrap());
            let (code, line) = match rng.u8(..8) {
                0 => ('A', format!("<x:fresh{number}> {}", one.1)),
                1..4 => ('A', format!("{} {}", other.0, one.1)),
                4 => ('D', pool[pool.len() - rng.usize(1..100)].clone()),
                _ => ('D', format!("{} {}", one.0, one.1)),
            };
            updates += &format!("{code} {line}\n");
            pool.extend((code == 'A').then_some(line));
        }
        updates += "TC .\n";
    }
    fs::write(folder.join("u"), &updates).unwrap();
    let output_of = |job: &str| {
        let run = tacita(folder, &format!("{job} --ontology o.ttl --policy p.policy"));
        assert_eq!(run.exit, 0, "{}", run.stderr);
        run.stdout
    };
    let deltas =
        output_of("stream first.nt --updates u --initial i -o o --skip-rejected --log log");

    // A few transactions put an individual into disjoint classes.
    let log = read(folder.join("log"));
    assert!(log.matches("applied").count() > 9_900);
    let mut data: HashSet<&str> = text.lines().collect();
    for (block, line) in updates.split_inclusive("TC .\n").zip(log.lines()) {
        if line.contains("applied") {
            apply(block, &mut data);
        }
    }
    fs::write(folder.join("last.nt"), Vec::from_iter(data).join("\n")).unwrap();
    let expected = output_of("censor last.nt");
    assert!(read(folder.join("o")) == expected, "-o is not the censor of the final data");
    let initial = read(folder.join("i"));
    let mut published: HashSet<&str> = initial.lines().collect();
    assert!(apply(&deltas, &mut published), "a row of the deltas changes nothing");
    assert!(published == expected.lines().collect(), "the deltas do not lead to the final censor");
}

/// Applies a patch to a set of lines. Says whether every row changed it.
fn apply<'a>(patch: &'a str, facts: &mut HashSet<&'a str>) -> bool {
    let idle_rows = patch.lines().filter(|row| match row.split_once(' ').unwrap() {
        ("A", fact) => !facts.insert(fact),
        ("D", fact) => !facts.remove(fact),
        _ => false,
    });
    idle_rows.count() == 0
}
