//! Good text, in and out.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium_formula::*;

use crate::random::Generator;
use crate::{FREE, booleans, formulas, problem};

const OVEN: &str = r#"var mode: {idle, micro, grill}
var heat: {0, 150, -1}
var timer, delay: 0..=90
var lamp, "child lock": bool
rule "grill is hot": mode = grill -> (heat >= 150) & timer != 0
lamp <-> mode not in {idle, micro} | !"child lock"
(mode, heat) in {(idle, 0), (grill, 150)}
rule few: at_most(1, lamp, all_different(timer, delay), timer = delay)
timer + 2 * delay - heat <= 120
prefer 3 quiet: mode != grill
prefer 1: timer in {0, 1, 10..=80}
maximize -timer + delay - 7
"#;

fn rules(text: &str) -> Vec<String> {
    problem(text).rules.iter().map(|rule| format!("{} {}", rule.line, rule.formula)).collect()
}

#[test]
fn a_whole_file_is_read_and_printed() {
    let oven = problem(OVEN);
    assert_eq!(
        oven.to_text(Notation::Ascii).unwrap(),
        OVEN.replace("(heat >= 150)", "heat >= 150")
    );
    assert_eq!(
        problem(&oven.to_text(Notation::Unicode).unwrap()).to_text(Notation::Ascii),
        oven.to_text(Notation::Ascii)
    );
    assert_eq!(
        (oven.rules[0].name.as_deref(), oven.rules[1].name.as_deref(), oven.rules[1].line),
        (Some("grill is hot"), None, 6)
    );
    assert_eq!((oven.preferences[0].weight, oven.preferences[1].line), (3, 11));
    let objective = oven.objective.unwrap();
    assert_eq!(
        (objective.direction, objective.sum.bounds(), objective.constant),
        (Direction::Maximize, (-90, 90), -7)
    );
}

#[test]
fn connectives_bind_in_their_order_under_every_spelling() {
    let [plain, bracketed, words, doubled, unicode] = formulas([
        "!p & q ^ r | s -> p -> true <-> false",
        "(((((!p) & q) ^ r) | s) -> (p -> true)) <-> false",
        "not p and q xor r or s -> p -> true <-> false",
        "~p && q ^ r || s => p => true <=> false",
        "¬p ∧ q ⊕ r ∨ s → p → ⊤ ↔ ⊥",
    ]);
    assert!([bracketed, words, doubled, unicode].iter().all(|other| *other == plain));
    assert_eq!(format!("{plain:#}"), "¬p ∧ q ⊕ r ∨ s → (p → ⊤) ↔ ⊥");
    let [reversed, bracketed, flat] =
        formulas(["p <-> q -> r | s ^ p & !q", "p <-> (q -> (r | (s ^ (p & !q))))", "p & q & r"]);
    assert_eq!((reversed, flat.operands().len()), (bracketed, 3));
}

#[test]
fn atoms_take_all_their_forms() {
    let vocabulary =
        problem("var p: bool; var x, y: -5..=5; var gate: {and, in, \"7\", 7}").vocabulary;
    let pairs = [
        ("!gate == and", "gate != \"and\""),
        ("gate ∉ {in, 7,}", "gate not in {\"in\", 7}"),
        ("gate ≠ \"7\"", "gate != \"7\""),
        ("p = 1 & p = true & p = 0 & p != false", "p & p & p = false & p != false"),
        ("x = -3 | x = -y | x = y | 3 = x", "x = -3 | x + y = 0 | x = y | -x = -3"),
        ("x ≥ y * 2 + 1 - -p", "x - 2 * y - p >= 1"),
        ("x + x - y + y ≤ 2 * 3", "2 * x <= 6"),
        ("x = 1 + 8", "1 * x = 9"),
        ("1 < 2 & x - x > 0", "true & false"),
        ("(x) ∈ {(1)} | (x, p) not in {} | (p)", "(x) in {(1)} | (x, p) not in {} | p"),
        (
            "x in {-1..=1} & at_most(0) & all_different()",
            "x in {-1, 0, 1} & at_most(0) & all_different()",
        ),
    ];
    for (text, printed) in pairs {
        assert_eq!(vocabulary.parse_formula(text).unwrap().to_string(), printed);
    }
}

#[test]
fn a_statement_ends_with_its_line_unless_it_must_go_on() {
    assert_eq!(rules("p; q;;\n\n!r # note\n(s) // note"), ["1 p", "1 q", "3 !r", "4 s"]);
    assert_eq!(
        rules("p &\n q\n\n # note\n | r\n(p\n)\nrule a:\n s"),
        ["1 p & q | r", "6 p", "8 s"]
    );
    assert_eq!(
        rules("p +\n q = 1\n-p < 0\np = 0\n-q < 0\nat_most\n(p)"),
        ["1 p + q = 1", "3 -p < 0", "4 p = false", "5 -q < 0", "6 at_most", "7 p"]
    );
    assert_eq!(rules("\u{feff}p\r\nq\r\u{a0}r"), ["1 p", "2 q", "3 r"]);
    assert!(rules("").is_empty() && rules("# nothing").is_empty());
}

#[test]
fn keywords_are_names_where_they_open_no_statement() {
    let text =
        "var\nrule -> prefer\nminimize - maximize > 0\nvar in {1}; exactly & bool\nrule rule: rule";
    let expected = [
        "1 var",
        "2 rule -> prefer",
        "3 minimize - maximize > 0",
        "4 var in {true}",
        "4 exactly & bool",
        "5 rule",
    ];
    assert_eq!(rules(text), expected);
}

#[test]
fn names_come_in_any_script_or_in_quotes() {
    let names =
        problem(r#"Müller & 温度 & हिन्दी & _a.b2 & "a \"b\" \\ # ;" & "" & "\u001b\n""#).vocabulary;
    let expected = ["Müller", "温度", "हिन्दी", "_a.b2", r#"a "b" \ # ;"#, "", "\u{1b}\n"];
    assert_eq!(names.variables().iter().map(Variable::name).collect::<Vec<_>>(), expected);
    assert_eq!(names.variables()[6].quoted().to_string(), r#""\u001b\n""#);
}

#[test]
fn text_reads_the_same_however_it_was_saved() {
    let clean = "# note\nvar Tür: {\"très vert\", b}\n\n\"l'été\" & n > -2 // note\nTür = \"très vert\"\nvar \"l'été\": bool; var n: -3..=3\n";
    let expected = ["4 \"l'été\" & n > -2", "5 Tür = \"très vert\""];
    assert_eq!(rules(clean), expected);
    let quoted = |open: &str, close: &str| -> String {
        let marks = [open, close].into_iter().cycle();
        let parts: Vec<&str> = clean.split('"').collect();
        let marked: String =
            parts.iter().zip(marks).flat_map(|(part, mark)| [*part, mark]).collect();
        marked.trim_end_matches(open).replace('\'', "’")
    };
    let mut variants = vec![
        format!("\u{feff}{clean}\u{1a}"),
        clean.replace('ü', "u\u{308}").replace('è', "e\u{300}").replacen('é', "e\u{301}", 1),
        clean.replace(' ', "\u{a0}"),
        clean.replace(' ', "\u{202f}"),
        clean.replace('&', "\u{200b}&"),
        clean.replace('-', "−"),
        clean.replace('-', "–"),
    ];
    variants.extend(
        ["\r\n", "\r", "\u{85}", "\u{2028}", "\u{2029}"].map(|end| clean.replace('\n', end)),
    );
    variants.extend(
        [("“", "”"), ("„", "“"), ("«\u{a0}", "\u{a0}»"), ("“", "\"")].map(|(a, b)| quoted(a, b)),
    );
    for text in variants {
        assert_eq!(rules(&text), expected, "{text:?}");
    }
}

#[test]
fn a_name_that_the_reader_would_even_out_is_printed_with_escapes() {
    for (name, printed) in [
        ("u\u{308}", r#""u\u0308""#),
        ("a\u{a0}b", r#""a\u00a0b""#),
        ("\u{2f800}", r#""\u{2f800}""#),
        ("“l’été”", "\"“l’été”\""),
        ("True", "\"True\""),
    ] {
        let vocabulary = problem(printed).vocabulary;
        let variable = &vocabulary.variables()[0];
        assert_eq!((variable.name(), &*variable.quoted().to_string()), (name, printed));
    }
}

#[test]
fn a_range_in_a_set_picks_from_listed_numbers() {
    let set = |range: &str| rules(&format!("var x: {{9, 1, a, 3, 2, 50}}; x in {{{range}}}"));
    assert_eq!([set("1..=3"), set("2..=50")], [set("1, 2, 3"), set("2, 3, 9, 50")]);
}

#[test]
fn a_declaration_may_follow_its_use() {
    assert_eq!(rules("x = b\nvar x: {a, b}\nx != y; var y: {b}"), ["1 x = b", "3 x != y"]);
}

#[test]
fn text_can_build_on_a_vocabulary_and_never_changes_it() {
    let vocabulary = booleans();
    let more = Problem::parse_in(&vocabulary, "var t: bool; p -> t", &FREE).unwrap();
    assert!(more.vocabulary.contains(&vocabulary.variables()[0]) && more.vocabulary.len() == 5);
    assert!(Problem::parse_in(&vocabulary, "var u: bool; u &", &FREE).is_err());
    assert!(Problem::parse_in(&vocabulary, "u", &FREE).is_err() && vocabulary.len() == 4);
}

#[test]
fn a_value_with_the_name_of_a_variable_is_printed_without_doubt() {
    let mut clash = problem("var x, y: {y, z}; var z: bool");
    let [x, y, _] = clash.vocabulary.variables() else { panic!("three variables") };
    let formula = x.is("z").unwrap() & !x.is("y").unwrap() & x.same_as(y);
    assert_eq!(formula.to_string(), "(x = z & x not in {y}) & !all_different(x, y)");
    clash.rules.push(formula.into());
    assert_eq!(
        rules(&clash.to_text(Notation::Ascii).unwrap()),
        ["3 (x in {z} & x not in {y}) & !all_different(x, y)"]
    );
}

#[test]
fn the_extreme_numbers_read_back() {
    let text = "var x: -9223372036854775808..=9223372036854775807\nvar p: bool\n\
        x = -9223372036854775808\nx > -9223372036854775808\n-9223372036854775808 * p < 9223372036854775807\n";
    assert_eq!(problem(text).to_text(Notation::Ascii).unwrap(), text);
}

#[test]
fn random_formulas_read_back_equal() {
    for seed in 0..400 {
        let (generator, sample) = Generator::with_sample(seed);
        for notation in [Notation::Ascii, Notation::Unicode] {
            let text = sample.formula.to_text(notation).unwrap();
            let again =
                Problem::parse_in(&generator.vocabulary, &text, &FREE).map(|own| own.conjunction());
            assert_eq!(again.as_ref(), Ok(&sample.formula), "{text}");
        }
    }
}

#[test]
fn damaged_text_is_refused_with_a_place_or_read_and_printed() {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let pieces = [
        "",
        "\"",
        "\\",
        "\n",
        "(",
        ")",
        "{",
        "}",
        ",",
        ";",
        ":",
        "-",
        "*",
        "..",
        "¬",
        "é",
        "var ",
        " in ",
        "9999999999999999999",
    ];
    for _ in 0..3000 {
        let (mut text, at) = (OVEN.to_owned(), rng.random_range(0..OVEN.len() - 5));
        text.replace_range(at..at + rng.random_range(0..5), pieces.choose(&mut rng).unwrap());
        match Problem::parse(&text, &FREE).map(|read| read.to_text(Notation::Ascii).unwrap()) {
            Ok(printed) => assert_eq!(problem(&printed).to_text(Notation::Ascii).unwrap(), printed),
            Err(error) => assert!(
                text.get(error.span()).is_some() && error.line() <= text.lines().count(),
                "{text}"
            ),
        }
    }
}
