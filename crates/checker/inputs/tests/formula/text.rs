//! Precedence and canonical text.

use super::{parse, rows};
use mucert_inputs::{Source, formula::Property};

#[test]
fn the_canonical_text_shows_how_a_formula_was_read() {
    let table = r#"
        ((p))   % comment ~ p
        p || q && r => s => !t ~ (p || (q && r)) => (s => !t)
        (p => q) => r ~ (p => q) => r
        p && q || r && s ~ (p && q) || (r && s)
        (p && q) && (r && (s || (t || u))) ~ p && q && r && (s || t || u)
        !(p && q) && !!r ~ !(p && q) && !!r
        μX. ¬p ∧ ⟨a⟩X ∨ νY. Y ~ mu X. (!p && <a>X) || (nu Y. Y)
        µX. ∀b: Bool. ∃c: Bool. p ⇒ q → 〈a〉X ~ mu X. forall b: Bool. exists c: Bool. p => (q => <a>X)
        <a>mu X. p || q ~ <a>(mu X. p) || q
        !nu X. p && q ~ !(nu X. p) && q
        p && mu X. q && X || r ~ (p && (mu X. q && X)) || r
        p || mu X. q && X || X => r ~ (p || (mu X. (q && X) || X)) => r
        p => mu X. q => X ~ p => (mu X. q => X)
        forall x, y': Nat, _z1: Bool . p ~ forall x: Nat. forall y': Nat. forall _z1: Bool. p
        nu X(n:Nat=007,b:Bool=!true).X(n+1,b) ~ nu X(n: Nat = 7, b: Bool = !true). X(n + 1, b)
        <a.b + c.(d.e) + (f + nil)>p ~ <(a.b) + (c.d.e) + f + nil>p
        [a+.b* + c+ + (d+)* + e+*]p ~ [(a+.b*) + c+ + d+* + e+*]p
        [a++ . b+++ . (c+)]<d+>p ~ [a++.b+++.c+]<d+>p
        [a++b]p ~ [a+ + b]p
        [(a + b)*.(a.b)+]p ~ [(a + b)*.(a.b)+]p
        [!a*.a && b*]p ~ [(!a)*.(a && b)*]p
        [a || b && !c | d(1,x) => val(true) . e]p ~ [((a || (b && !c|d(1, x))) => val(true)).e]p
        [a.exists i: Nat. b(i) => c.d]p ~ [a.(exists i: Nat. b(i) => c).d]p
        [!exists i: Nat. b(i)*]p ~ [(!(exists i: Nat. b(i)))*]p
        <"a % b" || "say ""hi""">p ~ <"a % b" || "say ""hi""">p
        val(a => b || c && d == e < f + g div h * -i) ~ val(a => (b || (c && (d == (e < (f + (g div (h * -i))))))))
        val(a * b mod c - d >= e != f) ~ val(((((a * b) mod c) - d) >= e) != f)
        val(a - b - c + d <= e > f == g == h) ~ val(((((((a - b) - c) + d) <= e) > f) == g) == h)
        val(a * b * c div d div -(e + f)) ~ val((((a * b) * c) div d) div -(e + f))
        val(!a == b && --c < if(mu, val, nil)) ~ val((!a == b) && (--c < if(mu, val, nil)))
        val(a == exists i: Nat. b == c && d) ~ val(((a == (exists i: Nat. b)) == c) && d)
        val(a in b |> c |> d <| e <| f ++ g + h . i * #j) ~ val(a in (b |> (c |> ((d <| e) <| (f ++ (g + ((h . i) * #j)))))))
        val([] == [ a,[b] ] && {} != {a,b} && { : } < {a:1,b:c+1}) ~ val(([] == [a, [b]]) && ({} != {a, b}) && ({:} < {a: 1, b: c + 1}))
        val({x:Nat|x}+{ n : Nat | 1 } == {x: y}) ~ val(({x: Nat | x} + {n: Nat | 1}) == {x: y})
        val(!f[a->b][c->d](e)(g) && (f)(a) && f(a)[b -> c](d) && (-f)[a -> b](c)) ~ val(!f[a -> b][c -> d](e)(g) && (f)(a) && f(a)[b -> c](d) && (-f)[a -> b](c))
        val((lambda x,y:Nat,b:Bool.b&&x<y)(1,2,true)) ~ val((lambda x: Nat, y: Nat, b: Bool. b && (x < y))(1, 2, true))
        val(forall b: Bool. b || x whr x = y, y = z whr z = w end end) ~ val((forall b: Bool. b || x) whr x = y, y = z whr z = w end end)
        val(forall b: Bool. (x whr x = b end)) ~ val(forall b: Bool. (x whr x = b end))
        AG EF p && EX !q || AX <a>r || AF [a]s || EG (t || u) ~ (AG(EF(p)) && EX(!q)) || AX(<a>r) || AF([a]s) || EG(t || u)
        E[p && q U A[r U s]] ~ E[(p && q) U A[r U s]]
        forall b: Bool. p U q ~ A[(forall b: Bool. p U q)]
        A && E || AG => E[EF U U] ~ ((A && E) || AG) => E[EF U U]
        nu A(b: Bool = true). nu AG. A(!b) && AG ~ nu A(b: Bool = true). nu AG. A(!b) && AG
        sum && inf && sup && map && form ~ sum && inf && sup && map && form
        map && p ~ map && p
        act a; form <a>p; sort S; ~ <a>p
    "#;
    for row in rows(table) {
        let (written, expected) = row.split_once(" ~ ").unwrap();
        assert_eq!(parse(written, "").unwrap().formula(), expected);
        let again = parse(expected, "").unwrap();
        assert_eq!(again.formula(), expected);
        assert_eq!((again.declarations(), again.warnings()), ("", &[][..]));
    }
}

#[test]
fn comments_hold_anything_and_end_with_the_line() {
    let source = Source::new("f", "% \u{fffd} \" ;\r\n%\r\tp %\n&&\u{a0}q %");
    assert_eq!(Property::parse(&source, None).unwrap().formula(), "p && q");
}

const SPECIFICATION: &str = r#"
    sort A, B; D = struct d1 | d2(first: Nat, E)?is_d2; E = struct e; Id = Nat;
         Queue = List(struct u | v); F = (Nat # Bool) -> (Nat -> Nat); C;
    cons c1, c2: Nat -> C;
    act a: D; proc P(n: Nat) = a(d1) . P(n + 1) <> @ delta; glob g: D;
    map N, n: Pos; f: Nat # Id -> Nat; q: Queue; broken: ; h: A # F -> C;
    var y, x: Nat, unused: B; z: E;
    eqn N = 2; ; q = [] ; x < N -> f(x, y) = y; (f(x,y)) = #[x, y] whr x = 1 end;
        f(0, y) == 1 = true; q == [] = true;
        (forall k: Nat -> Nat. n > 1) -> f(0, 0) = 0;
        {x -> y} == [] -> other(x) = f(1 -> 2);
    eqn n = x;
    map x: Pos;
    init P(0);
"#;

#[test]
fn a_property_keeps_just_the_declarations_that_it_needs() {
    let d = "sort D = struct d1 | d2(first: Nat, E)?is_d2;\nsort E = struct e;";
    let table = [
        ("<N|q>true && forall n: Nat. val(n > 0)", ""),
        ("val(N > 0)", "map N: Pos;\neqn N = 2;"),
        ("forall k: D. true", d),
        ("<a(d1)>true", d),
        ("<a(d2)>true", d),
        ("val(is_d2)", d),
        ("val(first)", d),
        ("val(e)", "sort E = struct e;"),
        ("val(u)", "sort Queue = List(struct u | v);"),
        (
            "val(q)",
            "sort Queue = List(struct u | v);\nmap q: Queue;\neqn q = [];\neqn q == [] = true;",
        ),
        (
            "<a(c1(0))>true",
            "sort C;\ncons c1: Nat -> C;\ncons c2: Nat -> C;",
        ),
        ("<is_d2(d1)>true", d),
        (
            "val(N > 0) && <a(d1)>true && <q.n.d1>true",
            &format!("{d}\nmap N: Pos;\neqn N = 2;"),
        ),
        ("val(d1 == d1)", d),
        (
            "val(h)",
            "sort A;\nsort C;\nsort F = Nat # Bool -> (Nat -> Nat);\n\
             cons c1: Nat -> C;\ncons c2: Nat -> C;\nmap h: A # F -> C;",
        ),
        (
            "val(f)",
            "sort Id = Nat;\nmap N: Pos;\nmap f: Nat # Id -> Nat;\nmap n: Pos;\nmap x: Pos;\n\
             eqn N = 2;\neqn forall k: Nat -> Nat. n > 1 -> f(0, 0) = 0;\neqn n = x;\n\
             var x: Nat, y: Nat;\neqn f(x, y) = #[x, y] whr x = 1 end;\n\
             var x: Nat, y: Nat;\neqn x < N -> f(x, y) = y;\nvar y: Nat;\neqn f(0, y) == 1 = true;",
        ),
    ];
    for (formula, expected) in table {
        let property = parse(formula, SPECIFICATION).unwrap();
        assert_eq!(property.declarations(), expected);
        assert_eq!(parse(formula, expected).unwrap().declarations(), expected);
    }
}

#[test]
fn declarations_may_stand_in_either_file_or_in_both() {
    let property = parse("eqn N = 2; form val(N == 2); map N: Nat;", "map N : Nat ;").unwrap();
    assert_eq!(property.formula(), "val(N == 2)");
    assert_eq!(property.declarations(), "map N: Nat;\neqn N = 2;");
}
