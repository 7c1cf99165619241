//! A program against the whole public API of `6f618ea`. It is never edited, and must compile.

use std::fmt::{Debug, Display};
use std::io;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use tacita::oxrdf::{GraphName, Term, Triple, Variable};
use tacita::{
    Answers, Censor, CensorOptions, Delta, Error, ErrorKind, Explainer, Explanation, Format, Input,
    Instance, Loader, Query, ResultFormat, RuleStats, Semantics, Stats, Status, Stream,
    Transaction, Verification, Warning,
};

macro_rules! implement {
    ($bounds:tt: $($type:ty),*) => {$(implement!(@one $bounds $type);)*};
    (@one [$($bounds:tt)*] $type:ty) => {
        const _: fn() = {
            fn check<T: $($bounds)*>() {}
            check::<$type>
        };
    };
}

implement!([Debug + Unpin]: Explainer<'_>, Stream);
implement!([Debug + Send + Sync + Unpin]: Instance, Censor<'_>);
implement!([Debug + Display + Send + Sync + UnwindSafe + RefUnwindSafe + Unpin]:
    Error, Warning, Explanation, Verification);
implement!([Debug + Clone + Send + Sync + UnwindSafe + RefUnwindSafe + Unpin]:
    Loader, Input, CensorOptions, Query, Answers, Transaction, Delta, Stats, RuleStats);
implement!([Debug + Copy + Eq + Send + Sync]: ErrorKind, Format, ResultFormat, Semantics, Status);
implement!([Clone + Eq]: Error, Warning, Delta, Stats, RuleStats);
implement!([Default]: Loader, CensorOptions, Semantics, ResultFormat, Transaction, Delta);
implement!([From<&'static str> + From<String> + From<&'static Path> + From<PathBuf>]: Input);
implement!([From<Semantics>]: CensorOptions);
implement!([std::error::Error]: Error);

const _: fn() -> ExitCode = tacita::cli::main;
const _: for<'a> fn(Censor<'static>, &'a ()) -> Censor<'a> = |censor, _| censor;
const _: [ErrorKind; 3] = [ErrorKind::Usage, ErrorKind::Refused, ErrorKind::Environment];
const _: [Status; 4] = [Status::Published, Status::Hidden, Status::Unwritten, Status::Absent];
const _: [Semantics; 5] =
    [Semantics::Mpv, Semantics::Ampv, Semantics::Optimal, Semantics::Iga, Semantics::Ga];
const _: [ResultFormat; 4] =
    [ResultFormat::Tsv, ResultFormat::Csv, ResultFormat::Json, ResultFormat::Xml];
const _: [Format; 6] = [
    Format::NTriples,
    Format::NQuads,
    Format::Turtle,
    Format::TriG,
    Format::RdfXml,
    Format::JsonLd,
];

fn load() -> Result<Instance, Error> {
    let loader: Loader = Loader::new()
        .ontology("tests/released/6f618ea/hospital.ttl")
        .policy(Input::file(Path::new("tests/released/6f618ea/hospital.policy")))
        .data(PathBuf::from("tests/released/6f618ea/hospital.nt"))
        .data(Input::text(String::from("empty.nt"), b""))
        .format(Format::NTriples)
        .lenient(false)
        .skip_invalid(false)
        .allow_unsupported(false)
        .hide_contradictions(false)
        .asserted_only(false)
        .workers(1_usize)
        .max_line_bytes(1000_usize)
        .max_images(1000_u64)
        .max_derivations(1000_u64);
    loader.load()
}

fn written(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn censoring() -> Result<(), Error> {
    let instance = load()?;
    let (loading, checking): (&[Warning], Vec<Warning>) = (instance.warnings(), instance.check()?);
    let codes: Vec<Option<&'static str>> =
        loading.iter().chain(&checking).map(Warning::code).collect();
    assert_eq!(codes, []);

    let budget: Duration = CensorOptions::DEFAULT_BUDGET;
    let options = CensorOptions::new(Semantics::Optimal).prefer(":Minor").budget(budget);
    assert!(instance.censor(options)?.stats().won_back > 0);
    assert_eq!(instance.censor(Semantics::Ga).unwrap_err().kind(), ErrorKind::Usage);

    let censor: Censor<'_> = instance.censor(CensorOptions::default().count_rules(true))?;
    let (published, hidden): (Vec<Triple>, Vec<Triple>) =
        (censor.published().collect(), censor.hidden().collect());
    assert_eq!(written(|out| censor.write_published(out)).lines().count(), published.len());
    assert_eq!(written(|out| censor.write_hidden(out)).lines().count(), hidden.len());
    assert_eq!(censor.warnings(), Vec::<Warning>::new());
    assert!(instance.disclosable(&published)? && !instance.disclosable(&hidden)?);

    let Stats { asserted, closure, hidden, published, won_back, rounds, rules, .. } =
        censor.stats();
    assert_eq!([closure, hidden, published, won_back], [24_usize, 7, 17, 0]);
    assert_eq!((asserted, rounds), (24_usize, vec![6_usize, 1]));
    let RuleStats { name, is_axiom, hidden, .. } = rules[2].clone();
    assert_eq!((name, is_axiom, hidden), ("guardians-of-minors-only".to_owned(), false, 1_usize));
    Ok(())
}

#[test]
fn explaining_and_verifying() -> Result<(), Error> {
    let instance = load()?;
    let explainer: Explainer<'_> = instance.explainer(Semantics::Mpv)?;
    let censor: &Censor<'_> = explainer.censor();
    assert_eq!(censor.hidden().count(), 7);
    let explanation: Explanation = explainer.explain(":ann a :Minor")?;
    assert_eq!(explanation.status(), Status::Hidden);
    assert!(written(|out| explanation.write_json(out)).starts_with(r#"{"version":1,"#));
    assert!(written(|out| explainer.write_report(out)).starts_with("<!DOCTYPE html>"));

    let verification: Verification = instance.verify(1_usize)?;
    let rules: Vec<&str> = verification.violated_rules().collect();
    assert!(!verification.is_satisfied() && rules.contains(&"no-diagnoses-of-minors"));
    assert!(written(|out| verification.write_json(out)).starts_with(r#"{"version":1,"#));
    Ok(())
}

#[test]
fn querying() -> Result<(), Error> {
    let (instance, minor) = (load()?, "{ ?x a <http://example.org/hospital#Minor> }");
    let query = |form| Query::parse(Input::text("q.rq", format!("{form} WHERE {minor}")));
    let answers: Answers = instance.query(&query("SELECT ?x")?, Semantics::Ampv)?;
    let (variables, rows): (&[Variable], Vec<Vec<Option<&Term>>>) =
        (answers.variables(), answers.rows().collect());
    assert_eq!((variables.len(), rows.len(), answers.warnings()), (1, 1, Vec::<Warning>::new()));
    assert!(written(|out| answers.write(ResultFormat::Csv, out)).contains("#ben"));

    let censor = instance.censor(Semantics::Mpv)?;
    assert_eq!(censor.query(&query("ASK")?)?.boolean(), Some(true));
    assert_eq!(censor.query(&query("CONSTRUCT")?)?.triples().collect::<Vec<&Triple>>().len(), 1);
    Ok(())
}

#[test]
fn streaming() -> Result<(), Error> {
    let mut stream: Stream = load()?.into_stream(Semantics::Mpv)?;
    let triple: Triple = "<x:a> <x:p> <x:b> .".parse().unwrap();
    let quad = triple.clone().in_graph(GraphName::DefaultGraph);
    let mut transaction = Transaction::new();
    let _: &mut Transaction =
        transaction.add_quad(&quad).delete(&triple).delete_quad(&quad).add(&triple);
    let delta: Delta = stream.apply(&transaction)?;
    let changes: (&[Triple], &[Triple]) = (delta.added(), delta.removed());
    assert_eq!(changes, (&[triple][..], &[][..]));
    assert_eq!(stream.published().collect::<Vec<Triple>>().len(), 18);
    assert_eq!(written(|out| stream.write_published(out)).lines().count(), 18);
    assert_eq!(stream.take_warnings(), Vec::<Warning>::new());
    Ok(())
}
