//! Whatever `mucert-formulas` accepts alone means the same with the data language. The checker
//! takes the first reading where there is one, and stored certificates were made with the second.

#![allow(clippy::disallowed_methods, reason = "tests are not trusted")]

use crate::WithData;
use crate::resolve::names::ON_REALS;
use crate::syntax::{operator::NAMED, tests::Writer};
use mucert_formulas::{Bound, Budget, Exploration, NodeId, Plain, Translation};
use mucert_linear::WithPaths;
use mucert_models::Model;
use mucert_text::Source;

/// Mostly what needs no data, and some of all that lies just beyond.
const GRAMMAR: &str = r#"
    s ~ $n ~ val($b) ~ val($b) ~ true ~ ! $s ~ $s && $s ~ $s || $s ~ $s => $s ~ $s <-> $s ~ [$p] $s
      ~ <$p> $s ~ <$p> true ~ [$p] false ~ mu x. $s ~ nu p. $s ~ nu y. [$p] y ~ AG $s ~ EF $s
      ~ A[$s U $s] ~ E[F $s] ~ A[G $m] ~ A[WF{$a} => $s]
    p ~ $m ~ $a ~ $a ~ nil ~ $p . $p ~ $p + $p ~ $p * ~ $p +
    a ~ $m ~ $m ~ true ~ $m|$m ~ "go" ~ like "s*" ~ ! $a ~ $a && $a ~ $a || $a ~ $a => $a ~ val($b)
    m ~ go ~ send($l) ~ send($l) ~ put($l) ~ put($l) ~ pair($l, $l) ~ if($l, $l, $l) ~ odd($l) ~ tau
      ~ $n
    l ~ 1 ~ idle ~ 007 ~ -1 ~ -0 ~ true ~ busy(low) ~ busy($l) ~ succ(0) ~ 0 + 1 ~ min ~ in ~ $n
    b ~ $n ~ $i $o $i ~ $i $o $i ~ phase $o $l ~ $l == phase ~ $n $o $n ~ ! $b ~ $b && $b ~ $b || $b
      ~ $b => $b ~ $b $o $b ~ false
    i ~ count ~ 1 ~ level ~ -2 ~ - $i ~ $i + $i ~ $i - $i ~ $i * $i ~ 9223372036854775807 ~ $n
    o ~ == ~ != ~ < ~ <= ~ > ~ >=
"#;

const NAMES: &str = "p p p old old q x count phase other mixed idle hidden go";

const PARAMETERS: &str = r#"p(2) Bool "false" "true"
    old(2) Bool "F" "T"
    q(2) Flag "true" "false"
    count(3) Nat "0" "1" "02"
    level(2) Int "-2" "5"
    phase(3) Phase "idle" "busy(low)" "busy( high )"
    other(2) Phase "busy(low)" "min"
    mixed(2) Any "1" "idle"
    hidden(0) Nat
    ---
    0 0 0 0 0 0 0 0 0
    1 0 1 1 1 1 0 1 0
    1 1 0 2 0 2 1 0 0
    ---
"#;

const LABELS: [&str; 3] = [
    "go;send(1);send(7);send(-1);send(0);put(idle);put(busy(low));pair(1, idle);go|send(1);i",
    "go;p;send(01);send(true);put(min);put(1);odd(succ(0));odd(1);nil|go;if(1,1,1);put(in)",
    "q;count;send((1));send( - 1);put(idle)@2;pair(idle,idle);odd(1 + 0);odd(floor(1));tau;G(p)",
];

fn model(labels: &str) -> Model {
    let mut text = PARAMETERS.to_owned();
    for (index, label) in labels.split(';').enumerate() {
        text += &format!("{} {} \"{label}\"\n", index % 3 + 1, index % 2 + 2);
    }
    Model::read("model", text.as_bytes()).unwrap()
}

/// All that anyone can learn from a bound formula.
fn reading(bound: &dyn Bound, text: &str, model: &Model) -> String {
    let translation = Translation {
        source: &Source::new("formula", text),
        model,
        budget: &Budget::default(),
        exploration: Exploration::PLAIN,
        against: None,
    };
    let core = bound.core(translation).expect(text);
    let ids = (0..core.nodes().len() as u32).map(NodeId);
    let origins = Vec::from_iter(ids.map(|id| (core.origin(id), core.path_operator(id))));
    let whole = (bound.texts(), core.is_extended(), core.warnings());
    format!("{whole:?} {:?} {origins:?}", core.nodes())
}

#[test]
fn both_give_the_same_core_formula() {
    let (mut writer, models) = (Writer::new(GRAMMAR, NAMES), LABELS.map(model));
    let (mut accepted, mut left_to_data) = (0, 0);
    for round in 0..15_000 {
        let (text, model) = (writer.text("s", round % 5), &models[round % 3]);
        let with_data = WithData::new::<WithPaths>([&text, ""], Some(model));
        let Ok(plain) = Plain::new::<WithPaths>(&text, Some(model), None) else {
            left_to_data += usize::from(with_data.is_ok());
            continue;
        };
        let with_data = with_data.unwrap_or_else(|fault| panic!("{text}: {fault:?}"));
        assert_eq!(
            reading(&plain, &text, model),
            reading(&with_data, &text, model),
            "{text}"
        );
        accepted += 1;
    }
    assert!(
        accepted > 4000 && left_to_data > 500,
        "{accepted} {left_to_data}"
    );
}

#[test]
fn no_built_in_function_is_taken_for_a_constructor() {
    let named = NAMED.iter().map(|(name, _)| *name);
    for name in named.chain(ON_REALS) {
        let text = format!("<send({name}(1))>true");
        assert!(
            Plain::new::<WithPaths>(&text, None, None).is_err(),
            "{name}"
        );
    }
    assert!(Plain::new::<WithPaths>("<send(other(1))>true", None, None).is_ok());
}
