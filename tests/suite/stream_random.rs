//! Streams against the oracle, on seeded random instances and transactions.

use std::collections::BTreeSet;
use std::fs;

use tacita::oxrdf::Triple;
use tacita::{Engine, ErrorKind, Stream};
use tacita_oracle::{Change, Features, Instance, Refusal, Transaction, ntriples};

use crate::random::Variant;
use crate::support::{loader, read, seed_count, seeds, semantics, tacita};

/// A random stream, and what the oracle says of it.
struct History {
    instance: Instance,
    variant: Variant,
    initial: String,
    /// Each transaction with what is published after it, unless it is inconsistent.
    steps: Vec<(Transaction, Option<String>)>,
}

impl History {
    fn new(seed: u64, features: Features, length: usize) -> Option<Self> {
        let (instance, variant) = Variant::drawn(seed, features);
        let censor = |instance: &Instance| {
            variant.model(instance).censor(variant.options).map(|out| ntriples(&out.published))
        };
        let initial = censor(&instance).ok()?;
        let (mut rng, mut current) = (fastrand::Rng::with_seed(seed), instance.clone());
        let mut steps: Vec<(Transaction, Option<String>)> = Vec::new();
        while steps.len() < length && variant.model(&current).closure().len() < 90 {
            // Few random transactions are inconsistent, so those that were are tried again.
            let again = steps.iter().rfind(|step| step.1.is_none()).filter(|_| rng.u8(..4) == 0);
            let transaction =
                again.map_or_else(|| current.random_transaction(&mut rng), |step| step.0.clone());
            let next = current.with_facts(transaction.applied_to(&current.facts));
            let published = censor(&next).inspect_err(|e| assert_eq!(*e, Refusal::Inconsistent));
            if published.is_ok() {
                current = next;
            }
            steps.push((transaction, published.ok()));
        }
        Some(Self { instance, variant, initial, steps })
    }

    fn patch(&self) -> String {
        self.steps.iter().map(|(transaction, _)| transaction.patch()).collect()
    }
}

/// The block that leads from one output to another.
pub fn block(before: &str, after: &str) -> String {
    let [before, after] = [before, after].map(|text| text.lines().collect::<BTreeSet<_>>());
    let removed = before.difference(&after).map(|line| format!("D {line}\n"));
    let added = after.difference(&before).map(|line| format!("A {line}\n"));
    wrap(removed.chain(added).collect())
}

fn wrap(rows: String) -> String {
    if rows.is_empty() { rows } else { format!("TX .\n{rows}TC .\n") }
}

pub fn apply(stream: &mut Stream, rows: &Transaction) -> Result<String, tacita::Error> {
    let mut transaction = tacita::Transaction::new();
    for change in &rows.0 {
        match change {
            Change::Add(fact) => transaction.add(&fact.to_string().parse::<Triple>().unwrap()),
            Change::Delete(fact) => {
                transaction.delete(&fact.to_string().parse::<Triple>().unwrap())
            }
        };
    }
    let delta = stream.apply(&transaction)?;
    let removed = delta.removed().iter().map(|triple| format!("D {triple} .\n"));
    Ok(wrap(removed.chain(delta.added().iter().map(|triple| format!("A {triple} .\n"))).collect()))
}

pub fn published(stream: &Stream) -> String {
    stream.published().map(|triple| format!("{triple} .\n")).collect()
}

pub fn one_by_one(features: Features, count: u64, length: usize) {
    let (mut changed, mut rejected) = (0, 0);
    for seed in seeds(count) {
        let Some(history) = History::new(seed, features, length) else { continue };
        let History { instance, variant, initial, steps } = &history;
        let context = |step| {
            format!(
                "seed {seed}, step {step}, {:?}\n{instance}\n{}",
                variant.options,
                history.patch()
            )
        };
        let mut loader = variant.apply(loader(instance)).workers(if seed % 7 == 0 { 4 } else { 1 });
        if seed % 11 == 10 {
            loader = loader.engine(Engine::Collections);
        }
        let stream = loader.load().unwrap().into_stream(semantics(variant.options.ampv));
        let mut stream = stream.unwrap_or_else(|error| {
            panic!(
                "{error}
{}",
                context(0)
            )
        });
        let mut before = initial;
        assert_eq!(published(&stream), *before, "{}", context(0));
        for (step, (transaction, after)) in (1..).zip(steps) {
            match (apply(&mut stream, transaction), after) {
                (Ok(delta), Some(after)) => {
                    assert_eq!(delta, block(before, after), "{}", context(step));
                    changed += u64::from(!delta.is_empty());
                    before = after;
                }
                (Err(error), None) => {
                    assert_eq!(error.kind(), ErrorKind::Refused);
                    assert!(error.to_string().contains("contradicts"), "{error}");
                    rejected += 1;
                }
                (actual, expected) => panic!("{expected:?}, but {actual:?}\n{}", context(step)),
            }
            assert_eq!(published(&stream), *before, "{}", context(step));
        }
    }
    assert!(changed > seed_count(count), "only {changed} transactions changed anything");
    assert!(rejected > 0 || !features.negative, "no transaction was inconsistent");
}

#[test]
fn owl_2_ql() {
    one_by_one(Features::QL, 20, 12);
}

#[test]
fn all_features() {
    one_by_one(Features::ALL, 30, 12);
}

#[test]
fn a_backlog_gives_the_deltas_of_one_by_one() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let mut rejected = 0;
    for seed in seeds(20) {
        let features = if seed % 4 == 0 { Features::QL } else { Features::ALL };
        let Some(history) = History::new(seed, features, 30) else { continue };
        let History { instance, variant: Variant { options }, initial, steps } = &history;
        fs::write(folder.join("o.ttl"), instance.ontology_turtle()).unwrap();
        fs::write(folder.join("p.policy"), instance.policy_text()).unwrap();
        fs::write(folder.join("d.nt"), instance.data_ntriples()).unwrap();
        fs::write(folder.join("u.rdfp"), history.patch()).unwrap();
        let mut arguments = "stream d.nt --ontology o.ttl --policy p.policy --updates u.rdfp \
                             --skip-rejected --initial i.nt -o f.nt --log log"
            .to_owned();
        for (flag, is_on) in [
            (" --semantics ampv", options.ampv),
            (" --asserted-only", options.asserted_only),
            (" --hide-contradictions", options.hide_contradictions),
            (" --workers 4", seed % 7 < 2),
            (" --workers 1", seed % 7 >= 2),
        ] {
            arguments.extend(is_on.then_some(flag));
        }
        let run = tacita(folder, &arguments);
        let context = format!("seed {seed}: {arguments}\n{}\n{instance}", run.stderr);
        assert_eq!(run.exit, 0, "{context}");

        let (mut deltas, mut before) = (String::new(), initial);
        let log = read(folder.join("log"));
        assert_eq!(log.lines().count(), steps.len());
        for ((_, after), line) in steps.iter().zip(log.lines()) {
            assert_eq!(line.contains("rejected"), after.is_none(), "{line}\n{context}");
            rejected += usize::from(after.is_none());
            let after = after.as_ref().unwrap_or(before);
            deltas += &block(before, after);
            before = after;
        }
        assert_eq!(run.stdout, deltas, "{context}");
        assert_eq!([&read(folder.join("i.nt")), &read(folder.join("f.nt"))], [initial, before]);
    }
    assert!(rejected > 2, "only {rejected} transactions were inconsistent");
}
