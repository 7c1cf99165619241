//! Random programs that use the whole language, and that end.

use fastrand::Rng;
use itertools::Itertools;

/// Words run from 1 to this, so that joins often match.
pub const LAST_WORD: u32 = 4;
pub const INPUTS: [(&str, usize); 3] = [("node", 1), ("edge", 2), ("triple", 3)];

const DECLARATIONS: &str = "
    .input node(term). .input triple(term, term, term). .type bag = 3 term.
    .table successor(term, term). successor(1, 2). successor(2, 3). successor(3, 4).\n";

#[derive(Clone)]
pub struct Declared {
    pub name: String,
    pub width: usize,
}

pub struct Generator {
    rng: Rng,
    pub text: String,
    /// The relations that are complete, and so can be negated.
    pub relations: Vec<Declared>,
    tables: Vec<Declared>,
    names: usize,
}

impl Generator {
    pub fn program(seed: u64) -> Self {
        let relations = INPUTS.map(|(name, width)| Declared { name: name.to_owned(), width });
        let mut this = Self {
            rng: Rng::with_seed(seed),
            text: DECLARATIONS.into(),
            relations: relations.into(),
            tables: Vec::new(),
            names: 0,
        };
        [1, 2, 2, 3].into_iter().for_each(|width| this.table(width));
        for _ in 0..this.rng.u8(2..6) {
            match this.rng.u8(..10) {
                0..4 => this.plain(),
                4..6 => this.recursion(),
                6..8 => this.rounds(),
                8 => this.part_of_a_whole(),
                _ => this.sets(),
            }
        }
        this
    }

    fn table(&mut self, width: usize) {
        let table = self.declare("table", width);
        for _ in 0..self.rng.usize(..3 * width + 1) {
            let row = (0..width).map(|_| self.rng.u32(1..=LAST_WORD)).join(", ");
            self.text += &format!("{}({row}).\n", table.name);
        }
        self.tables.push(table);
    }

    fn plain(&mut self) {
        let head = self.derived();
        for _ in 0..self.rng.u8(1..4) {
            self.rule("", &head, None, &[]);
        }
        self.relations.push(head);
    }

    fn recursion(&mut self) {
        let heads = (0..self.rng.u8(1..3)).map(|_| self.derived()).collect_vec();
        for (head, other) in heads.iter().zip(heads.iter().rev()) {
            self.rule("", head, None, &[]);
            self.rule("", head, Some(other), &heads);
        }
        self.relations.extend(heads);
    }

    /// Rounds in which `cut` only grows, while what reads its negation shrinks.
    fn rounds(&mut self) {
        let whole = self.derived();
        self.rule("", &whole, None, &[]);
        self.rule("", &whole, None, &[]);
        let (cut, kept) = (self.declare("view", whole.width), self.declare("view", whole.width));
        let [whole_row, cut_row, kept_row] = [&whole, &cut, &kept].map(all_columns);
        self.text +=
            &format!("{kept_row} :- {whole_row}, !{cut_row}.\nnext {cut_row} :- {cut_row}.\n");
        let support = self.derived();
        self.rule("", &support, Some(&kept), &[]);
        if self.rng.bool() {
            self.rule("", &support, Some(&support), std::slice::from_ref(&kept));
        }
        let bound = (0..whole.width).map(|column| format!("V{column}")).collect_vec();
        let unsupported = self.atom(&support, &bound, false);
        if whole.width > 0 && self.rng.u8(..3) > 0 {
            // A row needs one with the word before its own, so each round takes the next word.
            let follower = self.declare("view", 1).name;
            let others = bound[1..].iter().map(|other| format!(", node({other})")).join("");
            self.text += &format!(
                "{whole_row} :- node(V0){others}.
                {follower}(W) :- {kept_row}, successor(V0, W).
                next {cut_row} :- {whole_row}, !{follower}(V0), !{unsupported}.\n"
            );
        } else {
            self.text += &format!("next {cut_row} :- {whole_row}, !{unsupported}.\n");
        }
        if self.rng.bool() {
            self.text += &format!(".within {} {}.\n", cut.name, whole.name);
        } else {
            self.rule("next ", &cut, Some(&support), &[]);
        }
        self.relations.extend([whole, cut, kept, support]);
    }

    fn part_of_a_whole(&mut self) {
        let width = self.rng.usize(1..5);
        let [whole, part, rest] =
            ["stored", "stored", "view"].map(|kind| self.declare(kind, width));
        self.rule("", &whole, None, &[]);
        let bound = (0..width).map(|column| format!("V{column}")).collect_vec();
        let other = self.rng.choice(&self.relations).unwrap().clone();
        let test = self.atom(&other, &bound, false);
        let [whole_row, part_row, rest_row] = [&whole, &part, &rest].map(all_columns);
        self.text += &format!("{part_row} :- {whole_row}, {test}.\n");
        self.text += &format!("{rest_row} :- {whole_row}, !{part_row}.\n");
        self.text += &format!(".within {} {}.\n", part.name, whole.name);
        self.relations.extend([whole, part, rest]);
    }

    fn sets(&mut self) {
        let (source, head) = (self.declare("view", 3), self.declare("view", 2));
        self.rule("", &source, None, &[]);
        let negation = if self.rng.bool() { "!" } else { "" };
        let (source, name) = (source.name, &head.name);
        self.text += &format!(
            ".view {name}_bags(bag).
            {name}_bags(S) :- {source}(A, B, C), set(S, A, B, C).
            {name}(A, B) :- {name}_bags(S), subset(P, S), {negation}{name}_bags(P), member(A, P), member(B, S).\n"
        );
        self.relations.push(head);
    }

    fn derived(&mut self) -> Declared {
        let kind = if self.rng.u8(..3) == 0 { "stored" } else { "view" };
        let width = self.rng.choice([0, 1, 1, 2, 2, 2, 3, 3, 4, 5]).unwrap();
        let relation = self.declare(kind, width);
        if self.rng.u8(..6) == 0 {
            self.text += &format!(".rare {}.\n", relation.name);
        }
        relation
    }

    fn declare(&mut self, kind: &str, width: usize) -> Declared {
        self.names += 1;
        let name = format!("r{}", self.names);
        self.text += &format!(".{kind} {name}({}).\n", vec!["term"; width].join(", "));
        Declared { name, width }
    }

    /// A rule that reads `first`, and perhaps some of `incomplete`, which it may not negate.
    fn rule(
        &mut self,
        next: &str,
        head: &Declared,
        first: Option<&Declared>,
        incomplete: &[Declared],
    ) {
        let pool = ["A", "B", "C", "D", "E"].map(String::from);
        let readable = [&self.relations[..], incomplete].concat();
        let mut read = Vec::from_iter(first.cloned());
        for _ in 0..self.rng.choice([0, 1, 1, 1, 1, 2, 2, 2, 3]).unwrap() {
            read.push(self.rng.choice(&readable).unwrap().clone());
        }
        for _ in 0..self.rng.choice([0, 0, 1, 2]).unwrap() {
            read.push(self.rng.choice(&self.tables).unwrap().clone());
        }
        let mut body = read.iter().map(|relation| self.atom(relation, &pool, false)).collect_vec();
        let mut bound = pool.into_iter().filter(|name| body.concat().contains(name)).collect_vec();
        for result in 0..self.rng.u8(..3) {
            let [a, b] = [(); 2].map(|()| self.argument(&bound, true));
            body.push(match self.rng.u8(..7) {
                0 => format!("{a} != {b}"),
                1 => format!("{}even({a})", if self.rng.bool() { "!" } else { "" }),
                2 => format!("mix({a}, {b}, {})", bound.push_mut(format!("M{result}"))),
                3 => format!("mix({a}, {b}, {})", self.argument(&bound, true)),
                4 => {
                    let table = self.rng.choice(&self.tables[..3]).unwrap().clone();
                    format!("!{}", self.atom(&table, &bound, true))
                }
                _ => {
                    let negated = self.rng.choice(&self.relations).unwrap().clone();
                    format!("!{}", self.atom(&negated, &bound, false))
                }
            });
        }
        self.rng.shuffle(&mut body);
        let (head, neck) =
            (self.atom(head, &bound, true), if body.is_empty() { "" } else { " :- " });
        self.text += &format!("{next}{head}{neck}{}.\n", body.join(", "));
    }

    fn atom(&mut self, relation: &Declared, variables: &[String], is_bound: bool) -> String {
        let args = (0..relation.width).map(|_| self.argument(variables, is_bound)).join(", ");
        format!("{}({args})", relation.name)
    }

    fn argument(&mut self, variables: &[String], is_bound: bool) -> String {
        match (self.rng.u8(..10), self.rng.choice(variables)) {
            (0, _) if !is_bound => "_".to_owned(),
            (1, _) | (_, None) => self.rng.u32(1..=LAST_WORD).to_string(),
            (_, Some(variable)) => variable.clone(),
        }
    }
}

fn all_columns(relation: &Declared) -> String {
    format!("{}({})", relation.name, (0..relation.width).map(|at| format!("V{at}")).join(", "))
}
