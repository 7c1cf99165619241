//! What only the library does: input from memory, and errors as values.

use std::io::Cursor;
use std::path::Path;

use itertools::Itertools;
use tacita::oxrdf::{BlankNode, Graph, Literal, NamedNode, Term, Triple};
use tacita::{CensorOptions, Error, ErrorKind, Format, Input, Loader, Semantics};

use crate::support::{folders, new_loader, published, read, repository};

fn censored(loader: &Loader) -> Result<String, Error> {
    Ok(published(&loader.load()?.censor(Semantics::Mpv)?))
}

fn hospital(name: &str) -> String {
    read(repository("data").join(name))
}

#[test]
fn triples_and_readers_give_what_files_give() {
    let file = |name| repository("data").join(name);
    let start = || new_loader().policy(file("hospital.policy"));
    let expected = censored(&start().ontology(file("hospital.ttl")).data(file("hospital.nt")));
    assert_eq!(expected.as_ref().unwrap().lines().count(), 18);

    let parse = |name| -> Graph {
        oxttl::TurtleParser::new().for_slice(&hospital(name)).map(Result::unwrap).collect()
    };
    let triples = |name| Input::triples(name, &parse(name));
    // The format of the data files is not that of triples.
    let loader = start().format(Format::RdfXml).ontology(triples("hospital.ttl"));
    assert_eq!(censored(&loader.data(triples("hospital.nt"))), expected);

    let packed = |name| {
        Input::reader(name, Cursor::new(zstd::encode_all(hospital(name).as_bytes(), 1).unwrap()))
    };
    let loader = new_loader().policy(packed("hospital.policy")).ontology(packed("hospital.ttl"));
    assert_eq!(censored(&loader.data(packed("hospital.nt"))), expected);
}

#[test]
fn a_spent_reader_is_not_taken_for_an_empty_file() {
    let loader = new_loader().data(Input::reader("d.nt", Cursor::new(hospital("hospital.nt"))));
    loader.load().unwrap();
    let error = loader.clone().load().unwrap_err();
    assert_eq!((error.kind(), error.file()), (ErrorKind::Usage, Some("d.nt")), "{error}");
}

#[test]
fn an_unchecked_term_is_refused_and_never_read_as_other_triples() {
    let name = |iri: &str| NamedNode::new_unchecked(iri);
    let triple = |object: Term| Triple::new(name("x:s"), name("x:p"), object);
    let text = Literal::new_simple_literal("\" .\n<x:s> <x:p> \"\\ \u{2028}é");
    let load = |object| {
        new_loader()
            .data(Input::triples("memory", [triple(text.clone().into()), triple(object)]))
            .load()
    };
    let instance = load(text.clone().into()).unwrap();
    assert!(instance.censor(Semantics::Mpv).unwrap().published().eq([triple(text.clone().into())]));
    for object in [
        name("x:o> .\n<x:s> <x:p> <x:more").into(),
        name("x:\\u0041").into(),
        name("relative").into(),
        BlankNode::new_unchecked("b .\n<x:s> <x:p> _:c").into(),
        BlankNode::new_unchecked("b.#").into(),
        Literal::new_language_tagged_literal_unchecked("a", "en .#").into(),
        Literal::new_typed_literal("a", name("x:t> .#")).into(),
    ] {
        let error = load(object).unwrap_err();
        assert_eq!((error.file(), error.line()), (Some("memory"), Some(2)), "{error}");
    }
}

#[test]
fn errors_and_warnings_give_their_file_and_line() {
    let policy = |text| new_loader().policy(Input::text("p.policy", text));
    let error = policy("\n\nRULE r HIDE { ?x }").load().unwrap_err();
    assert_eq!((error.file(), error.line()), (Some("p.policy"), Some(3)));
    let error = new_loader().data("missing.nt").load().unwrap_err();
    assert_eq!((error.file(), error.line()), (Some("missing.nt"), None));
    let error = new_loader().workers(0).load().unwrap_err();
    assert_eq!((error.file(), error.line()), (None, None));
    let loader =
        policy("\nRULE r HIDE { ?x a <x:Typo> }").data(Input::text("d.nt", "<x:a> <x:p> <x:b> ."));
    let instance = loader.load().unwrap();
    let places = instance.warnings().iter().map(|warning| (warning.file(), warning.line()));
    assert_eq!(places.collect_vec(), [(Some("p.policy"), Some(2))]);
}

#[test]
fn advice_names_methods_and_leaves_the_data_alone() {
    let load = |data| new_loader().data(Input::text("d.ttl", data)).load();
    let advice = load("<x:a> <x:p> .").unwrap_err().to_string();
    assert!(advice.contains("`Loader::format`") && !advice.contains("--"), "{advice}");

    let instance = load("<x:p> a <http://www.w3.org/2002/07/owl#IrreflexiveProperty> . <x:--lenient> <x:p> <x:--lenient> .").unwrap();
    let advice = instance.censor(Semantics::Mpv).unwrap_err().to_string();
    assert!(advice.contains("set `Loader::hide_contradictions`"), "{advice}");
    assert!(advice.contains("<x:--lenient>"), "{advice}");
    let advice = instance.censor(CensorOptions::default().prefer("x:p")).unwrap_err().to_string();
    assert!(
        advice.contains("`CensorOptions::prefer`") && advice.contains("`Semantics::Optimal`"),
        "{advice}"
    );
}

/// The flags in the strings of a file, and of the files in a folder.
fn flags_in(path: &Path) -> Vec<String> {
    if path.is_dir() {
        return std::fs::read_dir(path)
            .unwrap()
            .flat_map(|entry| flags_in(&entry.unwrap().path()))
            .collect();
    }
    let text = read(path);
    let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
    let words = code.flat_map(|line| line.split(|c: char| !(c.is_ascii_lowercase() || c == '-')));
    let is_flag = |word: &&str| {
        word.strip_prefix("--").is_some_and(|rest| rest.starts_with(char::is_alphabetic))
    };
    words.filter(is_flag).map(str::to_owned).collect()
}

#[test]
fn every_flag_that_a_message_of_the_library_can_name_has_a_method() {
    // These serve only the command line.
    let skipped = ["cluster", "serve", "report"];
    let of_command_line =
        ["--checkpoint", "--follow", "--json", "--max-violations", "--skip-rejected", "--stats"];
    let known = flags_in(&repository("src/advice.rs"));
    let crates = folders(&repository("crates")).into_iter();
    let crates = crates.filter(|folder| !skipped.iter().any(|name| folder.ends_with(name)));
    let flags = crates.flat_map(|folder| flags_in(&folder.join("src"))).collect_vec();
    assert!(flags.len() > 20);
    for flag in flags {
        assert!(known.contains(&flag) || of_command_line.contains(&&*flag), "{flag}");
    }
}
