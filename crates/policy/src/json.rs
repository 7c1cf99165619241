//! The JSON form: one rule, an array of rules, or an object with `prefixes` and `rules`.
//!
//! Values stay raw slices of the file until they are needed, which keeps their positions.

use std::fmt;
use std::sync::Arc;

use foldhash::HashSet;
use oxiri::Iri;
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;
use tacita_diagnostic::{Diagnostic, Place, Result, Source};
use tacita_rdf::{Dictionary, Prefixes};

use crate::assembly::{Blocks, Rules};
use crate::builder::Variables;
use crate::reader::Reader;
use crate::text::Text;
use crate::{Filters, Policy, query};

const RULE_SHAPE: &str =
    r#"a rule is {"name": "…", "body": "Q(x) :- :Minor(x).", "head": "false"}"#;
const POLICY_SHAPE: &str = r#"a policy is {"prefixes": {"": "http://…"}, "rules": […]}"#;

pub fn parse(
    source: &Arc<Source>,
    default_namespace: Option<&str>,
    dictionary: &mut Dictionary,
) -> Result<Policy> {
    let root = Json::root(source)?;
    let (declared, items) = root.parts()?;
    let mut prefixes = Prefixes::default();
    if let Some(declared) = declared {
        for member in declared.members(POLICY_SHAPE)? {
            prefixes.insert(member.prefix()?, &member.value.namespace()?);
        }
    } else if let Some(namespace) = default_namespace {
        prefixes.insert("", namespace);
    }
    let mut rules = Rules::default();
    for item in items {
        rule(item, &mut rules, &mut prefixes, dictionary)?;
    }
    Ok(Policy { rules: rules.rules, spans: rules.spans, prefixes, filters: Filters::default() })
}

fn rule(
    item: Json,
    rules: &mut Rules,
    prefixes: &mut Prefixes,
    dictionary: &mut Dictionary,
) -> Result<()> {
    let [name, body, head] = item.fields(["name", "body", "head"], RULE_SHAPE)?;
    let body = body.ok_or_else(|| item.refuse("this rule has no \"body\"", RULE_SHAPE))?;
    let head = head.ok_or_else(|| {
        item.refuse("this rule has no \"head\"", r#"to hide every match, add "head": "false""#)
    })?;
    let place = name.unwrap_or(body).place();
    let name = match name {
        Some(name) => name.string(RULE_SHAPE)?,
        None => format!("rule-{}", rules.rules.len() + 1),
    };
    let declare = |prefix: &str| {
        format!(r#"declare it: {{"prefixes": {{"{prefix}": "http://…"}}, "rules": […]}}"#)
    };
    let mut variables = Variables::default();
    let (body, head) = (body.text()?, head.text()?);
    let body = query::body(Reader::new(&body, prefixes, dictionary, declare), &mut variables)?;
    let head = query::head(Reader::new(&head, prefixes, dictionary, declare), &mut variables)?;
    let blocks = Blocks { bodies: vec![body], heads: Vec::from_iter(head), ..Blocks::default() };
    rules.push(name, [item.place(), place], variables, blocks)
}

/// A well-formed JSON value in a file.
#[derive(Clone, Copy)]
struct Json<'a> {
    source: &'a Arc<Source>,
    raw: &'a str,
}

struct Member<'a> {
    name: String,
    key: Json<'a>,
    value: Json<'a>,
}

impl Member<'_> {
    fn prefix(&self) -> Result<&str> {
        if self.name.contains(':') {
            return Err(self.key.refuse("a prefix is declared without its colon", POLICY_SHAPE));
        }
        Ok(&self.name)
    }
}

impl<'a> Json<'a> {
    fn root(source: &'a Arc<Source>) -> Result<Self> {
        let raw: &RawValue = serde_json::from_str(&source.text).map_err(|error| {
            let lines = source.text.split_inclusive('\n').take(error.line().saturating_sub(1));
            let end = lines.map(str::len).sum::<usize>() + error.column();
            let message = error.to_string();
            let cause = message.split(" at line ").next().unwrap_or_default();
            Diagnostic::refused(format!("invalid JSON: {cause}"))
                .at(source.place(end.saturating_sub(1)..end))
                .remedy(POLICY_SHAPE)
        })?;
        Ok(Self { source, raw: raw.get() })
    }

    /// The prefixes and the rules of a whole policy.
    fn parts(self) -> Result<(Option<Self>, Vec<Self>)> {
        if self.raw.starts_with('[') {
            return Ok((None, self.items()?));
        }
        let keys = ["prefixes", "rules"];
        if !self.members(POLICY_SHAPE)?.iter().any(|member| keys.contains(&member.name.as_str())) {
            return Ok((None, vec![self]));
        }
        let [prefixes, rules] = self.fields(keys, POLICY_SHAPE)?;
        Ok((prefixes, rules.map(Self::items).transpose()?.unwrap_or_default()))
    }

    fn items(self) -> Result<Vec<Self>> {
        let items: Vec<&RawValue> = self.decode("an array of rules", POLICY_SHAPE)?;
        Ok(items.into_iter().map(|item| self.child(item)).collect())
    }

    fn members(self, remedy: &str) -> Result<Vec<Member<'a>>> {
        let Entries(entries) = self.decode("an object", remedy)?;
        let mut seen = HashSet::default();
        let member = |(key, value)| {
            let (key, value) = (self.child(key), self.child(value));
            let name = key.string(remedy)?;
            if !seen.insert(name.clone()) {
                let message = format!("the key {name:?} is given twice");
                return Err(key.refuse(&message, "keep one of the two"));
            }
            Ok(Member { name, key, value })
        };
        entries.into_iter().map(member).collect()
    }

    /// The values of an object that has no other keys than these.
    fn fields<const N: usize>(self, keys: [&str; N], remedy: &str) -> Result<[Option<Self>; N]> {
        let mut values = [None; N];
        for Member { name, key, value } in self.members(remedy)? {
            let index = keys.iter().position(|known| *known == name);
            let index =
                index.ok_or_else(|| key.refuse(&format!("unknown key {name:?}"), remedy))?;
            values[index] = Some(value);
        }
        Ok(values)
    }

    fn string(self, remedy: &str) -> Result<String> {
        self.decode("a string of Unicode text", remedy)
    }

    fn namespace(self) -> Result<String> {
        Iri::parse(self.string(POLICY_SHAPE)?).map(Iri::into_inner).map_err(|error| {
            self.refuse(
                &format!("invalid IRI: {error}"),
                "write an absolute IRI, without <brackets>",
            )
        })
    }

    fn text(self) -> Result<Text<'a>> {
        Ok(Text::json_string(self.source, self.offset(), self.string(RULE_SHAPE)?))
    }

    fn decode<T: Deserialize<'a>>(self, expected: &str, remedy: &str) -> Result<T> {
        serde_json::from_str(self.raw)
            .map_err(|_| self.refuse(&format!("expected {expected}"), remedy))
    }

    fn child(self, raw: &'a RawValue) -> Self {
        Self { source: self.source, raw: raw.get() }
    }

    fn offset(self) -> usize {
        self.raw.as_ptr().addr() - self.source.text.as_ptr().addr()
    }

    fn place(self) -> Place {
        self.source.place(self.offset()..self.offset() + self.raw.len())
    }

    fn refuse(self, message: &str, remedy: &str) -> Diagnostic {
        Diagnostic::refused(message).at(self.place()).remedy(remedy)
    }
}

/// The entries of an object, repeated keys included: a map would keep only the last of them.
struct Entries<'a>(Vec<(&'a RawValue, &'a RawValue)>);

impl<'a> Deserialize<'a> for Entries<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Entries<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(mut self, mut map: M) -> std::result::Result<Self, M::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}
