//! Checks the types in a rule, and flattens its values into single words.

use foldhash::HashMap;

use crate::program::{Atom, Expr, Literal, Program, RelationKind, Rule};

pub(super) type Checked<T> = Result<T, String>;

/// One word of an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Word {
    Variable(u32),
    Constant(u32),
}

/// A relation, by its position in the program, and the words of its arguments.
#[derive(Debug)]
pub(super) struct FlatAtom {
    pub relation: usize,
    pub words: Vec<Word>,
}

/// A literal that needs no state.
#[derive(Debug)]
pub(super) enum Linear {
    Differs(Word, Word),
    Table { atom: FlatAtom, is_wanted: bool },
    Test { atom: FlatAtom, is_wanted: bool },
    Function { relation: usize, args: Vec<Word>, result: Word },
    MakeSet { members: Vec<Word>, element: usize, set: Vec<Word> },
    Member { set: Vec<Word>, member: Vec<Word> },
    Subset { set: Vec<Word>, element: usize, subset: Vec<Word> },
}

#[derive(Debug, Default)]
pub(super) struct FlatRule {
    pub head: Vec<Word>,
    pub positive: Vec<FlatAtom>,
    pub negative: Vec<FlatAtom>,
    pub linear: Vec<Linear>,
    pub limit: Option<u32>,
}

pub(super) fn variables(words: &[Word]) -> impl Iterator<Item = u32> + '_ {
    words.iter().filter_map(|word| match word {
        Word::Variable(variable) => Some(*variable),
        Word::Constant(_) => None,
    })
}

impl Linear {
    pub fn words(&self) -> Vec<Word> {
        match self {
            Self::Differs(left, right) => vec![*left, *right],
            Self::Table { atom, .. } | Self::Test { atom, .. } => atom.words.clone(),
            Self::Function { args, result, .. } => [args.as_slice(), &[*result]].concat(),
            Self::MakeSet { members: other, set, .. }
            | Self::Member { set, member: other }
            | Self::Subset { set, subset: other, .. } => [set.as_slice(), other].concat(),
        }
    }
}

/// The words in a value of a type.
fn type_width(program: &Program, name: &str) -> Checked<usize> {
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
pub(super) fn row_width(program: &Program, relation: usize) -> Checked<usize> {
    program.relations[relation].columns.iter().map(|column| type_width(program, column)).sum()
}

pub(super) fn lower(program: &Program, rule: &Rule) -> Checked<FlatRule> {
    let mut scope = Scope { program, variables: HashMap::default(), next_word: 0 };
    let mut flat = FlatRule { limit: rule.limit, ..FlatRule::default() };
    flat.head = scope.atom(&rule.head)?.words;
    // Built-ins take their types from the variables, so they come after all the relations.
    let mut built_ins = Vec::new();
    for literal in &rule.body {
        let (atom, is_wanted) = match literal {
            Literal::Holds(atom) if ["set", "member", "subset"].contains(&&*atom.relation) => {
                built_ins.push(atom);
                continue;
            }
            Literal::Holds(atom) => (scope.atom(atom)?, true),
            Literal::Fails(atom) => (scope.atom(atom)?, false),
            Literal::Differs(left, right) => {
                let (left, right) = (scope.words(left, "term")?, scope.words(right, "term")?);
                flat.linear.push(Linear::Differs(left[0], right[0]));
                continue;
            }
        };
        match program.relations[atom.relation].kind {
            RelationKind::Table => flat.linear.push(Linear::Table { atom, is_wanted }),
            RelationKind::Test => flat.linear.push(Linear::Test { atom, is_wanted }),
            RelationKind::Function => {
                let FlatAtom { relation, words: mut args } = atom;
                let result = args.pop().filter(|_| is_wanted);
                let result = result.ok_or("a function has a result, and cannot be negated")?;
                flat.linear.push(Linear::Function { relation, args, result });
            }
            _ if is_wanted => flat.positive.push(atom),
            _ => flat.negative.push(atom),
        }
    }
    for atom in built_ins {
        flat.linear.push(scope.built_in(atom)?);
    }
    Ok(flat)
}

struct Scope<'a> {
    program: &'a Program,
    variables: HashMap<&'a str, (&'a str, Vec<Word>)>,
    next_word: u32,
}

impl<'a> Scope<'a> {
    fn atom(&mut self, atom: &'a Atom) -> Checked<FlatAtom> {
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

    fn built_in(&mut self, atom: &'a Atom) -> Checked<Linear> {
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
                Ok(Linear::MakeSet { members, element, set: self.words(set, set_type)? })
            }
            ("member", [member, set]) => Ok(Linear::Member {
                set: self.words(set, set_type)?,
                member: self.words(member, &definition.element)?,
            }),
            ("subset", [subset, set]) if definition.count < u32::BITS as usize => {
                let (set, subset) = (self.words(set, set_type)?, self.words(subset, set_type)?);
                Ok(Linear::Subset { set, element, subset })
            }
            (name, _) => Err(format!("the arguments of {name} do not fit {set_type}")),
        }
    }

    fn words(&mut self, expr: &'a Expr, column: &'a str) -> Checked<Vec<Word>> {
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
