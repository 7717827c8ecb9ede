//! Files as editors, word processors and PDFs leave them give the result of a clean file.

use dmap::System;

const CLEAN: &str = "# Hénon, with a forcing term
params a = 1.4, theta0 = 0.3
x' = 1 - a*x^2 + y
y' = theta0*(x - 0.001)
init x = 0.5, y = -0.25
";

#[track_caller]
fn assert_same(bytes: impl AsRef<[u8]>) {
    let behaviour = |system: System| {
        let system = system.with_parameter("theta0", 0.25).unwrap();
        system.step(&system.start().unwrap()).unwrap()
    };
    let expected = [1.0 - 1.4 * 0.25 - 0.25, 0.25 * (0.5 - 0.001)];
    assert_eq!(behaviour(System::read("test.dmap", bytes.as_ref()).unwrap()), expected);
}

#[test]
fn encodings() {
    assert_same(format!("\u{feff}{CLEAN}"));
    for mark in ["", "\u{feff}"] {
        let units: Vec<u16> = format!("{mark}{CLEAN}").encode_utf16().collect();
        assert_same(units.iter().flat_map(|unit| unit.to_le_bytes()).collect::<Vec<_>>());
        assert_same(units.iter().flat_map(|unit| unit.to_be_bytes()).collect::<Vec<_>>());
    }
    let windows_1252 = CLEAN.replace("^2", "²").replace('*', "×");
    let byte = |c| match c {
        '\'' => 0x92,
        '-' => 0x96,
        _ => u8::try_from(c).unwrap(),
    };
    assert_same(windows_1252.chars().map(byte).collect::<Vec<_>>());
}

#[test]
fn a_stray_byte_spoils_nothing_else_on_its_line() {
    let text = CLEAN.replace("1 - a*x^2 + y", "1 − a·x² + y  # caf~").replace("0*(", "0~(");
    let mut stray = [0xE9, 0xD7].into_iter();
    assert_same(
        text.bytes().map(|b| if b == b'~' { stray.next().unwrap() } else { b }).collect::<Vec<_>>(),
    );
}

#[test]
fn substitutions() {
    for (plain, typed) in [
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("\n", ",\n"),
        ("\n", " ;\n\n"),
        (" ", "\t"),
        (" ", "\u{a0}"),
        (" ", "\u{2009}"),
        ("-", "−"),
        ("-", "–"),
        ("*", "×"),
        ("*", "·"),
        ("*", " ⋅ "),
        ("'", "’"),
        ("'", "′"),
        ("^2", "²"),
        ("^", "**"),
        ("theta0", "θ₀"),
        ("theta0*", "θ₀*"),
        ("x", "𝑥"),
        ("0.5", ".5"),
        ("0.001", "1E-3"),
        ("0.001", "1e−3"),
        ("(x - 0.001)", "[x - 0.001]"),
        ("x' = 1 - a*x^2 + y", "x(t+1) = 1 - a*x(t)^2 + y(t)"),
        ("x' = 1 - a*x^2 + y", "x[n + 1] = 1 - a*x[n]² + y[n]"),
        ("x' =", "next x ="),
        ("init x = 0.5, y = -0.25", "x(0) = 0.5\ny[0] = -1/4"),
    ] {
        assert_same(CLEAN.replace(plain, typed));
    }
}

#[test]
fn what_is_not_text_is_refused() {
    crate::assert_refused(System::read("a.docx", &b"PK\x03\x04\0\0x\x01\xff"[..]), &["not a text"]);
    crate::assert_refused(System::load("no/such/file.dmap"), &["cannot read", "file.dmap"]);
}

#[test]
fn a_code_page_is_read_and_named() {
    let logistic = dmap_tests::built_in("logistic", "");
    for (name, bytes, encoding) in [
        (
            "Первый случай",
            &b"\xcf\xe5\xf0\xe2\xfb\xe9 \xf1\xeb\xf3\xf7\xe0\xe9"[..],
            "windows-1251",
        ),
        ("第一个不动点", b"\xb5\xda\xd2\xbb\xb8\xf6\xb2\xbb\xb6\xaf\xb5\xe3", "GBK"),
        ("表１の不動点", b"\x95\x5c\x82P\x82\xcc\x95s\x93\xae\x93_", "Shift_JIS"),
        ("고정점 확인", b"\xb0\xed\xc1\xa4\xc1\xa1 \xc8\xae\xc0\xce", "EUC-KR"),
        ("Bifurcação de Hénon", b"Bifurca\xe7\xe3o de H\xe9non", ""),
    ] {
        let rest = b"\"\nset = { r = 2 }\nnear = { x = 0.4 }\nclaims = { x = \"0.5\" }";
        let file = [b"[[case]]\nname = \"", bytes, rest].concat();
        let report = logistic.verify(&dmap::verify::Claims::read("c", &file[..]).unwrap()).unwrap();
        assert_eq!(report.cases[0].name, name);
        assert_eq!(report.warnings.len(), usize::from(!encoding.is_empty()), "{name}");
        assert!(report.warnings.concat().contains(encoding), "{:?}", report.warnings);

        let model = [b"x' = x/2 # ", bytes].concat();
        assert_eq!(System::read("m", &model[..]).unwrap().warnings(), [""; 0]);
    }
}
