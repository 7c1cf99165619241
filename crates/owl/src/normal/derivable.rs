//! Bounds what a reader could conclude from an axiom that cannot be applied.
//!
//! Too large a bound costs a refusal, and too small a one a leak. So there is none for an axiom
//! that can be read backwards, or that concludes an equality or another axiom.

use itertools::Itertools;
use tacita_logic::{Predicate, Role, Term};

use crate::expression::{Class, Form};
use crate::files::Files;
use crate::word::Word;

/// The classes and properties that the axiom could give facts, unless it could give any.
pub(super) fn derivable(form: &Form, files: &Files) -> Option<Vec<Predicate>> {
    let mut conclusions = Conclusions { files, found: Vec::new() };
    match form {
        Form::SubClass(narrow, broad) => conclusions.inclusion(narrow, broad)?,
        Form::EquivalentClasses(one, other) => {
            conclusions.inclusion(one, other)?;
            conclusions.inclusion(other, one)?;
        }
        Form::SubRole(_, broad) | Form::Chain(_, broad) => conclusions.role(*broad)?,
        _ => return None,
    }
    Some(conclusions.found.into_iter().unique().collect())
}

/// Whether only facts that are there can put a term in the class. Otherwise an inclusion with it
/// on the left also says something of the names inside it.
fn is_positive(class: &Class) -> bool {
    match class {
        Class::Not(_) | Class::Only(..) | Class::AtMost(..) | Class::AtLeast(2.., ..) => false,
        Class::And(members) | Class::Or(members) => members.iter().all(is_positive),
        Class::AtLeast(_, _, filler) => is_positive(filler),
        _ => true,
    }
}

struct Conclusions<'a> {
    files: &'a Files<'a>,
    found: Vec<Predicate>,
}

impl Conclusions<'_> {
    fn inclusion(&mut self, narrow: &Class, broad: &Class) -> Option<()> {
        if is_positive(narrow) { self.class(broad) } else { None }
    }

    fn class(&mut self, class: &Class) -> Option<()> {
        match class {
            Class::Thing | Class::Datatype(_) => {}
            Class::Named(name) => self.found.push(Predicate::Class(*name)),
            Class::Reserved(name) if matches!(self.files.word(*name), Word::Declares(_)) => {}
            Class::And(members) | Class::Or(members) => {
                members.iter().try_for_each(|member| self.class(member))?;
            }
            Class::OneOf(values) if values.iter().all(|value| value.is_literal()) => {}
            Class::AtLeast(_, role, filler) | Class::Only(role, filler) => {
                self.role(*role)?;
                self.class(filler)?;
            }
            Class::Value(role, _) | Class::Itself(role) => self.role(*role)?,
            Class::Nothing => self.found.push(Predicate::Class(Term::NOTHING)),
            Class::Not(inner) if matches!(**inner, Class::Named(_)) => {
                self.class(&Class::Nothing)?;
            }
            Class::Reserved(_) | Class::Not(_) | Class::OneOf(_) | Class::AtMost(..) => {
                return None;
            }
        }
        Some(())
    }

    fn role(&mut self, role: Role) -> Option<()> {
        let word = self.files.word(role.property);
        matches!(word, Word::Plain | Word::Annotation)
            .then(|| self.found.push(Predicate::Property(role.property)))
    }
}
