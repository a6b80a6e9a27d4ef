use super::*;

/// A shortcut that took nothing would change no result, and pass every other test.
#[test]
fn it_takes_the_usual_lines_and_no_more() {
    let text = "1 2 0 3,4;\n5 6 1 7, 8 \"name\";\r\n9 9 0 9 ; unusual\n";
    let mut lines = Lines::new("game", text.as_bytes()).unwrap();
    lines.next().unwrap();
    let (mut vertices, mut edges) = (Vec::new(), Vec::new());
    usual_lines(&mut lines, &mut vertices, &mut edges).unwrap();
    assert_eq!(
        (vertices.len(), lines.buffered()),
        (2, &b"9 9 0 9 ; unusual"[..])
    );
    assert_eq!(edges, [3, 4, 7, 8].map(VertexId));
}
