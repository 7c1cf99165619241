//! `tacita.toml`, and `tacita init`.

use crate::publish::CLINIC;
use crate::support::tacita;
use crate::workbench::Workbench;

const PROJECT: &str = r#"
data = ["pat*.ttl"]
ontology = "clinic.ttl"
policy = "final.policy"
output = "public.ttl.gz"
workers = 1
lenient = false
"#;

#[test]
fn each_command_takes_its_keys_and_flags_override_them() {
    let bench = Workbench::new();
    bench.write("clinic/tacita.toml", format!("{PROJECT}query = \"../q.rq\""));
    bench.write("q.rq", "ASK { ?node <http://example.org/clinic#street> [] }");
    let project = "--project clinic/tacita.toml";
    bench.fail(&format!("publish {project} --policy clinic/first.policy"), 1, &[":summary"]);
    bench.fail(&format!("verify {project}"), 4, &["public.ttl.gz"]);
    bench.write("none.rdfp", "");
    bench.succeed(&format!("stream {project} --updates none.rdfp"));
    assert!(bench.succeed(&format!("query {project}")).stdout.contains("false"));
    assert!(!bench.path("clinic/public.ttl.gz").exists());

    bench.succeed(&format!("publish {project}"));
    bench.succeed(&format!("verify {project}"));
    assert_eq!(tacita(bench.folder(), &format!("verify {project} clinic/patients.ttl")).exit, 1);
    bench.fail(&format!("publish {project} -o clinic/tacita.toml"), 2, &["would overwrite"]);

    let inside = |arguments| tacita(&bench.path("clinic"), arguments).exit;
    assert_eq!(
        [inside("check"), inside("censor"), inside("publish --policy final.policy")],
        [0, 2, 2]
    );
}

#[test]
fn a_mistake_is_refused_at_its_line() {
    let bench = Workbench::copy_of("data/clinic");
    for (line, exit, said) in [
        ("accept_echo = []", 3, "`accept-echo`"),
        ("deny-warnings = \"yes\"", 3, "true or false"),
        ("semantics = \"best\"", 3, "mpv"),
        ("hidden = [\"a\", \"b\"]", 3, "one text"),
        ("[table]", 3, "no key"),
        ("report = \"\"", 3, "not empty"),
        ("stats = ", 3, "not TOML"),
        ("policy = \"twice\"", 3, "duplicate"),
    ] {
        bench.write("tacita.toml", format!("{PROJECT}{line}\n"));
        bench.fail("publish", exit, &[said, "tacita.toml:8"]);
    }
    bench.write("tacita.toml", PROJECT.replace("pat*", "none*"));
    bench.fail("publish", 4, &["no file matches none*.ttl"]);
}

#[test]
fn init_copies_no_value_and_overwrites_nothing() {
    let bench = Workbench::new();
    bench.write("release.ttl", "mine");
    bench.write_prefixed("more.ttl", ":o a owl:Ontology ; owl:imports :units .");
    bench.succeed(&format!("init {CLINIC} --ontology more.ttl --lenient"));
    let (project, policy) = (bench.read("tacita.toml"), bench.read("rules.policy"));
    assert!(
        policy.contains("2  :Patient") && policy.contains("HIDE { ?x :address [] }"),
        "{policy}"
    );
    assert!(
        ["Quill", "4471", "asthma", "/patient/"].iter().all(|value| !policy.contains(value)),
        "{policy}"
    );
    assert!(project.contains("lenient = true") && project.contains("release-2.ttl"), "{project}");
    bench.fail(&format!("init {CLINIC}"), 2, &["there already"]);

    bench.fail("publish", 3, &["http://example.org/units"]);
    let (start, waivers) = project.split_at(project.find("# ignore-import").unwrap());
    bench.write("tacita.toml", format!("{start}{}", waivers.replace("# ", "")));
    bench.succeed("publish --accept-echo :summary");

    std::fs::remove_file(bench.path("tacita.toml")).unwrap();
    bench.write("rules.policy", "mine");
    bench.succeed(&format!("init {CLINIC}"));
    assert_eq!([bench.read("rules.policy"), bench.read("release.ttl")], ["mine"; 2]);
}
