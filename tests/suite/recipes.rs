//! The recipes of `docs/recipes.md`, run as tests.
//!
//! The page opens with two blocks: the prefixes of every file, and the command. Each section is a
//! recipe. The first line of each of its blocks names a file, or is `# published`.

use itertools::Itertools;

use crate::support::{read, repository};
use crate::workbench::Workbench;

/// The fenced blocks of a text, without their fences.
fn blocks(text: &str) -> impl Iterator<Item = &str> {
    text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap().1)
}

fn sorted_ntriples(turtle: &str) -> String {
    let triples = oxttl::TurtleParser::new().for_slice(turtle);
    triples.map(|triple| format!("{} .\n", triple.unwrap())).sorted().collect()
}

#[test]
fn every_recipe_publishes_what_the_page_says() {
    let page = read(repository("docs/recipes.md"));
    let (opening, recipes) = page.split_once("\n## ").unwrap();
    let (prefixes, command) = blocks(opening).collect_tuple().unwrap();
    for recipe in recipes.split("\n## ") {
        let (bench, title) = (Workbench::new(), recipe.lines().next().unwrap());
        for block in blocks(recipe) {
            let name = block.lines().next().unwrap().strip_prefix("# ").unwrap();
            bench.write(name, format!("{prefixes}{block}"));
        }
        let mut arguments = command.strip_prefix("tacita publish ").unwrap().to_owned();
        if !bench.path("ontology.ttl").exists() {
            arguments = arguments.replace("--ontology ontology.ttl", "");
        }
        let expected = sorted_ntriples(&bench.read("published"));
        for engine in ["fused", "collections"] {
            let run = bench.succeed(&format!("publish {arguments} --engine {engine}"));
            assert_eq!(run.stdout, expected, "{title}, on {engine}");
        }
        bench.succeed(&format!("check {arguments} --release --deny-warnings"));
        bench.write("public.nt", expected);
        bench.succeed(&format!("verify --release {}", arguments.replace("data.ttl", "public.nt")));
    }
}
