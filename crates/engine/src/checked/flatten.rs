//! Checks the types in a rule, and flattens its values into single words.

use foldhash::HashMap;

use super::flat::{FlatAtom, FlatLiteral, FlatRule, Names, Word};
use crate::program::{Atom, Expr, Literal, Program, Relation, RelationKind};

type Flattened<T> = Result<T, String>;

/// The words in a value of a type.
fn type_width(program: &Program, name: &str) -> Flattened<usize> {
    let (mut name, mut width) = (name, 1);
    for _ in 0..=program.types.len() {
        match program.types.get(name) {
            Some(definition) => (name, width) = (&definition.element, width * definition.count),
            None if name == "term" || name == "number" => return Ok(width),
            None => return Err(format!("the type {name} is not declared")),
        }
    }
    Err(format!("the type {name} contains itself"))
}

/// The words in a row of a relation.
pub(super) fn row_width(program: &Program, relation: &Relation) -> Flattened<usize> {
    relation.columns.iter().map(|column| type_width(program, column)).sum()
}

/// Flattens the rule at a position of the program.
pub(super) fn flatten(
    program: &Program,
    position: usize,
    names: &mut Names,
) -> Flattened<FlatRule> {
    let rule = &program.rules[position];
    let mut scope = Scope { program, variables: HashMap::default(), next_word: 0 };
    let (head, mut body) = (scope.atom(&rule.head)?, Vec::new());
    if !program.relations[head.relation].kind.is_derived() {
        return Err(format!("{} is no derived relation", rule.head.relation));
    }
    // The operations on sets take their types from the variables, so they come after the atoms.
    let mut set_operations = Vec::new();
    for literal in &rule.body {
        match literal {
            Literal::Holds(atom) if ["set", "member", "subset"].contains(&&*atom.relation) => {
                set_operations.push(atom);
            }
            Literal::Holds(atom) => body.push(scope.literal(atom, true, names)?),
            Literal::Fails(atom) => body.push(scope.literal(atom, false, names)?),
            Literal::Differs(left, right) => {
                let (left, right) = (scope.words(left, "term")?, scope.words(right, "term")?);
                body.push(FlatLiteral::Differs(left[0], right[0]));
            }
        }
    }
    for atom in set_operations {
        body.push(scope.set_operation(atom)?);
    }
    let limit = rule.limit.clone().map(|name| names.limits.insert_full(name).0 as u32);
    let flat = FlatRule { position, is_next: rule.is_next, limit, head, body };
    if flat.is_range_restricted() { Ok(flat) } else { Err("a variable is not bound".to_owned()) }
}

struct Scope<'a> {
    program: &'a Program,
    variables: HashMap<&'a str, (&'a str, Vec<Word>)>,
    next_word: u32,
}

impl<'a> Scope<'a> {
    fn atom(&mut self, atom: &'a Atom) -> Flattened<FlatAtom> {
        let name = &atom.relation;
        let declared = self.program.relations.get_full(name);
        let (relation, _, declared) = declared.ok_or_else(|| format!("{name} is not declared"))?;
        if declared.columns.len() != atom.args.len() {
            return Err(format!("{name} has {} columns", declared.columns.len()));
        }
        let mut words = Vec::new();
        for (arg, column) in atom.args.iter().zip(&declared.columns) {
            words.extend(self.words(arg, column)?);
        }
        Ok(FlatAtom { relation, words })
    }

    fn literal(
        &mut self,
        atom: &'a Atom,
        is_positive: bool,
        names: &mut Names,
    ) -> Flattened<FlatLiteral> {
        let mut function = || names.functions.insert_full(atom.relation.clone()).0;
        let mut atom = self.atom(atom)?;
        Ok(match self.program.relations[atom.relation].kind {
            RelationKind::Test => {
                FlatLiteral::Test { function: function(), args: atom.words, is_positive }
            }
            RelationKind::Function => {
                let result = atom.words.pop().filter(|_| is_positive);
                let result = result.ok_or("a function has a result, and cannot be negated")?;
                FlatLiteral::Function { function: function(), args: atom.words, result }
            }
            _ => FlatLiteral::Atom { atom, is_positive },
        })
    }

    fn set_operation(&mut self, atom: &'a Atom) -> Flattened<FlatLiteral> {
        let is_set = atom.relation == "set";
        let set_type = match atom.args.get(usize::from(!is_set)) {
            Some(Expr::Variable(name)) => self.variables.get(name.as_str()).map(|known| known.0),
            _ => None,
        };
        let typed = set_type.and_then(|name| Some((name, self.program.types.get(name)?)));
        let (set_type, definition) = typed.ok_or("a set must be a variable of a declared type")?;
        let element = type_width(self.program, &definition.element)?;
        match (atom.relation.as_str(), atom.args.as_slice()) {
            ("set", [set, listed @ ..]) if listed.len() <= definition.count => {
                let mut members = Vec::new();
                for member in listed {
                    members.extend(self.words(member, &definition.element)?);
                }
                Ok(FlatLiteral::MakeSet { members, element, set: self.words(set, set_type)? })
            }
            ("member", [member, set]) => Ok(FlatLiteral::Member {
                set: self.words(set, set_type)?,
                member: self.words(member, &definition.element)?,
            }),
            ("subset", [subset, set]) if definition.count < u32::BITS as usize => {
                let (set, subset) = (self.words(set, set_type)?, self.words(subset, set_type)?);
                Ok(FlatLiteral::Subset { set, element, subset })
            }
            (name, _) => Err(format!("the arguments of {name} do not fit {set_type}")),
        }
    }

    fn words(&mut self, expr: &'a Expr, column: &'a str) -> Flattened<Vec<Word>> {
        let width = type_width(self.program, column)?;
        let words = match expr {
            Expr::Any => self.fresh(width),
            Expr::Number(word) | Expr::Symbol(word) => vec![Word::Constant(*word)],
            Expr::Variable(name) => match self.variables.get(name.as_str()) {
                Some((_, words)) => words.clone(),
                None => {
                    let words = self.fresh(width);
                    self.variables.insert(name, (column, words.clone()));
                    words
                }
            },
            Expr::Tuple(items) => {
                let mut words = Vec::new();
                for item in items {
                    words.extend(self.words(item, "term")?);
                }
                words.resize(width.max(words.len()), Word::Constant(0));
                words
            }
        };
        if words.len() == width { Ok(words) } else { Err(format!("{expr:?} is no {column}")) }
    }

    fn fresh(&mut self, width: usize) -> Vec<Word> {
        let first = self.next_word;
        self.next_word += width as u32;
        (first..self.next_word).map(Word::Variable).collect()
    }
}
