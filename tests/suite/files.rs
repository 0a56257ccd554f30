//! The tests that are written in Maxima and in Lisp, and the transcripts of printed output.

use crate::process::{Outcome, check_each, root, run, run_in};

fn lisp_fault(outcome: Outcome) -> Option<String> {
    let is_clean = outcome.status == Some(0) && outcome.errors.is_empty() && !outcome.output.contains("FAILED");
    (!is_clean).then(|| outcome.output + &outcome.errors)
}

#[test]
fn maxima_files_pass() {
    check_each("tests/maxima", "mac", |file| {
        let script = format!("print(\"failures:\", length(batch({:?}, test)))$", file.to_str().unwrap());
        let outcome = run(&["--very-quiet", "--batch-string", &script], "");
        let failed = outcome.output.split("********************** ").filter(|part| !part.contains("Which was correct"));
        let is_clean = outcome.output.trim_end().ends_with("failures: 0") && outcome.errors.is_empty();
        (!is_clean).then(|| failed.collect::<String>() + &outcome.errors)
    });
}

#[test]
fn lisp_files_pass() {
    let harness = root().join("tests/lisp-harness.lisp");
    check_each("tests/lisp", "lisp", |file| lisp_fault(run(&[harness.to_str().unwrap(), file.to_str().unwrap()], "")));
}

#[test]
fn bundled_lisp_is_clean() {
    if let Some(fault) = lisp_fault(run_in(root(), &["tests/lint.lisp"], "")) {
        panic!("{fault}");
    }
}

/// In a transcript, the lines that start with `> ` are the input, and the others the output.
pub fn transcript_fault(transcript: &str, arguments: &[&str]) -> Option<String> {
    let input: String = transcript.lines().filter_map(|line| Some(format!("{}\n", line.strip_prefix("> ")?))).collect();
    let outcome = run(arguments, &input);
    let shown = |line: &&str| !line.is_empty();
    let mut expected = transcript.lines().filter(|line| !line.starts_with("> ")).map(str::trim_end).filter(shown);
    let mut printed = outcome.output.lines().chain(outcome.errors.lines()).map(str::trim_end).filter(shown);
    loop {
        match (expected.next(), printed.next()) {
            (None, None) => return None,
            (wanted, got) if wanted != got => return Some(format!("expected {wanted:?}\n printed {got:?}")),
            _ => {}
        }
    }
}

#[test]
fn transcripts_match() {
    check_each("tests/transcripts", "txt", |file| {
        transcript_fault(&std::fs::read_to_string(file).unwrap(), &["--very-quiet"])
    });
}
