//! What is ambiguous or wrong is refused at its place, with a suggestion.

use super::{marked, refusal};

#[test]
fn ambiguous_expressions() {
    for (latex, place, advice) in [
        (r"a/bx", "/bx", r"\frac{a}{bc}"),
        (r"x/K(1-x)", "/K(", r"\frac{a}{bc}"),
        (r"\cos\theta x", r"\cos\theta x", "in brackets"),
        (r"\sin x/2", r"\sin x/", "in brackets"),
        (r"\sin^{-1} x", "-1", r"\arcsin"),
        (r"\ln(1+x)^2", "^", r"(\ln(1 + x))^2"),
        (r"\frac{a}{x}^2", "^", "in brackets"),
        (r"{a+x}^2", "a+x", "round brackets"),
        (r"x^23", "23", "x^{12}"),
        (r"x^a^b", "^", "(x^a)^b"),
        (r"x^-1", "^", "in braces"),
        (r"K1 x", "K1", "K_1"),
        (r"2e-3 x", "2e-", r"\times 10^{-3}"),
        (r"1\,000 x", r"1\,0", r"\times"),
        (r"2\frac{1}{2} x", r"2\frac", r"\cdot"),
        (r"x(1-x) (2)", "(2)", r"\quad"),
        (r"x exp(1-x)", "exp", r"\exp"),
        (r"alpha x", "alpha", r"\alpha"),
        (r"f(x)", "f(x)", "f(x) = "),
        (r"a - - x", "-", "remove one"),
        (r"x \bmod 1 + a", "+", "brackets"),
        (r"x \pm 1", r"\pm", "choose"),
        (r"\alhpa x", r"\alhpa", r"\alpha"),
        (r"x + \cdots", r"\cdots", "write them all"),
        (r"(1 - x", "(", "missing"),
        (r"(1 - x]", "]", "match"),
        (r"\frac{x}{2", "{", "missing"),
        (r"x = 2x", "=", "one right side"),
    ] {
        let message = refusal(&format!("$x' = {latex}$"));
        assert_eq!(marked(&message), place, "{message}");
        assert!(
            message.split("help:").nth(1).is_some_and(|help| help.contains(advice)),
            "{message}"
        );
    }
}

#[test]
fn what_is_no_map() {
    for (source, place, words) in [
        (r"$x_n+1 = 2x_n$", "x_n+1", "all of the index in braces"),
        (r"$x_{n+1} = r_n x_n$", "r_n", "no equation"),
        (r"$x' = rx, r = 2,5$", ",", "decimal"),
        (r"$x' = rx, r > 0$", ">", "a condition"),
        (r"${}^C D_t^\alpha u = -u$", r"^C D_t^\alpha u", "discretize caputo"),
        (r"$\Delta^\nu x(t) = -x(t)$", r"\Delta^\nu x(t)", "memory caputo"),
        (r"$(x, y) \mapsto (y, x, 1)$", "(y, x, 1)", "2 entries"),
        (r"$x' = 2x \text{ if } x < 1$", "if", "cases"),
        (r"$$x' = 2x$", "$$", "never closed"),
    ] {
        let message = refusal(source);
        assert_eq!(marked(&message), place, "{message}");
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn later_faults_point_at_the_users_own_text() {
    for (source, place, line) in [
        ("params a = 1\n$$x_{n+1} = a\\beta_1 x_n$$", r"\beta_1", 2),
        ("$$x' =\n \\frac{x}{1 - 1}$$", "1 - 1", 2),
        ("$x' = 2x$\n$x' = x$", "x'", 2),
        ("$x' = \\frac{x}{2}$\n\ninit y = 1", "y", 3),
    ] {
        let message = refusal(source);
        assert_eq!(marked(&message), place, "{message}");
        assert!(message.contains(&format!("model:{line}:")), "{message}");
    }
}
