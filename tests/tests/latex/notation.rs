//! What manuscripts hold, and what it is read as.

use dmap::System;

#[track_caller]
fn assert_read(source: &str, expected: &str) {
    let system = System::parse(source).unwrap_or_else(|error| panic!("{source}\n{error}"));
    assert_eq!(system.read_as().join("; "), expected, "{source}");
}

#[test]
fn expressions() {
    for (latex, plain) in [
        (r"rx(1-x)", "r*x*(1 - x)"),
        (r"\gamma(1-x) \cdot 2 \times 10^{-3}", "gamma*(1 - x)*2*10^(-3)"),
        (r"\frac{a+b}{cx}\dfrac12 + \tfrac\alpha\beta", "(a + b)/(c*x)*1/2 + alpha/beta"),
        (r"{a \over 1+x} - {{x}^2} + a/b \cdot x", "a/(1 + x) - x^2 + a/b*x"),
        (r"-x^2 - \left[a - \bigl\{b + x\bigr\}\right]", "-x^2 - (a - (b + x))"),
        (r"xe^{r(1-x)} + \mathrm{e}^x + {\rm e}^{-x}", "x*exp(r*(1 - x)) + exp(x) + exp(-x)"),
        (
            r"\exp\left\{-x\right\} + \exp{(a-x)}b + \operatorname{exp}[x]",
            "exp(-x) + exp(a - x)*b + exp(x)",
        ),
        (r"\ln x + \log_{10}(x) + \log_2 x", "ln(x) + log10(x) + ln(x)/ln(2)"),
        (r"\sin 2\pi x \cos^2 x + \arctan{x}", "sin(2*pi*x)*cos(x)^2 + atan(x)"),
        (r"\sqrt{x} + \sqrt[3]{1+x} + \sqrt2 x", "sqrt(x) + (1 + x)^(1/3) + sqrt(2)*x"),
        (r"\frac{h^\alpha}{\Gamma(\alpha+1)^2} x", "h^alpha/Gamma(alpha + 1)^2*x"),
        (r"a|x| - ||x|-1| + \left|x\right|^2", "a*abs(x) - abs(abs(x) - 1) + abs(x)^2"),
        (r"\lfloor x \rfloor + \operatorname{sgn}(x)", "floor(x) + sign(x)"),
        (r"\max\{0, x, a\} + \min(x, 1)", "max(0, max(x, a)) + min(x, 1)"),
        (r"x + \omega \pmod{1}", "mod(x + omega, 1)"),
        (r"x + a \quad (\text{mod } 2\pi)", "mod(x + a, 2*pi)"),
        (r"b_1 a_{12} r_{\max} K_{\mathrm{eff}} \eta_{a_1} x", "b1*a12*r_max*K_eff*eta_a1*x"),
        (r"\bar{a} \tilde b_1 s^{*2} a' x", "a_bar*b1_tilde*s_star^2*a_prime*x"),
        (r"\varepsilon \varphi \phi \mathcal{R}_0 β x", "epsilon*varphi*phi*R0*beta*x"),
        (r"\Delta t \,\mathrm{rate}\; x\!", "Delta_t*rate*x"),
    ] {
        assert_read(&format!("$x' = {latex}$"), &format!("x' = {plain}"));
    }
}

#[test]
fn displays() {
    let henon = "x[n+1] = 1 - a*x[n]^2 + y[n]; y[n+1] = b*x[n]";
    for source in [
        r"\[ x_{n+1} = 1 - ax_n^2 + y_n, \qquad y_{n+1} = bx_n. \]",
        r"$x_{n+1} = 1 - ax^2_n + y_n$ and $y_{n+1} = bx_n$, for $n = 0,1,2,\ldots$",
        "% Hénon\n\\begin{align}\\label{eq:h}\nx_{n+1} &= 1 - ax_n^2 \\nonumber \\\\ % $\n\
         &\\quad + y_n, \\\\[2mm]\ny_{n+1} &= bx_n, & n &\\ge 0 \\tag{2a}\n\\end{align}",
        r"\begin{equation*} F: \left\{\begin{array}{l} x_{n+1} = 1 - ax_n^2 + y_n; \\
          y_{n+1} = bx_n \end{array}\right. \eqno(3) \end{equation*}",
        r"$$\left\{ {\begin{array}{*{20}{l}} {{x_{n + 1}} = 1 - a{x_n}^2 + {y_n}}\\
          {{y}_{n + 1} = b{x_n}} \end{array}} \right.$$ (1.2)",
        r"$$\begin{pmatrix} x_{n+1} \\ y_{n+1} \end{pmatrix} =
          \left[\begin{array}{c} 1 - ax_n^2 + y_n \\ bx_n \end{array}\right] \quad (n \in \mathbb{N})$$",
        r"$$x(n+1) = 1 - ax^2(n) + y(n) =: f(x, y), \\ y(n+1) := bx(n)$$",
        r"$$x^{n+1} = 1 - a x_n^2 + y^n, \\ y^{(n+1)} = bx^{(n)}$$",
    ] {
        assert_read(source, henon);
    }
    for source in [
        r"$F\colon (x, y) \mapsto (1 - ax^2 + y, bx)$",
        r"$$\begin{pmatrix} x \\ y \end{pmatrix} \rightarrow \begin{pmatrix} 1 - ax^2 + y \\ bx \end{pmatrix}$$",
        r"\(x^{\prime} = 1 - ax^2 + y\), \(y \mapsto bx\)",
    ] {
        assert_read(source, "x' = 1 - a*x^2 + y; y' = b*x");
    }
}

#[test]
fn statements() {
    for (source, plain) in [
        (
            r"$x_{t+1} = f(x_t)\eta$ where $f(u) = ru(1-u), \eta = \frac{r}{2}, r = 2.5, x_0 = 0.1$.",
            "x[t+1] = f(x[t])*eta; let f(u) = r*u*(1 - u); let eta = r/2; params r = 2.5; init x = 0.1",
        ),
        (r"$x_{1,n+1} = x_{2,n}, x_2(n+1) = x_1(n)$", "x1[n+1] = x2[n]; x2[n+1] = x1[n]"),
        ("$\\frac{dx}{dt} = -x(t), \\dot y = x$\ndiscretize euler(h)", "dx/dt = -x[t]; dy/dt = x"),
        ("params θ₀ = 1, r_1 = 2, Km = 3\n$x' = \\theta_0 r_1 K_m x$", "x' = θ0*r_1*Km*x"),
        ("params e = 2\n$x' = e^2 x + \\mathrm{e}^x$", "x' = e^2*x + exp(x)"),
        ("params $a = 1, \\beta = 2$\nx' = x/$a\\beta$ # costs $5", "a = 1; beta = 2; (a*beta)"),
        (r"$x' = abx, a = b = \frac12$", "x' = a*b*x; params a = 1/2; params b = 1/2"),
    ] {
        assert_read(source, plain);
    }
}

#[test]
fn matrices() {
    assert_read(
        r"$$\begin{pmatrix} x \\ y \end{pmatrix} \mapsto \begin{pmatrix} 2 & 1 \\ 1 & 1 \end{pmatrix}
          \begin{pmatrix} x \\ y \end{pmatrix} \mod 1$$",
        "x' = mod(2*x + y, 1); y' = mod(x + y, 1)",
    );
    assert_read(
        r"$$(J_{t+1}, A_{t+1}) = \begin{bmatrix} 0 & be^{-A_t} \\ 1 - m & s \end{bmatrix} \cdot (J_t, A_t) - h(J_t^2, 1 + A_t)$$",
        "J[t+1] = (b*exp(-A[t]))*A[t] - h*(J[t]^2); A[t+1] = (1 - m)*J[t] + s*A[t] - h*(1 + A[t])",
    );
}

#[test]
fn delays_implicit_steps_and_seasons() {
    for (latex, plain, state) in [
        (r"$x_n = 2x_{n-1}(1 - x_{n-2})$", "x' = 2*x*(1 - y); y' = x", &[0.3, 0.6][..]),
        (
            r"$x_{n+1} = x_n e^{1 - x_{n-k}}, k = 1, x_{-1} = 2$",
            "x' = x*exp(1 - y); y' = x",
            &[0.3, 0.6],
        ),
        (r"$p' = p + \sin q, q' = q + p'$", "p' = p + sin(q); q' = q + p + sin(q)", &[0.3, 0.6]),
        (
            r"$\frac{S^{k+1} - S^k}{\phi(h)} = 1 - S^{k+1}, \phi(h) = 2h, h = 1$",
            "S' = (S + 2)/3",
            &[0.3],
        ),
        (
            r"$S_{n+1} = S_n/N_n, I_{n+1} = I_n, N_n = S_n + I_n$",
            "S' = S/(S + I); I' = I",
            &[0.3, 0.6],
        ),
        (r"$x_{n+1} = f(x_n, 2), f(x_n, a) = ax_n$", "x' = 2*x", &[0.3]),
        ("$x_{n+1} = r_n + x_n/2$; let r = seasons(1, 2)", "x' = 2 + (1 + x/2)/2", &[0.3]),
        (
            r"$x_{n+1} = r_n + x_n/2, r_n = \begin{cases} 1 & n \text{ is even} \\ 2 & \text{for } n \text{ odd} \end{cases}$; period 2",
            "x' = 2 + (1 + x/2)/2",
            &[0.3],
        ),
    ] {
        let [ours, theirs] =
            [latex, plain].map(|source| dmap_tests::parsed(source).step(state).unwrap());
        assert_eq!(ours.len(), theirs.len());
        ours.into_iter().zip(theirs).for_each(|(a, b)| dmap_tests::assert_near(a, b, 1e-15));
    }
}

#[test]
fn piecewise_values() {
    let tent = "x' = if(x < 1/2, m*x, m*(1 - x))";
    for source in [
        r"$$x' = \begin{cases} mx, & \text{if } x < 1/2, \\ m(1-x), & \text{otherwise}. \end{cases}$$",
        r"$x' = \left\{\begin{array}{ll} mx & \mbox{for $x < 1/2$} \\ m(1-x) & x \geq \frac{1}{2} \end{array}\right.$",
    ] {
        assert_read(source, tent);
        assert_eq!(System::parse(source).unwrap().warnings(), [""; 0]);
    }
    let partial = r"$x' = \begin{cases} -x & -1 \le x < 0 \\ 2x & x \in [0, 1) \end{cases}$";
    assert_read(partial, "x' = if(-1 <= x & x < 0, -x, 2*x)");
    let warnings = System::parse(partial).unwrap().warnings();
    assert!(warnings[0].contains("also taken where no condition holds"), "{warnings:?}");
}

#[test]
fn a_warning_points_into_the_latex() {
    let warnings = System::parse(r"$x' = x/2, \theta_0 = 1$").unwrap().warnings();
    assert_eq!(super::marked(&warnings[0]), r"\theta_0");
    let warnings = System::parse(r"$x' = e^{-x}, e = 2$").unwrap().warnings();
    assert!(warnings[0].contains("the model's own `e`"), "{warnings:?}");
}
