//! `.ode` files. The values of the operator tests are those that XPPAUT 6.11 computes.

use dmap::System;

use crate::assert_refused;

fn ode(source: &str) -> dmap::Result<System> {
    System::read("test.ODE", source.as_bytes())
}

#[test]
fn every_supported_statement() {
    let system = ode("# a comment\r
\" a note {r=1}
P R=2 b , c=-.5
number Two=2
!d=R*two
f(X,a)=a*x*(1-X)
z = f(x,r) + \\
    b
x(t+1)=Z+D
Y(T+1)=IF(y>1)THEN(C)else(HEAV(y)+flr(2.5)+mod(-1,3))
w(t+1)=w
aux q=ran(1)*t
i x=0.25
y(0)=0.5
set other {r=3}
@ total=200, XP=x
d
this is never read")
    .unwrap();
    assert_eq!(
        (system.state_names(), system.parameter_names()),
        (vec!["x", "Y", "w"], vec!["R", "b", "c"])
    );
    assert_eq!(system.start().unwrap(), [0.25, 0.5, 0.0]);
    assert_eq!(system.step(&[0.25, 0.5, 0.0]).unwrap(), [4.375, 5.0, 0.0]);
    assert_eq!(system.warnings(), [""; 0]);
    let system = system.with_parameters_text("r=4").unwrap().with_start_text("y=2").unwrap();
    assert_eq!(system.step(&system.start().unwrap()).unwrap(), [8.75, -0.5, 0.0]);
}

#[test]
fn operators_bind_as_in_xppaut() {
    for (expression, value, warned) in [
        ("2^3^2", 64.0, false),
        ("2**3**2", 64.0, false),
        ("-2^2", -4.0, false),
        ("1<2&2<3", 1.0, false),
        ("1+1&0", 1.0, false),
        ("0&1+1", 1.0, false),
        ("if(-1)then(1)else(2)+5", 6.0, false),
        ("(1+2)<4", 1.0, false),
        ("not(1)+3", 3.0, false),
        ("not(2)*0+5", 5.0, false),
        ("(not(1))<2", 1.0, false),
        ("not(1)<2", 0.0, true),
        ("not(0)^0", 0.0, true),
        ("1+2<4", 2.0, true),
        ("2<1+3", 3.0, true),
        ("2*3>5", 0.0, true),
    ] {
        let system = ode(&format!("x(t+1)={expression}")).unwrap();
        assert_eq!(system.step(&[0.0]).unwrap(), [value], "{expression}");
        assert_eq!(!system.warnings().is_empty(), warned, "{expression}");
    }
}

#[test]
fn a_prime_is_a_map_only_under_the_discrete_method() {
    for options in ["@ meth=discrete", "@ total=5,METHOD = d", "@ dt=1 meth=Disc # maps"] {
        for equation in ["x'=2*x", "dx/dt=2*x"] {
            assert_eq!(
                ode(&format!("{equation}\n{options}")).unwrap().step(&[1.0]).unwrap(),
                [2.0]
            );
        }
    }
    assert_refused(ode("x'=-x"), &["ODE", "meth=discrete"]);
    assert_refused(ode("x'=-x\n@ meth=euler"), &["ODE"]);
    // Without a file name, `done` or `@` shows the dialect.
    assert_refused(System::parse("x'=-x\ndone"), &["ODE"]);
}

/// The first variable at steps 1 to 3, and whether there is a warning.
fn first_steps(source: &str) -> ([f64; 3], bool) {
    let system = ode(source).unwrap();
    let mut state = system.start().unwrap();
    let values = [(); 3].map(|()| {
        state = system.step(&state).unwrap();
        state[0]
    });
    (values, !system.warnings().is_empty())
}

#[test]
fn orbits_are_those_of_xppaut() {
    for (source, values, warned) in [
        ("x(t+1)=u\nu=v+1\nv=2*x\ninit x=1", [1.0, 3.0, 3.0], true),
        ("x(t+1)=u\nv=2*x\nu=v+1\ninit x=1", [3.0, 7.0, 15.0], false),
        ("x(t+1)=u\nu=u+1", [1.0, 2.0, 3.0], true),
        ("x(t+1)=u+0*f(1)\nf(y)=g(y)\ng(y)=y+v\nu=f(1)\nv=2", [1.0, 3.0, 3.0], true),
        ("x(t+1)=u+a\nu=c\nnumber c=2\n!a=b+1\n!b=2", [5.0; 3], false),
        ("x(t+1)=x+(not(x)<0.5)+2*(not(x)>2)\ninit x=1", [4.0, 5.0, 6.0], true),
        ("x(t+1)=x+y\ny'=y+1\ninit x=1,y=1", [2.0, 4.0, 7.0], false),
        ("x(t+1)=x+1\nx(0)=3\ninit x=1\ninit X=5", [6.0, 7.0, 8.0], false),
        ("x(t+1)=t", [0.0, 1.0, 2.0], false),
        ("x'=T\n@ meth=discrete,t0=5,dt=.5", [5.0, 6.0, 7.0], false),
        ("x(t+1)=atan2(0,-1)/pi", [1.0; 3], false),
    ] {
        assert_eq!(first_steps(source), (values, warned), "{source}");
    }
}

#[test]
fn a_value_that_xppaut_cuts_short_is_a_warning() {
    for (line, read) in
        [("par a=pi", "0"), ("number a=-1.5*2", "-1.5"), ("par a=(2)", "0"), ("a=1\nx(0)=1/4", "1")]
    {
        let warnings = ode(&format!("{line}\nx(t+1)=a")).unwrap().warnings();
        assert!(warnings[0].contains(&format!("and reads {read};")), "{warnings:?}");
    }
}

#[test]
fn what_is_not_supported_is_named() {
    for (line, feature) in [
        ("table h % 3 0 1 t", "table"),
        ("wiener w", "wiener"),
        ("markov z 2", "markov"),
        ("global 1 x-1 {x=0}", "global"),
        ("y(t+1)=ran(1)", "`ran`"),
        ("y(t+1)=sum(1,3)of(i')", "`sum`"),
        ("y(t)=int{exp(-t)#x}", "`int`"),
        ("y[1..4](t+1)=y[j]", "arrays"),
        ("0=x-1", "algebraic"),
        ("@ fold=x", "fold"),
        ("#include more.inc", "#include"),
    ] {
        assert_refused(ode(&format!("x(t+1)=x\n{line}\ndone")), &["not supported", feature, ":2:"]);
    }
    assert_refused(ode("x(t+1)=a*x"), &["unknown name `a`"]);
    assert_refused(ode("par a=1,A=2\nx(t+1)=a"), &["duplicate"]);
    assert_refused(ode("par a=1,5\nx(t+1)=a"), &["decimal comma"]);
}
