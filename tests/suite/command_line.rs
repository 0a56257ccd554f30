//! The flags, the three ways in, and recovery from errors.

use crate::process::{Outcome, run, run_in};

fn with_files(files: &[(&str, &str)], arguments: &[&str], input: &str) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    run_in(folder.path(), arguments, input)
}

#[track_caller]
fn assert_shows(outcome: &Outcome, parts: &[&str]) {
    let mut rest = outcome.output.as_str();
    for part in parts {
        let found = rest.split_once(part);
        rest = found.unwrap_or_else(|| panic!("{part:?} is missing from:\n{}{}", outcome.output, outcome.errors)).1;
    }
}

#[test]
fn the_maxima_prompt_labels_inputs_and_results() {
    let outcome = run(&["-q"], "display2d: false$ x + x;\n% + %o2;\n[%th(2), _, %i2];\nkill(labels);\n7;");
    assert_shows(&outcome, &["(%i1) ", "(%o2) 2*x", "(%o3) 4*x", "(%o4) [2*x,", "(%o0) done", "(%o1) 7"]);
    assert_eq!(outcome.status, Some(0));
}

#[test]
fn the_lisp_prompt_shares_the_session() {
    let outcome = run(&["-q", "--tl"], "(meval '((mand) $a t))\n(floor 7 2)\n(setq $k 5)\n(to-maxima)\nprint(k + 1)$");
    assert_shows(&outcome, &["(tl) ", "$A", "3\n1\n", "6"]);
    let outcome =
        run(&["--very-quiet"], "k: 4$ to_lisp()$\n(car 1)\n(* $k 2)\n(to-maxima)\n:lisp (+ $k 5)\n?gcd(12, 18);");
    assert_shows(&outcome, &["Lisp error", "8\n", "9\n", "6"]);
}

#[test]
fn files_run_in_order_in_one_session() {
    let files = [("a.lisp", "(defmfun $twice (x) (mul 2 x))"), ("b.mac", "print(twice(21))$ 5;")];
    let outcome = with_files(&files, &["a.lisp", "b.mac"], "");
    assert_eq!((outcome.output.trim(), outcome.status), ("42", Some(0)));
    assert_shows(&with_files(&files, &["--very-quiet"], "load(a)$ load(\"b.mac\")$"), &["42"]);
    assert_shows(
        &with_files(&files, &["-q", "-p", "a.lisp", "-b", "b.mac"], ""),
        &["(%i2) print(twice(21))", "42", "(%o3)"],
    );
}

#[test]
fn the_status_tells_of_errors() {
    assert_eq!(run(&["--batch-string", "1 + 1;"], "").status, Some(0));
    assert_eq!(run(&["--batch-string", "errcatch(1/0);"], "").status, Some(0));
    assert_eq!(run(&["--batch-string", "1/0; 2;"], "").status, Some(1));
    assert_eq!(run(&["--batch-string", "quit(3);"], "").status, Some(3));
    assert_eq!(run(&["missing.mac"], "").status, Some(1));
    assert_eq!(run(&["--no-such-flag"], "").status, Some(2));
    assert_eq!(run(&[], "1/0;").status, Some(0));
    assert_eq!(with_files(&[("a.lisp", "(error \"no\")")], &["--batch-lisp", "a.lisp"], "").status, Some(1));
    let outcome = run(&["--very-quiet", "--quit-on-error"], "1/0; print(later)$");
    assert!(outcome.status == Some(1) && !outcome.output.contains("later"));
}

#[test]
fn an_error_in_a_file_gives_its_place() {
    let outcome = with_files(&[("a.mac", "x: 1$\n\ny: (2 + ];\n")], &["a.mac"], "");
    assert_shows(&outcome, &["incorrect syntax", "line 3", "y: (2 + ]", "^", "a.mac"]);
    assert_shows(&with_files(&[("a.mac", "x: 1$\n1/(x - 1);\n")], &["a.mac"], ""), &["a.mac, line 2"]);
    let lisp = "(defun inner (x) (car x))\n(defun outer (x) (list (inner x)))\n(outer 1)";
    assert_shows(&with_files(&[("a.lisp", lisp)], &["a.lisp"], ""), &["a.lisp", "3", "INNER < OUTER"]);
}

#[test]
fn variables_survive_errors_and_runaway_recursion() {
    let script =
        "x: 17$ f(x) := f(x + 1) + 1$ f(0); print(x)$ block([x: 2], error(oops)); print(x + 1)$ 1 +* 2; print(x + 2)$
        :lisp (labels ((down (n) (1+ (down n)))) (let (($x 0)) (declare (special $x)) (down 1)))
        print(x + 3)$";
    let outcome = run(&["--very-quiet"], script);
    assert_shows(&outcome, &["stack overflow", "17", "oops", "18", "incorrect syntax", "19", "stack overflow", "20"]);
}

#[test]
fn a_question_at_the_end_of_input_is_an_error() {
    assert_shows(&run(&["--very-quiet"], "print(asksign(u))$ p;"), &["Is u positive, negative or zero?", "pos"]);
    let outcome = run(&["--very-quiet", "--batch-string", "asksign(u);"], "");
    assert_shows(&outcome, &["no answer to: Is u positive", "guard("]);
    assert_eq!(outcome.status, Some(1));
}

#[test]
fn questions_can_fail_or_split() {
    let outcome = run(&["--very-quiet", "--questions", "error"], "askinteger(n); print(6*7)$");
    assert_shows(&outcome, &["needs an answer to: Is n an integer?", "guard(", "42"]);
    let script = "s: asksign(u)$ print(makelist(guard_at(s, [u = v]), v, [1, -1, 0]), x/x, facts())$";
    assert_shows(&run(&["--very-quiet", "--questions", "split"], script), &["[pos, neg, zero] 1 []"]);
    assert_shows(&with_files(&[("a.mac", script)], &["--questions", "split", "a.mac"], ""), &["[pos, neg, zero] 1 []"]);
    assert_eq!(run(&["--questions", "guess"], "").status, Some(2));
}

#[test]
fn batch_tests_compare_strictly() {
    let problems = "1 + 1; 2; (z: 3); z; 1.0; 1; 1/0; 0; 1.0 + 1e-14; 1.0; f[1]; f(1); 'f(x); f(x); 0.1 + 0.2; 0.3;";
    let outcome =
        with_files(&[("t.mac", problems)], &["--very-quiet", "--batch-string", "batch(\"t.mac\", test);"], "");
    assert_shows(&outcome, &["* Problem 1 *", "... Which was correct.", "3/8 tests passed", "(2 3 4 5 6)"]);
}
