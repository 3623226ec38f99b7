//! Mistakes that must not compile, and what the compiler says of them.

#[test]
fn mistakes_get_readable_errors() {
    trybuild::TestCases::new().compile_fail("tests/compile_errors/domain*.rs");
}
