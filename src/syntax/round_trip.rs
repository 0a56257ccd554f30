//! Property tests: what is printed reads back as the same thing.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use super::parser::parse;
use super::{is_complete, to_lines, to_string};
use crate::lisp::{Value, boot, equal};

fn check<S: Strategy>(strategy: S, test: impl Fn(S::Value)) {
    boot().unwrap();
    let config = Config { cases: 500, failure_persistence: None, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let outcome = runner.run(&strategy, |input| {
        test(input);
        Ok(())
    });
    outcome.unwrap();
}

/// Fully parenthesized input. `A`, `B` and `C` in a template stand for smaller inputs.
///
/// Conditions are calls, because the parser refuses a bare sum there.
/// A minus goes only before a power, because `-(a*b)` prints as `-a*b`, which is equal but not the same.
fn inputs() -> impl Strategy<Value = String> {
    const LEAVES: &[&str] = &["x", "Ab", "%pi", "12", "1.5", "2.0e-9", "\"a\\\"b;\"", "a\\ b", "\\1", "true", "'y"];
    const TEMPLATES: &[&str] = &[
        "A+B",
        "A-B",
        "A*B*C",
        "A/B",
        "A^B",
        "A^^B",
        "A . B",
        "-(x^A)",
        "A!",
        "A=B",
        "A#B",
        "A<=B",
        "p(A) and p(B)",
        "p(A) or p(B) or p(C)",
        "[not p(A)]",
        "x:A",
        "x::A",
        "f(x):=A",
        "f(A,B)",
        "'f(A)",
        "a[A]",
        "f[A](B)",
        "[A,B]",
        "{A}",
        "A,B",
        "'A",
        "if p(A) then B",
        "if p(A) then B else C",
        "if p(A) then B elseif x then C",
        "for i:2 thru A do B",
        "for i in A while p(B) do C",
    ];
    prop::sample::select(LEAVES).prop_map(str::to_owned).prop_recursive(4, 40, 3, |inner| {
        (prop::sample::select(TEMPLATES), [inner.clone(), inner.clone(), inner]).prop_map(|(template, parts)| {
            let fill = |c: char| "ABC".find(c).map_or_else(|| c.to_string(), |index| format!("({})", parts[index]));
            format!("({})", template.chars().map(fill).collect::<String>())
        })
    })
}

#[test]
fn forms_read_back() {
    check(inputs(), |input: String| {
        let form = parse(&input).unwrap();
        for text in [to_string(&form).unwrap(), to_lines(&form, 20, 0).unwrap().join("\n")] {
            assert!(parse(&text).is_ok_and(|again| equal(&form, &again)), "{input} printed as {text}");
        }
    });
}

#[test]
fn floats_read_back() {
    check(prop::num::f64::POSITIVE | prop::num::f64::NORMAL | prop::num::f64::SUBNORMAL, |number: f64| {
        assert_eq!(parse(&to_string(&Value::from(number)).unwrap()).unwrap().as_float(), Some(number));
    });
}

#[test]
fn any_text_is_read_or_refused() {
    check(r#"[-+*/^!:=.,;$?\\"()\[\]{} \n0-9a-eé]{0,12}"#, |text: String| {
        if let Ok(form) = parse(&text) {
            assert!(!to_string(&form).unwrap().is_empty());
        }
    });
}

#[test]
fn statements_end_outside_strings_and_comments() {
    for text in ["", "a;", "a$ /* b */ ", "\"a;\";", "/* /* ; */ ; */ a;"] {
        assert!(is_complete(text), "{text}");
    }
    for text in ["a", "a; b", "\"a;", "a\\;", "/* /* */ ;", "a; /*"] {
        assert!(!is_complete(text), "{text}");
    }
}
