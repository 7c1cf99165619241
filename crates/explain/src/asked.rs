//! The facts that a user asks about.

use foldhash::HashSet;
use tacita_censor::Censor;
use tacita_diagnostic::{Result, Source};
use tacita_logic::{Arg, Fact};

/// What a text asks about.
pub enum Asked {
    /// It has no variable.
    Fact(Fact),
    /// The hidden facts that match it and then the published ones, each group in output order.
    Matches(Vec<Fact>),
}

impl Asked {
    /// The facts to explain.
    pub fn into_facts(self) -> Vec<Fact> {
        match self {
            Self::Fact(fact) => vec![fact],
            Self::Matches(facts) => facts,
        }
    }
}

/// Reads `S P O`, with the prefixes of an instance and the labels of its outputs. Messages call the
/// text by `name`.
pub fn asked_facts(censor: &Censor<'_>, name: &str, text: &str) -> Result<Asked> {
    let instance = censor.instance;
    if text.contains("_:") {
        // This makes up the labels that `--hidden` has.
        censor.sorted_hidden();
    }
    let source = Source::new(name, text);
    let pattern =
        tacita_policy::parse_triple(&source, &instance.prefixes, &mut instance.terms.write())?;
    if let [Arg::Constant(subject), Arg::Constant(property), Arg::Constant(object)] = pattern {
        return Ok(Asked::Fact(Fact::new(subject, property, object)));
    }
    let matches = |fact: &Fact| {
        let pairs = pattern.into_iter().zip(fact.terms().map(|term| instance.terms.value(term)));
        pairs.clone().all(|(arg, term)| match arg {
            Arg::Constant(constant) => instance.terms.value(constant) == term,
            Arg::Variable(_) => pairs.clone().all(|other| other.0 != arg || other.1 == term),
        })
    };
    let hidden: Vec<_> = censor.sorted_hidden().iter().filter(matches).collect();
    let mut published: Vec<_> = if instance.settings.release {
        // The policy's names are the old ones, which only the data has.
        let asserted = instance.censored_facts();
        asserted.chain(censor.replaced().map(|one| one.new)).filter(matches).collect()
    } else {
        censor.published.iter().filter(matches).collect()
    };
    let known: HashSet<_> = hidden.iter().copied().collect();
    published.retain(|fact| !known.contains(fact));
    instance.terms.read().sort_facts(&mut published);
    Ok(Asked::Matches([hidden, published].concat()))
}
