//! Each kind of figure, in the formats that suit it.

use tertium_cnf::Cnf;
use tertium_dpll::textbook::{Dpll, Resolution};
use tertium_formula::{Formula, Problem, Splitting, TruthTable};
use tertium_limits::Budget;
use tertium_show::{Error, Figure, Format, Names};
use tertium_tableau::{Calculus, Tableau};

static FREE: Budget = Budget::unlimited();

fn formula(text: &str) -> Formula {
    Problem::parse(text, &FREE).unwrap().conjunction()
}

fn tableau(text: &str) -> Tableau {
    Tableau::full(&[formula(text).into()], Calculus::Signed, &FREE).unwrap()
}

#[track_caller]
fn check(figure: &Figure, format: Format, expected: &str) {
    let rendered = figure.render(format).unwrap();
    assert!(rendered == expected[1..], "\n{rendered}");
}

#[test]
fn a_truth_table() {
    let table =
        TruthTable::compact(&formula("var 門: bool; var x: {a, b}; 門 | x = b"), &[], &FREE);
    let figure = Figure::truth_table(&table.unwrap()).unwrap();
    let text = "
subformula  I0  I1  I2
──────────  ──  ──  ──
門 ∨ x = b  0   1   1
門          0   0   1
x = b       0   1
x           a   b

satisfiable: true in 2 of 3 columns
";
    check(&figure, Format::Text, text);
    assert_eq!(figure.render(Format::Dot), Err(Error::NotAGraph));
}

#[test]
fn rewrite_steps() {
    let rewriting = formula("!false & p").simplification_steps(&FREE).unwrap();
    let figure = Figure::rewriting(rewriting.start(), rewriting.steps()).unwrap();
    let markdown = "
| step | rule | at | formula |
|---|---|---|---|
| 0 |  |  | ¬⊥ ∧ p |
| 1 | ¬⊥ ⇒ ⊤ | 1 | ⊤ ∧ p |
| 2 | ⊤ ∧ A ⇒ A | ε | p |
";
    check(&figure, Format::Markdown, markdown);
    let latex = figure.render(Format::Latex).unwrap();
    assert!(latex.starts_with("\\begin{tabular}{llll}\nstep & rule & at & formula \\\\ \\hline\n"));
    assert!(latex.ends_with("& $\\varepsilon$ & p \\\\\n\\end{tabular}\n"));
}

#[test]
fn a_splitting_tree() {
    let tree = Splitting::new().trace(&formula("(p <-> q) & (p ^ q)"), &FREE).unwrap();
    let text = "
(p ↔ q) ∧ (p ⊕ q)
├─ ¬p: ¬q ∧ q
│  ├─ ¬q: ⊥
│  └─ q: ⊥
└─ p: q ∧ ¬q
   ├─ ¬q: ⊥
   └─ q: ⊥

unsatisfiable
";
    check(&Figure::splitting(&tree).unwrap(), Format::Text, text);
}

#[test]
fn a_tableau_as_a_tree() {
    let figure = Figure::tableau(&tableau("p & (!p | q)")).unwrap();
    let text = "
(1) (p ∧ (¬p ∨ q)) = 1
(2) p = 1   by α on 1
(3) (¬p ∨ q) = 1
├─ (4) (¬p) = 1   by β on 3
│  (5) p = 0   by α on 4
│  closed by 2, 5
└─ (6) q = 1   by β on 3
   open: {p, q}

satisfiable: {p, q}
";
    check(&figure, Format::Text, text);
    let markdown = "
- (1) (p ∧ (¬p ∨ q)) = 1<br>
  (2) p = 1   by α on 1<br>
  (3) (¬p ∨ q) = 1
  - (4) (¬p) = 1   by β on 3<br>
    (5) p = 0   by α on 4<br>
    closed by 2, 5
  - (6) q = 1   by β on 3<br>
    open: {p, q}

satisfiable: {p, q}
";
    check(&figure, Format::Markdown, markdown);
    let latex = figure.render(Format::Latex).unwrap();
    assert_eq!(latex.chars().filter(|c| "[]".contains(*c)).collect::<String>(), "[[][]]");
    assert_eq!(figure.render(Format::Dot).unwrap().matches(" -> ").count(), 4);
}

#[test]
fn a_tableau_in_the_flat_view() {
    let text = "
step  branches
────  ─────────────────
0     (x ∈ {a} ∨ ⊥) = 1
1     x ∈ {a}  |  ⊥ = 1
2     x ∈ {a}

satisfiable: {x = a}
";
    let figure = Figure::flat_tableau(&tableau("var x: {a, b}; x in {a} | false"), &FREE).unwrap();
    check(&figure, Format::Text, text);
}

#[test]
fn a_resolution_proof() {
    let cnf = Cnf::from_numbers(&[&[1], &[-1]]).unwrap();
    let derivation = Resolution::new().derive(&cnf, &FREE).unwrap();
    let figure = Figure::resolution(&derivation, &Names::from_iter(["x = a"])).unwrap();
    let text = "
line  clause    from
────  ────────  ────────────────
1     x = a     given
2     ¬(x = a)  given
3     ⊥         1 and 2 on x = a

unsatisfiable
";
    check(&figure, Format::Text, text);
    let dot = figure.render(Format::Dot).unwrap();
    assert!(dot.contains("n0 -> n2") && dot.contains("n1 -> n2"));
}

#[test]
fn a_dpll_tree() {
    let cnf = Cnf::from_numbers(&[&[-1, 2, 3], &[-2, 3], &[-2, -3], &[1, -2, -3]]).unwrap();
    let trace = Dpll::new().trace(&cnf, &FREE).unwrap();
    let text = Figure::dpll(&trace, &cnf, &Names::default()).unwrap().render(Format::Text).unwrap();
    assert!(text.starts_with("split on x2\n├─ x2: unit "), "{text}");
    assert!(text.contains("\n│  ⊥, since ") && text.contains("\n└─ ¬x2: pure "), "{text}");
    assert!(text.contains("\n   ⊤\n\nsatisfiable: {¬x1, ¬x2, "), "{text}");
}

#[test]
fn names_stay_text() {
    let name = r#""<b>\"]; \\input{a}% |\u001b\n""#;
    let figure = Figure::tableau(&tableau(name)).unwrap();
    let render = |format: Format| figure.render(format).unwrap();
    assert!(render(Format::Text).starts_with(&format!("(1) {name} = 1\n")));
    assert!(render(Format::Markdown).contains(r#""\<b\>\\"\]; \\\\input{a}% \|"#));
    assert!(render(Format::Dot).contains(r#"\"<b>\\\"]; \\\\input{a}"#));
    assert!(
        !render(Format::Latex).contains("\\input") && render(Format::Latex).contains("\\{a\\}\\%")
    );
}
