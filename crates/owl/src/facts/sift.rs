//! The first pass, which takes out the triples that are schema by their own terms.

use foldhash::HashMap;
use tacita_diagnostic::Diagnostic;
use tacita_logic::{Fact, Term};
use tacita_rdf::Statement;

use crate::files::{Files, Origin, retain};
use crate::graph::{Graph, Triple, is_blank};
use crate::marks::{Mark, Marks};
use crate::repeats::Repeats;
use crate::report::Report;
use crate::verdict::{Verdict, key, verdict_by_word};
use crate::word::Word;

#[derive(Default)]
struct Sifter {
    words: HashMap<Term, Word>,
    triples: Vec<Triple>,
    misspelt: Repeats,
    reified: Option<(usize, Origin)>,
}

/// Moves the schema triples into a graph, and drops declarations of individuals and reified
/// statements. List cells and memberships in blank classes are copied, as they may be either.
pub(crate) fn sift(files: &mut Files, marks: &mut Marks, report: &mut Report) -> Graph {
    let mut sifter = Sifter::default();
    let dictionary = files.dictionary;
    for (document, content) in files.documents.iter_mut().enumerate() {
        let is_in_data = document >= files.ontology_count;
        retain(content, |&mut Statement { fact, line }| {
            let (term, is_fact) = key(fact);
            marks.has(term, is_fact) || {
                let word = *sifter.words.entry(term).or_insert_with(|| Word::of(term, dictionary));
                sifter.keeps(
                    Triple { fact, word, origin: Origin { document, line }, is_in_data },
                    marks,
                )
            }
        });
    }
    if let Some((count, origin)) = sifter.reified {
        report.reified(count, || files.place(origin));
    }
    sifter.misspelt.refuse(files, report, |fact| misspelling(fact, files));
    // Marked only now, since the pass skips the triples of a marked name.
    for (term, is_fact) in sifter.misspelt.examples().map(key) {
        marks.set(term, is_fact | Mark::MISSPELT);
    }
    sifter.copy_cells(files);
    Graph::new(sifter.triples)
}

impl Sifter {
    #[cold]
    fn keeps(&mut self, triple: Triple, marks: &mut Marks) -> bool {
        let (term, is_fact) = key(triple.fact);
        match verdict_by_word(triple.fact, triple.word) {
            Verdict::Fact if is_blank(term) => {
                marks.set(term, Mark::CLASS);
                self.triples.push(triple);
                return true;
            }
            Verdict::Unsupported if triple.word == Word::Swrl => self.triples.push(triple),
            Verdict::Unsupported => {
                self.misspelt.add(triple.fact, triple.origin);
                return true;
            }
            Verdict::Fact => {
                marks.set(term, is_fact);
                return true;
            }
            Verdict::Ignored if triple.is_in_data => {}
            Verdict::Axiom | Verdict::Ignored => self.triples.push(triple),
            Verdict::Reification => self.reified.get_or_insert((0, triple.origin)).0 += 1,
        }
        false
    }

    /// Copies the cells of all lists, if any schema triple could use one.
    fn copy_cells(&mut self, files: &Files) {
        let cell_word = |word| self.words.iter().find(|(_, w)| **w == word).map(|(term, _)| *term);
        let (first, rest) = (cell_word(Word::First), cell_word(Word::Rest));
        let users = self.triples.iter().filter(|t| t.word.takes_list() || t.word == Word::Swrl);
        if first.or(rest).is_none() || users.count() == 0 {
            return;
        }
        files.statements().for_each(|(fact, origin)| {
            let word = match Some(fact.property) {
                property if property == first => Word::First,
                property if property == rest => Word::Rest,
                _ => return,
            };
            let is_in_data = !files.is_ontology(origin.document);
            self.triples.push(Triple { fact, word, origin, is_in_data });
        });
    }
}

fn misspelling(fact: Fact, files: &Files) -> Diagnostic {
    let (term, _) = key(fact);
    let name = files.show(term);
    let cause =
        Diagnostic::refused(format!("{name} is not part of RDF or OWL, but looks like an axiom"));
    match files.word(term) {
        Word::Misspelt(meant) => cause.remedy(format!("write {}", Word::prefixed(meant))),
        _ => cause,
    }
}
