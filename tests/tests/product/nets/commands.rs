//! Petri nets, from the PNML file to the model and the verdict.

use mucert_tests::{Outcome, Scratch, root};
use std::fs;

/// Prints the listed states.
fn convert(file: impl AsRef<[u8]>) -> Outcome {
    let here = Scratch::empty();
    here.write("net.pnml", file);
    let line = "mucert convert net.pnml --threads 2 -o m.fsm >/dev/null && cat m.fsm";
    here.shell(&format!("ulimit -v 1000000; {line}"))
}

fn net(content: &str) -> String {
    format!("<pnml><net id='n'>\n{content}\n</net></pnml>")
}

fn place(id: &str, tokens: u64) -> String {
    format!("<place id='{id}'><initialMarking><text>{tokens}</text></initialMarking></place>\n")
}

/// A transition with an arc for each word: `-p` takes, `+p` gives, `?p` reads, `!p` inhibits and
/// `0p` resets. A weight may follow a `*`.
fn transition(id: &str, arcs: &str) -> String {
    let arc = |word: &str| {
        let (place, weight) = word[1..].split_once('*').unwrap_or((&word[1..], "1"));
        let (source, target, kind) = match &word[..1] {
            "+" => (id, place, "normal"),
            "-" => (place, id, "normal"),
            "?" => (place, id, "read"),
            "!" => (place, id, "inhibitor"),
            _ => (place, id, "reset"),
        };
        format!("<arc source='{source}' target='{target}' type='{kind}' weight='{weight}'/>\n")
    };
    format!("<transition id='{id}'/>\n") + &String::from_iter(arcs.split_whitespace().map(arc))
}

/// Proves the formula, and has the checker confirm it on the converted net.
fn certify(parts: &[String], formula: &str) -> Outcome {
    let here = Scratch::empty();
    here.write("net.pnml", net(&parts.concat()));
    here.write("claim.mcf", formula);
    let proof = here.mucert(&["prove", "net.pnml", "claim.mcf", "-o", "cert"]);
    let proof = proof.exits(0);
    here.shell("mucert convert net.pnml | mucert-check cert - claim.mcf")
        .exits(0);
    proof
}

/// `t` takes 2 of the 5 tokens in `a`, and gives one to `b` while that has fewer than 3.
#[test]
fn each_editor_s_file_gives_the_same_model() {
    let standard = r#"<?xml version="1.0"?><!DOCTYPE pnml SYSTEM "pnml.dtd">
      <x:pnml xmlns:x="http://www.pnml.org/version-2009/grammar/pnml">
      <x:net id="n" type="http://www.pnml.org/version-2009/grammar/ptnet"><x:page id="one">
        <x:arc id="1" source="far" target="u"><x:inscription><x:text> &#50; </x:text></x:inscription></x:arc>
        <x:referencePlace id="far" ref="near"/><x:referenceTransition id="u" ref="t"/>
        <x:page id="inner"><x:place id="a"><x:initialMarking><x:text><![CDATA[5]]></x:text>
          <x:toolspecific tool="org.pnml.tool" version="1.0"><x:tokengraphics/></x:toolspecific>
        </x:initialMarking></x:place></x:page></x:page>
      <x:page id="two"><x:referencePlace id="near" ref="a"/><x:place id="b"/><x:transition id="t"/>
        <x:arc id="2" source="t" target="b"/>
        <x:toolspecific tool="nupn" version="1.1"><x:structure units="1"/></x:toolspecific>
      </x:page></x:net></x:pnml>"#;
    let pipe = r#"<pnml><net id="Net-One" type="P/T net"><token id="Default" enabled="true"/>
      <labels x="1" y="2"><text>a note</text></labels>
      <place id="a"><initialMarking><value>Default,5,Red,0</value></initialMarking>
        <capacity><value>0</value></capacity></place>
      <place id="b"><name><value>b</value></name><capacity><value>3</value></capacity></place>
      <transition id="t"><orientation><value>0</value></orientation><rate><value>1.0</value></rate>
        <toolspecific tool="PIPE" version="5" rateDefinition="fast"/>
        <timed><value>true</value></timed><infiniteServer><value>false</value></infiniteServer>
        <priority><value>1</value></priority></transition>
      <arc id="a to t" source="a" target="t"><inscription><value>Default,2</value><graphics/></inscription>
        <tagged><value>false</value></tagged><arcpath id="000" x="1" y="1"/><type value="normal"/></arc>
      <arc id="t to b" source="t" target="b"><inscription><value/></inscription></arc></net></pnml>"#;
    let tina = r#"<pnml><net id="n" type="http://www.laas.fr/tina/tpn"><page id="g">
      <toolspecific tool="Tina" version="3.7"><size>small</size><color/></toolspecific>
      <place id="a"><label><text>stock</text></label><initialMarking><text>5</text></initialMarking></place>
      <place id="b"/><transition id="t"><delay>
        <interval closure="closed-open"><cn>0</cn><ci>infty</ci></interval></delay></transition>
      <arc id="1" source="a" target="t"/><arc id="2" source="a" target="t"/><arc id="3" source="t" target="b"/>
      <arc id="4" source="a" target="t"><type value="test"/></arc>
      <arc id="5" source="b" target="t"><type value="inhibitor"/><inscription><text>3</text></inscription></arc>
      </page></net></pnml>"#;
    let tapaal = r#"<pnml><declaration/><net active="true" id="n" type="P/T net">
      <place id="a" name="a" initialMarking="5" invariant="&lt; inf" positionX="1" positionY="1">
        <type><text>dot</text></type><hlinitialMarking><text>(5'dot)</text></hlinitialMarking></place>
      <place id="b" initialMarking="0" invariant="&lt; inf"/>
      <transition id="t" angle="0" infiniteServer="false" player="0" priority="0" urgent="false"/>
      <arc id="1" inscription="[0,inf)" source="a" target="t" type="timed" weight="2">
        <hlinscription><text>2'dot</text></hlinscription></arc>
      <arc id="2" inscription="1" source="t" target="b" type="normal" weight="1"/>
      <inhibitorArc inscription="[0,inf)" source="b" target="t" weight="3"/>
      </net><query name="q"/><k-bound bound="3"/><feature isGame="false" isTimed="false"/></pnml>"#;
    let woped = r#"<pnml><net type="http://www.informatik.hu-berlin.de/top/pntd/ptNetb" id="noID">
      <place id="a"><initialMarking><text>5</text></initialMarking></place><place id="b"/>
      <transition id="t"><toolspecific tool="WoPeD" version="1.0"><time>0</time></toolspecific></transition>
      <arc id="1" source="a" target="t"><inscription><text>2</text></inscription><graphics/>
        <toolspecific tool="WoPeD" version="1.0"><probability>1.0</probability></toolspecific></arc>
      <arc id="1" source="t" target="b"/></net></pnml>"#;
    let prom = r#"<pnml><net id="n" type="http://www.pnml.org/version-2009/grammar/pnmlcoremodel"><page id="n0">
      <place id="a"><initialMarking><text>5</text></initialMarking></place><place id="b"/>
      <transition id="t"><toolspecific tool="ProM" version="6.4" activity="$invisible$"/>
        <toolspecific tool="StochasticPetriNet" version="0.2">
        <property key="distributionType">IMMEDIATE</property></toolspecific></transition>
      <arc id="1" source="a" target="t"><inscription><text>2</text></inscription>
        <arctype><text>normal</text></arctype></arc><arc id="2" source="t" target="b"/></page>
      <finalmarkings><marking><place idref="b"><text>2</text></place></marking></finalmarkings>
      <variables/></net></pnml>"#;
    let yasper = r#"<pnml><net type="http://www.yasper.org/specs/epnml-1.1" id="do1">
      <toolspecific tool="Yasper" version="1.2"><roles/></toolspecific>
      <place id="a"><type><text>channel</text></type><initialMarking><text>5</text></initialMarking>
        <toolspecific tool="Yasper"><tokenCaseSensitive><text>true</text></tokenCaseSensitive></toolspecific></place>
      <place id="b"/><page id="pa1"><transition id="t"><type><text>AND</text></type><toolspecific tool="Yasper">
        <processingTime><mean><text>1</text></mean></processingTime><cost/></toolspecific></transition>
        <referencePlace id="r" ref="a"><toolspecific tool="Yasper"><pathGraphics/></toolspecific></referencePlace>
        <arc id="1" source="r" target="t"/></page><arc id="2" source="a" target="t"/>
      <arc id="3" source="t" target="b"/></net></pnml>"#;
    let model = "a(3) Nat \"1\" \"3\" \"5\"\nb(3) Nat \"0\" \"1\" \"2\"\n---\n2 0\n1 1\n0 2\n---\n\
        1 2 \"t\"\n2 3 \"t\"\n";
    for file in [standard, pipe, tina, tapaal, woped, prom, yasper] {
        assert_eq!(convert(file).exits(0).stdout, model, "{file}");
        let here = Scratch::empty();
        here.write("net.pnml", file);
        here.write("m.fsm", model);
        // A certificate for the states is what earlier releases made of a net.
        let script = "set -e; mucert convert net.pnml -o standard.pnml
            mucert convert standard.pnml | cmp - standard.pnml
            mucert convert standard.pnml -o again.fsm; cmp again.fsm m.fsm
            mucert prove m.fsm -e '<t.t>val(b == 2)' -o cert; mucert-check cert standard.pnml";
        here.shell(script).exits(0);
    }
}

#[test]
fn arcs_and_capacities_have_the_meaning_that_the_page_gives() {
    let full = "<place id='p' initialMarking='2'><capacity><text>2</text></capacity></place>";
    let parts = [
        full.to_owned(),
        transition("loop", "-p +p"),
        transition("add", "+p"),
        transition("both", "?p*2 -p"),
        transition("renew", "-p*2 0p +p"),
        transition("few", "!p*2"),
    ];
    let claim = "<loop>val(p == 2) && [add || few]false && <renew>val(p == 1) \
        && <both>(<few>true && <add>val(p == 2) && [both || renew]false)";
    certify(&parts, claim);
}

#[test]
fn what_a_place_transition_net_lacks_is_refused_by_name() {
    let table = "\
        <place id='q'><type><text>Dot</text></type></place> => coloured nets
        <place id='q' initialMarking='1'><hlinitialMarking><text>2'dot</text></hlinitialMarking></place> => coloured nets
        <place id='q'><initialMarking><value>Red,1,Blue,2</value></initialMarking></place> => colour of tokens, \"Blue\"
        <transition id='u'><condition/></transition> => coloured nets
        <transition id='u'><delay><interval closure='closed'><cn>1</cn><cn>2</cn></interval></delay></transition> => nets with time
        <transition id='u'><timed><value>true</value></timed></transition> => both timed and immediate
        <transition id='u' urgent='true'/> => nets with time
        <place id='q' invariant='&lt;= 2'/> => nets with time
        <arc source='p' target='t' inscription='[1,2]'/> => nets with time
        <arc source='p' target='t' type='stopwatch'/> => nets with time
        <transition id='u'><priority><value>2</value></priority></transition> => nets with priorities
        <transition id='u' guard='x &gt; 0'/> => nets with data
        <transition id='u' player='1'/> => games
        <page id='s'><net/></page> => subprocesses
        <transition id='u'><toolspecific tool='WoPeD'><subprocess>true</subprocess></toolspecific></transition> => subprocesses
        <arc source='p' target='t'><type value='equal'/></arc> => the type \"equal\" is not known
        <arc source='p' target='t'><toolspecific tool='X'><inhibitor/></toolspecific></arc> => <inhibitor> of the tool \"X\"
        <place id='q' tokens='1'/> => tokens=\"1\" is not known
        <place id='q'>3</place> => \"3\" is not known
        <place id='q'><type><text>store</text></type></place> => has a store
        <transition id='u'><silent>maybe</silent></transition> => expected true or false
        <transition id='u'><type><text>XOR</text></type></transition><arc source='p' target='u'/> => an XOR is read only
        <fusion/> => <fusion> is not known
        </net><net id='m'> => a second net";
    assert_refusals(table);
    let coloured =
        "<pnml><net type='http://www.pnml.org/version-2009/grammar/symmetricnet'/></pnml>";
    convert(coloured).exits(2).complains("coloured nets");
    let fluid = "<pnml><net type='continuous'/></pnml>";
    convert(fluid).exits(2).complains("\"continuous\" is not");
}

#[test]
fn another_tools_section_is_left_out_only_with_a_waiver() {
    let section =
        "<toolspecific tool='X' version='1'><layer><place id='q'/></layer></toolspecific>";
    let here = Scratch::empty();
    here.write("net.pnml", net(&(place("p", 1) + section)));
    let waived = ["convert", "net.pnml", "--allow", "unknown-extension=X"];
    let outcome = here.mucert(&waived).exits(0);
    let outcome = outcome.complains("warning: net.pnml:3:36: <layer> of the tool \"X\"");
    here.write("plain.pnml", net(&place("p", 1)));
    assert_eq!(
        outcome.stdout,
        here.mucert(&["convert", "plain.pnml"]).stdout
    );
    here.mucert(&["convert", "net.pnml"]).exits(2);
    here.write(
        "net.pnml",
        net(&(place("p", 1) + section + &section.replace('X', "Y"))),
    );
    here.mucert(&waived)
        .exits(2)
        .complains("--allow unknown-extension=Y");
    let deep = section.replace("id='q'", "id='q' kind='Capacity'");
    convert(net(&deep))
        .exits(2)
        .complains("could change what the net does");
}

/// Each row is put on line 3 of a sound net, and gives the message after its arrow.
fn assert_refusals(table: &str) {
    for row in table.lines() {
        let (line, message) = row.trim().split_once(" => ").unwrap();
        let outcome = convert(net(&format!("<place id='p'/><transition id='t'/>\n{line}")));
        outcome.exits(2).complains("net.pnml:3:").complains(message);
    }
}

#[test]
fn a_malformed_file_gets_an_error_with_its_place() {
    let table = "\
        <place id='q'></transition> => this is not XML
        <place id=q/> => an attribute of this element is not XML
        <place id='q' id='r'/> => an attribute of this element is not XML
        stray => expected an element
        <place/> => has no `id`
        <place id='t'/> => a second node has the id \"t\"
        <transition id='a&quot;b'/> => cannot be a label
        <transition id='a&#10;b'/> => cannot be a label
        <place id='q' initialMarking='-1'/> => expected a whole number
        <place id='q' initialMarking='1,000'/> => expected a whole number
        <place id='q' initialMarking='9223372036854775808'/> => expected a whole number
        <place id='q' initialMarking='1'><initialMarking><text>2</text></initialMarking></place> => keep one
        <place id='q' initialMarking='2' capacity='1'/> => more tokens than its capacity
        <arc source='p'/> => has no `target`
        <arc source='p' target='x'/> => no node has the id \"x\"
        <arc source='p' target='p'/> => must join a place and a transition
        <arc source='t' target='p' type='inhibitor'/> => must start at a place
        <arc source='p' target='t' type='inhibitor' weight='0'/> => of weight 0
        <arc source='p' target='t' type='normal'><type value='inhibitor'/></arc> => keep one
        <referencePlace id='r' ref='s'/><referencePlace id='s' ref='r'/> => leads back to itself
        <referencePlace id='r' ref='t'/> => joins a place and a transition
        </net></pnml><pnml><net> => goes on after";
    assert_refusals(table);
    convert("<pnml/>").exits(2).complains("there is no <net>");
    convert("<svg/>").exits(2).complains("expected <pnml>");
    let deep = net(&"<name>".repeat(100_000));
    convert(deep).exits(2).complains("levels of nesting");
}

#[test]
fn a_file_that_is_cut_short_gives_no_model() {
    let whole = fs::read(root().join("certs/net/buffer.pnml")).unwrap();
    for length in (10..whole.len() - 1).rev().step_by(23) {
        convert(&whole[..length]).exits(2).complains("net.pnml:");
    }
}

#[test]
fn entities_are_never_expanded() {
    let here = Scratch::empty();
    here.write("tokens", "7");
    here.write("outer.dtd", "<!ENTITY e '7'>");
    let laughs = (1..30).map(|it| format!("<!ENTITY e{it} '&e{0};&e{0};'>", it - 1));
    let laughs = format!(
        "[<!ENTITY e0 '1'>{}<!ENTITY e '&e29;'>]",
        String::from_iter(laughs)
    );
    let in_text = "<place id='p'><initialMarking><text>&e;</text></initialMarking></place>";
    for doctype in [
        "[<!ENTITY e SYSTEM 'tokens'>]",
        "SYSTEM 'outer.dtd'",
        &laughs,
    ] {
        for content in [in_text, "<place id='p' initialMarking='&e;'/>"] {
            here.write(
                "net.pnml",
                format!("<!DOCTYPE pnml {doctype}>{}", net(content)),
            );
            let outcome = here.mucert(&["convert", "net.pnml"]).exits(2);
            outcome.complains("net.pnml:").complains("entit");
        }
    }
}

#[test]
fn files_as_people_save_them_give_the_same_model() {
    let body = net(&(place("p", 1) + &transition("prêt", "-p")));
    let declared = |encoding: &str| format!("<?xml version='1.0' encoding='{encoding}'?>\n{body}");
    let latin = |text: &str| Vec::from_iter(text.chars().map(|it| it as u8));
    let wide =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let clean = convert(&body).exits(0).prints("1 2 \"prêt\"");
    let files: [Vec<u8>; 8] = [
        format!("\u{feff}{}", declared("UTF-8")).into(),
        body.replace('\n', "\r\n").into(),
        body.replace('\n', "\r").into(),
        body.replace('ê', "&#xEA;").into(),
        declared("utf-16").into(),
        latin(&declared("ISO-8859-1")),
        wide(&format!("\u{feff}{}", declared("UTF-16")), u16::to_le_bytes),
        wide(&format!("\u{feff}{}", declared("UTF-8")), u16::to_be_bytes),
    ];
    for file in files {
        assert_eq!(convert(file), clean);
    }
    convert(latin(&declared("windows-1251"))).prints("\"prкt\"");
    let refused: [(Vec<u8>, &str); 5] = [
        (latin(&body), "this is not UTF-8"),
        (latin(&declared("UTF-8")), "this is not UTF-8"),
        (
            latin(&declared("EBCDIC")),
            ":1:31: this charset is not known",
        ),
        (
            declared("ISO-8859-1").into(),
            ":1:31: the file reads as UTF-8 too",
        ),
        (
            wide(&declared("UTF-16"), u16::to_le_bytes),
            ":1:2: text has no zero byte",
        ),
    ];
    for (file, cause) in refused {
        convert(file).exits(2).complains(cause);
    }
}

#[test]
fn ids_that_formulas_cannot_spell_get_other_names() {
    let named = place("p_1", 0);
    let parts = [place("p-1", 1), named, transition("go on", "-p-1 +p_1")];
    certify(&parts, "val(p_1' == 1) && <\"go on\">val(p_1 == 1)")
        .complains("write p_1' for \"p-1\"");
}

#[test]
fn nets_without_places_or_transitions_have_one_state() {
    certify(&[place("p", 3)], "val(p == 3)");
    certify(&[transition("t", "")], "<t>true");
    let listed = |content: String| convert(net(&content)).exits(0).stdout;
    assert_eq!(listed(place("p", 3)), "p(1) Nat \"3\"\n---\n0\n---\n");
    assert_eq!(listed(transition("t", "")), "---\n---\n1 1 \"t\"\n");
}

#[test]
fn standard_pnml_is_written_without_listing_and_replaces_only_its_own_kind() {
    let here = Scratch::empty();
    here.write(
        "net.pnml",
        net(&(place("p", 1) + &transition("t", "?p +p"))),
    );
    let write = |more: &[&str]| here.mucert(&[&["convert", "net.pnml", "-o"], more].concat());
    write(&["out.pnml"])
        .exits(0)
        .prints("net: 1 place, 1 transition\n");
    let told = write(&["out.pnml", "--json"]).exits(0).json();
    assert!(told["states"].is_null() && told["format"] == "pnml");
    here.write("mine.pnml", net(""));
    write(&["mine.pnml"]).exits(2).complains("mine.pnml");
    write(&["out.pnml", "--for-comparison"])
        .exits(2)
        .complains("only a Petri net");
    write(&["out.fsm"])
        .exits(2)
        .complains("the net is unbounded");
}

#[test]
fn a_certificate_is_for_a_net_or_for_its_states() {
    let here = Scratch::copy_of("certs/net");
    let script = "set -e; mucert convert buffer.pnml -o m.fsm; sed s/'>3<'/'>4<'/ buffer.pnml >other.pnml
        mucert prove m.fsm flow.mcf -o states.cert
        for engine in local listed; do mucert prove buffer.pnml flow.mcf --engine $engine -o $engine.cert; done";
    here.shell(script).exits(0);
    for certificate in ["states.cert", "local.cert", "listed.cert"] {
        let check = |more: &[&str]| here.check(&[&[certificate], more].concat());
        check(&["buffer.pnml", "flow.mcf", "--strict"])
            .exits(0)
            .prints("property: ");
        check(&["buffer.pnml", "--expect", "fails"]).exits(1);
        check(&["buffer.pnml", "-e", "true"])
            .exits(3)
            .complains("(OtherProperty)");
        check(&["other.pnml"]).exits(3).complains("(OtherModel)");
        let is_local = certificate == "local.cert";
        check(&["--core", "buffer.pnml"]).exits(if is_local { 2 } else { 0 });
        if certificate != "states.cert" {
            check(&["m.fsm"])
                .exits(3)
                .complains("is for a net, not a model");
        }
    }
    let compared = [
        "states.cert",
        "buffer.pnml",
        "m.fsm",
        "--equivalence",
        "trace",
    ];
    here.check(&compared).exits(2).complains("--for-comparison");
}

/// Anyone can make such a certificate, so it must not change what the auditor's words mean.
#[test]
fn a_certificate_for_the_states_is_read_with_the_names_of_the_net() {
    let here = Scratch::empty();
    let named =
        |id, name| format!("<transition id='{id}'><name><text>{name}</text></name></transition>");
    here.write("net.pnml", net(&(named("t1", "t2") + &named("t2", "go"))));
    let script =
        "set -e; mucert convert net.pnml -o m.fsm; mucert prove m.fsm -e '<t2>true' -o id.cert
        mucert prove m.fsm -e '[go]false' --allow=all -o name.cert";
    here.shell(script).exits(0);
    let check = |more: &[&str]| here.check(&[&more[..1], &["net.pnml"], &more[1..]].concat());
    check(&["id.cert"]).exits(0).prints("property: <id't2>true");
    check(&["id.cert", "-e", "<id't2>true"]).exits(0);
    check(&["id.cert", "-e", "<t2>true"])
        .exits(3)
        .complains("id't2 to go by ids");
    check(&["name.cert"]).exits(3);
    check(&["name.cert", "-e", "[go]false"]).exits(3);
}

#[test]
fn the_two_formats_have_the_same_graph() {
    let here = Scratch::empty();
    let parts = [place("p", 1), transition("a, b", "-p"), transition("c", "")];
    here.write("net.pnml", net(&parts.concat()));
    here.mucert(&["convert", "net.pnml", "-o", "net.aut"])
        .exits(0);
    let text = "des (0,3,2)\n(0,\"a, b\",1)\n(0,\"c\",0)\n(1,\"c\",1)\n";
    assert_eq!(here.read("net.aut"), text.as_bytes());
}

#[test]
fn tokens_are_counted_exactly_up_to_the_largest_number() {
    let step = transition("t", "-fuel +p*3074457345618258602");
    let parts = [place("fuel", 3), place("p", 1), step];
    certify(&parts, "<t.t.t>val(p == 9223372036854775807)");
    let more = [place("fuel", 3), place("p", 2), parts[2].clone()];
    convert(net(&more.concat()))
        .exits(2)
        .complains("net.pnml:3:1: this place gets more than 9223372036854775807 tokens");
}

#[test]
fn reaching_the_most_states_is_an_error() {
    let here = Scratch::copy_of("certs/net");
    let run = |most| {
        here.mucert(&[
            "convert",
            "buffer.pnml",
            "--max-states",
            most,
            "-o",
            "m.fsm",
        ])
    };
    run("8").exits(0);
    let refused = run("7").exits(2).complains("past the limit of 7 states");
    assert_eq!(refused.stdout, "");
}

#[test]
fn growth_that_an_arc_or_a_capacity_stops_is_no_pump() {
    let bounded = "<place id='p' capacity='500'/>".to_owned();
    certify(&[bounded, transition("t", "+p")], "EF val(p == 500)");
    let empty = place("p", 0);
    certify(
        &[empty.clone(), transition("t", "+p !p*500")],
        "EF val(p == 500)",
    );
    certify(&[empty, transition("t", "0p +p*2")], "AG val(p <= 2)");
}

/// The pump starts after 50,000 steps, and the record of its place is set off it, in dead ends.
#[test]
fn a_late_pump_is_found_beside_inhibitor_arcs() {
    let parts = [
        place("wait", 50_000) + &place("on", 1) + &place("heap", 0),
        transition("tick", "-wait"),
        transition("pump", "!wait ?on +heap"),
        transition("stop", "!wait -on +heap*5"),
    ];
    convert(net(&parts.concat()))
        .exits(2)
        .complains("unbounded: after [tick, tick, ")
        .complains("repeat [pump] for ever, and each round adds 1 to the place \"heap\"");
}

/// Forty switches give more markings within twelve steps than any memory holds.
#[test]
fn a_long_pump_is_found_among_much_else_that_can_happen() {
    let ring = |name: &str, length: usize, last: &str| {
        String::from_iter((0..length).map(|it| {
            let (next, more) = ((it + 1) % length, if it + 1 == length { last } else { "" });
            let arcs = format!("-{name}_{it} +{name}_{next} {more}");
            place(&format!("{name}_{it}"), u64::from(it == 0))
                + &transition(&format!("t{name}_{it}"), &arcs)
        }))
    };
    let switches = String::from_iter((0..40).map(|it| ring(&format!("s{it}"), 2, "")));
    convert(net(&(switches
        + &ring("r", 12, "+heap")
        + &place("heap", 0))))
    .exits(2)
    .complains("the net is unbounded")
    .complains("adds 1 to the place \"heap\"");
}

/// To compare each state with all before it would not end here.
#[test]
fn a_long_thin_graph_is_explored() {
    let parts = [
        place("a", 100_000),
        place("b", 0),
        transition("t", "-a +b*2"),
    ];
    let last = "\n100000 100001 \"t\"\n";
    assert!(
        convert(net(&parts.concat()))
            .exits(0)
            .stdout
            .ends_with(last)
    );
}

/// Each place in turn outgrows its field.
#[test]
fn two_tokens_pass_through_a_thousand_places() {
    let stage = |it: usize| {
        let next = it + 1;
        let first = transition(&format!("a{it}"), &format!("-p{it}*2 +p{it} +p{next}"));
        let second = transition(&format!("b{it}"), &format!("-p{it} ?p{next} +p{next}"));
        place(&format!("p{next}"), 0) + &first + &second
    };
    let chain = place("p0", 1) + &place("spare", 1) + &transition("join", "-spare +p0");
    let chain = chain + &String::from_iter((0..1000).map(stage));
    let model = convert(net(&chain)).exits(0).stdout;
    assert!(model.contains("\np1000(3) Nat \"0\" \"1\" \"2\"\n"));
    assert!(model.ends_with("\n2001 2002 \"b999\"\n"));
}

#[test]
fn a_graph_that_outgrows_the_memory_is_an_error() {
    let here = Scratch::empty();
    let stores = String::from_iter((0..500).map(|it| place(&format!("s{it}"), 1 << 62)));
    here.write("net.pnml", net(&(stores + &transition("t", "-s0"))));
    here.shell("ulimit -v 250000; mucert convert net.pnml --threads 1 -o m.fsm")
        .exits(2)
        .complains("net.pnml: out of memory");
}

#[test]
fn a_net_without_tokens_is_in_doubt_unless_it_can_move() {
    let parts = place("end", 0) + &place("start", 0) + &transition("t", "-start +end");
    convert(net(&parts))
        .exits(2)
        .complains("net.pnml:3:1: the net has no tokens");
    convert(net(&(parts + &transition("u", "!start !end +start")))).exits(0);
}

#[test]
fn a_rate_of_zero_is_in_doubt() {
    let rates = "<definition id='never' expression='0.0'/><definition id='often' expression='9'/>";
    for (rate, code) in [("0", 2), ("never", 2), ("often", 0), ("#(p)", 0)] {
        let step = format!("<transition id='t'><rate><value>{rate}</value></rate></transition>");
        let outcome = convert(net(&(place("p", 1) + &step + rates))).exits(code);
        assert_eq!(outcome.stderr.contains("[zero-rate]"), code == 2);
    }
}

#[test]
fn yaspers_choices_and_biflows_are_read_and_its_cases_refused() {
    let with = |id: &str, arcs: &str, content: &str| {
        transition(id, arcs).replacen("/>", &format!(">{content}</transition>"), 1)
    };
    let parts = [
        place("a", 1) + &place("b", 0) + &place("c", 0) + &place("d", 0),
        with("x", "-a -b +c +d", "<type><text>XOR</text></type>"),
        transition("peek", "") + "<arc source='peek' target='c' type='biflow'/>",
    ];
    let claim = "<x>val(c == 1) && <x>val(d == 1) && [x](val(a == 0 && c + d == 1) && [x]false) \
        && [peek]false && <x.peek>val(c == 1)";
    certify(&parts, claim);
    let here = Scratch::empty();
    here.write("net.pnml", net(&parts.concat()));
    let script = "set -e; mucert convert net.pnml -o m.fsm; mucert convert net.pnml -o s.pnml
        mucert convert s.pnml -o s.fsm; cmp m.fsm s.fsm
        mucert prove m.fsm -e '<x>val(d == 1)' -o cert; mucert-check cert s.pnml";
    here.shell(script).exits(0);
    let flag = |name| {
        format!("<toolspecific tool='Yasper'><{name}><text>true</text></{name}></toolspecific>")
    };
    let emitor = with("e", "!p +p", &flag("emitor"));
    convert(net(&(place("p", 0) + &emitor))).exits(0);
    let sensitive = format!("<place id='p'>{}</place>", flag("tokenCaseSensitive"));
    convert(net(&(sensitive + &emitor)))
        .exits(2)
        .complains("tell cases apart");
}
