//! The examples in the help texts and in the docs.

use std::path::Path;

use crate::files::transcript_fault;
use crate::process::{check_each, run};

const LIST_EXAMPLES: &str = r#":lisp-quiet (dolist (name (built-in-names))
    (dolist (example (help-examples name)) (format t "~A~%~{~A~%~}" name example)))"#;

#[test]
fn help_examples_hold() {
    let listing = run(&["--very-quiet"], LIST_EXAMPLES);
    let lines: Vec<&str> = listing.output.lines().collect();
    let (examples, []) = lines.as_chunks::<3>() else { panic!("{}", listing.output) };
    assert!(examples.len() > 100 && listing.errors.is_empty(), "{}", listing.errors);
    let mut faults = Vec::new();
    for of_one_name in examples.chunk_by(|a, b| a[0] == b[0]) {
        let script: String = of_one_name.iter().map(|[_, input, _]| format!("{input};\nprint(\"@@\")$\n")).collect();
        let outcome = run(&["--very-quiet"], &format!("display2d: false$ linel: 10000$\n{script}"));
        let mut outputs = outcome.output.split("@@");
        for [name, input, wanted] in of_one_name {
            let got = outputs.next().and_then(|output| output.trim().lines().last()).unwrap_or_default();
            if got.replace(' ', "") != wanted.replace(' ', "") {
                faults.push(format!("{name}: {input} gave {got}, not {wanted}"));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn page_fault(page: &Path) -> Option<String> {
    let text = std::fs::read_to_string(page).unwrap();
    let mut transcripts = text.split("```console\n").skip(1).filter_map(|rest| rest.split("```").next());
    transcripts.find_map(|transcript| transcript_fault(transcript, &["--very-quiet"]))
}

#[test]
fn examples_in_the_docs_hold() {
    check_each(".", "md", page_fault);
    check_each("docs", "md", page_fault);
}
