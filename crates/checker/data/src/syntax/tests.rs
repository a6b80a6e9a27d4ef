//! Printing a tree and parsing the text gives the same tree. An auditor sees only that text.
#![allow(clippy::disallowed_methods, reason = "tests are not trusted")]

use super::*;

/// `$x` stands for any text of the language `x`. The first two choices of each end the recursion.
const GRAMMAR: &str = r#"
    s ~ $n ~ true ~ $n($d) ~ val($d) ~ ! $s ~ $s && $s ~ $s || $s ~ $s => $s ~ $s -> $s ~ $s <-> $s
      ~ $s & $s ~ $s | $s ~ [$p] $s ~ <$p> $s ~ forall $v. $s ~ exists $n, $v. $s ~ mu $n. $s
      ~ nu $n($v = $d, $v = $d). $s ~ AG $s ~ EX $s ~ A[$s U $s] ~ E($s U $s) ~ A[$s] ~ E($s) ~ X $s
      ~ GF $s ~ [] $s ~ <> $s ~ $s U $s ~ $s W $s ~ $s V $s ~ {$a} ~ WF{$a} ~ "x y" ~ like "x*"
    a ~ $n ~ true ~ $n($d, $d) ~ $n|$n($d) ~ val($d) ~ "a""b" ~ like "*" ~ ! $a ~ $a && $a ~ $a || $a
      ~ $a => $a ~ forall $v. $a ~ exists $v. $a
    p ~ $n ~ nil ~ $a ~ $a ~ $p . $p ~ $p + $p ~ $p * ~ $p +
    d ~ $n ~ 007 ~ false ~ $n($d, $d) ~ $d($d) ~ $d[$d -> $d] ~ ! $d ~ - $d ~ # $d ~ $d $o $d ~ $d $o $d
      ~ $d $o $d ~ [] ~ [$d, $d] ~ {} ~ {:} ~ {$d} ~ {$d: $d} ~ {$v | $d} ~ forall $v. $d
      ~ lambda $v, $v. $d ~ $d whr $n = $d end ~ $d whr $n = $d, $n = $d end
    t ~ $n ~ Nat ~ List($t) ~ $t -> $t ~ $t # $t ~ struct $c ~ struct $c | $c
    c ~ $n ~ $n?$n ~ $n($t) ~ $n($n: $t, $t)?$n
    v ~ $n: Nat ~ $n: $n ~ $n: $t
    o ~ + ~ - ~ * ~ / ~ . ~ div ~ mod ~ == ~ != ~ < ~ <= ~ > ~ >= ~ in ~ |> ~ <| ~ ++ ~ && ~ || ~ =>
"#;

const PLAIN: &str = "p q r x y'";

/// Names that are something else too, in some place.
const KEYWORDS: &str = "p q x A E X F G GF U W R V AG EX WF mu nu val nil like in div whr end \
                        lambda struct sum map";

pub struct Writer {
    seed: u64,
    rules: Vec<Vec<&'static str>>,
    names: Vec<&'static str>,
}

impl Writer {
    pub fn new(grammar: &'static str, names: &'static str) -> Self {
        let mut rules: Vec<Vec<&str>> = Vec::new();
        for line in grammar.lines().map(str::trim).filter(|it| !it.is_empty()) {
            match line.strip_prefix("~ ") {
                Some(more) => rules.last_mut().unwrap().extend(more.split(" ~ ")),
                None => rules.push(line.split(" ~ ").collect()),
            }
        }
        let (seed, names) = (1, names.split(' ').collect());
        Writer { seed, rules, names }
    }

    fn below(&mut self, bound: usize) -> usize {
        self.seed = self.seed.wrapping_mul(6364136223846793005).wrapping_add(1);
        (self.seed >> 33) as usize % bound
    }

    fn fill(&mut self, pattern: &str, depth: usize) -> String {
        let mut pieces = pattern.split('$');
        let mut text = pieces.next().unwrap().to_owned();
        for piece in pieces {
            let (language, rest) = piece.split_at(1);
            let depth = depth.saturating_sub(self.below(2));
            text += &(self.text(language, depth) + rest);
        }
        text
    }

    pub fn text(&mut self, language: &str, depth: usize) -> String {
        let Some(rule) = self.rules.iter().position(|it| it[0] == language) else {
            let index = self.below(self.names.len());
            return self.names[index].to_owned();
        };
        let choices = match depth == 0 && language != "o" {
            true => 2,
            false => self.rules[rule].len() - 1,
        };
        let choice = 1 + self.below(choices);
        let text = self.fill(self.rules[rule][choice], depth.saturating_sub(1));
        match "sapdtbi".contains(language) && self.below(2) == 0 {
            true => format!("({text})"),
            false => text,
        }
    }
}

/// All of a tree but its places, with brackets around every node. It shares nothing with `Display`.
trait Dump {
    fn dump(&self) -> String;
}

macro_rules! node {
    ($($part:expr),*) => { format!("({})", [$($part.dump()),*].join(" ")) };
}

impl Dump for str {
    fn dump(&self) -> String {
        format!("{self:?}")
    }
}

impl<T: Dump + ?Sized> Dump for &T {
    fn dump(&self) -> String {
        (**self).dump()
    }
}

impl<T: Dump> Dump for Tree<T> {
    fn dump(&self) -> String {
        self.kind.dump()
    }
}

impl<T: Dump> Dump for Vec<T> {
    fn dump(&self) -> String {
        format!("[{}]", join(self.iter().map(T::dump), " "))
    }
}

impl<T: Dump> Dump for Option<T> {
    fn dump(&self) -> String {
        Vec::from_iter(self).dump()
    }
}

impl<A: Dump, B: Dump> Dump for (A, B) {
    fn dump(&self) -> String {
        node!(self.0, self.1)
    }
}

impl Dump for Force {
    fn dump(&self) -> String {
        self.pick("all", "some").into()
    }
}

impl Dump for Typed<'_> {
    fn dump(&self) -> String {
        node!(self.name, self.sort)
    }
}

impl Dump for sort::Constructor<'_> {
    fn dump(&self) -> String {
        node!(self.name, self.fields, self.recogniser)
    }
}

impl Dump for Sort<'_> {
    fn dump(&self) -> String {
        match self {
            Sort::Name(name, all) => node!("name", name, all),
            Sort::Struct(all) => node!("struct", all),
            Sort::Product(all) => node!("product", all),
            Sort::Function(all) => node!("function", all),
        }
    }
}

impl Dump for Data<'_> {
    fn dump(&self) -> String {
        match self {
            Data::Bool(value) => value.to_string(),
            Data::Number(digits) => node!("number", digits.trim_start_matches('0')),
            Data::Name(name, all) => node!("name", name, all),
            Data::Operator(operator, all) => node!(format!("{operator:?}"), all),
            Data::Apply(function, all) => node!("apply", function, all),
            Data::Quantifier(force, variable, body) => node!(force, variable, body),
            Data::Lambda(all, body) => node!("lambda", all, body),
            Data::Comprehension(variable, body) => node!("comprehension", variable, body),
            Data::Where(body, all) => node!("where", body, all),
        }
    }
}

impl<'a> Dump for Action<'a, Data<'a>> {
    fn dump(&self) -> String {
        match self {
            Action::Constant(value) => value.to_string(),
            Action::Val(data) => node!("val", data),
            Action::Quoted(text) => node!("quoted", text),
            Action::Like(text) => node!("like", text),
            Action::Multi(all) => node!("multi", all),
            Action::Not(operand) => node!("not", operand),
            Action::Connective(operator, all) => node!(operator.symbol(), all),
            Action::Quantifier(force, variable, body) => node!(force, variable, body),
        }
    }
}

impl<'a> Dump for Regular<'a, Data<'a>> {
    fn dump(&self) -> String {
        match self {
            Regular::Nil => node!("nil"),
            Regular::Step(action) => node!("step", action),
            Regular::Sequence(all) => node!("sequence", all),
            Regular::Choice(all) => node!("choice", all),
            Regular::Star(path) => node!("star", path),
            Regular::Plus(path) => node!("plus", path),
        }
    }
}

impl<'a> Dump for State<'a, Data<'a>> {
    fn dump(&self) -> String {
        match self {
            State::Constant(value) => value.to_string(),
            State::Val(data) => node!("val", data),
            State::Name(name, all) => node!("name", name, all),
            State::Not(operand) => node!("not", operand),
            State::Connective(operator, all) => node!(operator.symbol(), all),
            State::Modality(force, path, then) => node!("modality", force, path, then),
            State::Quantifier(force, variable, body) => node!(force, variable, body),
            State::Fixpoint(force, name, all, initial, body) => {
                node!("fixpoint", force, name, all, initial, body)
            }
            State::Ctl(force, operator, it) => {
                node!("ctl", force, format!("{operator:?}"), it)
            }
            // Its spelling decides what is refused, and never what it means.
            State::Until(force, _, all) => node!("until", force, all),
            State::Paths(force, path) => node!("paths", force, path),
            State::Linear(operator, all) => node!(format!("{operator:?}"), all),
            State::Step(operator, action) => node!("step", operator.prefix(), action),
            State::Iff(all) => node!("iff", all),
        }
    }
}

impl Dump for Declaration<'_> {
    fn dump(&self) -> String {
        match self {
            Declaration::Sort(name, sort) => node!("sort", name, sort),
            Declaration::Cons(name, sort) => node!("cons", name, sort),
            Declaration::Map(name, sort) => node!("map", name, sort),
            Declaration::Equation(it) => {
                node!("eqn", it.variables, it.condition, it.left, it.right)
            }
        }
    }
}

/// The tree of a text, and its canonical text.
type Read = fn(&str) -> Outcome<(String, String)>;

fn formula(text: &str) -> Outcome<(String, String)> {
    let Parsed { tree, cut_off, .. } =
        Parsed::<Data>::new(text, Specification::new(text, "")?.form())?;
    // After its binder has ended early, `X(p)` is read as a call, only to be refused by name.
    if (cut_off.keys()).any(|name| name.chars().all(|c| "AEXFG".contains(c))) {
        return tree.span.invalid("out of scope");
    }
    Ok((tree.dump(), tree.to_string()))
}

/// The one declaration of `f`, or the one equation for an operator.
fn declaration(text: &str) -> Outcome<(String, String)> {
    let all = Specification::new("true", text)?;
    let keys = [Key::Sort("f"), Key::Function("f"), Key::Operators];
    let Some(&entry) = keys.iter().find_map(|&key| all.entries(key).first()) else {
        return Parser::new(text, File::Data).expected("a declaration of `f`");
    };
    let declaration = all.parse(entry)?.0;
    Ok((declaration.dump(), declaration.to_string()))
}

/// With a keyword for a name, the canonical text may be refused, and so is the property then.
fn assert_round_trips(read: Read, patterns: &[&str]) {
    let scale = std::env::var("MUCERT_RANDOM").map_or(1, |it| it.parse().unwrap());
    for names in [PLAIN, KEYWORDS] {
        let (mut writer, mut same, cases) = (Writer::new(GRAMMAR, names), 0, 20_000 * scale);
        let mut wrong = Vec::new();
        for (case, pattern) in (0..cases).zip(patterns.iter().cycle()) {
            let text = writer.fill(pattern, 2 + case % 5);
            let Ok(first) = read(&text) else { continue };
            match read(&first.1) {
                Ok(second) if second == first => same += 1,
                Err(_) if names == KEYWORDS => {}
                _ => wrong.push(format!("{text}   is printed as   {}", first.1)),
            }
        }
        wrong.sort_by_key(String::len);
        assert!(wrong.is_empty(), "{}", join(wrong.iter().take(20), "\n"));
        assert!(same > cases / 3, "only {same} texts were read");
    }
}

#[test]
fn a_formula_is_read_back_as_the_same_tree() {
    assert_round_trips(formula, &["$s", "$s", "<$p>true", "val($d)"]);
}

#[test]
fn a_declaration_is_read_back_as_the_same_tree() {
    let patterns = [
        "sort f = $t;",
        "map f: $t;",
        "cons f: $t -> $n;",
        "eqn f = $d;",
        "var $v; $n, $v; eqn $d -> f($d)($d) = $d;",
        "eqn $d $o $d = $d;",
    ];
    assert_round_trips(declaration, &patterns);
}
