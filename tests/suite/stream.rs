//! What transactions do, and how bad ones are rejected.

use tacita::oxrdf::{GraphName, NamedNode, Triple};
use tacita::{ErrorKind, Input, Semantics, Transaction};

use crate::stream_support::{Folder, assert_ends, long};
use crate::support::{new_loader, repository, tacita};

#[test]
fn the_example_withdraws_and_reveals() {
    let arguments = "stream hospital.nt --ontology hospital.ttl --policy hospital.policy \
                     --updates hospital.rdfp";
    let run = tacita(&repository("data"), arguments);
    assert_ends(&run, 0, &["applied 2 transactions"]);
    let has = |start: &str| run.stdout.replace("http://example.org/hospital#", "").contains(start);
    assert!(has("D <dora> <affectedBy>") && has("A <eli> <affectedBy>"), "{}", run.stdout);
}

#[test]
fn blocks_and_runs_are_logged_and_hidden_changes_leave_no_trace() {
    let folder = Folder::new(
        ":ann :has :flu .",
        "A :ann :consents :yes | H id <uuid:1> | A :ann :p :b | TX | A :x :p :y | TA | \
         TX | A :bob :has :flu | TC | TB | D :ann :consents :yes | TC | A :ann :p :b",
    );
    let expected = "TX | A :ann :consents :yes | A :ann :has :flu | A :ann :p :b | TC | \
                    TX | D :ann :consents :yes | D :ann :has :flu | TC";
    assert_eq!(folder.deltas("--log log --initial i -o o"), long(expected));
    let log = ["1 applied +3 -0", "2 aborted +0 -0", "3 applied +0 -0", "4 applied +0 -2"];
    assert_eq!(folder.log(), [&log[..], &["5 applied +0 -0"]].concat());
    assert_eq!((folder.read("i"), folder.read("o")), (String::new(), long(":ann :p :b")));
    #[cfg(unix)]
    {
        let metadata = folder.path("log").metadata().unwrap();
        assert_eq!(std::os::unix::fs::MetadataExt::mode(&metadata) & 0o077, 0);
    }
}

#[test]
fn a_fact_lasts_while_a_graph_or_an_ontology_file_holds_it() {
    let folder = Folder::new(
        ":g { :a :p 01 , 1.0 } :h { :a :p 01 }",
        "TX | D :a :p 1 | D :k :p :v | TC | TX | D :a :p 1 :g | TC | TX | D :a :p 1e0 :h | TC",
    );
    folder.append("o.ttl", ":p a owl:ObjectProperty . :k :p :v .");
    let typed = |lexical, name| format!("\"{lexical}\"^^<http://www.w3.org/2001/XMLSchema#{name}>");
    let (decimal, integer) = (typed("1.0", "decimal"), typed("01", "integer"));
    let expected = format!("TX | D :a :p {decimal} | TC | TX | D :a :p {integer} | TC");
    assert_eq!(folder.deltas("-o o"), long(&expected));
    assert_eq!(folder.read("o"), long(":k :p :v"));
}

#[test]
fn a_large_delta_is_in_the_order_of_a_censor() {
    let rows = |sign| (0..500).map(move |n| format!("{sign} :s{} :p :o{n} |", n % 13));
    let block = |sign| format!("TX | {} TC |", rows(sign).collect::<String>());
    let sorted = |sign| {
        let mut lines: Vec<_> = rows(sign).map(|row| long(&row)).collect();
        lines.sort();
        format!("TX .\n{}TC .\n", lines.concat())
    };
    let folder = Folder::new("", &(block("A") + &block("D")));
    assert_eq!(folder.deltas(""), sorted("A") + &sorted("D"));
}

#[test]
fn a_deletion_breaks_a_cycle_of_derivations() {
    let folder = Folder::new(":a :in :b . :b :in :a .", "D :b :in :a");
    assert_eq!(folder.deltas(""), long("TX | D :a :in :a | D :b :in :a | D :b :in :b | TC"));
}

#[test]
fn the_first_equality_gets_an_exact_delta() {
    let folder = Folder::new(
        ":ann :has :flu . :anna :consents :yes .",
        "TX | A :a :p :b | TC | TX | A :anna owl:sameAs :ann | TC | TX | D :a :p :b | TC",
    );
    let expected = "TX | A :a :p :b | TC | TX | A :ann owl:sameAs :anna | A :ann :consents :yes | \
                    A :ann :has :flu | A :anna owl:sameAs :ann | A :anna :has :flu | TC | \
                    TX | D :a :p :b | TC";
    assert_eq!(folder.deltas(""), long(expected));
}

#[test]
fn a_rejected_transaction_changes_nothing_and_says_why() {
    for (row, causes) in [
        ("A :ann a :Adult", &["contradicts", "u:6: :ann a :Adult", ":ann a :Minor", "o.ttl:4"][..]),
        ("A :A owl:equivalentClass :B", &["axiom", "u:6"]),
        ("D :Minor owl:disjointWith :Adult", &["axiom", "u:6"]),
        ("A :a :p", &["u:6"]),
        ("A :a :p <relative>", &["u:6", "--lenient"]),
        ("Z", &["u:6", "not a row"]),
        ("H id <uuid:1> . D :a :p :b", &["u:6", "not a row"]),
        ("A _:twice :p :b", &["u:6", "several files"]),
    ] {
        let [first, last] = ["TX | A :a :p :first | TC", "TX | A :a :p :last | TC"];
        let updates = format!("{first} | TX | A :a :p :lost | {row} | TC | {last}");
        let folder = Folder::new(":ann a :Minor . _:twice :has :a .", &updates);
        folder.write("more.nt", long("_:twice :has :b"));
        folder.write("o", "old");
        let run = folder.run("more.nt --updates u -o o --log log");
        assert_ends(&run, 3, &[&["transaction 2 is rejected"], causes].concat());
        assert_eq!((run.stdout, folder.read("o")), (long(first), "old".to_owned()));
        assert_eq!(folder.log(), ["1 applied +1 -0", "2 rejected +0 -0"]);
        assert_eq!(folder.deltas("more.nt --skip-rejected"), long(&format!("{first}|{last}")));
    }
}

#[test]
fn a_rejected_transaction_leaves_no_trace_in_labels_or_verdicts() {
    let bad = "TX | A _:anon7 :p :b | A :ann :consents :yes | A :c a :K | A :ann a :Adult | TC";
    let good = "TX | A :bob :consents :yes | A :K owl:sameAs :L | TC";
    let data = ":ann a :Minor ; :has [] . :bob :has [] . :K :p :L .";
    let deltas = Folder::new(data, &format!("{bad}|{good}")).deltas("--skip-rejected");
    assert_eq!(deltas, Folder::new(data, good).deltas(""));
    assert!(deltas.contains(&long("A :bob :has _:anon1")), "{deltas}");
}

#[test]
fn a_fact_that_would_make_an_equality_an_axiom_is_rejected_as_such() {
    for row in ["A :c a :K", "A :c :L :d"] {
        let run = Folder::new(":K owl:sameAs :L .", row).run("--updates u");
        assert_ends(&run, 3, &["u:1", "has an owl:sameAs", "ontology file"]);
    }
}

#[test]
fn an_unfinished_block_is_never_applied() {
    let run = Folder::new("", "A :a :p :b | TX | A :a :p :c").run("--updates u --skip-rejected");
    assert_ends(&run, 3, &["transaction 2 is not finished", "u:2"]);
    assert_eq!(run.stdout, long("TX | A :a :p :b | TC"));
}

#[test]
fn a_limit_ends_the_run_at_the_transaction_that_passes_it() {
    let chain: String = (0..60).map(|n| format!("A :n{n} :in :n{} |", n + 1)).collect();
    let first = "TX | A :a :p :b | TC";
    let folder = Folder::new("", &format!("{first} | TX | {chain} TC | A :c :p :d"));
    let run = folder.run("--updates u --skip-rejected --max-derivations 100");
    assert_ends(&run, 3, &["transaction 2 ends the stream", "--max-derivations"]);
    assert_eq!(run.stdout, long(first));
}

#[test]
fn waived_rows_are_counted() {
    let rows = "A :a :p <bad^> | A :a :p | A :s rdf:subject :a | A :a a owl:NamedIndividual |";
    let run = Folder::new("", &rows.repeat(6)).run("--updates u --lenient --skip-invalid");
    assert_ends(&run, 0, &["kept 6 rows", "skipped 6 rows", "dropped 6 rows", "u:3"]);
    assert_eq!(run.stdout, long("TX | A :a :p <bad^> | TC"));
}

#[test]
fn ill_typed_literals_that_the_policy_depends_on_are_warned_of() {
    let typed =
        |text: &str, name: &str| format!("\"{text}\"^^<http://www.w3.org/2001/XMLSchema#{name}>");
    let (padded, capital) = (typed(" 17", "integer"), typed("True", "boolean"));
    let harmless = format!("{} , {} , 'x' ; :p {padded}", typed("17", "int"), typed(" x", "token"));
    let run = Folder::new(&format!(":a :has {harmless} ."), "").run("--updates u");
    assert!(run.stderr.lines().all(|line| !line.contains("ill-typed")), "{}", run.stderr);
    let data = format!(":a :has {padded} , {capital} .");
    let rows = format!("A :b :p {capital} | A :b :has {capital}");
    let run = Folder::new(&data, &rows).run("--updates u");
    assert_ends(&run, 0, &["2 facts with an ill-typed", "1 row with an ill-typed", "u:2"]);
}

#[test]
fn a_prefixed_name_in_a_row_is_called_one() {
    let folder = Folder::new("", "");
    folder.write("u", "PA \"e\" \"a:\" .\nA e:s <a:p> <a:o> .\n");
    assert_ends(&folder.run("--updates u"), 3, &["u:2", "each IRI in full"]);
}

#[test]
fn hiding_a_fact_of_an_ontology_file_is_warned_of() {
    let folder = Folder::new(":ann :consents :yes .", "");
    folder.append("o.ttl", ":has a owl:ObjectProperty . :ann :has :flu .");
    assert!(!folder.run("--updates u").stderr.contains("not safe"));
    folder.write("u", long("D :ann :consents :yes"));
    assert_ends(&folder.run("--updates u"), 0, &["not safe to publish", "o.ttl:5"]);
}

#[test]
fn encodings_and_compression_change_nothing() {
    let (folder, text) = (Folder::new("", ""), long("TX | A :a :p \"é\" | TC"));
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    for bytes in [
        marked.clone().into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.trim_end().replace('\n', "\r").into_bytes(),
        zstd::encode_all(text.as_bytes(), 0).unwrap(),
    ] {
        folder.write("u", bytes);
        assert_eq!(folder.deltas(""), text);
    }
    assert_ends(&folder.run("--updates u --follow"), 3, &["cannot be followed"]);
    folder.deltas("--deltas d.zst");
    let packed = std::fs::File::open(folder.path("d.zst")).unwrap();
    assert_eq!(zstd::decode_all(packed).unwrap(), text.as_bytes());
}

#[test]
fn wrong_usage_is_refused_before_anything_is_written() {
    let folder = Folder::new("", "A :a :p :b");
    for (flags, exit, cause) in [
        ("--updates u --deltas u", 2, "would overwrite"),
        ("--updates u --log x --checkpoint x", 2, "would overwrite"),
        ("--updates u --semantics optimal", 2, "mpv or ampv"),
        ("--updates - --checkpoint x", 2, "not a pipe"),
        ("--updates u --checkpoint x --deltas x.gz", 2, "compressed"),
        ("--updates missing --deltas x", 4, "missing"),
        ("--updates u --deltas x -o no/folder", 4, "no/folder"),
    ] {
        assert_ends(&folder.run(flags), exit, &[cause]);
        assert!(!folder.path("x").exists());
    }
    assert_eq!(folder.read("u"), long("A :a :p :b"));
}

#[test]
fn the_library_takes_quads_and_refuses_other_semantics() {
    let loader = new_loader()
        .policy(Input::text("p.policy", "RULE r HIDE { ?x a <x:Secret> }"))
        .data(Input::text("d.nq", long(":a :p :b :g")));
    let refusal = loader.load().unwrap().into_stream(Semantics::Ga).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Usage);
    let mut stream = loader.load().unwrap().into_stream(Semantics::Mpv).unwrap();
    let triple: Triple = "<x:a> <x:p> <x:b> .".parse().unwrap();
    let quad = triple.clone().in_graph(GraphName::from(NamedNode::new_unchecked("x:g")));
    assert_eq!(stream.apply(Transaction::new().delete(&triple)).unwrap().removed(), []);
    assert_eq!(stream.apply(Transaction::new().delete_quad(&quad)).unwrap().removed(), [triple]);
    assert_eq!(stream.published().count(), 0);
}
