//! The entities that an XML document declares, expanded within a budget.

use foldhash::HashMap;
use memchr::{memchr, memmem};

use crate::read::fault::Fault;

/// Entities may add this much to any document, and [`GROWTH`] times its size on top.
const ALLOWANCE: usize = 16 << 20;
const GROWTH: usize = 10;

pub(super) struct Entities {
    /// Fully expanded, and escaped so as to stand in text and in attributes alike.
    values: HashMap<Vec<u8>, Vec<u8>>,
    budget: usize,
}

impl Default for Entities {
    fn default() -> Self {
        Self { values: HashMap::default(), budget: ALLOWANCE }
    }
}

impl Entities {
    /// Takes in the declarations of a `DOCTYPE`. Nothing outside the file is ever read.
    pub fn declare(&mut self, mut doctype: &[u8]) -> Result<(), Fault> {
        while let Some(at) = memmem::find(doctype, b"<!") {
            doctype = &doctype[at + 2..];
            if let Some(comment) = doctype.strip_prefix(b"--") {
                doctype = memmem::find(comment, b"-->").map_or(&[], |end| &comment[end..]);
            } else if let Some(declaration) = doctype.strip_prefix(b"ENTITY") {
                doctype = self.declare_one(declaration.trim_ascii_start())?;
            } else if doctype.starts_with(b"ATTLIST") {
                return Err(Fault::syntax("attribute lists in a DOCTYPE are not supported"));
            }
        }
        Ok(())
    }

    fn declare_one<'a>(&mut self, declaration: &'a [u8]) -> Result<&'a [u8], Fault> {
        let length = declaration.iter().take_while(|byte| !byte.is_ascii_whitespace()).count();
        let (name, rest) = declaration.split_at(length);
        let unsupported = || {
            let name = String::from_utf8_lossy(name);
            Fault::syntax(format!("the entity {name} is not plain text within the file"))
        };
        let [quote @ (b'"' | b'\''), rest @ ..] = rest.trim_ascii_start() else {
            return Err(unsupported());
        };
        let (value, rest) = rest.split_at(memchr(*quote, rest).ok_or_else(unsupported)?);
        if value.contains(&b'<') {
            return Err(unsupported());
        }
        let escaped = String::from_utf8(value.to_vec()).map_err(|_| unsupported())?;
        let escaped = escaped.replace('"', "&quot;").replace('\'', "&apos;");
        let mut expanded = Vec::new();
        self.expand(escaped.as_bytes(), &mut expanded)?;
        self.values.entry(name.to_vec()).or_insert(expanded);
        Ok(rest)
    }

    /// Appends `text` with the declared entities replaced. Other references stay as they are.
    pub fn expand(&mut self, text: &[u8], expanded: &mut Vec<u8>) -> Result<(), Fault> {
        self.budget = self.budget.saturating_add(text.len().saturating_mul(GROWTH));
        let mut parts = text.split(|byte| *byte == b'&');
        expanded.extend_from_slice(parts.next().unwrap_or_default());
        for part in parts {
            let entity = memchr(b';', part)
                .and_then(|end| Some((self.values.get(&part[..end])?, &part[end + 1..])));
            let Some((value, rest)) = entity else {
                expanded.push(b'&');
                expanded.extend_from_slice(part);
                continue;
            };
            self.budget = self.budget.checked_sub(value.len()).ok_or_else(|| {
                Fault::syntax(format!(
                    "XML entities expand past the limit of {} MiB plus {GROWTH} times the file",
                    ALLOWANCE >> 20
                ))
            })?;
            expanded.extend_from_slice(value);
            expanded.extend_from_slice(rest);
        }
        Ok(())
    }
}
